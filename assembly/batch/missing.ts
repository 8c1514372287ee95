import { noteFastPath } from '../census';
import { FastPath, Route } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { largest, sumOfSquares } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { copyOf, withoutRows } from '../matrix/derived';
import { copyRecord, mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { acceptPoint } from '../problem/point';
import { KEPT_SQUARES } from '../tolerances';

/** Whether x lacks some rows, and the cone allows that. */
export function hasHoles(solver: Solver, x: Vector): bool {
  return solver.p.cone.skipsMissing && isNaN(largest(x, solver.p.e.rows));
}

/**
 * A new solver that has taken up x, and in which the rows where x is NaN weigh nothing. The caller releases it.
 * Null if another entry is not finite.
 */
export function withoutHoles(solver: Solver, x: Vector): Solver | null {
  const rows = solver.p.e.rows;
  const holes = Indices.allocate(rows);
  let count = 0;
  for (let i = 0; i < rows; i++) if (isNaN(x[i])) holes[count++] = i;
  const scratch = mark();
  let factors = downdated(solver.factors, holes, count);
  if (!factors) {
    rewind(scratch);
    factors = reweighted(solver.p.cone, holes, count);
  }
  const partial = Solver.of(factors);
  partial.p.x.copy(x, rows);
  for (let k = 0; k < count; k++) partial.p.x[holes[k]] = 0;
  return acceptPoint(partial.p, 1) ? partial : null;
}

/** Takes the rows out of the whole problem, whose scaling and Gram matrix serve on. Null if too little would be left. */
function downdated(whole: Factors, holes: Indices, count: i32): Factors | null {
  const rows = whole.cone.e.rows;
  const roots = whole.cone.rootWeights;
  if (!whole.gram || !whole.gram!.isKept || 2 * count > rows || whole.cone.isRead) return null;
  if (roots) {
    const lost = Vector.allocate(count);
    lost.gather(roots, holes, count);
    if (sumOfSquares(lost, count) > (1 - KEPT_SQUARES) * sumOfSquares(roots, rows)) return null;
  }
  const removed = Matrix.allocate(whole.cone.e.columns, count);
  const e = withoutRows(whole.cone.e, holes, removed);
  if (!e) return null;
  noteFastPath(FastPath.DowndatedGram);
  const cone = copyRecord(whole.cone);
  cone.e = e;
  const factors = Factors.of(cone);
  factors.faceFactor(Route.Cholesky);
  factors.gram!.deriveFrom(whole.gram!, removed);
  return factors;
}

/** Poses the problem anew from the user's generators. */
function reweighted(whole: Cone, holes: Indices, count: i32): Factors {
  const rows = whole.e.rows;
  const cone = whole.on(copyOf(whole.original!));
  const weights = whole.weights ? Vector.copyOf(whole.weights!, rows) : Vector.filled(rows, 1);
  for (let k = 0; k < count; k++) weights[holes[k]] = 0;
  cone.weights = weights;
  cone.prepare(false);
  return Factors.of(cone);
}
