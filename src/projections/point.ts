// Solving one point: in one call where the generators are few, and else by the driver.

import { type Core, enterCore, leaveCore, OutOfMemory } from '../core/bridge.js';
import { withLoaded } from '../core/call-bounds.js';
import { residentOf, withTemporary } from '../core/residence.js';
import { type Few, load, type Loaded, withPoint } from '../core/workspace.js';
import type { Generators } from '../input/generators.js';
import type { Settings } from '../input/options.js';
import type { Vector } from '../input/types.js';
import { isFew, keptFew, loadFew, solveFew } from './few.js';
import { type Orientation, type Reading, solveByStages } from './result.js';
import { catchUp, forThisCall } from './spare-time.js';

/** A checked call. */
export interface Call<Result> {
  generators: Generators;
  side: Orientation;
  x: Vector;
  settings: Settings;
  reading: Reading<Result>;
  into: Result | undefined;
}

/** Copies the user's matrix straight into WebAssembly, and keeps nothing. */
export function solveOnce<Result>(call: Call<Result>): Result {
  const { generators, settings } = call;
  return (settings.isUnwatched && isFew(generators, false) && solveAsGiven(call, loadFew)) || driveOnce(call);
}

/** For generators that are the package's own copy, and so can be cached. */
export function solvePrepared<Result>(call: Call<Result>): Result {
  const { generators, settings } = call;
  return (settings.isUnwatched && isFew(generators, true) && solveAsGiven(call, cachedFew)) || drivePrepared(call);
}

/** Nothing if the call is left to the driver. It makes no closure, so that a loop leaves little garbage. */
function solveAsGiven<Result>(call: Call<Result>, fewOf: typeof loadFew): Result | undefined {
  const { side, reading } = call;
  const core = enterCore();
  try {
    const few = fewOf(core, call.generators);
    const answer = few && solveFew(core, few, reading.name, call.x, call.settings, side, reading.withPoints);
    return answer && reading.read(answer, side.polar, call.into);
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined; // the driver's way empties the cache, and tries again
    throw error;
  } finally {
    leaveCore(core);
  }
}

function cachedFew(core: Core, generators: Generators): Few | undefined {
  return (residentOf(core, generators) as Loaded | undefined)?.few ?? undefined;
}

function driveOnce<Result>(call: Call<Result>): Result {
  return withTemporary(call.generators.bytes, (core) => drivePoint(load(core, call.generators), call));
}

function drivePrepared<Result>(call: Call<Result>): Result {
  const { generators, settings, side, reading } = call;
  return withLoaded(generators, (loaded) => {
    // The first call loads the generators as given too, and is answered as all later ones will be.
    const few = settings.isUnwatched && loaded.few === undefined && keptFew(loaded, generators);
    const answer = few && solveFew(loaded.core, few, reading.name, call.x, settings, side, reading.withPoints);
    if (answer) return reading.read(answer, side.polar, call.into);
    if (settings.deadline === Infinity) return drivePoint(loaded, call);
    const result = forThisCall(loaded, 0, () => drivePoint(loaded, call));
    catchUp(loaded, settings.deadline, 1);
    return result;
  });
}

function drivePoint<Result>(loaded: Loaded, { generators, side, x, settings, reading, into }: Call<Result>): Result {
  return withPoint(loaded, generators, reading.name, x, side.sign, (w) =>
    reading.read(solveByStages(w, settings, side.polar, reading.withPoints), side.polar, into),
  );
}
