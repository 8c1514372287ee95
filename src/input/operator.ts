// Matrices that are given as two functions.

import { describe, notFinite } from './describe.js';
import type { Operator } from './types.js';
import { isList } from './vector.js';

type Entries = Record<'rows' | 'columns', number> & Record<'values' | 'rowIndices' | 'columnIndices', number[]>;

/** A matrix of another form may have methods of these names too. */
export function isOperator(a: unknown): a is Operator {
  if (typeof a !== 'object' || a === null || !('multiply' in a || 'multiplyTransposed' in a)) return false;
  const { rows, columns, data, get, rowIndices, columnIndices } = a as Record<string, { length?: number } | undefined>;
  const hasEntries = typeof get === 'function' || data?.length === Number(rows) * Number(columns);
  return !hasEntries && !rowIndices && !columnIndices && !(0 in a);
}

/** A copy with checked functions, which are still called as methods of the user's object. */
export function operatorOf(a: Operator): Operator {
  const method = (key: 'multiply' | 'multiplyTransposed'): Operator['multiply'] => {
    const given: unknown = Reflect.get(a, key);
    if (typeof given === 'function') return (given as Operator['multiply']).bind(a);
    throw new TypeError(`a.${key} must be a function, but is ${describe(given)}`);
  };
  return {
    rows: a.rows,
    columns: a.columns,
    multiply: method('multiply'),
    multiplyTransposed: method('multiplyTransposed'),
  };
}

/**
 * Returns a function that multiplies by the operator or its transpose, and whose result lasts until its next call. The
 * user's functions see only arrays of its own, so nothing that they do to those can reach a solve.
 */
export function productsOf(operator: Operator): (input: Float64Array, transposed: boolean) => Float64Array {
  const [x, y] = [new Float64Array(operator.columns), new Float64Array(operator.rows)];
  return (input, transposed) => {
    const key = transposed ? 'multiplyTransposed' : 'multiply';
    const [given, out] = transposed ? [y, x] : [x, y];
    given.set(input);
    const returned: unknown = operator[key](given, out.fill(0));
    const isElsewhere = isList(returned) && !out.some(Boolean) && Array.from(returned).some(Boolean);
    if (isElsewhere || returned instanceof Promise || x.length + y.length < operator.rows + operator.columns)
      throw new TypeError(`a.${key} must write its product into out before it returns, and keep no array`);
    for (let i = 0; i < out.length; i++)
      if (!Number.isFinite(out[i]) && input.every(Number.isFinite)) throw notFinite(`out[${i}] of a.${key}`, out[i]);
    return out;
  };
}

/** A wide operator whose rows cannot be trusted is read by its columns, if it has no more than these. */
const MOST_COLUMNS = 4096;

/** The entries that are not zero, found by products with unit vectors on the shorter side. Nothing if they cannot be read. */
export function entriesOf(operator: Operator, isLate: () => boolean): Entries | undefined {
  if (operator.rows < operator.columns) {
    const entries = read(operator, true, isLate);
    if (!entries || agrees(entries, productsOf(operator))) return entries;
    if (operator.columns > MOST_COLUMNS) return undefined;
  }
  return read(operator, false, isLate);
}

/**
 * A product by Fourier transform leaves rounding where 0 is meant. Unlike an entry, that does not scale with the input, so
 * each line is read twice. An entry counts as zero if it does not repeat to three digits, or is lost in the noise both of
 * its row and of its column.
 */
function read(operator: Operator, byRows: boolean, isLate: () => boolean): Entries | undefined {
  const { rows, columns } = operator;
  const multiply = productsOf(operator);
  const [count, length] = byRows ? [rows, columns] : [columns, rows];
  const [unit, ofLines, ofPlaces] = [count, count, length].map((size) => new Float64Array(size));
  const all: Float64Array[] = [];
  for (let k = 0; k < count; unit[k++] = 0) {
    if (isLate()) return undefined;
    unit[k] = 1;
    const line = (all[k] = multiply(unit, byRows).slice());
    unit[k] = Math.LN2;
    multiply(unit, byRows).forEach((value, i) => {
      const gap = Math.abs(value / Math.LN2 - line[i]);
      if (gap <= 1e-3 * Math.abs(line[i])) return;
      line[i] = 0;
      ofLines[k] = Math.max(ofLines[k], gap);
      ofPlaces[i] = Math.max(ofPlaces[i], gap);
    });
  }
  const [lines, places, values]: number[][] = [[], [], []];
  all.forEach((line, k) =>
    line.forEach((value, i) => {
      if (Math.abs(value) <= 8 * Math.min(ofLines[k], ofPlaces[i])) return;
      lines.push(k);
      places.push(i);
      values.push(value);
    }),
  );
  return { rows, columns, values, rowIndices: byRows ? lines : places, columnIndices: byRows ? places : lines };
}

/** Whether the entries give the same product, with a vector that makes each column count alike. */
function agrees(
  { rows, columns, values, rowIndices, columnIndices }: Entries,
  multiply: ReturnType<typeof productsOf>,
): boolean {
  const widths = new Float64Array(columns);
  values.forEach((value, at) => (widths[columnIndices[at]] += Math.abs(value)));
  const widest = widths.reduce((most, width) => Math.max(most, width), 0) || 1;
  const x = widths.map((width, j) => (2 + Math.sin(j * j)) / (width || widest));
  const gaps = multiply(x, false);
  values.forEach((value, at) => (gaps[rowIndices[at]] -= value * x[columnIndices[at]]));
  return gaps.every((gap) => Math.abs(gap) <= 1e-13 * (1 + columns / rows));
}
