// NumPy's .npy files: a line of Python that describes an array, and then its bytes.

import { bareTable, type Hints, InputError, quote, type Table } from '../table.js';
import type { Source } from './source.js';

type Reader = (view: DataView, at: number, little: boolean) => number | bigint;

const READERS: Record<string, Reader | undefined> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => view.getBigInt64(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => view.getBigUint64(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

export function isNpy(source: Source): boolean {
  const [first] = source.chunks();
  return first !== undefined && Buffer.from(first.subarray(0, 6)).toString('latin1') === '\x93NUMPY';
}

export function readNpy(source: Source, { skipsMissing }: Hints): Table {
  const { file } = source;
  const bytes = Buffer.concat([...source.chunks()]);
  const opening = bytes[6] === 1 ? 10 : 12;
  const start = bytes.length < opening ? Infinity : opening + bytes.readUIntLE(8, opening - 8);
  const header = start <= bytes.length ? bytes.toString('latin1', opening, start) : '';
  const shape = /'shape':\s*\(([\d\sL,]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (!header.includes("'shape'")) throw new InputError(`${file} begins as a .npy file, but its header is damaged`);
  const [, order = '', type = 'records'] = /'descr':\s*'([<>|=]?)(.*?)'/.exec(header) ?? [];
  const read = Object.hasOwn(READERS, type) ? READERS[type] : undefined;
  if (!read)
    throw new InputError(`${file} holds ${quote(type)}, but only float64, float32, integers and booleans are read`);
  if (shape.length > 2) throw new InputError(`${file} has ${shape.length} dimensions, but a table has at most 2`);

  const [rows = 1, columns = 1] = shape;
  const width = Number(type[1]);
  if (rows * columns === 0) throw new InputError(`${file} has no numbers`);
  if (rows * columns * width !== bytes.length - start) {
    throw new InputError(
      `${file} claims ${rows} × ${columns} numbers, but has room for ${Math.floor((bytes.length - start) / width)}`,
    );
  }
  const [down, across] = /'fortran_order':\s*True/.test(header) ? [1, rows] : [columns, 1];
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const value = (data[i * columns + j] = Number(read(view, width * (i * down + j * across), order !== '>')));
      if (Number.isFinite(value) || (skipsMissing && Number.isNaN(value))) continue;
      throw new InputError(`${file}, row ${i + 1}, column ${j + 1}: ${value} is not a finite number`);
    }
  }
  return bareTable(file, rows, columns, data);
}
