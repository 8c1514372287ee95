// The two methods of the paper, step for step.

import { Reason, Route, Start } from '../../assembly/codes.js';
import { readFlags, writeFlags } from '../core/workspace.js';
import { MOST_EXHAUSTIVE_GENERATORS } from '../input/limits.js';
import type { Settings } from '../input/options.js';
import { scramble, uniformSource } from './random.js';
import type { Run } from './run.js';

/** The largest ‖E⁻¹‖ whose square leaves a solve on G enough digits to find signs. */
const WELL_CONDITIONED = 1e5;

const FOR_EVER = 2 ** 31 - 1;

/** The published method: from all generators, with random restarts after a loop. For the polar that is the apex. */
export function heuristic(run: Run, { warmStart, restarts, seed }: Settings, polar: boolean, isGram: boolean): void {
  const { w } = run;
  let route = checkIndependent(run, 'heuristic') < WELL_CONDITIONED || isGram ? Route.Cholesky : Route.Orthogonal;
  if (!warmStart) w.core.call.startFrom(w.solver, polar ? Start.Apex : Start.All);
  const uniform = uniformSource(seed);
  while (!run.swap(route, FOR_EVER)) {
    if (run.reason === Reason.Loop) {
      if (run.restarts >= restarts) return;
      writeFlags(w, scramble(readFlags(w), ++run.restarts, uniform), false);
    } else if (route === Route.Cholesky && !isGram) {
      route = Route.Orthogonal; // the same steps from the same face, with more digits
    } else {
      return;
    }
    w.core.call.startFrom(w.solver, Start.Given);
  }
}

export function exhaustive(run: Run, isGram: boolean): void {
  const { core, solver, columns } = run.w;
  if (columns > MOST_EXHAUSTIVE_GENERATORS) {
    throw new RangeError(
      `method 'exhaustive' has a limit of ${MOST_EXHAUSTIVE_GENERATORS} generators, but there are ${columns}`,
    );
  }
  checkIndependent(run, 'exhaustive');
  run.ends(
    core.call.exhaust(solver, isGram ? Route.Cholesky : Route.Orthogonal, core.call.subdual(solver, false) === 1),
  );
}

/** Returns ‖E⁻¹‖. */
function checkIndependent({ w: { core, solver, rows, columns } }: Run, method: string): number {
  const inverseNorm = core.call.inverseNorm(solver);
  if (inverseNorm === Infinity) {
    const cause = `these ${columns} in ${rows} dimensions are linearly dependent`;
    throw new RangeError(`method '${method}' needs independent generators, but ${cause}; method 'auto' takes any`);
  }
  core.call.trustPivots(solver);
  return inverseNorm;
}
