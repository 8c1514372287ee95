// What fits in a 32-bit WebAssembly memory. The formulas bound what assembly/ allocates.

interface Shape {
  name: string;
  rows: number;
  columns: number;
}

/** Of the 4.29 GB that can be addressed. The rest is left for packed panels and batch chunks. */
export const CAPACITY = 4e9;

/** Numbers in the results of one batch. */
const LARGEST_BATCH = 2 ** 31;

export const MOST_EXHAUSTIVE_GENERATORS = 20;

export function matrixBytes(rows: number, columns: number): number {
  return 8 * (rows + (rows < 127 ? 1 : 9)) * columns; // columns are padded
}

/** Q and R of the largest face. */
function finisherBytes(rows: number, columns: number): number {
  const rank = Math.min(rows, columns);
  return matrixBytes(rows, rank) + matrixBytes(rank, rank);
}

/** Enough to solve any problem of this shape. Gram matrices are extra, and are formed only where they fit. */
export function coneBytes(rows: number, columns: number, method = 'auto'): number {
  const copies = method === 'auto' ? 1 : 2; // the other methods keep an LU factorization
  return copies * matrixBytes(rows, columns) + finisherBytes(rows, columns) + 8 * (10 * rows + 20 * columns);
}

export function checkFits({ name, rows, columns }: Shape, bytes: number): void {
  if (bytes <= CAPACITY) return;
  throw new RangeError(
    `${name} is ${rows} × ${columns} and needs ${gigabytes(bytes)} of WebAssembly memory, but the limit is ` +
      `${CAPACITY / 1e9} GB: about 12900 × 12900 (11170 for 'heuristic', 9990 for solveLcp and solveQp)`,
  );
}

/** Enough for conjugate gradients. A factor is extra, and is made only where it fits. */
export function sparseBytes(rows: number, columns: number, entries: number): number {
  return 24 * entries + 64 * rows + 400 * columns;
}

export function checkSparseFits({ name, rows, columns }: Shape, entries: number): void {
  const bytes = sparseBytes(Math.max(rows, columns), Math.min(rows, columns), entries);
  if (bytes > CAPACITY) refuseSparse({ name, rows, columns }, entries, bytes);
}

export function refuseSparse({ name, rows, columns }: Shape, entries: number, bytes: number): never {
  throw new RangeError(
    `${name} is ${rows} × ${columns} with ${entries} entries and needs ${gigabytes(bytes)} of WebAssembly memory, ` +
      `but the limit is ${CAPACITY / 1e9} GB`,
  );
}

export function checkBatchFits({ name, rows, columns }: Shape, generators: number): void {
  const numbers = rows * Math.max(columns, generators, 8);
  if (numbers > LARGEST_BATCH) {
    throw new RangeError(`${name} has ${rows} rows, whose results pass the limit of 2^31 numbers: split the batch`);
  }
}

export function gigabytes(bytes: number): string {
  return `${(Math.ceil(bytes / 1e7) / 100).toFixed(2)} GB`;
}
