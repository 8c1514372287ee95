// How the command reads one file by itself.

import { expect, test } from 'vitest';
import { list } from '../support/dense.js';
import { read } from '../support/laboratory.js';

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
  'ion\t\té\tb c\nNa\t\t1.5\t-2\nK\t1200.25\t\t\t0',
  ',,,\n,ion,é,b c\n,Na,1.5,-2\n,K,1200.25,0',
  'ion,,é,b c,note\nNa,,1.5,-2,\nK,,1200.25,0,done twice',
  'é,b c,\nNa,1.5,-2,\nK,1200.25,0,',
  ',é,b c\n,a,a\nion,,\nNa,1.5,-2\nK,1200.25,0',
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
    '',
    [
      [1, 0],
      [0, 1],
    ],
  ],
  ['x\n1,5\n2', '--decimal comma', [[1.5], [2]]],
  ['1.234;5', '--decimal comma', [[1234, 5]]],
  ['1.234;5', '--decimal point', [[1.234, 5]]],
  [
    ',0,1\n0,5,6\n1,7,8',
    '',
    [
      [5, 6],
      [7, 8],
    ],
  ],
  [
    '"V1" "V2"\n"1" 5 6\n"2" 7 8',
    '',
    [
      [5, 6],
      [7, 8],
    ],
  ],
  ['"101"\t"205"\na\t5\t6', '', [[5, 6]]],
  ['"101","205"\n5,6.5', '', [[5, 6.5]]],
  ['id,symbol,s\n17,a,5\n4,b,6', '--row-labels 2', [[5], [6]]],
  ['k,a,note\nr,1,ok\ns,2,redo', '--drop note', [[1], [2]]],
  [
    'a,b,c\n1,,\nNA,2,\n3,nan,4',
    '--missing skip',
    [
      [1, NaN, NaN],
      [NaN, 2, NaN],
      [3, NaN, 4],
    ],
  ],
  ['%%MatrixMarket matrix array unsigned-integer general\n1 1\n3', '', [[3]]],
  [
    'a,b\n,5\n6,\n',
    '--missing zero',
    [
      [0, 5],
      [6, 0],
    ],
  ],
  [
    'a,b\n<0.005,5\n6,NA',
    '--missing zero --missing-value <0.005 --missing-value NA',
    [
      [0, 5],
      [6, 0],
    ],
  ],
  [
    '[[null, 5], [6, null]]',
    '--missing zero',
    [
      [0, 5],
      [6, 0],
    ],
  ],
  [
    'r\t\t1\ns\t2\t',
    '--missing zero',
    [
      [0, 1],
      [2, 0],
    ],
  ],
  ['k,u,u\nrep,1,2\nk,,\nr,5,6', '--header 2', [[5, 6]]],
  [
    '1,2\n3,4\n5,6\n7',
    '--lines 2-3',
    [
      [3, 4],
      [5, 6],
    ],
  ],
  ['NA,EU\n5,6', '', [[5, 6]]],
  ['band,400,500\nb1,5,6', '--header yes', [[5, 6]]],
  ['1,5\n2,6\nX,7', '--row-labels yes', [[5], [6], [7]]],
  [
    '%%MatrixMarket matrix array real skew-symmetric\n2 2\n3',
    '',
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    '%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1',
    '',
    [
      [1, 1],
      [1, 0],
    ],
  ],
])('reads %j with %j', (text, flags, values) => {
  expect(read(text, flags).values).toEqual(values);
});

