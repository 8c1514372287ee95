// Solving many points a part at a time, so that their results never lie in memory all at once.

import type { SolveManyOptions, DenseMatrix, SparseMatrix } from 'simplicial-cone';
import type { Results } from './format.js';
import { transposed } from './layout/reshape.js';
import { Spool } from './spool.js';
import type { Table } from './table.js';

/** A part has about this many numbers, but no fewer points than the solver needs to repay its set-up for a batch. */
const PART = { numbers: 2 ** 20, fewestPoints: 2 ** 13 };

/** Solves a batch, and gives the statuses and the lists of numbers to keep. */
type Solver = (batch: DenseMatrix | SparseMatrix, options: SolveManyOptions) => [string[], ...Float64Array[]];

/** The time limit and the progress in `options` are those of all parts together. */
export function solveInParts(points: Table, generators: number, options: SolveManyOptions, solve: Solver): Results {
  const deadline = performance.now() + (options.timeLimit ?? Infinity);
  const statuses: string[] = [];
  const spool = new Spool();
  let listCount = 0;
  for (const batch of batchesOf(points, generators)) {
    const first = statuses.length;
    const [ofBatch, ...lists] = solve(batch, {
      ...options,
      timeLimit: Math.max(deadline - performance.now(), 0),
      onProgress: (done) => options.onProgress?.(first + done, points.columns),
    });
    for (const status of ofBatch) statuses.push(status);
    for (const list of lists) spool.add(new Uint8Array(list.buffer, list.byteOffset, list.byteLength));
    listCount = lists.length;
  }

  function* parts(): Generator<Float64Array[]> {
    const lists: Float64Array[] = [];
    for (const { buffer, byteOffset, length } of spool.chunks()) {
      if (lists.push(new Float64Array(buffer, byteOffset, length / 8)) === listCount) yield lists.splice(0);
    }
  }
  return { statuses, parts };
}

/** A batch has one point in each row. Sparse points are one batch. */
function* batchesOf(points: Table, generators: number): Generator<DenseMatrix | SparseMatrix> {
  const { data, rows, columns } = points;
  if (!(data instanceof Float64Array)) {
    yield transposed(points).data as SparseMatrix;
    return;
  }
  const size = Math.max(Math.ceil(PART.numbers / (rows + generators)), PART.fewestPoints);
  for (let first = 0; first < columns; first += size) {
    const count = Math.min(size, columns - first);
    const part: Float64Array = count === columns ? data : new Float64Array(count * rows);
    for (let i = 0; i < rows && part !== data; i++)
      part.set(data.subarray(i * columns + first, i * columns + first + count), i * count);
    yield { data: part, rows: count, columns: rows, order: 'column-major' };
  }
}
