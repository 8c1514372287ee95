import { describe, expect, test } from 'vitest';
import { fill } from '../../src/cli/layout/fill.js';
import { layOut } from '../../src/cli/layout/index.js';
import { outlineOf } from '../../src/cli/layout/outline.js';
import { namesOfRows } from '../../src/cli/layout/reshape.js';
import { decode } from '../../src/cli/read/decode.js';
import { readContents } from '../../src/cli/read/index.js';
import { sourceOfBytes } from '../../src/cli/read/source.js';
import { list, unflat } from '../support/dense.js';
import { denseOf } from '../support/sparse.js';

const contentsOf = (file, text, hints) => readContents(sourceOfBytes(file, Buffer.from(text)), hints);
const valuesOf = (table) => (table.data instanceof Float64Array ? unflat(table) : denseOf(table.data));
const plain = (table) => ({ values: valuesOf(table), rows: namesOfRows(table), columns: table.columnLabels });

/** One file, as far as it tells alone. */
function read(text, hints = {}) {
  const { contents } = contentsOf('t', text, hints);
  return plain('separator' in contents ? fill(contents, outlineOf(contents, hints), hints) : contents);
}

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
  '{"é": {"Na": 1.5, "K": 1200.25}, "b c": {"K": 0, "Na": -2}}',
  '{"columns": ["é", "b c"], "index": ["Na", "K"], "data": [[1.5, -2], [1200.25, 0]]}',
  '{"schema": {"fields": [{"name": "index"}]}, "data": [{"index": "Na", "é": 1.5, "b c": -2}, {"index": "K", "é": 1200.25, "b c": 0}]}',
  '# ion,é,b c\n"Na" ,1.5,"-2" \n#checked\n# twice, by hand\nK,"1,200.25" ,0',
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
  '{"about": {"runs": [{"id": 1}]}, "data": [1.5, -2, 1200.25, 0], "rows": 2, "columns": 2}',
  '# run 3, cold, dry\n1.5,-2\n1200.25,0',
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
  [
    '"V1" "V2"\n"1" 5 6\n"2" 7 8',
    {},
    [
      [5, 6],
      [7, 8],
    ],
  ],
  ['"101"\t"205"\na\t5\t6', {}, [[5, 6]]],
  ['"101","205"\n5,6.5', {}, [[5, 6.5]]],
  ['id,symbol,s\n17,a,5\n4,b,6', { rowLabels: 2 }, [[5], [6]]],
  ['k,a,note\nr,1,ok\ns,2,redo', { drop: ['note'] }, [[1], [2]]],
  [
    'a,b,c\n1,,\nNA,2,\n3,nan,4',
    { skipsMissing: true },
    [
      [1, NaN, NaN],
      [NaN, 2, NaN],
      [3, NaN, 4],
    ],
  ],
  ['%%MatrixMarket matrix array unsigned-integer general\n1 1\n3', {}, [[3]]],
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
  ['k,a\n,1\n,2', 'line 2, column 1: the cell is empty. To leave this column out, pass --drop "k"'],
  ['r,1,2\nend\ns,3,4', 'line 2, column 2: this row has 1 cells'],
  ['r,1,2\ns,3,4\nt,x,y', 'line 3, column 2: "x"'],
  ['!a_table_begin\n1\n!a_table_end\n!b_table_begin\n2', 'line 4, column 1: this is a second table'],
  ['a,b\n"1,2\n3,4', 'line 2, column 1: a quotation mark'],
  ['1.234;5\n6;7', 'line 1, column 1: "1.234" is ambiguous'],
  ['5\t1,234', 'line 1, column 2: "1,234" is ambiguous'],
  ['1,5;2.5', 'line 1, column 2: "2.5" does not fit the decimal comma'],
  ['sample\n1,5\n2,5', 'line 2, column 1: "1,5" is ambiguous'],
  ['b1 1,5\nb2 2,5', 'line 1, column 1: "b1 1,5" is ambiguous'],
  ['r,1,2\ns,3,4\nTotal,4,6', 'line 3, column 1: the row "Total" adds up'],
  ['[[1, 2],\n [3, null]]', 'line 2, column 6: "null"'],
  ['[[1, 2],\n [3]]', 'line 2, column 3: this row has 1 entries'],
  ['[[1, 2] [3, 4]]', 'line 1, column 9: this is not valid JSON'],
  ['%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1', 'line 3, column 1: 3 should be an integer from 1'],
  [
    '%%MatrixMarket matrix coordinate real general\n9 2000000000 0',
    'line 2, column 3: 2000000000 should be an integer from 1 to the limit',
  ],
  [
    '%%MatrixMarket matrix array real general\n20000 20000\n1',
    'line 2, column 1: this claims 400000000 entries, past the limit',
  ],
  [
    '%%MatrixMarket matrix coordinate real general\n2 2 9000000000\n1 1 1',
    'line 2, column 1: this claims 9000000000 entries',
  ],
  ['['.repeat(100_000), 'line 1, column 3: a number should stand here, but this is nested past the limit'],
  ['V1 V2\n1 5 6\n2 7 8\n3 9 9', 'line 1, column 1: this may be a title, or a header above numbered rows'],
  ['k,a\nr,1\n# of cells,2', 'line 3, column 1: this may be a comment or a labelled row'],
  [
    'k,a,note\nr,1,ok\ns,2,redo',
    'line 2, column 3: "ok" is not a finite number. To leave this column out, pass --drop "note"',
  ],
  ['%%MatrixMarket matrix array real general\n2 1\n1', 'line 3: the file ends'],
  ['%%MatrixMarket matrix array complex general\n1 1\n1 0', 'line 1, column 1: only these'],
])('refuses file %#', (text, message) => {
  expect(() => read(text)).toThrow(`t, ${message}`);
});

