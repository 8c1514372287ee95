// Loading a cone, and what it can prepare and tell.

import { copyMatrix } from '../linalg/copy';
import { Flags, Matrix, Vector } from '../linalg/views';
import { keep, mark, rewind } from '../memory';
import { Cone } from '../solve/cone';
import { isSubdual } from '../solve/inspect';
import { writePolarRows } from '../solve/polar-generators';
import { Projection } from '../solve/projection';

export function newCone(rows: i32, columns: i32, weighted: bool): Projection {
  const p = Projection.allocate(Cone.allocate(rows, columns, weighted));
  keep();
  return p;
}

/** Copies `count` whole rows or columns of E, which lie one after another, to their place. */
export function copyLines(p: Projection, lines: Vector, first: i32, count: i32, areColumns: bool): void {
  const e = p.cone.e;
  const scratch = mark();
  if (areColumns) copyMatrix(e.block(0, first, e.rows, count), Matrix.view(lines, e.rows, count, 1, e.rows));
  else copyMatrix(e.block(first, 0, count, e.columns), Matrix.view(lines, count, e.columns, e.columns, 1));
  rewind(scratch);
}

export function freeFlags(p: Projection): Flags {
  return p.cone.free;
}

export function weights(p: Projection): Vector | null {
  return p.cone.rootWeights;
}

export function normalizeCone(p: Projection): bool {
  return p.cone.normalize();
}

export function formGram(p: Projection): void {
  p.cone.formGram();
}

export function formPolarGram(p: Projection): void {
  p.cone.formPolarGram();
}

export function polarSavings(p: Projection): f64 {
  return p.cone.polarSavings;
}

export function inverseNorm(p: Projection): f64 {
  return p.cone.factorLu().inverseNorm;
}

export function subdual(p: Projection): bool {
  return isSubdual(p.cone);
}

export function polarRows(p: Projection, out: Vector, first: i32, count: i32, sign: f64): void {
  const n = p.cone.columns;
  const scratch = mark();
  writePolarRows(Matrix.view(out, n, count, 1, n), p.cone, first, sign);
  rewind(scratch);
}
