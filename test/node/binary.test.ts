// The command's reading of files that are not text.

import { expect, test, vi } from 'vitest';
import { Spool } from '../../src/cli/spool.js';
import { read as readTable } from '../support/laboratory.js';

const read = (bytes) => readTable(bytes).values;

function npy(header, array, version = 1) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(header.length);
  const magic = Buffer.from([0x93, ...Buffer.from('NUMPY'), version, 0]);
  return Buffer.concat([magic, length, Buffer.from(header), Buffer.from(array.buffer)]);
}

const BY_COLUMNS = Float64Array.of(1, 4, 2, 5, 3, 6);

test.each([
  ["{'descr': '<f8', 'fortran_order' : True, 'shape': (2, 3)}", 1],
  ['{"descr":"<f8","fortran_order":True,"shape":(2,3,),}\n', 2],
  ["{ 'shape' : ( 2L , 3L ) ,\n\t'fortran_order'\t:\tTrue , u'descr' : u'<d' }   \n", 3],
  ["{'descr': 'float64', 'fortran_order': True, 'shape': (2, 3)} # 'fortran_order': False\n", 1],
])('a .npy header is any Python dictionary: %j', (header, version) => {
  expect(read(npy(header, BY_COLUMNS, version))).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
});

test.each([
  ["{'descr': '<f8', 'shape': (2, 3)}", 'fortran_order must be True or False'],
  ["{'descr': '<f8', 'fortran_order': 'True', 'shape': (2, 3)}", 'fortran_order must be True or False'],
  ["{'descr': '<f8', 'fortran_order': True, 'shape': (-2, -3)}", 'shape must be a tuple of whole numbers'],
  ["{'descr': '<f8', 'fortran_order': True, 'shape': (2, 3)", 'not a Python dictionary'],
  ["{'descr': [('a', '<f8')], 'fortran_order': True, 'shape': (6,)}", 'holds "records"'],
  ['('.repeat(50_000), 'not a Python dictionary'],
])('refuses .npy header %#', (header, message) => {
  expect(() => read(npy(header, BY_COLUMNS))).toThrow(message);
});

test('reads float16, and numbers that straddle the pieces of a file', () => {
  const headerOf = (type, length) => `{'descr': '${type}', 'fortran_order': False, 'shape': (${length},)}`;
  expect(read(npy(headerOf('<f2', 3), Uint16Array.of(0x3e00, 0xc000, 1))).flat()).toEqual([1.5, -2, 2 ** -24]);
  const values = Float64Array.from({ length: 20_000 }, (_, k) => k / 7);
  const bytes = npy(headerOf('<f8', values.length).padEnd(81), values);
  expect(read(bytes).flat()).toEqual([...values]);
});

const zip = (name) => `PK\x03\x04${'\0'.repeat(26)}${name}\x01\0`;

test.each([
  [zip('arr_0.npy'), 'a NumPy .npz archive, which is not read. Unzip it'],
  [zip('[Content_Types].xml'), 'a workbook'],
  [zip('table.csv'), 'a zip archive'],
  ['BZh91AY&SY\x8a\x01', 'compressed with bzip2 (.bz2), which is not read. Unpack it'],
  ['\xfd7zXZ\0\0', 'compressed with xz'],
  ['\x89HDF\r\n', 'an HDF5 file'],
])('names the format of %j', (opening, message) => {
  expect(() => read(Buffer.from(opening, 'latin1'))).toThrow(`t is ${message}`);
});

test.each([undefined, '/absent'])('a long stream can be gone through twice, with TMPDIR as %s', (folder) => {
  if (folder) vi.stubEnv('TMPDIR', folder);
  const chunks = Array.from({ length: 20 }, (_, k) => Buffer.alloc(2 ** 20 + k, k));
  const spool = new Spool();
  for (const chunk of chunks) spool.add(chunk);
  vi.unstubAllEnvs();
  for (let pass = 0; pass < 2; pass++)
    expect(Buffer.concat([...spool.chunks()]).equals(Buffer.concat(chunks))).toBe(true);
});
