import { Batch } from '../batch/batch';
import { Pieces } from '../batch/pieces';
import { Reduction } from '../batch/tall';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { FewCone } from '../few/cone';
import { Vector } from '../linalg/views';
import { hasRoom } from '../memory';
import { SparseMatrix } from '../sparse/matrix';

/** The triangular factor of a tall cone, which is kept. Null if there is no room for Q. */
export function newReduction(factors: Factors): Reduction | null {
  return hasRoom(24 * factors.cone.e.entries) ? Reduction.of(factors.cone) : null;
}

export function tabulateFaces(reduction: Reduction): void {
  if (!reduction.pieces) reduction.pieces = Pieces.of(Solver.of(reduction.factors));
}

export function newBatch(
  factors: Factors,
  reduction: Reduction | null,
  count: i32,
  entries: i32,
  sign: f64,
  polar: bool,
  keepsPoints: bool,
): Batch {
  if (reduction && entries >= 0) reduction.expectSparse();
  const batch = Batch.allocate(factors, count, entries, sign, polar, keepsPoints);
  if (reduction) batch.reduce(reduction);
  return batch;
}

export function batchPoints(batch: Batch): Vector {
  return batch.points;
}

export function sparsePoints(batch: Batch): SparseMatrix {
  return batch.sparse!;
}

export function batchResults(batch: Batch): Vector {
  return batch.results;
}

export function runBatch(
  batch: Batch,
  first: i32,
  few: FewCone | null,
  pivots: bool,
  patience: i32,
  swapDelay: f64,
  tolerance: f64,
): bool {
  return batch.run(first, few, pivots, patience, swapDelay, tolerance);
}

export function swapDelayOf(batch: Batch): f64 {
  return batch.swapDelay;
}

export function abandonBatch(batch: Batch, first: i32): bool {
  return batch.abandon(first);
}

export function selectPoint(batch: Batch, k: i32): void {
  batch.select(k);
}

export function currentPoint(batch: Batch): i32 {
  return batch.current;
}

export function pendingSolver(batch: Batch): Solver | null {
  return batch.pending;
}

export function storePoint(batch: Batch): void {
  batch.store();
}

export function releasePoint(batch: Batch): void {
  batch.releasePoint();
}

export function leavesReduction(batch: Batch): bool {
  return batch.leavesReduction();
}
