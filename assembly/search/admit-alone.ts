// Admitting one generator with care, because it may depend on the face.

import { Route } from '../codes';
import { Solver } from '../face/solver';
import { dot, dotMagnitudes, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { DISAGREEMENT, EPSILON, FAINT_SHARE, SINGLE_ROUNDING } from '../tolerances';
import { Snapshot } from './snapshot';

export const enum Entry {
  /** It entered, and the target is that of the larger face. */
  Solved,
  /** α moved along a null direction, and the face is yet to be solved. */
  Exchanged,
  /** Its gain is rounding. Nothing has changed. */
  Dismissed,
  /** α is now a direction along which the objective falls without end. */
  Unbounded,
  /** This route cannot tell. */
  Undecided,
}

/**
 * Without a linear term, a generator that depends on the face has nothing to give. With one, trading
 * members for it leaves Eα as it is and lowers the objective, until a coefficient meets its bound.
 */
export function admitAlone(solver: Solver, j: i32, target: Vector): Entry {
  const p = solver.p;
  const scratch = mark();
  const direction = Vector.allocate(p.face.total);
  const before = Snapshot.allocate(p);
  before.take();
  let entry = Entry.Dismissed;
  const pivot = append(solver, j, direction);
  if (p.face.inside[j]) entry = weighGain(solver, j, target);
  else if (p.isLinear) entry = exchange(solver, j, direction, pivot);
  if (entry == Entry.Dismissed) {
    before.restore();
    if (!solver.solveDirectly(target, true)) entry = Entry.Undecided;
  }
  rewind(scratch);
  return entry;
}

/**
 * Appends generator j to the factor and the face if it is independent of them, and returns its squared pivot.
 * Either way `direction` moves
 * αⱼ by 1 the way that its slope points, and the members so as to cancel as much of that as they can.
 */
function append(solver: Solver, j: i32, direction: Vector): f64 {
  const p = solver.p;
  const factor = solver.factor;
  const n = p.face.total;
  const isQr = solver.route == Route.Orthogonal;
  const outside = isQr ? solver.qr.express(j) : 0;
  const pivot = isQr ? outside * outside : solver.cholesky.express(j);
  direction.clear(n);
  factor.along.copy(factor.work, factor.size);
  factor.backward(direction, factor.along);
  direction[j] = -1;
  scale(direction, -copysign(1.0, p.slope[j]), direction, n);

  if (!(pivot > leastPivot(solver, dot(direction, direction, n))) || factor.size == factor.capacity) return pivot;
  if (isQr) solver.qr.append(j, outside);
  else factor.pushRow(j, sqrt(pivot));
  p.face.inside[j] = true;
  p.face.list();
  return pivot;
}

/** The squared pivot up to which a generator counts as dependent, if its null direction has this squared length. */
function leastPivot(solver: Solver, squares: f64): f64 {
  const e = solver.p.e;
  if (!e.hasResidual) return e.rounding * squares;
  if (solver.route == Route.Cholesky) return solver.cholesky.smallestPivot;
  return solver.p.d ? e.rounding * e.rounding * squares : EPSILON * EPSILON;
}

/**
 * Entering gains about slopeⱼ · Δαⱼ. The generator stays only if that outweighs the rounding that the growth
 * of the coefficients brings. Otherwise its part outside the face is noise, as when it is a combination of it.
 */
function weighGain(solver: Solver, j: i32, target: Vector): Entry {
  const p = solver.p;
  if (!solver.solveDirectly(target, true)) return Entry.Undecided;
  const move = target[j] - p.alpha[j];
  let growth: f64 = 0; // of Σ|αᵢ|, as it is before any coefficient meets its bound
  for (let k = 0; k < p.face.size; k++) {
    const i = p.face.members[k];
    growth += ((p.lower[i] < 0 ? abs(target[i]) : target[i]) - abs(p.alpha[i])) * p.terms[i];
  }
  const noise = 0.5 * p.e.rounding * max(p.isLinear || p.d ? 0 : growth, abs(move) * p.terms[j]);
  return p.slope[j] * move > noise ? Entry.Solved : Entry.Dismissed;
}

function exchange(solver: Solver, j: i32, direction: Vector, pivot: f64): Entry {
  const p = solver.p;
  const n = p.face.total;
  const gain = abs(p.slope[j]);
  const decides = solver.seesDependence;
  do {
    const terms = dotMagnitudes(direction, p.terms, n);
    const rounding = p.e.rounding;
    if (gain <= rounding * min(terms, DISAGREEMENT * p.terms[j])) return Entry.Dismissed;
    const blocking = findBlocking(p, direction);
    const squares = dot(direction, direction, n);
    const length =
      blocking < 0 ? Infinity : (boundAhead(p, blocking, direction) - p.alpha[blocking]) / direction[blocking];
    // A faint share may be rounding, and would send α far away. That member only steps aside.
    const isFaint = blocking >= 0 && blocking != j && abs(direction[blocking]) <= FAINT_SHARE * sqrt(squares);
    // A bound may be so far that the curvature which went unnoticed would turn the objective before it.
    if (!isFaint && blocking >= 0 && p.e.hasResidual && length * leastPivot(solver, squares) > gain) {
      return decides ? Entry.Dismissed : Entry.Undecided;
    }
    if (blocking < 0 && p.isCorrection) return Entry.Dismissed; // the objective is known to have a floor
    if (blocking < 0) {
      // A Gram matrix with a negative pivot was rounded to float32, and any c may have been.
      const isRounded = !p.e.hasResidual && pivot < -DISAGREEMENT * rounding * squares;
      const ofC = p.e.hasResidual ? 0 : SINGLE_ROUNDING * dotMagnitudes(direction, p.x, n);
      if (gain <= ofC + (isRounded ? SINGLE_ROUNDING : DISAGREEMENT * rounding) * terms) return Entry.Dismissed;
      if (!p.e.hasResidual && !fallsBeyondNoise(p, direction, rounding * sqrt(squares))) return Entry.Dismissed;
      if (decides) p.alpha.copy(direction, n);
      return decides ? Entry.Unbounded : Entry.Undecided;
    }
    for (let i = 0; !isFaint && i < n; i++) {
      p.alpha[i] = i == blocking ? boundAhead(p, i, direction) : p.clamp(i, p.alpha[i] + length * direction[i]);
    }
    if (blocking == j) break;
    p.face.inside[blocking] = false;
    p.face.list();
    if (!solver.factorFace(true)) return Entry.Undecided;
    pivot = append(solver, j, direction);
  } while (!p.face.inside[j]);
  return Entry.Exchanged;
}

/** With only a Gram matrix: whether the objective falls along the direction even without its entries that are noise. */
function fallsBeyondNoise(p: ConeProblem, direction: Vector, noise: f64): bool {
  let fall: f64 = 0;
  for (let i = 0; i < p.face.total; i++) if (abs(direction[i]) > noise) fall += p.x[i] * direction[i];
  return fall > 0;
}

function boundAhead(p: ConeProblem, i: i32, direction: Vector): f64 {
  return direction[i] > 0 ? p.upper[i] : p.lower[i];
}

/** The coefficient that first meets its bound along the direction, or −1. */
function findBlocking(p: ConeProblem, direction: Vector): i32 {
  let shortest = Infinity;
  let blocking = -1;
  for (let i = 0; i < p.face.total; i++) {
    if (direction[i] == 0) continue;
    const length = (boundAhead(p, i, direction) - p.alpha[i]) / direction[i];
    if (length < shortest) {
      shortest = length;
      blocking = i;
    }
  }
  return blocking;
}
