import { Reason } from '../codes';
import { clamp, largest, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, copyRecord } from '../memory';
import { EPSILON } from '../tolerances';
import { guessFace } from './guess';
import { swapOnKkt } from './swaps';
import { KktSystem } from './system';
import { RAY_ROUNDING, RAY_STIFFNESS, TERMS_FLOOR } from './tolerances';

/**
 * Looks for a direction d that no limit ever stops, with Hd = 0 and cᵀd < 0. Along it the objective falls without end.
 *
 * The least of cᵀd + ½‖d‖² + ½ · stiffness · dᵀHd over such directions always exists, and is near a ray if there is one.
 * Swaps with neither c nor the length then make it exact. Nothing here is a proof: `Judge` has `takeRay(system): bool`,
 * which is handed each candidate in the columns of z and says whether it has proved one. That is the result.
 */
export function findRay<Judge>(judge: Judge, kkt: KktSystem): bool {
  const ray = KktSystem.allocate(kkt.analysis, kkt.tally, RAY_ROUNDING, TERMS_FLOOR);
  ray.isProgram = true;
  scale(ray.c, 1 / min(largest(kkt.c, kkt.size), 1), kkt.c, kkt.size);
  for (let k = 0; k < kkt.size; k++) {
    ray.least[k] = isFinite(kkt.least[k]) ? 0 : -Infinity;
    ray.most[k] = isFinite(kkt.most[k]) ? 0 : Infinity;
    ray.diagonal[k] = <f64>!ray.isRow(k);
  }
  ray.weighHessian(Vector.filled(kkt.size, RAY_STIFFNESS));
  const search = allocateRecord<RaySearch<Judge>>();
  search.judge = judge;
  search.ray = ray;
  if (isFinite(largest(ray.c, kkt.size))) guessFace(search, ray);
  return search.isFound;
}

@unmanaged
class RaySearch<Judge> {
  judge!: Judge;
  ray!: KktSystem;
  isFound: bool;

  takeIterate(): void {}

  takeFace(reason: Reason): bool {
    // A least direction of zero shows that there is no ray to be seen at this scale.
    const exact = copyRecord(this.ray);
    let length: f64 = 0;
    for (let k = 0; k < exact.size; k++) if (!exact.isRow(k)) length = max(length, abs(exact.z[k]));
    if (reason == Reason.Settled && length <= EPSILON) return true;

    exact.upper = exact.analysis.upper;
    exact.c = exact.diagonal = Vector.zeros(exact.size);
    for (let pass = 0; pass < 2 && !this.isFound; pass++) {
      normalize(exact);
      swapOnKkt(exact);
      normalize(exact);
      this.isFound = this.judge.takeRay(exact);
      exact.termsFloor = 0;
      exact.rounding = RAY_ROUNDING / 8;
    }
    return this.isFound || reason == Reason.Settled;
  }
}

/** Drops the multipliers, puts the direction within its bounds, and scales its largest entry to 1. */
function normalize(ray: KktSystem): void {
  for (let k = 0; k < ray.size; k++) ray.z[k] = ray.isRow(k) ? 0 : clamp(ray.z[k], ray.least[k], ray.most[k]);
  const most = largest(ray.z, ray.size);
  if (most > 0) scale(ray.z, 1 / most, ray.z, ray.size);
}
