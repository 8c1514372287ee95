import { dot, dotMagnitudes, largest, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Interior } from './interior';
import { swapOnKkt } from './swaps';
import { KktSystem } from './system';
import { RAY_ROUNDING, RAY_STIFFNESS, SPILL } from './tolerances';

/** How far the interior method goes before each try of its face. */
const GOAL: f64 = 1e-7;
const TRIES: i32 = 3;
const PATIENCE: i32 = 3;

/**
 * Looks for a direction d that no limit ever stops, with Hd = 0 and cᵀd < 0, beyond this share of |c|ᵀ|d|. Along it the
 * objective falls without end. If one is found and proved, it is left in the columns of z, and the result is true.
 *
 * The least of cᵀd + ½‖d‖² + ½ · stiffness · dᵀHd over such directions always exists, and is near a ray if there is one.
 * Swaps with neither c nor the length then make it exact.
 */
export function findRay(kkt: KktSystem, share: f64): bool {
  const size = kkt.size;
  const scratch = mark();
  const ray = KktSystem.allocate(kkt.analysis, kkt.tally, RAY_ROUNDING, SPILL);
  const c = Vector.allocate(size);
  ray.isProgram = true;
  scale(c, 1 / largest(kkt.c, size), kkt.c, size);
  for (let k = 0; k < size; k++) {
    ray.least[k] = isFinite(kkt.least[k]) ? 0 : -Infinity;
    ray.most[k] = isFinite(kkt.most[k]) ? 0 : Infinity;
  }
  ray.weighHessian(Vector.filled(size, RAY_STIFFNESS));
  const stiff = ray.upper;
  pose(ray, c);
  const interior = Interior.of(ray);
  let found = false;
  for (
    let tries = 0, goal = GOAL;
    !found && tries < TRIES && !interior.isStuck && !ray.tally.exhausted;
    tries++, goal *= 1e-3
  ) {
    ray.upper = stiff;
    pose(ray, c);
    while (!ray.tally.exhausted && interior.advance(goal)) ray.tally.record(interior.changes);
    if (ray.tally.exhausted) break;
    swapOnKkt(ray, PATIENCE);
    ray.upper = kkt.analysis.upper;
    ray.c.clear(size);
    ray.diagonal.clear(size);
    normalize(ray);
    swapOnKkt(ray, PATIENCE);
    normalize(ray);
    const raw = Vector.copyOf(ray.z, size);
    for (let k = 0; k < size; k++) if (abs(ray.z[k]) <= ray.rounding) ray.z[k] = 0;
    found = isRay(ray, c, share);
    if (!found) ray.z.copy(raw, size);
    found = found || isRay(ray, c, share);
  }
  if (found) kkt.z.copy(ray.z, size);
  rewind(scratch);
  return found;
}

function pose(ray: KktSystem, c: Vector): void {
  ray.c.copy(c, ray.size);
  for (let k = 0; k < ray.size; k++) ray.diagonal[k] = <f64>!ray.isRow(k);
}

/** Drops the multipliers, puts the direction within its bounds, and scales its largest entry to 1. */
function normalize(ray: KktSystem): void {
  for (let k = 0; k < ray.size; k++) ray.z[k] = ray.isRow(k) ? 0 : min(max(ray.z[k], ray.least[k]), ray.most[k]);
  const most = largest(ray.z, ray.size);
  if (most > 0) scale(ray.z, 1 / most, ray.z, ray.size);
}

/** The proof. With no multipliers, w holds Hd and Ad. */
function isRay(ray: KktSystem, c: Vector, share: f64): bool {
  const w = ray.w;
  ray.sizeOfX = SPILL;
  ray.sizeOfY = 0;
  ray.findTerms();
  let holds = -dot(c, ray.z, ray.size) > share * (dotMagnitudes(c, ray.z, ray.size) + SPILL);
  for (let k = 0; holds && k < ray.size; k++) {
    const violation = ray.isRow(k) ? max(ray.least[k] - w[k], w[k] - ray.most[k]) : abs(w[k]);
    holds = violation <= ray.rounding * ray.terms[k];
  }
  return holds;
}
