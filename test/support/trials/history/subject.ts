import type { Random } from '../../problems.js';
import type { Findings } from '../trial.js';

/** The options that end a call early. */
export interface Stop {
  maxIterations?: number;
  timeLimit?: number;
}

/** A call with all its arguments drawn. It may be made several times, and judges its answers each time. */
export type Call<T> = (object: T, stop: Stop) => Findings[];

/** A problem for one of the prepared classes, and the calls that can be made on it. */
export interface Subject<T> {
  name: string;
  prepare(): T;
  single(): Call<T>;
  batch?(): Call<T>;
  /** A derivative at a recent result, if there is one. */
  derivative(): ((object: T) => Float64Array) | undefined;
}

/** One of the last few entries. */
export function recent<T>(entries: T[], random: Random): T | undefined {
  return random.pick(entries.slice(-3));
}

/** The last result, an older one or none. */
export function startAmong<T>(results: T[], random: Random): T | undefined {
  return random.pick([undefined, undefined, results.at(-1), results.at(-1), random.pick(results)]);
}
