// Inexact face solves by conjugate gradients on the normal equations, with no Gram matrix. While many
// signs are wrong a rough α finds them as well as an exact one, so each solve gains about one digit.
// A well-conditioned cone takes some hundred passes over half of E, whatever its size.

import { addColumns, dotColumns } from '../linalg/columns';
import { addScaled, dot, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { evaluate, isFeasible, reachesX, residualIsPolar, steepestOnFace } from './optimality';
import { Projection } from './projection';

/** Columns that stay in the nearest cache between their two uses in one step. */
const GROUP: i32 = 4;

/** Starts from α = 0. */
export function resetGradients(p: Projection): void {
  p.alpha.clear(p.cone.columns);
  p.residual.copy(p.x, p.cone.rows);
  p.distance = p.length;
}

/**
 * Carries α and the residual over to the current face, cuts the gradient there by `digits` or to
 * rounding, and finds the slopes off the face. Returns false if a digit takes more steps
 * than the projection allows.
 */
export function solveByGradients(p: Projection, digits: i32): bool {
  const cone = p.cone;
  for (let i = 0; i < p.face.outside; i++) {
    const j = p.face.others[i];
    if (p.alpha[j] != 0) addScaled(p.residual, p.residual, p.alpha[j], cone.e.column(j), cone.rows);
    p.alpha[j] = 0;
  }
  const scratch = mark();
  const converged = iterate(p, digits);
  rewind(scratch);
  if (converged) p.price();
  return converged;
}

/** Whether α can be improved no further on its face. */
export function isConverged(p: Projection): bool {
  return steepestOnFace(p) <= p.cone.rounding * p.distance || reachesX(p);
}

/** Proves and evaluates a converged α, or returns false. */
export function proveByResidual(p: Projection): bool {
  const proved = (reachesX(p) || residualIsPolar(p)) && isFeasible(p);
  if (proved) evaluate(p);
  return proved;
}

function iterate(p: Projection, digits: i32): bool {
  const m = p.cone.rows;
  const n = p.cone.columns;
  const gradient = Vector.zeros(n);
  const direction = Vector.zeros(n);
  const gradientImage = Vector.allocate(m);
  const directionImage = Vector.zeros(m);
  let previous = Infinity;
  let nextDigit = Infinity;
  let stepsLeft = 0;
  while (true) {
    const squares = sweep(p, gradient, gradientImage);
    p.distance = norm(p.residual, m);
    if (isConverged(p)) return true;
    if (squares <= nextDigit) {
      if (digits-- == 0) return true;
      nextDigit = squares / 100;
      stepsLeft = p.stepsPerDigit;
    }
    if (stepsLeft-- == 0) return false;
    addScaled(direction, gradient, squares / previous, direction, n);
    addScaled(directionImage, gradientImage, squares / previous, directionImage, m);
    const length = squares / dot(directionImage, directionImage, m);
    if (!isFinite(length)) return false;
    addScaled(p.alpha, p.alpha, length, direction, n);
    addScaled(p.residual, p.residual, -length, directionImage, m);
    previous = squares;
  }
}

/**
 * One pass over the face gives its slopes, the gradient gⱼ = slopeⱼ / ‖eⱼ‖² and the image Eg.
 * Returns slopeᵀg.
 */
function sweep(p: Projection, gradient: Vector, image: Vector): f64 {
  const cone = p.cone;
  let squares: f64 = 0;
  image.clear(cone.rows);
  for (let first = 0; first < p.face.size; first += GROUP) {
    const group = p.face.members.from(first);
    const count = min(GROUP, p.face.size - first);
    dotColumns(p.slope, cone.e, group, count, p.residual);
    for (let i = 0; i < count; i++) {
      const j = group[i];
      gradient[j] = p.slope[j] * cone.reciprocals[j] * cone.reciprocals[j];
      squares += gradient[j] * p.slope[j];
    }
    addColumns(image, 1, cone.e, group, count, gradient);
  }
  return squares;
}
