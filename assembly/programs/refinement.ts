// Rounds of magnified corrections, for an estimate that has failed its proof.

import { Proof, Reason } from '../codes';
import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { MOST_CANCELLATION } from '../tolerances';
import { Magnification } from './magnification';
import { PrimalDual } from './primal-dual';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { DUALITY_GAP } from './tolerances';

const MOST_ROUNDS: i32 = 10;

/**
 * A correction that is not found is posed again with this much less magnification, until so many have failed or one
 * fails after so many steps in all.
 */
const RETREAT: f64 = 1e3;
const MOST_FAILURES: i32 = 4;
const MOST_STEPS: i32 = 100;

/** Goes on from the best point, until that is an optimum or no round gains any more. */
export function refine(solve: ProgramSolve, scale: Scale): Reason {
  const estimate = solve.estimate;
  const length = solve.constraints.dimension + solve.constraints.count;
  const last = Vector.allocate(length);
  let ahead: f64 = 0;
  let retreat: f64 = 1;
  let failures = 0;
  const start = solve.tally.iterations;
  let hasForgotten = false;
  solve.resume();
  for (let count = 0; count < MOST_ROUNDS && !solve.hasOptimum; count++) {
    // The multipliers may be what is wrong, and no correction shrinks those that cancel. They are then found anew.
    if (!hasForgotten && (failures > 0 || cancelsFar(solve))) {
      hasForgotten = true;
      estimate.y.clear(solve.constraints.count);
      solve.offer();
    }
    const scratch = mark();
    last.copy(estimate.x, length);
    const round = PrimalDual.magnified(solve, scale, Magnification.of(solve.estimate, scale, ahead, retreat));
    const reason = round.correct();
    if (reason == Reason.Limit) return reason;
    if (reason == Reason.Settled) {
      ahead = round.distanceAhead();
      if (ahead == 0) retreat = 1;
    } else {
      if ((solve.mayHaveRay && round.findRay() != Reason.Stalled) || ++failures == MOST_FAILURES) break;
      if (solve.tally.iterations - start > MOST_STEPS) break;
      if (hasForgotten) retreat *= RETREAT;
    }
    rewind(scratch);
    if (reason == Reason.Settled && ahead == 0) continue;

    // The round has failed, or was stopped by its reach. It is posed again about the same estimate.
    estimate.x.copy(last, length);
    solve.offer();
  }
  return solve.tally.exhausted && solve.proof == Proof.None ? Reason.Limit : Reason.Settled;
}

/** Whether the multipliers cancel each other so far that their rounding leaves a duality gap. */
function cancelsFar(solve: ProgramSolve): bool {
  const estimate = solve.estimate;
  const terms = largest(estimate.imbalance.terms, solve.constraints.dimension);
  return solve.grade.gap > DUALITY_GAP && terms > MOST_CANCELLATION * estimate.largestGradient;
}