test.each([
  ['a,b\n1,\n3,4', 'line 2, column 2: the cell is empty'],
  ['1,\n3,4\n5,6', 'line 1, column 2: the cell is empty'],
  [',2\n3.5,4', 'line 1, column 1: the cell is empty'],
  ['lime,,,100,\nclay,55,1,26,18', 'line 1, column 2: the cell is empty'],
  ['lime,,\nclay,55,1', 'line 1, column 2: the cell is empty'],
  [
    'k,a\nr,<0.005\ns,2',
    'line 2, column 2: "<0.005" is not a finite number. To leave out such cells, pass --missing-value "<0.005"',
  ],
  ['k,a,b\nr,1,ND\ns,2,ND', 'line 2, column 3: "ND"'],
  ['k,a,b\nr,1,TRUE\ns,2,FALSE', 'line 2, column 3: "TRUE"'],
  ['k,a,b\nrose,1,2\nli', 'line 3, column 2: this row has 1 cell'],
  ['"a\nb",c\n\n1,2\n3,x', 'line 5, column 2: "x" is not a finite number'],
  ['NaN,NaN\n3,4', 'line 1, column 1: "NaN"'],
  ['1,1e999', 'line 1, column 2: "1e999" is not a finite number'],
  ['1,0x10', 'line 1, column 2: "0x10"'],
  ['1,2\n3,4,5\n6,7', 'line 2, column 3: this row has 3 cells'],
  ['r,1\ns,1,2\nt,3,4', 'line 1, column 3: this row has 2 cells'],
  ['k,a\n,1\n,2', 'To leave this column out, pass --drop k'],
  ['r,1,2\nend\ns,3,4', 'line 2, column 2: this row has 1 cell'],
  ['r,1,2\ns,3,4\nt,x,y', 'line 3, column 2: "x"'],
  ['!a_table_begin\n1\n!a_table_end\n!b_table_begin\n2', 'line 4, column 1: this is a second table'],
  ['a,b\n"1,2\n3,4', 'line 2, column 1: a quotation mark'],
  ['1.234;5\n6;7', 'line 1, column 1: "1.234" is ambiguous'],
  ['5\t1,234', 'line 1, column 2: "1,234" is ambiguous'],
  ['1,5;2.5', 'line 1, column 2: "2.5" does not fit the decimal mark'],
  ['sample\n1,5\n2,5', 'line 2, column 1: "1,5" is ambiguous'],
  ['b1 1,5\nb2 2,5', 'line 1, column 1: "b1 1,5" is ambiguous'],
  ['[[1, 2],\n [3, null]]', 'row 2, column 2: "null"'],
  ['[[1, 2],\n [3]]', 'one list or record has 1 entries, but the first has 2'],
  ['[[1, 2] [3, 4]]', 'line 1: this is not valid JSON'],
  ['[[1, 2],\n [3, NaN]]', 'line 2: this is not valid JSON'],
  ['[1, 2] 3', 'line 1: this is not valid JSON'],
  ['[[1, 2], [3, 4', 'line 1: this is not valid JSON'],
  ['[{"a": 1, "b": 2}, {"a": 1, "a": 2}]', 'the name "a" is new or stands twice'],
  ['[[[1]]]', 'a list or record is nested past the limit'],
  ['%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1', 'line 3: 3 should be an integer from 1'],
  [
    '%%MatrixMarket matrix coordinate real general\n9 2000000000 0',
    'line 2: 2000000000 should be an integer from 1 to the limit',
  ],
  ['%%MatrixMarket matrix array real general\n20000 20000\n1', 'line 2: this claims 400000000 entries, past the limit'],
  ['%%MatrixMarket matrix coordinate real general\n2 2 9000000000\n1 1 1', 'line 2: this claims 9000000000 entries'],
  ['['.repeat(100_000), 'line 1: this is nested past the limit'],
  ['V1 V2\n1 5 6\n2 7 8\n3 9 9', 'line 1, column 1: this may be a header above rows that are labelled by numbers'],
  ['k,a\nr,1\n# of cells,2', 'line 3, column 1: this may be a comment or a labelled row'],
  [
    'k,a,note,b\nr,1,ok,3\ns,2,redo,4',
    'line 2, column 3: "ok" is not a finite number. To leave this column out, pass --drop note',
  ],
  ['%%MatrixMarket matrix array real general\n2 1\n1', 'line 3: the file ends'],
  ['%%MatrixMarket matrix array complex general\n1 1\n1 0', 'only these'],
])('refuses file %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a single column keeps its name when each line ends in a separator', () => {
  expect(read('s,\n1.5,\n2,')).toEqual({ values: [[1.5], [2]], rows: undefined, columns: ['s'] });
});

