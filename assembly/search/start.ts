import { Start } from '../codes';
import { Solver } from '../face/solver';
import { timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { ConeProblem } from '../problem/cone-problem';
import { MOST_CANCELLATION } from '../tolerances';

/** Sets the face and α for a stage. Generators that cannot move, or would move nothing, are left out. */
export function startFrom(solver: Solver, start: Start): void {
  const p = solver.p;
  const n = p.e.columns;
  if (start == Start.Best) {
    p.face.inside.copy(solver.bestFace, n);
    p.alpha.copy(solver.bestAlpha, n);
  }
  const keepsAlpha = start == Start.Best || start == Start.Current;
  const limit = f64x2.splat(keepsAlpha ? Infinity : 0);
  for (let j = 0; j < n; j += 2) {
    const kept = v128.and(p.alpha.pair(j), f64x2.lt(f64x2.abs(p.alpha.pair(j)), limit));
    p.alpha.setPair(j, f64x2.pmin(f64x2.pmax(kept, p.lower.pair(j)), p.upper.pair(j)));
  }
  if (start == Start.Acute) findFirstSlopes(p);
  chooseFace(p, start);
  p.tally.previous = 0;
}

/** Sets the face for α and the slopes as they stand. Returns how many generators that moves to or from it. */
export function chooseFace(p: ConeProblem, start: Start): i32 {
  const inside = p.face.inside;
  const zero = f64x2.splat(0);
  let changes = 0;
  for (let j = 0, n = p.e.columns; j < n; j += 2) {
    const before = inside.bits(j);
    let chosen = start == Start.All ? 3 : start >= Start.Given ? before : 0;
    if (start == Start.Acute) chosen = i64x2.bitmask(f64x2.gt(p.pulls(j), zero));
    if (start != Start.Empty) chosen |= p.areBetweenBounds(j);
    const movable = v128.and(f64x2.gt(p.e.lengths.pair(j), zero), f64x2.lt(p.lower.pair(j), p.upper.pair(j)));
    chosen &= i64x2.bitmask(movable) & (j + 1 < n ? 3 : 1);
    inside.setBits(j, chosen);
    changes += popcnt(chosen ^ before);
  }
  p.face.list();
  return changes;
}

/** The slopes at α, with no multiplier for a sum. */
export function findFirstSlopes(p: ConeProblem): void {
  const n = p.e.columns;
  let atOrigin = true;
  for (let j = 0; !p.isConic && j < n; j++) if (p.alpha[j] != 0) atOrigin = false;
  p.face.size = 0;
  if (atOrigin) {
    p.slope.copy(p.c, n);
    p.completeSlopes();
  } else {
    p.combine();
    p.findSlopes();
  }
}

/**
 * Starts from coefficients in the user's units, each on the face or at the bound where it is. Huge ones may cancel along
 * dependent generators, where no step would shrink them, so of those only the face is used.
 */
export function startAt(solver: Solver, alpha: Vector): void {
  const p = solver.p;
  const n = p.e.columns;
  for (let j = 0; j < n; j++) p.alpha[j] = p.clamp(j, timesPowerOfTwo(alpha[j], p.e.exponents[j] - p.exponent));
  p.findFace();
  startFrom(solver, largest(p.alpha, n) <= MOST_CANCELLATION * p.unit ? Start.Current : Start.Given);
}

/** Starts from the best feasible point of the solve, if there is one. */
export function startAtBest(solver: Solver): void {
  if (solver.outcome.hasBest) solver.p.alpha.copy(solver.best, solver.p.e.columns);
  solver.p.findFace();
  startFrom(solver, solver.outcome.hasBest ? Start.Current : Start.Empty);
}
