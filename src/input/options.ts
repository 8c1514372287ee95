// Every default, and the checks on options.

import { now } from './clock.js';
import { badNumber, describe } from './describe.js';
import { type Start, startOf } from './earlier.js';
import type { ProjectOptions, SolveManyOptions } from './types.js';

/** Checked options, with the defaults filled in. */
export interface Settings extends Start {
  method: NonNullable<ProjectOptions['method']>;
  tolerance: number;
  maxIterations: number;
  /** When the time is up, by `now`. */
  deadline: number;
  stopAtError: number;
  restarts: number;
  seed: number;
  onIteration: ProjectOptions['onIteration'];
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

/** For `contains`, as a share of ‖x‖: room for the rounding of a point that was computed as Eα. */
export const CONTAINS_TOLERANCE = 1e-10;

const METHODS = ['auto', 'heuristic', 'exhaustive'] as const;

/** Every call that searches takes these. */
export const SEARCH_OPTIONS = ['warmStart', 'tolerance', 'maxIterations', 'timeLimit', 'stopAtError'];

export const PROJECT_OPTIONS = ['method', ...SEARCH_OPTIONS, 'restarts', 'seed', 'onIteration'];

/** Refuses an unknown option: ignoring `weights` or a misspelt `free` would answer another question. */
export function checkNames(options: unknown, known: readonly string[], what = 'options'): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(`${what} must be an object, but is ${describe(options)}`);
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name) && (options as Record<string, unknown>)[name] !== undefined) {
      throw new TypeError(`${what}.${name} is not an option of this call, which takes ${known.join(', ')}`);
    }
  }
}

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

export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  const message = `${name} must be one of ${choices.map((choice) => `'${choice}'`).join(', ')}, but is ${describe(value)}`;
  throw typeof value === 'string' ? new RangeError(message) : new TypeError(message);
}

export function checkTolerance(value: number, name = 'tolerance'): void {
  if (!(Number.isFinite(value) && value >= 0)) throw badNumber(name, 'a finite number, at least 0', value);
}

function checkCount(name: string, value: number): void {
  if (!((Number.isInteger(value) && value >= 0) || value === Infinity))
    throw badNumber(name, 'an integer from 0', value);
}

export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function') {
    throw new TypeError(`${name} must be a function, but is ${describe(value)}`);
  }
}
