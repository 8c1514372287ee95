// The bounds, penalties, weights and sum of a least-squares problem.

import { checkChoice } from './checks.js';
import { badNumber, notFinite } from './describe.js';
import type { LeastSquaresOptions } from './types.js';
import { readPerEntry, readSet, readWeights } from './vector.js';

/** Private copies. One that would change nothing is left out, so that a plain call pays nothing. */
export interface Terms {
  weights?: Float64Array;
  lower?: Float64Array;
  upper?: Float64Array;
  ridge?: Float64Array;
  lasso?: Float64Array;
  sum?: number;
  skipsMissing?: boolean;
}

export const TERM_OPTIONS = ['free', 'weights', 'lower', 'upper', 'sum', 'ridge', 'lasso', 'missing'];

const NONE: Terms = {};

export function termsOf(options: LeastSquaresOptions | undefined, name: string, rows: number, columns: number): Terms {
  if (options === undefined) return NONE;
  const read = (key: 'lower' | 'upper' | 'ridge' | 'lasso', infinity?: number): Float64Array | undefined =>
    options[key] === undefined
      ? undefined
      : readPerEntry(new Float64Array(columns), key, options[key], `${name} has ${columns} columns`, infinity);
  const at = (key: 'lower' | 'upper' | 'ridge' | 'lasso', j: number): string =>
    typeof options[key] === 'object' ? `${key}[${j}]` : key;
  const { sum, missing = 'error' } = options;
  checkChoice('missing', missing, ['error', 'skip']);

  let lower = read('lower', -Infinity);
  if (options.free !== undefined) {
    const free = readSet('free', options.free, columns);
    lower = (lower ?? new Float64Array(columns)).map((bound, j) => (free[j] ? -Infinity : bound));
  }
  const [upper, ridge, lasso] = [read('upper', Infinity), read('ridge'), read('lasso')];
  for (let j = 0; (upper || ridge || lasso) && j < columns; j++) {
    const least = lower?.[j] ?? 0;
    if (upper && least > upper[j]) {
      throw new RangeError(
        `the bounds of x[${j}] cross: ${at('lower', j)} is ${least}, but ${at('upper', j)} is ${upper[j]}`,
      );
    }
    if (ridge && ridge[j] < 0) throw badNumber(at('ridge', j), 'at least 0', ridge[j]);
    if (lasso && lasso[j] < 0) throw badNumber(at('lasso', j), 'at least 0', lasso[j]);
    if (lasso && lasso[j] > 0 && least < 0)
      throw badNumber(at('lasso', j), `0 for x[${j}], whose lower bound is ${least}`, lasso[j]);
  }
  if (sum !== undefined) checkSum(sum, lower, upper, columns);
  return {
    weights: options.weights === undefined ? undefined : readWeights(options.weights, rows, `${name} has ${rows} rows`),
    lower: unlessAll(0, lower),
    upper: unlessAll(Infinity, upper),
    ridge: unlessAll(0, ridge),
    lasso: unlessAll(0, lasso),
    sum: columns > 0 ? sum : undefined,
    skipsMissing: missing === 'skip',
  };
}

function unlessAll(usual: number, values: Float64Array | undefined): Float64Array | undefined {
  return values?.some((value) => value !== usual) ? values : undefined;
}

/** Ten shares of at most 0.1 can make 1: the bounds may miss the sum by their rounding. */
function checkSum(
  sum: number,
  lower: Float64Array | undefined,
  upper: Float64Array | undefined,
  columns: number,
): void {
  if (!Number.isFinite(sum)) throw notFinite('sum', sum);
  for (const [key, bounds, sign] of [
    ['lower', lower, 1],
    ['upper', upper, -1],
  ] as const) {
    let total = bounds || sign > 0 || columns === 0 ? 0 : Infinity;
    let size = 0;
    let lost = 0;
    for (const bound of bounds ?? []) {
      const next = total + bound;
      if (Number.isFinite(next))
        lost += Math.abs(total) > Math.abs(bound) ? total - next + bound : bound - next + total;
      total = next;
      size += Math.abs(bound);
    }
    if (sign * (total + lost - sum) > 4 * Number.EPSILON * size) {
      throw new RangeError(`no x can meet sum: it is ${sum}, but the ${key} bounds add up to ${total + lost}`);
    }
  }
}

/** The first option that makes the feasible set more than a cone, or its generators differ from point to point. */
export function beyondCones({ lower, upper, ridge, lasso, sum, skipsMissing }: Terms): string | undefined {
  const bounded = lower?.some((bound) => bound !== 0 && bound > -Infinity);
  const given = { lower: bounded, upper, ridge, lasso, sum: sum !== undefined, missing: skipsMissing };
  return Object.entries(given).find(([, value]) => value)?.[0];
}
