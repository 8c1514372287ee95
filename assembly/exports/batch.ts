import { Solver } from '../face/solver';
import { Batch } from '../forms/batch';
import { Vector } from '../linalg/views';
import { keep } from '../memory';

/** Room for `capacity` points. It takes over the reduction of an `earlier` batch. */
export function newBatch(solver: Solver, capacity: i32, earlier: Batch | null): Batch {
  const batch = Batch.allocate(solver, capacity, earlier ? earlier.reduction : null);
  keep();
  return batch;
}

/** Whether the next points are to be solved on the triangular factor, and by its pieces. Each is made once, if there is room for Q. */
export function reduceBatch(batch: Batch, wanted: bool, inPieces: bool): void {
  batch.reduce(wanted, inPieces);
}

export function batchPoints(batch: Batch): Vector {
  return batch.points;
}

export function batchResults(batch: Batch): Vector {
  return batch.results;
}

export function openBatch(batch: Batch, count: i32, sign: f64, polar: bool, keepsPoints: bool): void {
  batch.open(count, sign, polar, keepsPoints);
}

export function runBatch(batch: Batch, first: i32, patience: i32, tolerance: f64): i32 {
  return batch.run(first, patience, tolerance);
}

export function pendingPoint(batch: Batch): Solver | null {
  return batch.pending;
}

export function selectPoint(batch: Batch, k: i32): Solver | null {
  return batch.select(k);
}

export function storePoint(batch: Batch, k: i32, solver: Solver): void {
  batch.store(k, solver);
}
