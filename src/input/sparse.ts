// Every form of sparse matrix as compressed lines.

import { badNumber, notFinite } from './describe.js';
import type { Vector } from './types.js';
import { checkLength, checkList } from './vector.js';

/** Line k has the entries from starts[k] up to starts[k + 1]. They are finite or holes, and no index stands twice in a line. */
export interface Compressed {
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
}

interface Library {
  getNonZeros?(): { rows: Vector; columns: Vector; values: Vector };
  rows: number;
  columns: number;
  isMatrix?: boolean;
  toJSON(): { size: number[]; data?: unknown; values?: Vector; index: Vector; ptr?: Vector };
}

/** A matrix of ml-sparse-matrix or math.js in one of our own forms, and anything else as it is. */
export function fromLibrary(name: string, given: unknown): unknown {
  const matrix = given as Library | null | undefined;
  if (typeof matrix?.getNonZeros === 'function') {
    const { rows: rowIndices, columns: columnIndices, values } = matrix.getNonZeros();
    return { rows: matrix.rows, columns: matrix.columns, rowIndices, columnIndices, values };
  }
  if (matrix?.isMatrix !== true || typeof matrix.rows === 'number') return given;
  const { size, data, values, index, ptr } = matrix.toJSON();
  if (size.length !== 2) throw new RangeError(`${name} must have two dimensions, but has ${size.length}`);
  return ptr ? { rows: size[0], columns: size[1], columnStarts: ptr, rowIndices: index, values } : data;
}

/** Checks a `SparseMatrix`. The result may share its arrays. With `skipsMissing`, NaN and null are holes. */
export function compress(
  name: string,
  matrix: object,
  rows: number,
  columns: number,
  given: Vector,
  skipsMissing = false,
): { source: Compressed; columnMajor: boolean } {
  const parts = matrix as Record<string, unknown>;
  const indicesOf = (key: string, end: number): Int32Array =>
    readIndices(`${name}.${key}`, parts[key], given.length, end, name);
  const values = readValues(name, given, skipsMissing);
  const columnMajor = parts.rowStarts === undefined;
  const [lines, length] = columnMajor ? [columns, rows] : [rows, columns];
  const startsKey = columnMajor ? 'columnStarts' : 'rowStarts';
  if (!columnMajor && parts.columnStarts !== undefined)
    throw new TypeError(`${name} has both rowStarts and columnStarts`);
  const indices = indicesOf(columnMajor ? 'rowIndices' : 'columnIndices', length);
  const source =
    parts[startsKey] === undefined
      ? bucket(indicesOf('columnIndices', columns), indices, values, columns)
      : { starts: readStarts(`${name}.${startsKey}`, parts[startsKey], lines, values.length), indices, values };
  return { source: rises(source) ? source : addRepeats(name, source, length, columnMajor), columnMajor };
}

function readValues(name: string, given: Vector, skipsMissing: boolean): Float64Array {
  let hasNull = false;
  for (let at = 0; at < given.length; at++) {
    const value = given[at];
    if (Number.isFinite(value)) continue;
    if (!skipsMissing || !(value === null || Number.isNaN(value))) throw notFinite(`${name}.values[${at}]`, value);
    hasNull ||= value === null;
  }
  if (hasNull) return Float64Array.from(given, (value) => value ?? NaN);
  return given instanceof Float64Array ? given : Float64Array.from(given);
}

function readIndices(name: string, given: unknown, count: number, end: number, owner: string): Int32Array {
  checkLength(name, given, count, `${owner}.values has length ${count}`);
  for (let at = 0; at < count; at++) {
    const index = given[at];
    if (!(Number.isInteger(index) && index >= 0 && index < end)) {
      throw badNumber(`${name}[${at}]`, `an index, an integer from 0 and below ${end}`, index);
    }
  }
  return given instanceof Int32Array ? given : new Int32Array(given);
}

function readStarts(name: string, given: unknown, lines: number, count: number): Int32Array {
  checkList(name, given);
  checkLength(name, given, lines + 1, `it needs ${lines + 1}: one for each of the ${lines} lines, and the end`);
  if (given[0] !== 0) throw badNumber(`${name}[0]`, '0', given[0]);
  for (let k = 1; k <= lines; k++) {
    if (!(Number.isInteger(given[k]) && given[k] >= given[k - 1] && given[k] <= count)) {
      throw badNumber(`${name}[${k}]`, `an integer from the start before it, ${given[k - 1]}, to ${count}`, given[k]);
    }
  }
  if (given[lines] !== count) throw badNumber(`${name}[${lines}]`, `the number of values, ${count}`, given[lines]);
  return new Int32Array(given);
}

/** Sorts entries by their line, and keeps their order within each. */
function bucket(lineOf: Int32Array, indices: Int32Array, values: Float64Array, lines: number): Compressed {
  const out = {
    starts: new Int32Array(lines + 1),
    indices: new Int32Array(values.length),
    values: new Float64Array(values.length),
  };
  for (let at = 0; at < values.length; at++) out.starts[lineOf[at] + 1]++;
  for (let k = 0; k < lines; k++) out.starts[k + 1] += out.starts[k];
  const next = out.starts.slice();
  for (let at = 0; at < values.length; at++) {
    const place = next[lineOf[at]]++;
    out.indices[place] = indices[at];
    out.values[place] = values[at];
  }
  return out;
}

/** The other way round: `length` lines, one for each index. */
export function transpose({ starts, indices, values }: Compressed, length: number): Compressed {
  const lineOf = new Int32Array(values.length);
  for (let k = 0; k + 1 < starts.length; k++) for (let at = starts[k]; at < starts[k + 1]; at++) lineOf[at] = k;
  return bucket(indices, lineOf, values, length);
}

function rises({ starts, indices }: Compressed): boolean {
  for (let k = 0; k + 1 < starts.length; k++) {
    for (let at = starts[k] + 1; at < starts[k + 1]; at++) if (indices[at] <= indices[at - 1]) return false;
  }
  return true;
}

function addRepeats(
  name: string,
  { starts, indices, values }: Compressed,
  length: number,
  columnMajor: boolean,
): Compressed {
  const out = {
    starts: new Int32Array(starts.length),
    indices: new Int32Array(values.length),
    values: new Float64Array(values.length),
  };
  const places = new Int32Array(length).fill(-1);
  let count = 0;
  for (let k = 0; k + 1 < starts.length; out.starts[++k] = count) {
    for (let at = starts[k]; at < starts[k + 1]; at++) {
      const index = indices[at];
      if (places[index] < out.starts[k]) out.indices[(places[index] = count++)] = index;
      if (Math.abs((out.values[places[index]] += values[at])) !== Infinity) continue;
      const [row, column] = columnMajor ? [index, k] : [k, index];
      throw notFinite(`the sum of the entries of ${name} at row ${row}, column ${column}`, out.values[places[index]]);
    }
  }
  return { starts: out.starts, indices: out.indices.subarray(0, count), values: out.values.subarray(0, count) };
}
