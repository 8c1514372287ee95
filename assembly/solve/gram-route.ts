// Face solves on a Gram matrix. With G = EᵀE and c = Eᵀx, the face I gives G_II α = c_I and
// β = Gα − c. In the mirror, with H = UᵀU = G⁻¹ and d = Uᵀx = −Hc, its complement J gives
// H_JJ β = d_J and α = Hβ − d.

import { addColumns } from '../linalg/columns';
import { dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { choleskyFlops } from './gram-system';
import { evaluate, grade, isFeasible, reachesX, residualIsPolar, steepestOffFace } from './optimality';
import { Projection } from './projection';

/** The other system must be this much smaller before a factor that could be updated is left for it. */
const SWITCHING_RATIO: f64 = 0.9;

const MOST_REFINEMENTS: i32 = 4;

/** Whether the face is all the generators of a square cone that holds a usable LU factorization. */
export function takesLu(p: Projection): bool {
  const cone = p.cone;
  const lu = cone.lu;
  return lu != null && isFinite(lu.inverseNorm) && p.face.outside == 0 && cone.rows == cone.columns;
}

/** Finds α and the slopes off the face. Returns false if the face is too ill-conditioned. */
export function solveByGram(p: Projection): bool {
  const cone = p.cone;
  const face = p.face;
  if (takesLu(p)) {
    cone.lu!.solve(p.alpha, p.x);
    return true;
  }
  if (!factorSmallerSystem(p)) return false;
  solveFactored(p, p.alpha, p.c);
  p.slope.copy(p.c, cone.columns);
  addColumns(p.slope, -1, cone.gram!.matrix, face.members, face.size, p.alpha);
  return true;
}

function factorSmallerSystem(p: Projection): bool {
  const cone = p.cone;
  const face = p.face;
  const polarGram = cone.polarGram;
  if (polarGram) {
    const ratio = cone.mirrored ? 1 / SWITCHING_RATIO : SWITCHING_RATIO;
    cone.mirrored = face.outside < ratio * face.size && polarGram.moveTo(face.others, face.outside, face.inside, false);
    if (cone.mirrored) return true;
  } else if (face.outside < SWITCHING_RATIO * face.size && cone.gram!.factor.size == 0) {
    cone.polarSavings += choleskyFlops(face.size) - choleskyFlops(face.outside);
  }
  return cone.gram!.moveTo(face.members, face.size, face.inside, true);
}

/** out ← G_II⁻¹ c_I on the face and zero off it, by whichever system was factored. */
function solveFactored(p: Projection, out: Vector, c: Vector): void {
  const cone = p.cone;
  if (!cone.mirrored) {
    cone.gram!.solve(out, c);
    return;
  }
  const face = p.face;
  const h = cone.polarGram!;
  const scratch = mark();
  const minusBeta = Vector.allocate(cone.columns);
  out.clear(cone.columns);
  addColumns(out, 1, h.matrix, face.members, face.size, c); // −d; leaving c_J out shifts β, not α
  h.solve(minusBeta, out);
  addColumns(out, -1, h.matrix, face.others, face.outside, minusBeta);
  for (let i = 0; i < face.outside; i++) out[face.others[i]] = 0;
  rewind(scratch);
}

/**
 * Proves and evaluates the α of the last solve, or returns false. G squares the condition number, so
 * α is refined against E as long as that is needed.
 */
export function proveByGram(p: Projection): bool {
  const cone = p.cone;
  const scratch = mark();
  const step = Vector.allocate(cone.columns);
  p.combine();
  p.findSlopes();
  findStep(p, step);
  // The step would move the point by `move`, and so no slope by more. Most often that settles it.
  const move = sqrt(abs(dot(step, p.slope, cone.columns)));
  const rounding = cone.rounding * p.scale();
  const clear = move <= rounding && steepestOffFace(p) < -2 * rounding && isPositive(p, step);
  let proved = clear;
  for (let round = 0; !proved && round < MOST_REFINEMENTS; round++) {
    if (round > 0) findStep(p, step);
    p.advance(step);
    p.findSlopes();
    proved = reachesX(p) || residualIsPolar(p);
  }
  rewind(scratch);
  if (clear) grade(p);
  else if (proved && isFeasible(p)) evaluate(p);
  else return false;
  return true;
}

/** The step of iterative refinement: the least-squares coefficients of the residual. */
function findStep(p: Projection, step: Vector): void {
  if (takesLu(p)) p.cone.lu!.solve(step, p.residual);
  else solveFactored(p, step, p.slope);
}

/** Whether each coefficient that has a sign to keep is positive, with the step and without. */
function isPositive(p: Projection, step: Vector): bool {
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    if (!(p.alpha[j] > abs(step[j])) && !p.cone.free[j]) return false;
  }
  return true;
}
