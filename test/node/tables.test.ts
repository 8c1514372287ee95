import { describe, expect, test } from 'vitest';
import { align } from '../../src/cli/align.js';
import { decode } from '../../src/cli/decode.js';
import { parseTable } from '../../src/cli/read.js';
import { unflat } from '../support/dense.js';

const texts = (labels) => labels?.map(({ text }) => text);
const plain = (table) => ({ values: unflat(table), rows: texts(table.rowLabels), columns: texts(table.columnLabels) });
const read = (text, hints = {}) => plain(parseTable('t', text, hints));

const VALUES = [
  [1.5, -2],
  [1200.25, 0],
];
const BARE = { values: VALUES, rows: undefined, columns: undefined };
const LABELLED = { values: VALUES, rows: ['Na', 'K'], columns: ['é', 'b c'] };

test.each([
  'ion,é,b c\nNa,1.5,-2\nK,1200.25,0',
  'ion\té\tb c\nNa\t1.5\t-2\nK\t1200.25\t0\n',
  'ion  é  "b c"\n Na  1.5 -2\n K\t1200.25 0\n',
  '"é" "b c"\n"Na" 1.5 -2\n"K" 1200.25 0\n',
  ';é;b c\nNa;1,5;-2\nK;1.200,25;0\n',
  'sep=|\nion|é|b c\nNa|1.5|−2\nK|1200.25|0\n',
  'Results 2024,,\n,,\nion,é,b c,\n\nNa, 1.5, -2,\n  \nK,"1,200.25",0,\n,,\n',
  'Ions, by sample; second run\nExported,2024-05-01\nion;é;b c\nNa;1,5;-2\nK;1\u00a0200,25;0\n',
  '```csv\né,b c,ion\n1.5,-2,Na\n1.20025E+03,0,K\n```\n',
  '[{"ion": "Na", "é": 1.5, "b c": -2}, {"b c": 0, "é": 1200.25, "ion": "K"}]',
  '{"ion": ["Na", "K"], "é": [1.5, 1200.25], "b c": [-2, 0]}',
  '[["ion", "é", "b c"], ["Na", 1.5, -2], ["K", 1200.25, 0]]',
])('reads labels and values from %j', (text) => {
  expect(read(text)).toEqual(LABELLED);
});

test.each([
  '1.5,-2\n1200.25,0',
  '1,5;-2\n1200,25;0',
  '1,5 -2\n1200,25 0',
  'A title\n1.5,-2\n1200.25,0',
  '# saved by a script\n1.5 -2\n# more\n1.20025D3 0',
  '// comment\n[[1.5, -2], [1200.25, 0],]',
  '{"data": [1.5, 1200.25, -2, 0], "rows": 2, "columns": 2, "order": "column-major"}',
  '%%MatrixMarket matrix array real general\n% comment\n2 2\n1.5\n1200.25\n-2\n0\n',
  '%%MatrixMarket matrix coordinate real general\n2 2 4\n2 1 1200.25\n1 1 1\n1 2 -2\n1 1 0.5\n',
])('reads bare values from %j', (text) => {
  expect(read(text)).toEqual(BARE);
});

test.each([
  [
    '1,0\n0,1',
    {},
    [
      [1, 0],
      [0, 1],
    ],
  ],
  ['x\n1,5\n2', { decimal: 'comma' }, [[1.5], [2]]],
  ['1.234;5', { decimal: 'comma' }, [[1234, 5]]],
  ['1.234;5', { decimal: 'point' }, [[1.234, 5]]],
  [
    ',0,1\n0,5,6\n1,7,8',
    {},
    [
      [5, 6],
      [7, 8],
    ],
  ],
  ['NA,EU\n5,6', {}, [[5, 6]]],
  ['band,400,500\nb1,5,6', { header: true }, [[5, 6]]],
  ['1,5\n2,6\nX,7', { rowLabels: true }, [[5], [6], [7]]],
  [
    '%%MatrixMarket matrix array real skew-symmetric\n2 2\n3',
    {},
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    '%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1',
    {},
    [
      [1, 1],
      [1, 0],
    ],
  ],
])('reads %j with %j', (text, hints, values) => {
  expect(read(text, hints).values).toEqual(values);
});

