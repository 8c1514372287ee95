import { CAPACITY, checkBatchFits, checkFits, coneBytes, refuseSparse, sparseBytes } from './capacity.js';
import { markHolesIn } from './holes.js';
import { checkFilled, firstBadEntry, linedUp, snapshot, type Table, tableOf } from './matrix.js';
import { beyondCones, type Terms, termsOf } from './terms.js';
import type { LeastSquaresOptions, Operator, SolveOptions, Vector } from './types.js';
import { checkList, firstBadNumber } from './vector.js';

/** The checked description of a problem but for its point. E is `rows` × `columns`. */
export interface Generators {
  table: Table;
  /** What stands for the entries, if the table has none. It counts as sparse. */
  operator?: Operator;
  /** The operator that the table was read from. Each answer is checked by its products. */
  origin?: Operator;
  /** Whether the table holds Eᵀ. */
  transposed: boolean;
  rows: number;
  columns: number;
  /** Whether the core is to keep them sparse. Each line of the table is then a generator. */
  sparse: boolean;
  /** About what solving takes of WebAssembly memory. */
  bytes: number;
  terms: Terms;
  /** A problem that differs in its bounds and the value of its sum alone, and whose factors serve for this one. */
  base?: Generators;
}

type Options = LeastSquaresOptions & Pick<SolveOptions, 'method'>;

/** A sparse matrix is made dense if it has no more numbers than this, or if more than this share of them is not zero. */
const SMALL = 4096;
const NEARLY_FULL = 0.4;

export function isSmall({ rows, columns }: Table): boolean {
  return rows * columns <= SMALL;
}

export function generatorsOf(name: string, matrix: unknown, options?: Options, transposed = false): Generators {
  return generatorsIn(tableOf(name, matrix), options, transposed);
}

export function generatorsIn(given: Table, options: Options | undefined, transposed: boolean): Generators {
  const rows = transposed ? given.columns : given.rows;
  const columns = transposed ? given.rows : given.columns;
  const copies = options?.missing === 'skip' ? 2 : 1;
  let bytes = copies * coneBytes(rows, columns, options?.method);
  const entries = given.form === 'sparse' ? given.source.values.length : Infinity;
  const sparse = entries < Infinity && !isSmall(given) && (entries < NEARLY_FULL * rows * columns || bytes > CAPACITY);
  if (!sparse) checkFits(given, bytes);
  else if ((bytes = copies * sparseBytes(rows, columns, entries)) > CAPACITY) refuseSparse(given, entries, bytes);
  checkFilled(given);
  const table = sparse ? linedUp(given, !transposed) : given;
  return { table, transposed, rows, columns, sparse, bytes, terms: termsOf(options, table.name, rows, columns) };
}

/** The same cone, on a private copy of the matrix. */
export function owned(generators: Generators): Generators {
  return generators.operator ? generators : { ...generators, table: snapshot(generators.table) };
}

const denseTwins = new WeakMap<Generators, Generators>();

/** The same cone, to be stored dense. It is the same object each time, so that the cache knows it. */
export function dense(generators: Generators): Generators {
  if (!generators.sparse) return generators;
  const bytes = coneBytes(generators.rows, generators.columns, 'heuristic');
  checkFits({ ...generators.table, name: `${generators.table.name}, which this call must make dense,` }, bytes);
  if (!denseTwins.has(generators)) denseTwins.set(generators, { ...generators, sparse: false, bytes });
  return denseTwins.get(generators)!;
}

/** The two methods of the paper take only dense cones. */
export function forMethod(generators: Generators, method: string): Generators {
  if (method === 'auto') return generators;
  needEntries(`method '${method}'`, generators);
  const option = beyondCones(generators.terms);
  if (option) throw new RangeError(`method '${method}' does not take the option ${option}; method 'auto' does`);
  return dense(generators);
}

export function needEntries(what: string, { operator }: Generators): void {
  if (operator)
    throw new TypeError(`${what} needs the entries of a, which is an operator too large or too slow to read`);
}

export function checkPoint(name: string, x: unknown, generators: Generators): asserts x is Vector {
  checkList(name, x);
  if (x.length !== generators.rows) throw mismatch(`${name} has length ${x.length}`, x.length, generators);
}

/** Checks a batch, which has one point in each row. */
export function pointsOf(name: string, matrix: unknown, generators: Generators): Table {
  const table = tableOf(name, matrix, generators.rows, generators.terms.skipsMissing);
  if (table.columns !== generators.rows) {
    const error = mismatch(`the rows of ${name} have length ${table.columns}`, table.columns, generators);
    if (table.rows === generators.rows) error.message += `. Is ${name} transposed? A batch has one point in each row`;
    throw error;
  }
  checkBatchFits(table, generators.columns);
  checkFilled(table);
  return markHolesIn(linedUp(table, false), generators.terms);
}

/** The error for a point, or a batch, that turned out not to be finite. */
export function badPoint(name: string, x: Vector | Table, { terms: { skipsMissing } }: Generators): Error {
  const error = 'form' in x ? firstBadEntry(x, skipsMissing) : firstBadNumber(name, x, skipsMissing);
  const mayLack = /^bs?$/.test(name) && error.message.endsWith('NaN');
  if (mayLack) error.message += ". To leave such rows out, pass missing: 'skip'";
  return error;
}

function mismatch(finding: string, length: number, { table, transposed, rows, columns }: Generators): RangeError {
  const needed = `${table.name} is ${table.rows} × ${table.columns}, so a point needs length ${rows}`;
  const hint = `. Is ${table.name} transposed? It must have one ${transposed ? 'column' : 'row'} for each coordinate`;
  return new RangeError(`${finding}, but ${needed}${length === columns ? hint : ''}`);
}
