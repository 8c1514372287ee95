// What fits in a 32-bit WebAssembly memory. The formulas bound what assembly/ allocates.

import type { Table } from '../input/matrix.js';

/** Of the 4.29 GB that can be addressed. The rest is left for packed panels and batch chunks. */
export const CAPACITY = 4e9;

/** Numbers in the results of one batch. */
const LARGEST_BATCH = 2 ** 31;

export const MOST_EXHAUSTIVE_GENERATORS = 20;

/** The finisher on a convex fit takes O(n) a step, and n steps if the data are already convex. */
export const MOST_CONVEX_NODES = 20_000;

export function matrixBytes(rows: number, columns: number): number {
  return 8 * (rows + (rows < 127 ? 1 : 9)) * columns; // columns are padded
}

/** Q and R of the largest face. */
export function finisherBytes(rows: number, columns: number): number {
  const rank = Math.min(rows, columns);
  return matrixBytes(rows, rank) + matrixBytes(rank, rank);
}

/** Enough to solve any problem of this shape. Gram matrices are extra, and are formed only where they fit. */
export function coneBytes(rows: number, columns: number, method = 'auto'): number {
  const copies = method === 'auto' ? 1 : 2; // the other methods keep an LU factorization
  return copies * matrixBytes(rows, columns) + finisherBytes(rows, columns) + 8 * (10 * rows + 20 * columns);
}

export function checkFits({ name, rows, columns }: Pick<Table, 'name' | 'rows' | 'columns'>, bytes: number): void {
  if (bytes <= CAPACITY) return;
  throw new RangeError(
    `${name} is ${rows} × ${columns} and needs ${gigabytes(bytes)} of WebAssembly memory, but the limit is ` +
      `${CAPACITY / 1e9} GB: about 12900 × 12900 (11170 for 'heuristic', 9990 for solveLcp)`,
  );
}

export function checkBatchFits({ name, rows, columns }: Table, generators: number): void {
  const numbers = rows * Math.max(columns, generators, 8);
  if (numbers > LARGEST_BATCH) {
    throw new RangeError(`${name} has ${rows} rows, whose results pass the limit of 2^31 numbers: split the batch`);
  }
}

export function gigabytes(bytes: number): string {
  return `${(Math.ceil(bytes / 1e7) / 100).toFixed(2)} GB`;
}
