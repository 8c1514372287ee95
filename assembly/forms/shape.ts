import { Reason } from '../codes';
import { exponentOf, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { descend } from '../solve/descent';
import { Face } from '../solve/face';
import { Tally } from '../solve/tally';
import { LIGHTEST_WEIGHT } from '../tolerances';
import { isotonic, pool } from './isotonic';
import { SplineSystem } from './spline-system';

/**
 * Fits an increasing sequence, a convex one or one that is both to sign · y, and writes it, times
 * sign, to `fit`. Observation i belongs to node nodeOf[i], unless its weight is zero; the n nodes lie
 * at t₀ < … < tₙ₋₁ and each has an observation. The arrays t, y and w are overwritten.
 */
export function fitShape(
  fit: Vector,
  t: Vector,
  n: i32,
  nodeOf: Indices,
  y: Vector,
  w: Vector,
  count: i32,
  sign: f64,
  increasing: bool,
  convex: bool,
): Reason {
  const exponent = scaleToUnit(y, count, sign);
  const means = convex ? Vector.allocate(n) : fit;
  const weights = Vector.zeros(n);
  const weightExponent = exponentOf(largest(w, count));
  means.clear(n);
  for (let i = 0; i < count; i++) {
    if (w[i] > 0) pool(means, weights, nodeOf[i], y[i], max(timesPowerOfTwo(w[i], -weightExponent), LIGHTEST_WEIGHT));
  }
  let reason = Reason.Done;
  if (!convex) isotonic(fit, weights, n);
  else if (n == 1) fit[0] = means[0];
  else {
    scaleToUnit(t, n, 1);
    reason = fitConvex(SplineSystem.allocate(t, means, weights, n, fit), n, increasing);
  }
  rescale(fit, sign, exponent, fit, n);
  return reason;
}

/** Scales x so that no entry exceeds 2 in size, and returns the exponent taken out. */
function scaleToUnit(x: Vector, n: i32, sign: f64): i32 {
  const exponent = exponentOf(largest(x, n));
  rescale(x, sign, -exponent, x, n);
  return exponent;
}

/** The first hinge is the straight line: it is free unless the fit must increase. */
function fitConvex(system: SplineSystem, n: i32, increasing: bool): Reason {
  const face = Face.allocate(n - 1);
  const free = Flags.allocate(n - 1);
  const alpha = Vector.allocate(n - 1);
  const tally = allocateRecord<Tally>();
  tally.reset(i32.MAX_VALUE, false);
  if (!increasing) {
    free[0] = face.inside[0] = true;
    system.add(0);
  }
  face.list();
  system.solve(alpha);
  const reason = descend(system, face, alpha, free, tally);
  for (let j = 0; j < n - 1; j++) if (!face.inside[j]) system.drop(j); // one admitted before a stall
  system.solve(alpha);
  return reason;
}