test('decodes byte-order marks, UTF-16, code pages and line ends, and --encoding always wins', () => {
  const textOf = (bytes, encoding?) => decode(sourceOfBytes('t', bytes), encoding);
  const decoded = (bytes, encoding?) => [...textOf(bytes, encoding).pieces()].join('');
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const bytes of [Buffer.from('\ufeffa€\r\n1\r'), utf16('\ufeffa€\n1\n'), utf16('\ufeffa€\n1\n').swap16()]) {
    expect([decoded(bytes), textOf(bytes).note]).toEqual(['a€\n1\n', undefined]);
  }
  expect([decoded(utf16('1,2')), decoded(Buffer.from([0xe0]), 'windows-1251')]).toEqual(['1,2', 'а']);
  expect(decoded(Buffer.from('é'), 'windows-1252')).toBe('Ã©');
  expect([decoded(Buffer.from([0x61, 0x80])), textOf(Buffer.from([0x80])).note]).toEqual([
    'a€',
    expect.stringContaining('windows-1252'),
  ]);
  expect(() => decoded(Buffer.from('PK\x03\x04\x00\x00'))).toThrow('not a text file');
});

test('nothing is lost where a file is cut into pieces', () => {
  const values = list(30_000, (i) => [i / 7, -i - 1]);
  const rows = values.map((_, i) => `é ${i}`);
  const csv = values.map((row, i) => `"${rows[i]}",${row.join()}\r\n`).join('');
  const json = JSON.stringify(
    values.map((row, i) => [rows[i], ...row]),
    null,
    1,
  );
  for (const text of [csv, json]) expect(read(text)).toEqual({ values, rows, columns: undefined });
  expect(() => read(`${json.slice(0, -1)}, ["last", 1, null]]`)).toThrow('line 150002, column 15: "null"');
});

test.each([
  ['<f8', 'False', '(2, 2)', Float64Array.of(1.5, -2, 1200.25, 0), VALUES],
  ['<f4', 'True', '(2, 2)', Float32Array.of(1.5, 1200.25, -2, 0), VALUES],
  ['<i8', 'False', '(2,)', BigInt64Array.of(3n, -4n), [[3], [-4]]],
  ['>u2', 'False', '(1, 1)', Uint8Array.of(1, 2), [[258]]],
  ['<c16', 'False', '(1,)', Float64Array.of(1, 2), /holds "c16"/],
  ['<f8', 'False', '(1, 1, 1)', Float64Array.of(1), /3 dimensions/],
  ['<f8', 'False', '(99999, 99999)', Float64Array.of(1), /claims 99999 × 99999/],
  ['<f8', 'False', '(2,)', Float64Array.of(1, NaN), /row 2, column 1: NaN/],
])('a .npy file of %s, in Fortran order %s, of shape %s', (type, order, shape, array, expected) => {
  const header = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': ${shape}, }\n`;
  const bytes = Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    Buffer.from(array.buffer),
  ]);
  if (expected instanceof RegExp) expect(() => read(bytes)).toThrow(expected);
  else expect(read(bytes).values).toEqual(expected);
});

