import { addScaled, dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Tally } from '../problem/tally';
import { pulse } from '../pulse';
import { FaceGram } from './face-gram';

/** The digits that any stretch of a run may lag behind its budget. The quick gains of the first steps buy no time for the rest. */
const GRACE: f64 = 0.4;

/**
 * Preconditioned conjugate gradients for G_II · step = g, from step = 0, until g has fallen by
 * `digits`. g is overwritten. With a sum, σᵀstep = `gap` and g counts only up to a multiple of σ.
 *
 * Returns the digits gained. It stops short once they are taking more than `stepsPerDigit` each, or the
 * curvature shows that they will.
 */
export function conjugateGradients(
  step: Vector,
  g: Vector,
  system: FaceGram,
  gap: f64,
  digits: f64,
  stepsPerDigit: f64,
  tally: Tally,
): f64 {
  const size = system.size;
  const scratch = mark();
  const z = Vector.allocate(size);
  const image = Vector.allocate(size);
  const direction = Vector.zeros(size);
  const hasSum = system.e.shares != null;
  const shares = Vector.allocate(size);
  const lever = Vector.allocate(size); // the cheapest way to change the sum by 1
  step.clear(size);
  if (hasSum) {
    shares.gather(system.e.shares!, system.order, size);
    system.precondition(z, shares);
    addScaled(lever, step, 1 / dot(z, shares, size), z, size);
    addScaled(step, step, gap, lever, size);
    system.multiply(image, step);
    addScaled(g, g, -1, image, size);
  }

  let first: f64 = 0;
  let previous = Infinity;
  let gained: f64;
  let bestLead: f64 = 0;
  for (let steps = 0; ; steps++) {
    if (hasSum) addScaled(g, g, -dot(lever, g, size), shares, size);
    system.precondition(z, g);
    const squares = dot(z, g, size);
    if (steps == 0) first = squares;
    gained = squares > 0 ? digitsOf(first / squares) / 2 : Infinity;
    const lead = gained - steps / stepsPerDigit;
    bestLead = max(bestLead, lead);
    if (gained >= digits || !(lead > bestLead - GRACE)) break;

    if (hasSum) addScaled(z, z, -dot(shares, z, size), lever, size);
    addScaled(direction, z, squares / previous, direction, size);
    system.multiply(image, direction); // this may round the direction, so its slope is found afterwards
    tally.work += system.flops;
    pulse(system.flops);
    // A digit takes about √condition steps. With a unit diagonal, the spectrum reaches about as far below 1 as above.
    const curvature = dot(direction, image, size) / dot(direction, g, size);
    if (!(curvature > 0 && curvature < stepsPerDigit)) break;
    addScaled(step, step, 1 / curvature, direction, size);
    addScaled(g, g, -1 / curvature, image, size);
    previous = squares;
  }
  if (hasSum) addScaled(step, step, gap - dot(shares, step, size), lever, size); // rounded directions do not keep the sum
  rewind(scratch);
  return gained;
}

/** log₁₀ of a positive number, to within 0.03: the bits of a double are nearly its logarithm. */
export function digitsOf(value: f64): f64 {
  return 0.30103 * (<f64>reinterpret<i64>(value) / <f64>((<i64>1) << 52) - 1023);
}
