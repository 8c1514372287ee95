// Solving one point: in one call where the generators are few, and else by the driver.

import { enterCore, leaveCore, OutOfMemory } from '../core/bridge.js';
import { withLoaded } from '../core/call-bounds.js';
import { residentOf, withTemporary } from '../core/residence.js';
import { load, type Loaded, withPoint } from '../core/workspace.js';
import type { Generators } from '../input/generators.js';
import type { Settings } from '../input/options.js';
import type { Vector } from '../input/types.js';
import { isFew, keptFew, loadFew, solveFew } from './few.js';
import { answerOf, type Orientation, type Reading } from './result.js';
import { begin, ONTO_CONE, ONTO_POLAR, solve } from './solve.js';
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

/** A matrix that `isKept` is the package's own copy, and so can be cached. Any other is copied straight into WebAssembly. */
export function solvePoint<Result>(call: Call<Result>, isKept: boolean): Result {
  const { generators, settings } = call;
  const result = settings.isUnwatched && isFew(generators, isKept) && solveAsGiven(call, isKept);
  return result || (isKept ? drivePrepared(call) : driveOnce(call));
}

/** Nothing if the call is left to the driver. It makes no closure, so that a loop leaves little garbage. */
function solveAsGiven<Result>(call: Call<Result>, isKept: boolean): Result | undefined {
  const { generators, side, reading } = call;
  if (isKept && (residentOf(generators) as Loaded | undefined)?.few === undefined) keepFew(generators);
  const core = enterCore();
  try {
    const few = isKept ? (residentOf(generators) as Loaded).few : loadFew(core, generators);
    const answer = few && solveFew(core, few, reading.name, call.x, call.settings, side, reading.withPoints);
    return answer ? reading.read(answer, side.polar, call.into) : undefined;
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined; // the driver's way empties the cache, and tries again
    throw error;
  } finally {
    leaveCore(core);
  }
}

function keepFew(generators: Generators): void {
  withLoaded(generators, (loaded) => keptFew(loaded, generators));
}

function driveOnce<Result>(call: Call<Result>): Result {
  return withTemporary(call.generators.bytes, (core) => {
    const loaded = load(core, call.generators);
    loaded.isForOnePoint = true;
    return drivePoint(loaded, call);
  });
}

function drivePrepared<Result>(call: Call<Result>): Result {
  const { deadline } = call.settings;
  return withLoaded(call.generators, (loaded) => {
    if (deadline === Infinity) return drivePoint(loaded, call);
    const result = forThisCall(loaded, 0, () => drivePoint(loaded, call));
    catchUp(loaded, deadline, 1);
    return result;
  });
}

function drivePoint<Result>(loaded: Loaded, { generators, side, x, settings, reading, into }: Call<Result>): Result {
  return withPoint(loaded, generators, reading.name, x, side.sign, (w) => {
    const run = begin(w, settings, side.polar ? ONTO_POLAR : ONTO_CONE);
    return reading.read(answerOf(run, solve(run, settings), reading.withPoints), side.polar, into);
  });
}
