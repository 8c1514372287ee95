// Choosing the answer of a solve: the proved one, or else the best point that any stage has seen.

import { Proof, Reason } from '../codes';
import { Solver } from '../face/solver';
import { timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { ConeProblem } from '../problem/cone-problem';
import { agreesWithOperator, evaluate } from '../problem/error';
import { makeFeasible, offer } from '../search/best';
import { isInPolar } from './membership';
import { cancelsFar, prove } from './optimality';
import { scaledDistance } from './report';

/** Only a point beyond 2 to this power can have a projection or a distance that overflows. */
const LARGE_EXPONENT: i32 = 512;

/** Takes up what a stage has ended with: a proved answer, a ray, or a candidate for the best point. */
export function examine(solver: Solver, reason: Reason): void {
  if (reason == Reason.Unbounded) solver.outcome.proof = Proof.Unbounded;
  else if (!(reason == Reason.Settled && prove(solver))) offer(solver);
}

/** Before another stage moves α, this makes a proved answer the best point, which only another proof can replace. */
export function holdAnswer(solver: Solver): void {
  const outcome = solver.outcome;
  if (!outcome.isCurrent) return;
  solver.best.copy(solver.p.alpha, solver.p.e.columns);
  outcome.hasBest = true;
  outcome.bestValue = -Infinity;
  outcome.isCurrent = outcome.hasPolar = false;
}

/** Ends with the best point, which is never worse than the feasible one nearest to zero. */
function settle(solver: Solver): void {
  const p = solver.p;
  p.alpha.clear(p.e.columns);
  if (solver.outcome.hasBest) offer(solver);
  if (solver.outcome.hasBest) p.alpha.copy(solver.best, p.e.columns);
  else makeFeasible(p.alpha, p);
  p.findFace();
  evaluate(p);
}

/**
 * Makes the answer that of the numbers that the user will get, and returns its error. Where the face spans the
 * space, the projection is x itself, not x with the rounding of Eα. With no time left, an operator is not asked to confirm it.
 */
export function finalize(solver: Solver, polar: bool, returnsCoefficients: bool, hasTime: bool): f64 {
  const p = solver.p;
  const outcome = solver.outcome;
  if (outcome.proof == Proof.Unbounded) return 0; // α is the ray
  if (!outcome.isCurrent) settle(solver);
  if (returnsCoefficients && clampToRange(p)) {
    outcome.hasPolar = false;
    evaluate(p);
  }
  if (!p.e.hasResidual) return p.error;
  if (outcome.hasPolar) {
    p.residual.copy(solver.polar, p.e.height);
    if (p.face.size >= p.e.rows && largest(p.residual, p.e.height) == 0 && !cancelsFar(p)) zeroResidual(p);
    else if (polar && isStrayRounding(p)) zeroResidual(p);
  }
  if (p.cone.isRead && hasTime && !agreesWithOperator(p)) outcome.proof = Proof.None;
  if (returnsCoefficients && p.exponent > LARGE_EXPONENT && overflows(p, polar)) p.error = 1;
  if (polar && outcome.proof == Proof.None && !p.tally.hasEnough) zeroResidual(p); // this residual is not yet in the polar
  return p.error;
}

/** Whether the residual is only the rounding of Eα, and points out of the polar. That of a light row lies in it. */
function isStrayRounding(p: ConeProblem): bool {
  return p.e.measure(p.residual) <= p.e.rounding * p.size() && !isInPolar(p, p.residual, 0);
}

function overflows(p: ConeProblem, polar: bool): bool {
  const most = max(largest(p.point, p.e.rows), largest(p.residual, p.e.rows));
  return !isFinite(timesPowerOfTwo(max(most, scaledDistance(p, polar)), p.exponent));
}

/** Rounds α as the range of doubles will in the user's units, so that the error tells. True if any changed. */
function clampToRange(p: ConeProblem): bool {
  let changed = false;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    const exponent = p.exponent - p.e.exponents[j];
    const returned = abs(timesPowerOfTwo(p.alpha[j], exponent));
    if (p.alpha[j] == 0 || (returned >= f64.MIN_NORMAL_VALUE && returned < Infinity)) continue;
    p.alpha[j] = timesPowerOfTwo(copysign(min(returned, f64.MAX_VALUE), p.alpha[j]), -exponent);
    changed = true;
  }
  return changed;
}

/** Gives all of x to the cone, and the apex to the polar. */
function zeroResidual(p: ConeProblem): void {
  p.point.copy(p.x, p.e.rows);
  p.residual.clear(p.e.height);
  if (p.isConic) p.slope.clear(p.e.columns);
  p.distance = 0;
}