test('a byte-order mark tells the encoding, and any other than UTF-8 must be named', () => {
  const text = 'k,€\r\né,1\r';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const windows = Buffer.from('k,\x80\r\né,1\r', 'latin1');
  for (const [bytes, flags] of [
    [`\ufeff${text}`, ''],
    [utf16(`\ufeff${text}`), ''],
    [utf16(`\ufeff${text}`).swap16(), ''],
    [utf16(text), '--encoding utf-16le'],
    [windows, '--encoding windows-1252'],
  ]) {
    expect(read(bytes, flags)).toEqual({ values: [[1]], rows: ['é'], columns: ['€'] });
  }
  expect(() => read(windows)).toThrow(/t is not text in utf-8.*--encoding "windows-1252,"/);
  expect(() => read(utf16('1,2'))).toThrow('--encoding "utf-16le,"');
});

test.each(['!Series_title\t"x"\n!Sample_taxid\t9606', '!series_matrix_table_begin\n"ID"\t"s"\n"a"\t1.5\n"b"\t3.'])(
  'a GEO file must reach the end of its table: %j',
  (text) => expect(() => read(text)).toThrow('t is cut short'),
);

test.each([
  '#1.2\r\n2\t2\r\nName\tDescription\té\tb c\r\nNa\t7\t1.5\t-2\r\nK\t3\t1200.25\t0\r\n',
  '\ufeff\n[["ion", "é", "b c"], ["Na", 1.5, -2], ["K", 1200.25, 0]]',
])('a pipe may give %j a byte at a time', (text) => {
  expect(read(text, '', 1)).toEqual(LABELLED);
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
  expect(() => read(`${json.slice(0, -1)}, ["last", 1, null]]`)).toThrow('row 30001, column 3: "null"');
});

test.each([
  ['<f8', 'False', '(2, 2)', Float64Array.of(1.5, -2, 1200.25, 0), VALUES],
  ['<f4', 'True', '(2, 2)', Float32Array.of(1.5, 1200.25, -2, 0), VALUES],
  ['<i8', 'False', '(2,)', BigInt64Array.of(3n, -4n), [[3], [-4]]],
  ['>u2', 'False', '(1, 1)', Uint8Array.of(1, 2), [[258]]],
  ['<c16', 'False', '(1,)', Float64Array.of(1, 2), /holds "c16"/],
  ['<f8', 'False', '(1, 1, 1)', Float64Array.of(1), /3 dimensions/],
  ['<f8', 'False', '(99999, 99999)', Float64Array.of(1), /claims 99999 × 99999/],
  ['<f8', 'False', '(2,)', Float64Array.of(1, NaN), /row 2, column 1: this is not a finite number/],
])('a .npy file of %s, in Fortran order %s, of shape %s', (type, order, shape, array, expected) => {
  const header = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': ${shape}, }\n`;
  const bytes = Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    Buffer.from(array.buffer),
  ]);
  if (expected instanceof RegExp) expect(() => read(bytes)).toThrow(expected);
  else expect(read(bytes).values).toEqual(expected);
});

test.each([
  ['indptr', [0, 2, 4]],
  ['indices', [0, 1, 0, 1]],
  ['columnStarts', [0, 2, 4]],
  ['rowStarts', [0, 2, 4]],
  ['rowIndices', [0, 1, 0, 1]],
  ['col_ptr', [0, 2, 4]],
  ['row', [0, 1, 0, 1]],
  ['strides', [1, 2]],
  ['stride', [1, 2]],
  ['offset', 1],
  ['layout', 'F'],
  ['format', 'csc'],
  ['Order', 'column-major'],
  ['columnMajor', true],
  ['byrow', false],
  ['transposed', true],
])('{ rows, columns, data } is refused beside %s', (name, value) => {
  const text = JSON.stringify({ rows: 2, columns: 2, data: [1, 2, 3, 4], [name]: value });
  expect(() => read(text)).toThrow(`t: "${name}" tells of a layout that is not read`);
});

test('JSON keeps names that are whole numbers in the order of the file', () => {
  expect(read('{"9": {"430": 1, "420": 2}, "3": {"420": 4, "430": 3}}')).toEqual({
    values: [
      [1, 3],
      [2, 4],
    ],
    rows: ['430', '420'],
    columns: ['9', '3'],
  });
});
