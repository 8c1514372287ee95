import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { allocateRecord } from '../memory';
import { Estimate } from './estimate';
import { Scale } from './scale';
import { REACH, ROUNDING, STIFFEST } from './tolerances';

/** The units of a correction: how far the values and the multipliers of an estimate are likely to move, in the units of its scale. */
@unmanaged
export class Magnification {
  values: f64;
  multipliers: f64;
  /** On a long step a stiff P would drown the costs. P times this finds the same limits, and the next round the rest. */
  softening: f64;

  /**
   * Each side moves by its largest residual. Where one has none, the other may still need a long step of it.
   * `ahead` is how far x has to go, if that is known, and both are `retreat` times larger than they would be.
   */
  static of(estimate: Estimate, scale: Scale, ahead: f64, retreat: f64): Magnification {
    const sizes = Sizes.of(estimate, scale);
    const longest = (REACH * sizes.dual) / max(sizes.curvature, sizes.gradient / sizes.x);
    const step = sizes.primal > 0 ? sizes.primal : min(typicalSlack(estimate, scale, sizes.x), longest);
    const change = sizes.dual > 0 ? sizes.dual : sizes.gradient * min(1, (REACH * sizes.primal) / sizes.x);
    const result = allocateRecord<Magnification>();
    result.values = max(ahead, retreat * step);
    result.multipliers = retreat * max(change, (step * sizes.curvature) / REACH);
    result.softening = min(1, (STIFFEST * result.multipliers) / (sizes.curvature * result.values));
    return result;
  }
}

/** The largest numbers of an estimate, in the units of its scale. */
@unmanaged
class Sizes {
  /** The residuals of the rows and of the columns that are beyond rounding. */
  primal: f64;
  dual: f64;
  /** An entry of x, the terms of an entry of the imbalance, and a diagonal entry of P. */
  x: f64;
  gradient: f64;
  curvature: f64;

  static of(estimate: Estimate, scale: Scale): Sizes {
    const sizes = allocateRecord<Sizes>();
    sizes.measure(estimate, scale, false);
    // Where each condition holds, the duality gap or a slope is in doubt, and its cause lies in what was taken for rounding.
    if (sizes.primal + sizes.dual == 0) sizes.measure(estimate, scale, true);
    if (sizes.x == 0) sizes.x = 1;
    if (sizes.gradient == 0) sizes.gradient = 1;
    return sizes;
  }

  private measure(estimate: Estimate, scale: Scale, isStrict: bool): void {
    for (let k = 0; k < estimate.constraints.count; k++) {
      const i = scale.constraints[k];
      const j = i - estimate.constraints.rows;
      const ofValue = timesPowerOfTwo(1, -scale.ofValues[k]);
      const ofMultiplier = timesPowerOfTwo(1, -scale.ofMultipliers[k]);
      if (j >= 0) {
        const imbalance = abs(estimate.imbalance.values[j]);
        this.x = max(this.x, abs(estimate.x[j]) * ofValue);
        this.gradient = max(this.gradient, estimate.imbalance.terms[j] * ofMultiplier);
        this.curvature = max(this.curvature, (estimate.metric.diagonal(j) * ofMultiplier) / ofValue);
        if (isStrict || imbalance > (ROUNDING / 2) * estimate.termsOfColumn(j))
          this.dual = max(this.dual, imbalance * ofMultiplier);
        continue;
      }
      const terms = isStrict && estimate.y[i] != 0 ? estimate.rows.terms[i] : estimate.termsOfRow(i);
      if (estimate.miss(i) <= ROUNDING * terms) continue;
      // A multiplier on a limit that does not bind is cured by moving whichever of the two is smaller.
      const miss = estimate.miss(i) * ofValue;
      const multiplier = abs(estimate.y[i]) * ofMultiplier;
      if (estimate.violation(i) > 0 || miss < multiplier) this.primal = max(this.primal, miss);
      else this.dual = max(this.dual, multiplier);
    }
  }
}

/** The geometric mean of `most` and of the distances to the limits that are nearer than that, but not met. */
function typicalSlack(estimate: Estimate, scale: Scale, most: f64): f64 {
  const constraints = estimate.constraints;
  let sum = <f64>exponentOf(most);
  let count = 1;
  for (let side = 0; side < 2 * constraints.count; side++) {
    const i = scale.constraints[side >> 1];
    const slack = abs(estimate.excess(i, side & 1 ? constraints.most[i] : constraints.least[i]));
    const scaled = timesPowerOfTwo(slack, -scale.ofValues[side >> 1]);
    if (!(scaled < most && slack > (i < constraints.rows ? ROUNDING * estimate.termsOfRow(i) : 0))) continue;
    sum += exponentOf(scaled);
    count++;
  }
  return timesPowerOfTwo(1, <i32>(sum / count));
}
