// The options of a search, with every default.

import { checkCallback, checkChoice, checkCount, checkTolerance } from './checks.js';
import { now } from './clock.js';
import { badNumber } from './describe.js';
import { startOf, type WarmStart } from './earlier.js';
import type { SolveManyOptions, SolveOptions } from './types.js';

/** Checked options, with the defaults filled in. */
export interface Settings extends WarmStart {
  method: NonNullable<SolveOptions['method']>;
  tolerance: number;
  maxIterations: number;
  /** When the time is up, by `now`. */
  deadline: number;
  stopAtError: number;
  restarts: number;
  seed: number;
  onIteration: SolveOptions['onIteration'];
  /** Whether the method is 'auto', with no limit and no observer. */
  isUnwatched: boolean;
}

export const DEFAULTS: Settings = {
  method: 'auto',
  warmStart: undefined,
  start: undefined,
  starts: undefined,
  tolerance: 1e-12,
  maxIterations: Infinity,
  deadline: Infinity,
  stopAtError: 0,
  restarts: 1000,
  seed: 0,
  onIteration: undefined,
  isUnwatched: true,
};

/** The heuristic alone can wander for ever. Where it finishes at all, it needs far fewer. */
const HEURISTIC_ITERATIONS = 10_000;

/** For `contains`, as a share of the terms of each limit: room for the rounding of a point that was computed as Eα. */
export const CONTAINS_TOLERANCE = 1e-10;

const METHODS = ['auto', 'heuristic', 'exhaustive'] as const;

/** Every call that searches takes these. */
export const SEARCH_OPTIONS = ['warmStart', 'tolerance', 'maxIterations', 'timeLimit', 'stopAtError'];

export const PROJECT_OPTIONS = ['method', ...SEARCH_OPTIONS, 'restarts', 'seed', 'onIteration'];

/** For a problem with so many generators, and for a batch with so many `points`. */
export function settingsOf(options: SolveManyOptions | undefined, generators: number, points?: number): Settings {
  if (options === undefined) return DEFAULTS;
  const { method = DEFAULTS.method, tolerance = DEFAULTS.tolerance, restarts = DEFAULTS.restarts } = options;
  const { maxIterations = method === 'heuristic' ? HEURISTIC_ITERATIONS : DEFAULTS.maxIterations } = options;
  const { seed = DEFAULTS.seed, onIteration, timeLimit = Infinity, stopAtError = DEFAULTS.stopAtError } = options;
  checkChoice('method', method, METHODS);
  checkTolerance(tolerance);
  checkCount('maxIterations', maxIterations);
  if (!(typeof timeLimit === 'number' && timeLimit >= 0))
    throw badNumber('timeLimit', 'milliseconds, at least 0', timeLimit);
  checkTolerance(stopAtError, 'stopAtError');
  checkCount('restarts', restarts);
  if (!Number.isInteger(seed)) throw badNumber('seed', 'an integer', seed);
  checkCallback('onIteration', onIteration);
  const given = options.warmStart ?? undefined;
  const { warmStart, start, starts } = given === undefined ? DEFAULTS : startOf(given, generators, points);
  const deadline = timeLimit < Infinity ? now() + timeLimit : Infinity;
  const isLimited = maxIterations < Infinity || timeLimit < Infinity || stopAtError > 0;
  const isUnwatched = method === 'auto' && !isLimited && !onIteration;
  if (isUnwatched && given === undefined && tolerance === DEFAULTS.tolerance) return DEFAULTS;
  return {
    method,
    warmStart,
    start,
    starts,
    tolerance,
    maxIterations,
    deadline,
    stopAtError,
    restarts,
    seed,
    onIteration,
    isUnwatched,
  };
}
