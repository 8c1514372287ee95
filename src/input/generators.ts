import { checkBatchFits, checkFits, coneBytes } from '../core/limits.js';
import type { NnlsOptions, Vector } from '../types.js';
import { checkFilled, snapshot, type Table, tableOf } from './matrix.js';
import { checkList, readFace, readWeights } from './vector.js';

/** The checked description of a cone {Eα}, where E is `rows` × `columns`. */
export interface Generators {
  table: Table;
  /** Whether the table holds Eᵀ. */
  transposed: boolean;
  rows: number;
  columns: number;
  /** One flag a generator, if any is free. */
  free: Uint8Array | undefined;
  weights: Float64Array | undefined;
}

export function generatorsOf(name: string, matrix: unknown, options?: NnlsOptions, transposed = false): Generators {
  const table = tableOf(name, matrix);
  const rows = transposed ? table.columns : table.rows;
  const columns = transposed ? table.rows : table.columns;
  checkFits(table, coneBytes(rows, columns, options?.method));
  checkFilled(table);
  const flags = options?.free === undefined ? undefined : readFace('free', options.free, columns);
  const weights =
    options?.weights === undefined ? undefined : readWeights(options.weights, rows, `${name} has ${rows} rows`);
  return { table, transposed, rows, columns, free: flags?.includes(1) ? flags : undefined, weights };
}

/** The same cone, on a private copy of the matrix. */
export function owned(generators: Generators): Generators {
  return { ...generators, table: snapshot(generators.table) };
}

export function checkPoint(name: string, x: unknown, generators: Generators): asserts x is Vector {
  checkList(name, x);
  if (x.length !== generators.rows) throw mismatch(`${name} has length ${x.length}`, x.length, generators);
}

/** Checks a batch, which has one point in each row. */
export function pointsOf(name: string, matrix: unknown, generators: Generators): Table {
  const table = tableOf(name, matrix, generators.rows);
  if (table.columns !== generators.rows) {
    const error = mismatch(`the rows of ${name} have length ${table.columns}`, table.columns, generators);
    if (table.rows === generators.rows) error.message += `. Is ${name} transposed? A batch has one point in each row`;
    throw error;
  }
  checkBatchFits(table, generators.columns);
  checkFilled(table);
  return table;
}

function mismatch(finding: string, length: number, { table, transposed, rows, columns }: Generators): RangeError {
  const needed = `${table.name} is ${table.rows} × ${table.columns}, so a point needs length ${rows}`;
  const hint = `. Is ${table.name} transposed? It must have one ${transposed ? 'column' : 'row'} for each coordinate`;
  return new RangeError(`${finding}, but ${needed}${length === columns ? hint : ''}`);
}
