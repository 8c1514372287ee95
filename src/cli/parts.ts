// Solving many points a part at a time, so that their results never lie in memory all at once.

import type { DenseMatrix, SolveManyOptions, SparseMatrix } from 'simplicial-cone';
import type { Results } from './format.js';
import { Spool } from './spool.js';
import { matrixOf, type Table, turned } from './table.js';

/** A part has about this many numbers, but no fewer points than the solver needs to repay its set-up for a batch. */
const PART = { numbers: 2 ** 20, fewestPoints: 2 ** 13 };

export type BatchOptions = Pick<SolveManyOptions, 'timeLimit' | 'onProgress' | 'onIteration'>;

/** Solves a batch, and gives the statuses and the lists of numbers to keep. */
type Solver = (batch: DenseMatrix | SparseMatrix, options: BatchOptions) => [string[], ...Float64Array[]];

/** The time limit and the progress in `options` are those of all parts together. */
export function solveInParts(points: Table, generators: number, options: BatchOptions, solve: Solver): Results {
  const deadline = performance.now() + (options.timeLimit ?? Infinity);
  const statuses: string[] = [];
  const spool = new Spool();
  let listCount = 0;
  for (const batch of batchesOf(points, generators)) {
    const first = statuses.length;
    const [ofBatch, ...lists] = solve(batch, {
      ...options,
      timeLimit: Math.max(deadline - performance.now(), 0),
      onProgress: (done) => options.onProgress?.(first + done, points.columns.length),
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
  const count = points.columns.length;
  const fitting = Math.max(Math.ceil(PART.numbers / (points.rows.length + generators)), PART.fewestPoints);
  const size = points.data instanceof Float64Array ? fitting : count;
  for (let first = 0; first < count; first += size)
    yield matrixOf(turned(points), first, Math.min(size, count - first));
}