describe('both files together', () => {
  const laidOut = (texts, layout = {}, hints = {}) => {
    const both = [hints, { ...hints, skipsMissing: layout.skipsMissing }];
    return layOut((k) => contentsOf('gp'[k], texts[k], both[k]), { hints: both, ...layout });
  };
  const G = '1,0\n0,1\n2,0.5';
  const LABELLED_G = 'r,1,0\ns,0,1\nt,2,0.5';

  test.each([
    [LABELLED_G, 's,4\nr,3\nt,5'],
    [LABELLED_G, 's,r,t\n4,3,5'],
    [LABELLED_G, '3 4 5'],
    [G, '[3, 4, 5]'],
    [G, '0\n3\n4\n5'],
    [LABELLED_G, 'id,symbol,x\nI2,s,4\nI1,r,3\nI3,t,5'],
    ['u,a,1,0\nu,b,0,1\nv,a,2,0.5', 'v,a,5\nu,b,4\nu,a,3'],
    ['nm,a,b\n400,1,0\n500,0,1\n600,2,0.5', 'lambda,x\n500,4\n400,3\n600,5'],
    ['# wavelength a b\n400 1 0\n500 0 1\n600 2 0.5', '# wavelength x\n400 3\n500 4\n600 5'],
    ['400 1 0\n500 0 1\n600 2 0.5', '400 3\n500 4\n600 5', {}, { rowLabels: true }],
    [LABELLED_G, 'x,1\nt,5\nx,2\nr,3\ns,4', { skipsExtraRows: true }],
    ['1,0\n\n0,1\n2,0.5', '3\n\n4\n5'],
    ['1,0\n,\n0,1\n2,0.5', '3\n4\n\n5', { dropsEmptyRows: true }],
  ])('reads %j and %j', (generators, points, layout?, hints?) => {
    const tables = laidOut([generators, points], layout, hints);
    expect([valuesOf(tables.generators), valuesOf(tables.points)]).toEqual([
      [
        [1, 0],
        [0, 1],
        [2, 0.5],
      ],
      [[3], [4], [5]],
    ]);
  });

  test('takes points in rows, and an empty cell of a single column for a missing one', () => {
    const { points, readings } = laidOut([LABELLED_G, 'who,t,r,s\none,5,3,4\ntwo,8,6,7'], { pointsIn: 'rows' });
    expect([valuesOf(points), points.columnLabels]).toEqual([
      [
        [3, 6],
        [4, 7],
        [5, 8],
      ],
      ['one', 'two'],
    ]);
    expect(readings).toEqual([
      'g: 3 rows × 2 columns, no header, labels in column 1',
      'p: 2 rows × 3 columns, header in line 1, labels in column 1, a point in each row',
    ]);
    expect(valuesOf(laidOut([G, '3\n\n5'], { skipsMissing: true }).points)).toEqual([[3], [NaN], [5]]);
  });

  test.each([
    ['0,1\n1,0', '0\n2'],
    ['1,0\n2,1\n3,0', '1,0\n2,1\n3,0'],
    ['1,0\n2,1\n3,0', '2,5\n3,1\n7,0'],
    ['# my data\n1 0\n0 1', '1 2\n3 4'],
  ])('takes all of %j and %j for data', (generators, points) => {
    const tables = laidOut([generators, points]);
    expect([tables.generators, tables.points].map(plain)).toEqual(
      [generators, points].map((text) => ({ ...BARE, values: read(text).values })),
    );
  });

  test.each([
    ['r,1\ns,0', 'r,3\nt,4', 'p, line 2, column 1: the row "t" is not in g'],
    ['r,1\ns,0\nt,0', 'r,3\ns,4', 'g, line 3, column 1: the row "t" is not in p'],
    ['r,1\ns,0', 'r,3\ns,4\nt,5', 'pass --extra-rows skip'],
    ['r,1\ns,0', 'r,3\nr,4', 'p, line 2, column 1: the label "r" stands twice'],
    ['r,1\ns,0', 'r,s,3\ns,r,4', 'pair the rows in two ways'],
    ['1\n2\n3', '1\n\n3', 'p, line 2, column 1: the cell is empty'],
    ['1\n2\n3', '1 2 3\n4 5 6', 'Is p transposed? Then pass --points rows'],
    ['r,1\ns,0', 'r,s\n1,2\n3,4', 'Pass --points rows'],
    ['1,5;0\n0;1', '1,5\n2,5', 'p, line 1, column 1: "1,5" is ambiguous'],
    ['wavelength,a\n400,1\n500,2', '1\n2', 'g, line 1, column 1: the column "wavelength" may hold labels'],
    ['400 1\n410 0\n420 1', '400 2\n410 5\n420 6', 'Pass --row-labels yes or --row-labels no'],
    ['nm,a\n400,1\n410,0\n420,1', 'nm,x\n405,2\n415,5\n425,6', 'the row "405" is not in g'],
    ['band,400,500\nb1,1,2', '1\n2', 'g, line 1, column 1: this row may be a header'],
    ['T,11,12\na,1,0\nb,0,0.5', 'T,1007\na,2\nb,3.5', 'Pass --header yes or --header no'],
    ['0,1\n1.0,0.0\n0.0,0.5', '0\n2.0\n3.5', 'Pass --header yes or --header no'],
    ['1,0\n,\n0,1\n2,1', '3,1\n4,1\n5,1\n,', 'g, line 2, column 1: this row is empty'],
  ])('refuses %j and %j', (generators, points, message) => {
    expect(() => laidOut([generators, points])).toThrow(message);
  });
});
