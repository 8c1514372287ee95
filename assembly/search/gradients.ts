import { Reason, Route } from '../codes';
import { digitsOf } from '../face/conjugate-gradients';
import { Solver } from '../face/solver';
import { largest } from '../linalg/vector';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { closeGap, ensureMember } from '../problem/sum';
import { LARGEST_TERMS, SHORT_RESIDUAL } from '../tolerances';
import { offerIterate } from './best';
import { GradientSteps } from './gradient-steps';

/** The steps of one iteration. They move only the coefficients that could move at its start. */
const STEPS: i32 = 10;

/** The search has stalled after this many iterations that fail to halve the largest pull. */
const PATIENCE: i32 = 1000;

/** Quick gains can pay for a plateau of at most this share of the grace. */
const LONGEST_PLATEAU: f64 = 0.125;

/** The digits that remain count as at least this share of all, so that the gains of a solve earn a bounded grace. */
const LAST_SHARE: f64 = 0.1;

/**
 * Projected conjugate gradients, from the α at hand. They need nothing but products with E, and always descend, so they can
 * be stopped at any time. The residual is corrected in place, so they can reach a proof. They end after `mostWork` flops,
 * but go on while their recent pace would gain the remaining digits within `grace` flops.
 */
export function descendByGradients(solver: Solver, mostWork: f64, grace: f64): Reason {
  const scratch = mark();
  solver.open(Route.Corrected, 0);
  const reason = iterate(solver, GradientSteps.of(solver.p), mostWork, grace);
  solver.p.findFace();
  ensureMember(solver.p);
  rewind(scratch);
  return reason;
}

function iterate(solver: Solver, steps: GradientSteps, mostWork: f64, grace: f64): Reason {
  const p = solver.p;
  const outcome = solver.outcome;
  const workLimit = p.tally.work + mostWork;
  const plateau = LONGEST_PLATEAU * grace;
  let earned = p.tally.work; // the work up to which the gains so far keep the pace
  let size: f64 = 0;
  let isFresh = true;
  let refreshes = 0;
  let record = Infinity;
  let fruitless = 0;
  p.combine();
  while (true) {
    steps.findAllSlopes();
    if (size == 0 || p.distance < SHORT_RESIDUAL * size) size = p.size();
    p.weighCorrected(size);
    const excess = largestPull(p);
    if (excess <= 1 && isFresh) return Reason.Settled;
    if (excess <= 1) {
      // The rounding of many corrections has built up, so the end is confirmed on a fresh residual.
      closeGap(p, p.alpha, true);
      p.refreshResidual();
      size = 0;
      record = Infinity;
      isFresh = true;
      refreshes++;
      continue;
    }
    if (p.tally.exhausted) return Reason.Limit;
    fruitless = excess < record / 2 ? 0 : fruitless + 1;
    if (fruitless == 0) record = excess;
    const digits = digitsOf((excess * p.e.rounding) / 2);
    const gain = max(digits / digitsOf(max(p.tally.enough, p.e.rounding)) - outcome.progress, 0);
    const pay = (grace * gain) / max(1 - outcome.progress, LAST_SHARE);
    earned = min(max(earned, p.tally.work - plateau) + pay, p.tally.work + plateau);
    outcome.progress += gain;
    if (p.tally.work >= max(workLimit, earned)) return Reason.Spent;
    if (fruitless > PATIENCE || !(largest(p.alpha, p.e.columns) < LARGEST_TERMS)) return Reason.Stalled;

    isFresh = refreshes > 0;
    if (!steps.take(STEPS, excess)) return Reason.Stalled;
    offerIterate(solver);
    p.tally.record(updateFace(p));
  }
}

/** The largest pull, as a multiple of half its rounding. */
function largestPull(p: ConeProblem): f64 {
  let most = f64x2.splat(0);
  for (let j = 0, n = p.e.columns; j < n; j += 2) {
    const shares = f64x2.div(p.pulls(j), p.terms.pair(j)); // pmax passes over the 0 / 0 of a zero generator
    most = f64x2.pmax(most, j + 1 < n ? shares : f64x2.replace_lane(shares, 1, 0));
  }
  return (2 * max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1))) / p.e.rounding;
}

/** Returns the changes. */
function updateFace(p: ConeProblem): i32 {
  let changes = 0;
  for (let j = 0, n = p.e.columns; j < n; j += 2)
    changes += popcnt((p.face.inside.bits(j) ^ p.areBetweenBounds(j)) & (j + 1 < n ? 3 : 1));
  p.findFace();
  return changes;
}
