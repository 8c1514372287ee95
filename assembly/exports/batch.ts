import { Vector } from '../linalg/views';
import { keep } from '../memory';
import { Batch } from '../solve/batch';
import { Projection } from '../solve/projection';

export function newBatch(p: Projection, capacity: i32): Batch {
  const batch = Batch.allocate(p, capacity);
  keep();
  return batch;
}

export function batchPoints(batch: Batch): Vector {
  return batch.points.data;
}

export function batchCoefficients(batch: Batch): Vector {
  return batch.coefficients.data;
}

export function batchDistances(batch: Batch): Vector {
  return batch.distances;
}

export function batchErrors(batch: Batch): Vector {
  return batch.errors;
}

export function acceptBatch(batch: Batch, count: i32, sign: f64, polar: bool): bool {
  return batch.accept(count, sign, polar);
}

export function runBatch(batch: Batch, first: i32, patience: i32, tolerance: f64): i32 {
  return batch.run(first, patience, tolerance);
}

export function selectPoint(batch: Batch, k: i32): void {
  batch.select(k);
}

export function storePoint(batch: Batch, k: i32): void {
  batch.store(k);
}
