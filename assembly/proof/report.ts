// From scaled units back to the user's.

import { Summary } from '../codes';
import { rescale, safeNorm, timesPowerOfTwo } from '../linalg/scaling';
import { clamp, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { ConeProblem } from '../problem/cone-problem';
import { Tally } from '../problem/tally';
import { SPECK } from '../tolerances';

/** The projection onto the cone, or onto its polar. */
export function writePoint(out: Vector, p: ConeProblem, polar: bool): void {
  rescale(out, p.sign, p.exponent, polar ? p.residual : p.point, p.e.rows);
}

/** The distance from x to the cone or to its polar, in scaled units. The rows of a ridge do not count. */
export function scaledDistance(p: ConeProblem, polar: bool): f64 {
  const distance = polar ? norm(p.point, p.e.rows) : p.residualNorm();
  return distance > sqrt(SPECK) ? distance : safeNorm(polar ? p.point : p.residual, p.e.rows); // squares may have underflowed
}

export function distanceOf(p: ConeProblem, polar: bool): f64 {
  return timesPowerOfTwo(scaledDistance(p, polar), p.exponent);
}

/** A coefficient at a bound is that bound as the user gave it. */
export function writeAlpha(out: Vector, p: ConeProblem): void {
  const cone = p.cone;
  const exponents = p.e.exponents;
  const alpha = p.alpha;
  const exponent = p.exponent;
  for (let j = 0, n = p.e.columns; j < n; j++) out[j] = timesPowerOfTwo(alpha[j], exponent - exponents[j]);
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
export function writeBeta(out: Vector, p: ConeProblem, signed: bool): void {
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

/** The same for a projection, with its face or, for the polar, the generators outside that. */
export function summarizeProjection(p: ConeProblem, distance: f64, polar: bool, more: i32): Vector {
  const out = summarize(p.error, distance, p.tally, more);
  out[Summary.Face] = <f64>changetype<usize>(polar ? p.face.others : p.face.members);
  out[Summary.FaceSize] = polar ? p.face.outside : p.face.size;
  return out;
}
