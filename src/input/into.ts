// `into`: an earlier result that a call overwrites and returns. A call checks it before it solves, and writes it only once
// nothing can throw any more. By then all input has been read, so the result may be the start or hold the point.

import { describe } from './describe.js';

/** The option of the prepared classes that spares a loop its garbage. */
export interface Into<Result> {
  /** An earlier result of the same call and sizes. It is overwritten and returned, and keeps its arrays of doubles. */
  into?: Result | null | undefined;
}

/** The result to overwrite, if there is one. Each of its arrays must then pass `checkRoom`. */
export function intoOf<Result extends { stats: object }>(options: Into<Result> | undefined): Result | undefined {
  const into = options?.into ?? undefined;
  if (into === undefined || (typeof into.stats === 'object' && into.stats !== null)) return into;
  const finding = typeof into === 'object' ? 'has no stats' : `is ${describe(into)}`;
  throw new TypeError(`into must be an earlier result of this call, but ${finding}`);
}

/** Checks that one of its arrays can take so many numbers. */
export function checkRoom(name: string, array: unknown, length: number): void {
  if (!(array instanceof Float64Array) && Object.prototype.toString.call(array) !== '[object Float64Array]')
    throw new TypeError(`into.${name} must be a Float64Array, as in an earlier result, but is ${describe(array)}`);
  if ((array as Float64Array).length !== length)
    throw new RangeError(`into.${name} has length ${(array as Float64Array).length}, but this call needs ${length}`);
}
