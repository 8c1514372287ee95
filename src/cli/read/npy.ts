// NumPy's .npy files: a line of Python that describes an array, and then its bytes.

import { entryOf } from '../cell.js';
import { InputError, quote } from '../errors.js';
import type { Hints } from '../hints.js';
import { matrixTable, type Table } from '../table.js';
import { literalOf } from './python.js';
import { firstBytes, type Source } from './source.js';

/** For each kind and size of number, how to read one. */
const READERS = new Map<string, (view: DataView, at: number, little: boolean) => number | bigint>([
  ['f8', (view, at, little) => view.getFloat64(at, little)],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f2', (view, at, little) => halfOf(view.getUint16(at, little))],
  ['i8', (view, at, little) => view.getBigInt64(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u8', (view, at, little) => view.getBigUint64(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['u1', (view, at) => view.getUint8(at)],
  ['b1', (view, at) => view.getUint8(at)],
]);

/** NumPy also takes the letters of C's types. These are in the order of the readers. */
const LETTERS = 'dfeqihbQIHB?';

/** NumPy itself reads no more than 10,000 bytes of header unless it is told to. */
const LONGEST_HEADER = 2 ** 16;

export function isNpy(source: Source): boolean {
  return firstBytes(source, 6).toString('latin1') === '\x93NUMPY';
}

export function readNpy(source: Source, hints: Hints): Table {
  const { file, size } = source;
  const { start, type, isFortran, shape } = headerOf(source);
  const code = codeOf(type.replace(/^[<>|=]/, ''));
  const read = READERS.get(code);
  if (!read) throw new InputError(`${file} holds ${quote(code)}, but only floats, integers and booleans are read`);
  if (shape.length > 2) throw new InputError(`${file} has ${shape.length} dimensions, but a table has at most 2`);
  const [rows = 1, columns = 1] = shape;
  const width = Number(code[1]);
  const room = (size - start) / width;
  if (rows * columns === 0) throw new InputError(`${file} has no numbers`);
  if (rows * columns !== room)
    throw new InputError(`${file} claims ${rows} × ${columns} numbers, but has room for ${Math.floor(room)}`);

  const data = new Float64Array(room);
  let [count, skipped, rest] = [0, 0, Buffer.alloc(0)];
  for (const chunk of source.chunks()) {
    const bytes = Buffer.concat([rest, chunk.subarray(Math.max(start - skipped, 0))]);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let at = 0; at + width <= bytes.length; at += width) {
      const value = Number(read(view, at, type[0] !== '>'));
      data[count++] = entryOf(value, Number.isNaN(value) ? 'NaN' : 'a number', hints);
    }
    skipped += chunk.length;
    rest = bytes.subarray(bytes.length - (bytes.length % width));
  }
  return matrixTable(file, hints, { rows, columns, order: isFortran ? 'column-major' : 'row-major' }, data);
}

/** The header is a Python dictionary. Its length has two bytes in version 1, and four in versions 2 and 3. */
function headerOf(source: Source): { start: number; type: string; isFortran: boolean; shape: number[] } {
  const damaged = (cause: string): Error =>
    new InputError(`${source.file} begins as a .npy file, but its header is damaged: ${cause}`);
  const bytes = firstBytes(source, LONGEST_HEADER);
  const opening = bytes[6] === 1 ? 10 : 12;
  const start = bytes.length < opening ? Infinity : opening + bytes.readUIntLE(8, opening - 8);
  const fields = start <= bytes.length && literalOf(bytes.toString('latin1', opening, start));
  const { descr, fortran_order: isFortran, shape } = (fields || {}) as Record<string, unknown>;
  if (descr === undefined) throw damaged('it is not a Python dictionary with a descr');
  if (typeof isFortran !== 'boolean') throw damaged('fortran_order must be True or False');
  if (!Array.isArray(shape) || !shape.every((side) => Number.isInteger(side) && side >= 0))
    throw damaged('shape must be a tuple of whole numbers');
  return { start, type: typeof descr === 'string' ? descr : 'records', isFortran, shape: shape as number[] };
}

/** A type as its kind and its bytes: f8 for float64 and for d. */
function codeOf(type: string): string {
  const [, kind, bits] = /^(float|int|uint)(\d+)$/.exec(type) ?? [];
  if (kind) return `${kind[0]}${Number(bits) / 8}`;
  return type === 'bool' ? 'b1' : ([...READERS.keys()].find((_, k) => LETTERS[k] === type) ?? type);
}

/** The value of the bits of a float16. */
function halfOf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15);
}
