// From scaled units back to the user's.

import { rescale, timesPowerOfTwo } from '../linalg/scaling';
import { norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { evaluate, isBlurred } from './optimality';
import { Projection } from './projection';

/**
 * Makes the evaluated answer that of the numbers that the user will get. Where the face spans the
 * space, the projection is x itself, not x with the rounding of Eα.
 */
export function finalize(p: Projection, returnsCoefficients: bool): void {
  const cone = p.cone;
  if ((returnsCoefficients && clampToRange(p)) || omitsFreeGenerator(p)) evaluate(p);
  const spans = p.face.size >= cone.rows && p.distance <= cone.rounding * p.scale();
  if (spans && !isBlurred(p)) zeroResidual(p);
}

/** Rounds α as the range of doubles will in the user's units, so that the error tells. True if any changed. */
function clampToRange(p: Projection): bool {
  let changed = false;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    const exponent = p.exponent - p.cone.exponents[j];
    const returned = abs(timesPowerOfTwo(p.alpha[j], exponent));
    if (p.alpha[j] == 0 || (returned >= f64.MIN_NORMAL_VALUE && returned < Infinity)) continue;
    p.alpha[j] = timesPowerOfTwo(copysign(min(returned, f64.MAX_VALUE), p.alpha[j]), -exponent);
    changed = true;
  }
  return changed;
}

/** A zero generator is never worked with, but if it is free it belongs to the face that is reported. */
function omitsFreeGenerator(p: Projection): bool {
  for (let i = 0; i < p.face.outside; i++) if (p.cone.free[p.face.others[i]]) return true;
  return false;
}

/** Gives all of x to the cone, and the apex to the polar. */
export function zeroResidual(p: Projection): void {
  p.point.copy(p.x, p.cone.rows);
  p.residual.clear(p.cone.rows);
  p.slope.clear(p.cone.columns);
  p.distance = 0;
}

/** The projection onto the cone, or onto its polar. */
export function writePoint(out: Vector, p: Projection, polar: bool): void {
  rescale(out, p.sign, p.exponent, polar ? p.residual : p.point, p.cone.rows);
}

/** The distance from x to the cone, or to its polar. */
export function distanceOf(p: Projection, polar: bool): f64 {
  return timesPowerOfTwo(polar ? norm(p.point, p.cone.rows) : p.distance, p.exponent);
}

export function writeAlpha(out: Vector, p: Projection): void {
  const exponents = p.cone.exponents;
  for (let j = 0; j < p.cone.columns; j++) out[j] = timesPowerOfTwo(p.alpha[j], p.exponent - exponents[j]);
}

/** β = −Eᵀr, and zero on the face. Entries below `least`, in scaled units, are raised to it. */
export function writeBeta(out: Vector, p: Projection, least: f64): void {
  const exponents = p.cone.exponents;
  out.clear(p.cone.columns);
  for (let i = 0; i < p.face.outside; i++) {
    const j = p.face.others[i];
    out[j] = timesPowerOfTwo(max(0.0 - p.slope[j], least), p.exponent + exponents[j]);
  }
}
