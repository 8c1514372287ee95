// From scaled units back to the user's.

import { Summary } from '../codes';
import { Solver } from '../face/solver';
import { rescale, timesPowerOfTwo } from '../linalg/scaling';
import { clamp, largest, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Projection } from '../problem/projection';
import { Tally } from '../problem/tally';
import { makeFeasible } from '../search/incumbent';
import { evaluate } from './error';
import { isBlurred } from './optimality';

/** Only a point beyond 2 to this power can have a projection or a distance that overflows. */
const LARGE_EXPONENT: i32 = 512;

/** Ends a projection that has no proof: with the incumbent, or with α as it stands if none is kept. */
export function settle(solver: Solver): void {
  const p = solver.p;
  if (solver.incumbentValue < Infinity) p.alpha.copy(solver.incumbent, p.face.total);
  makeFeasible(p.alpha, p);
  for (let j = 0; j < p.face.total; j++) p.face.inside[j] = p.isBetweenBounds(j);
  p.face.list();
  solver.hasPolar = false;
  evaluate(p);
}

/**
 * Makes the evaluated answer that of the numbers that the user will get. Where the face spans the
 * space, the projection is x itself, not x with the rounding of Eα.
 */
export function finalize(solver: Solver, polar: bool, returnsCoefficients: bool): void {
  const p = solver.p;
  if (returnsCoefficients && clampToRange(p)) {
    solver.hasPolar = false;
    evaluate(p);
  }
  if (p.e.isGram) return;
  if (solver.hasPolar) {
    p.residual.copy(solver.polar, p.e.height);
    if (p.face.size >= p.e.rows && p.e.measure(p.residual) == 0 && !isBlurred(p)) zeroResidual(p);
  }
  if (returnsCoefficients && p.exponent > LARGE_EXPONENT && overflows(p, polar)) p.error = 1;
}

function overflows(p: Projection, polar: bool): bool {
  const most = max(largest(p.point, p.e.rows), largest(p.residual, p.e.rows));
  return !isFinite(timesPowerOfTwo(max(most, scaledDistance(p, polar)), p.exponent));
}

/** Rounds α as the range of doubles will in the user's units, so that the error tells. True if any changed. */
function clampToRange(p: Projection): bool {
  let changed = false;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    const exponent = p.exponent - p.e.exponents[j];
    const returned = abs(timesPowerOfTwo(p.alpha[j], exponent));
    if (p.alpha[j] == 0 || (returned >= f64.MIN_NORMAL_VALUE && returned < Infinity)) continue;
    p.alpha[j] = timesPowerOfTwo(copysign(min(returned, f64.MAX_VALUE), p.alpha[j]), -exponent);
    changed = true;
  }
  return changed;
}

/** Gives all of x to the cone, and the apex to the polar. */
export function zeroResidual(p: Projection): void {
  p.point.copy(p.x, p.e.rows);
  p.residual.clear(p.e.height);
  if (p.isConic) p.slope.clear(p.e.columns);
  p.distance = 0;
}

/** The projection onto the cone, or onto its polar. */
export function writePoint(out: Vector, p: Projection, polar: bool): void {
  rescale(out, p.sign, p.exponent, polar ? p.residual : p.point, p.e.rows);
}

/** The distance from x to the cone or to its polar, in scaled units. The rows of a ridge do not count. */
export function scaledDistance(p: Projection, polar: bool): f64 {
  if (!polar && !p.e.isSparse && !p.e.roots) return p.distance;
  return norm(polar ? p.point : p.residual, p.e.rows);
}

export function distanceOf(p: Projection, polar: bool): f64 {
  return timesPowerOfTwo(scaledDistance(p, polar), p.exponent);
}

/** A coefficient at a bound is that bound as the user gave it. */
export function writeAlpha(out: Vector, p: Projection): void {
  const cone = p.cone;
  const exponents = p.e.exponents;
  for (let j = 0; j < p.e.columns; j++) out[j] = timesPowerOfTwo(p.alpha[j], p.exponent - exponents[j]);
  for (let j = 0; (cone.lower || cone.upper) && j < p.e.columns; j++) {
    const lower = cone.lower ? cone.lower![j] : 0;
    const upper = cone.upper ? cone.upper![j] : Infinity;
    const isLower = p.alpha[j] == p.lower[j] && !(p.alpha[j] == p.upper[j] && p.slope[j] > 0);
    out[j] = isLower ? lower : p.alpha[j] == p.upper[j] ? upper : clamp(out[j], lower, upper);
  }
}

/**
 * The gradient, which for a cone is β. It is zero on the face, and with `signed` wherever rounding gave it the wrong
 * sign. Its unit is that of E times that of x, so it may pass the largest double where nothing else does, and stops there.
 */
export function writeBeta(out: Vector, p: Projection, signed: bool): void {
  const exponents = p.e.exponents;
  out.clear(p.e.columns);
  for (let i = 0; i < p.face.outside; i++) {
    const j = p.face.others[i];
    if (signed && p.pull(j) > 0) continue;
    out[j] = clamp(timesPowerOfTwo(0.0 - p.slope[j], p.exponent + exponents[j]), -f64.MAX_VALUE, f64.MAX_VALUE);
  }
}

/** New scratch that opens with a Summary, and has room for this many more numbers. */
export function summarize(error: f64, value: f64, tally: Tally, more: i32): Vector {
  const out = Vector.allocate(Summary.Length + more);
  out[Summary.Error] = error;
  out[Summary.Value] = value;
  out[Summary.Iterations] = tally.iterations;
  out[Summary.Changes] = tally.changes;
  out[Summary.Increases] = tally.increases;
  return out;
}
