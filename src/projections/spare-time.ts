// Some factors only save time on later points: all of G, the polar's side, the reduction of a tall matrix. One that is cut
// off is lost, so under a time limit a call finds its answer first, and makes them in the time that is left.

import { OutOfMemory } from '../core/bridge.js';
import { Watch } from '../core/watch.js';
import type { Loaded } from '../core/workspace.js';
import { now } from '../input/clock.js';
import { gradientSteps, STEPS } from './dense-stages.js';
import { hasLargeFaces } from './policy.js';
import { FEW_GENERATORS } from './tableau.js';

/** Runs a job under a time limit as if the matrix would see no more than these points, so that it makes nothing for others. */
export function forThisCall<T>({ core, history }: Loaded, points: number, job: () => T): T {
  const uses = history.uses;
  history.uses = points;
  core.call.postponeFactors(true);
  try {
    return job();
  } finally {
    core.call.postponeFactors(false);
    history.uses += Math.max(uses - points, 0);
  }
}

/**
 * Makes a factor in at most this share of the time that is left. After one has been cut off, none is begun without twice
 * the time that it had.
 */
export function inSpareTime({ core, history }: Loaded, deadline: number, share: number, make: () => void): void {
  if (deadline === Infinity) return make();
  const start = now();
  const time = share * (deadline - start);
  if (time <= 2 * (history.tooShort ?? 0)) return;
  const scratch = core.call.mark();
  try {
    if (!core.inTime(new Watch(start + time), make)) history.tooShort = time;
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
    history.tooShort = Infinity;
  }
  core.call.rewind(scratch);
}

/** Makes what `forThisCall` has put off. G goes on from where it was cut off, so no time is too short for it. No scratch may be in use. */
export function catchUp(loaded: Loaded, deadline: number, share: number): void {
  const { core, factors, columns, history } = loaded;
  const wantsGradients = (uses: number): boolean =>
    gradientSteps({ ...loaded, history: { ...history, uses } }, false, columns / 2) >= STEPS.fewest;
  core.call.dropScratch();
  if (columns > FEW_GENERATORS && !hasLargeFaces(loaded) && wantsGradients(1) && !wantsGradients(history.uses))
    inSpareTime({ ...loaded, history: { ...history, tooShort: 0 } }, deadline, share, () =>
      core.call.formGram(factors),
    );
  if (core.call.isPolarSideDue(factors)) inSpareTime(loaded, deadline, share, () => core.call.formPolarSide(factors));
}
