// Rounds of magnified corrections, for an estimate that has failed its proof.

import { Proof, Reason } from '../codes';
import { dotMagnitudes } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { MOST_CANCELLATION } from '../tolerances';
import { Magnification } from './magnification';
import { dropNoise } from './noise';
import { PrimalDual } from './primal-dual';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { DUALITY_GAP } from './tolerances';

/** The most corrections that are taken. */
const MOST_ROUNDS: i32 = 10;

/**
 * A correction that is not found is posed again with this much less magnification, until so many have failed or one
 * fails after so many steps in all.
 */
const BACKTRACKING: f64 = 1e3;
const MOST_FAILURES: i32 = 4;
const MOST_STEPS: i32 = 300;

/** Goes on from the best point, until that is an optimum or no round gains any more. */
export function refine(solve: ProgramSolve, scale: Scale): Reason {
  const estimate = solve.estimate;
  const length = solve.constraints.dimension + scale.size;
  const last = Vector.allocate(length);
  const magnification = Magnification.of(estimate, scale);
  const start = solve.tally.iterations;
  let failures = 0;
  let hasForgotten = false;
  solve.resume();
  for (let rounds = 0; rounds < MOST_ROUNDS && failures < MOST_FAILURES && !solve.hasOptimum;) {
    // The multipliers may be what is wrong, and no correction shrinks those that cancel. They are then found anew.
    if (!hasForgotten && (failures > 0 || cancelsFar(solve))) {
      hasForgotten = true;
      magnification.reset();
      estimate.y.clear(scale.size);
      solve.offer();
    }
    const scratch = mark();
    last.copy(estimate.x, length);
    const round = PrimalDual.of(solve, magnification.magnify(false));
    const reason = round.correct();
    if (reason == Reason.Limit || solve.proof == Proof.Infeasible) return reason;
    const isFound = reason == Reason.Settled;
    if (!isFound && solve.mayHaveRay && round.findRay() != Reason.Stalled) break;
    if (!isFound && solve.tally.iterations - start > MOST_STEPS) break;
    const isWider = magnification.widen(round.correction, isFound);
    rewind(scratch);
    const isStill = memory.compare(changetype<usize>(last), changetype<usize>(estimate.x), 8 * length) == 0;
    if (isFound && !isWider && !isStill) {
      rounds++;
      magnification.reset();
      continue;
    }

    // The round is posed again about the same estimate: in wider units, without its multipliers, or less magnified.
    // Units cannot widen for ever, since at last they reach the size of x or every limit.
    if (!isWider) {
      if (isFound && hasForgotten) break;
      if (hasForgotten) magnification.backtracking *= BACKTRACKING;
      failures++;
    }
    estimate.x.copy(last, length);
    solve.offer();
  }
  if (solve.proof == Proof.None && solve.mayHaveRay) offerBestAsRay(solve);
  return solve.tally.exhausted && solve.proof == Proof.None ? Reason.Limit : Reason.Settled;
}

/** Where the objective falls too gently for the search for a ray, the rounds have led x far out along one. */
function offerBestAsRay(solve: ProgramSolve): void {
  const n = solve.constraints.dimension;
  const d = Vector.copyOf(solve.best, n);
  do solve.offerRay(d);
  while (solve.proof == Proof.None && dropNoise(d, n));
}

/** Whether the multipliers cancel each other so far, beside the objective, that their rounding leaves a duality gap. */
function cancelsFar(solve: ProgramSolve): bool {
  const estimate = solve.estimate;
  const n = solve.constraints.dimension;
  const objectiveTerms = estimate.quadraticTerms + dotMagnitudes(estimate.q, estimate.x, n);
  const terms = dotMagnitudes(estimate.imbalance.terms, estimate.x, n);
  return solve.grade.gap > DUALITY_GAP && terms > MOST_CANCELLATION * objectiveTerms;
}
