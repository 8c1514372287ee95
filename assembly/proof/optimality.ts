// The proof that an answer needs before it may be called optimal.
//
// A small error, which is relative to s ≥ ‖r‖, can hide a large gain along nearly dependent generators.
// So the slopes must have their signs to rounding *relative to ‖r‖*. By convexity, the objective at any
// feasible α* is then at least that at α, less the rounding of rᵀE(α* − α) and dᵀ(α* − α). A residual formed
// afresh is too rough to pass. One that has been corrected in place is not, and it is the exact residual
// of a point within rounding of x. With only a Gram matrix, each row must hold to its own rounding.

import { Route } from '../codes';
import { Solver } from '../face/solver';
import { dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { evaluate, grade } from '../problem/error';
import { EPSILON, HALF_PRECISION, MOST_CANCELLATION, SHORT_RESIDUAL } from '../tolerances';

const MOST_REFINEMENTS: i32 = 5;

/** Proves and evaluates the α that a stage has settled on, and notes that in the outcome; or returns false. */
export function prove(solver: Solver): bool {
  const p = solver.p;
  const scratch = mark();
  const step = Vector.allocate(p.face.total);
  let proved = solver.isOnGram && isClear(solver, step);
  if (proved) {
    p.findFace();
    grade(p);
  } else {
    if (solver.route == Route.Corrected || solver.route == Route.Orthogonal) p.findSlopes(); // descent forgets those on the face
    proved = solver.isOnGram ? refineFace(solver, step) : isPolar(p, solver.seesDependence);
    const size = proved ? p.size() : 0;
    proved = proved && p.e.hasTrueSlopes && isFeasible(p, size);
    proved = proved && (solver.route == Route.Orthogonal || p.isCurved(size, solver.isDirect));
    if (proved) conclude(solver, size, step);
  }
  if (proved) solver.outcome.noteProof();
  rewind(scratch);
  return proved;
}

/** G squares the condition number, so α is checked against E. This finds the first step of refinement too. */
function isClear(solver: Solver, step: Vector): bool {
  const p = solver.p;
  p.combine();
  p.findSlopes();
  p.weigh(solver.size);
  solver.correct(step);
  // A rough G can understate the move by half, or more only along directions so flat that the slopes vanish as in `isPolar`.
  const doubt: f64 = solver.route == Route.Cholesky && solver.cholesky.isRough ? 2 : 1;
  return p.e.hasResidual && hasClearSigns(p, step, solver.size, doubt);
}

/**
 * One step of refinement would move the point by `move`, and so no slope by more. Most often every sign has that
 * much to spare, and the step is not needed. The slopes and their terms are those of a freshly formed residual.
 */
export function hasClearSigns(p: ConeProblem, step: Vector, size: f64, doubt: f64 = 1): bool {
  const move = doubt * sqrt(abs(dot(step, p.slope, p.face.total)));
  const isRefined = move <= p.e.rounding * (p.asksForPolar ? p.distance : size);
  return isRefined && p.distance >= SHORT_RESIDUAL * size && areSignsClear(p, step, size);
}

/**
 * Whether the slopes off the face are beyond their rounding, and each member keeps half its digits, and its distance from its
 * bounds after a `step`, beside the rounding of s.
 */
export function areSignsClear(p: ConeProblem, step: Vector | null, size: f64): bool {
  const n = p.face.total;
  const rounding = f64x2.splat(2 * p.e.rounding);
  const least = f64x2.splat(HALF_PRECISION * size);
  let unclear = 0;
  for (let j = 0; j < n; j += 2) {
    const alpha = p.alpha.pair(j);
    const lower = p.lower.pair(j);
    const upper = p.upper.pair(j);
    const room = f64x2.pmin(f64x2.abs(alpha), f64x2.pmin(f64x2.sub(alpha, lower), f64x2.sub(upper, alpha)));
    const isInside = f64x2.gt(room, step ? f64x2.add(least, f64x2.abs(step.pair(j))) : least);
    const slope = p.slope.pair(j);
    const margin = f64x2.mul(rounding, p.terms.pair(j));
    const cannotRise = v128.or(f64x2.ge(alpha, upper), f64x2.le(slope, f64x2.neg(margin)));
    const isHeld = v128.and(cannotRise, v128.or(f64x2.le(alpha, lower), f64x2.ge(slope, margin)));
    const members = p.face.inside.bits(j);
    unclear |= ~((i64x2.bitmask(isInside) & members) | (i64x2.bitmask(isHeld) & ~members)) & (j + 1 < n ? 3 : 1);
  }
  return !unclear;
}

/**
 * Iterative refinement against E, from the first step on, for as long as the face itself is in doubt. `System` has the problem
 * `p`, and `correct`, `advance` and `seesDependence` as `Solver` does.
 */
export function refineFace<System>(system: System, step: Vector): bool {
  const p = system.p;
  for (let round = 0; round < MOST_REFINEMENTS; round++) {
    if (!p.e.hasResidual && isPolar(p, system.seesDependence)) return true;
    if (round > 0) system.correct(step);
    system.advance(step);
    if (isPolar(p, system.seesDependence)) return true;
  }
  return false;
}

/** Whether the slopes vanish on the face and do not point inward off it, to the rounding of a corrected residual. */
export function isPolar(p: ConeProblem, trustsDismissed: bool): bool {
  p.weighCorrected(p.size());
  for (let j = 0; j < p.face.total; j++) {
    const slope = p.face.inside[j] && p.alpha[j] != p.lower[j] ? abs(p.slope[j]) : p.pull(j);
    if (!(slope <= p.e.rounding * p.terms[j]) && !(trustsDismissed && p.dismissed[j])) return false;
  }
  return true;
}

export function isFeasible(p: ConeProblem, size: f64 = p.size()): bool {
  const slack = p.slack(size);
  for (let i = 0; i < p.face.size; i++) if (p.areAstray(p.face.members[i], slack) & 1) return false;
  return true;
}

/** Keeps the residual that gave the proof, and evaluates. QR takes one step of refinement, if α stays feasible. */
function conclude(solver: Solver, size: f64, refined: Vector): void {
  const p = solver.p;
  solver.polar.copy(p.residual, p.e.height);
  if (p.reachesX(size)) clearRounding(solver.polar, p);
  solver.outcome.hasPolar = true;
  if (solver.route == Route.Orthogonal) {
    solver.qr.solve(refined, true);
    let feasible = true;
    for (let j = 0; j < p.face.total; j++) feasible = feasible && p.clamp(j, refined[j]) == refined[j];
    if (feasible) p.alpha.copy(refined, p.face.total);
  }
  evaluate(p);
}

/**
 * For a corrected residual that is only rounding beside s: clears the entries that are so beside their own row too. Where x has
 * a zero there is nothing to go by, but in a cone ‖r‖² = rᵀx, so those entries vanish with the others. Returns whether all do.
 */
export function clearRounding(residual: Vector, p: ConeProblem): bool {
  const least = EPSILON * (p.isConic ? Infinity : HALF_PRECISION * p.size());
  let isExact = true;
  for (let i = 0; i < p.e.height; i++) {
    if (abs(residual[i]) <= HALF_PRECISION * abs(p.x[i])) residual[i] = 0;
    else if (p.x[i] != 0 || abs(residual[i]) > least) isExact = false;
  }
  if (isExact) residual.clear(p.e.height);
  return isExact;
}

/** Whether the terms of Eα cancel so far that their rounding shows in the point. Other coefficients might not. */
export function cancelsFar(p: ConeProblem, factor: f64 = MOST_CANCELLATION): bool {
  let squares: f64 = 0;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    squares += p.alpha[j] * p.alpha[j] * p.e.lengths[j] * p.e.lengths[j];
  }
  return !(squares <= factor * factor);
}
