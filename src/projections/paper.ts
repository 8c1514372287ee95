// The two methods of the paper, step for step.

import { Reason, Route, Start } from '../../assembly/codes.js';
import { readFlags, writeFlags } from '../core/workspace.js';
import { MOST_EXHAUSTIVE_GENERATORS } from '../input/capacity.js';
import type { Settings } from '../input/options.js';
import type { Stage } from '../solve/driver.js';
import { scramble, uniformSource } from '../solve/random.js';
import type { Run } from './run.js';

/** The largest ‖E⁻¹‖ whose square leaves a solve on G enough digits to find signs. */
const WELL_CONDITIONED = 1e5;

const FOR_EVER = 2 ** 31 - 1;

export function paperStages({ method, restarts, seed }: Settings): Stage<Run>[] {
  if (method === 'exhaustive') return [exhaustive];
  const uniform = uniformSource(seed);
  const hasQr = ({ core, w }: Run): boolean => core.call.affordsQr(w.solver) === 1;

  /** The published method, with random restarts after a loop. */
  const heuristic = (run: Run, route: Route): Reason => {
    for (;;) {
      const reason = run.swap(route, FOR_EVER);
      if (reason !== Reason.Loop || run.restarts >= restarts) return reason;
      writeFlags(run.w, scramble(readFlags(run.w), ++run.restarts, uniform), false);
      run.core.call.startFrom(run.w.solver, Start.Given);
    }
  };
  return [
    (run) => {
      const suitsCholesky = checkIndependent(run, 'heuristic') < WELL_CONDITIONED || !hasQr(run);
      // The paper starts from all generators. For the polar that is the apex.
      if (!run.warm) run.core.call.startFrom(run.w.solver, run.question.polar ? Start.Apex : Start.All);
      return suitsCholesky ? heuristic(run, Route.Cholesky) : undefined;
    },
    // These are the same steps from the same face, with more digits.
    (run) => {
      if (run.reason === Reason.Loop || !hasQr(run)) return undefined;
      run.core.call.startFrom(run.w.solver, Start.Given);
      return heuristic(run, Route.Orthogonal);
    },
  ];
}

function exhaustive(run: Run): Reason {
  const { call } = run.core;
  const { solver, loaded } = run.w;
  if (loaded.columns > MOST_EXHAUSTIVE_GENERATORS) {
    throw new RangeError(
      `method 'exhaustive' has a limit of ${MOST_EXHAUSTIVE_GENERATORS} generators, but there are ${loaded.columns}`,
    );
  }
  checkIndependent(run, 'exhaustive');
  const route = call.affordsQr(solver) ? Route.Orthogonal : Route.Cholesky;
  return call.exhaust(solver, route, call.subdual(loaded.factors, false) === 1);
}

/** Returns ‖E⁻¹‖. */
function checkIndependent({ core, w: { solver, loaded } }: Run, method: string): number {
  const inverseNorm = core.call.inverseNorm(loaded.factors);
  if (inverseNorm === Infinity) {
    const cause = `these ${loaded.columns} in ${loaded.rows} dimensions are linearly dependent`;
    throw new RangeError(`method '${method}' needs independent generators, but ${cause}; method 'auto' takes any`);
  }
  core.call.trustPivots(solver);
  return inverseNorm;
}
