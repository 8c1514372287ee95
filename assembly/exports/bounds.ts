// Other bounds and another sum for a loaded problem. No factor depends on them.

import { Reduction } from '../batch/tall';
import { Factors } from '../face/factors';
import { Vector } from '../linalg/views';

/** The bounds must be kept, or null. The problem must have been loaded with a sum if and only if this one is not NaN. */
export function setLimits(
  factors: Factors,
  reduction: Reduction | null,
  lower: Vector | null,
  upper: Vector | null,
  sum: f64,
): void {
  factors.cone.lower = lower;
  factors.cone.upper = upper;
  factors.cone.sum = sum;
  if (reduction) setLimits(reduction.factors, null, lower, upper, sum);
}