test.each([
  ['a,b\n1,\n3,4', 'line 2, column 2: the cell is empty'],
  ['1,\n3,4\n5,6', 'line 1, column 2: the cell is empty'],
  [',2\n3,4', 'line 1, column 1: the cell is empty'],
  ['"a\nb",c\n\n1,2\n3,x', 'line 5, column 2: "x" is not a finite number'],
  ['NaN,NaN\n3,4', 'line 1, column 1: "NaN"'],
  ['1,1e999', 'line 1, column 2: "1e999" is too large'],
  ['1,0x10', 'line 1, column 2: "0x10"'],
  ['1,2\n3,4,5\n6,7', 'line 2, column 3: this row has 3 cells'],
  ['r,1\ns,1,2\nt,3,4', 'line 1, column 3: this row has 2 cells'],
  ['a,b\nkg,kg\n1,2', 'line 2, column 1: lines 1 and 2 both'],
  ['a,b\n"1,2\n3,4', 'line 2, column 1: a quotation mark'],
  ['1.234;5\n6;7', 'line 1, column 1: "1.234" is ambiguous'],
  ['5\t1,234', 'line 1, column 2: "1,234" is ambiguous'],
  ['1,5;2.5', 'line 1, column 2: "2.5" does not fit the decimal comma'],
  ['sample\n1,5\n2,5', 'line 2, column 1: "1,5" is ambiguous'],
  ['b1 1,5\nb2 2,5', 'line 1, column 1: "b1 1,5" is ambiguous'],
  ['band,400,500\nb1,1,2', 'line 1, column 1: this row may be a header'],
  ['r,1,2\ns,3,4\nTotal,4,6', 'line 3, column 1: the row "Total" adds up'],
  ['[[1, 2],\n [3, null]]', 'line 2, column 6: "null"'],
  ['[[1, 2],\n [3]]', 'line 2, column 3: this row has 1 entries'],
  ['[[1, 2] [3, 4]]', 'line 1, column 9: this is not valid JSON'],
  ['%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1', 'line 3, column 1: 3 should be an integer from 1'],
  ['%%MatrixMarket matrix coordinate real general\n99999 99999 0', 'line 2, column 1: 99999 × 99999 is past the limit'],
  ['%%MatrixMarket matrix array real general\n2 1\n1', 'line 3: the file ends'],
  ['%%MatrixMarket matrix array complex general\n1 1\n1 0', 'line 1, column 1: only these'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(`t, ${message}`);
});

test('decodes byte-order marks, UTF-16, code pages and line ends', () => {
  const notes = [];
  const decoded = (bytes, encoding?) => decode('t', bytes, encoding, (note) => notes.push(note));
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const bytes of [Buffer.from('\ufeffa€\r\n1\r'), utf16('\ufeffa€\n1\n'), utf16('\ufeffa€\n1\n').swap16()]) {
    expect(decoded(bytes)).toBe('a€\n1\n');
  }
  expect([decoded(utf16('1,2')), decoded(Buffer.from([0xe0]), 'windows-1251'), notes]).toEqual(['1,2', 'а', []]);
  expect([decoded(Buffer.from([0x61, 0x80])), notes]).toEqual([
    'a€',
    [expect.stringMatching(/line 1, column 2.*windows-1252/)],
  ]);
  expect(() => decoded(Buffer.from('PK\x03\x04\x00\x00'))).toThrow('not a text file');
});

describe('aligning the points with the generators', () => {
  const aligned = (generators, points) =>
    align(parseTable('g', generators, {}), parseTable('p', points, {}), {}).map(plain);

  test.each([
    ['r,1,0\ns,0,1', 's,4\nr,3'],
    ['r,1,0\ns,0,1', 's,r\n4,3'],
    ['r,1,0\ns,0,1', '3 4'],
    ['1,0\n0,1', '[3, 4]'],
    ['nm,a,b\n400,1,0\n500,0,1', 'nm,x\n500,4\n400,3'],
  ])('%j and %j', (generators, points) => {
    expect(aligned(generators, points).map(({ values }) => values)).toEqual([
      [
        [1, 0],
        [0, 1],
      ],
      [[3], [4]],
    ]);
  });

  test.each([
    ['r,1\ns,0', 'r,3\nt,4', 'p, line 2, column 1: the row "t" is not in g'],
    ['r,1\ns,0\nt,0', 'r,3\ns,4', 'g, line 3, column 1: the row "t" is not in p'],
    ['r,1\ns,0', 'r,3\nr,4', 'p, line 2, column 1: the label "r" stands twice'],
    ['1\n2\n3', '1\n\n3', 'p, line 2, column 1: the cell is empty'],
    ['1\n2\n3', '1 2 3\n4 5 6', 'Is p transposed?'],
    ['1,5;0\n0;1', '1,5\n2,5', 'p, line 1, column 1: "1,5" is ambiguous'],
    ['wavelength,a\n400,1\n500,2', '1\n2', 'g, line 1, column 1: the column "wavelength" may hold labels'],
  ])('refuses %j and %j', (generators, points, message) => {
    expect(() => aligned(generators, points)).toThrow(message);
  });
});
