// Matrices that are given as two functions.

import { describe, notFinite } from './describe.js';
import type { Operator } from './types.js';
import { isList } from './vector.js';

/** A matrix of another form may have methods of these names too. */
export function isOperator(a: unknown): a is Operator {
  if (typeof a !== 'object' || a === null || !('multiply' in a || 'multiplyTransposed' in a)) return false;
  const { rows, columns, data, get, rowIndices, columnIndices } = a as Record<string, { length?: number } | undefined>;
  const hasEntries = typeof get === 'function' || data?.length === Number(rows) * Number(columns);
  return !hasEntries && !rowIndices && !columnIndices && !(0 in a);
}

/** A copy with checked functions, which are still called as methods of the user's object. */
export function operatorOf(a: Operator): Operator {
  const method = (key: 'multiply' | 'multiplyTransposed'): Operator['multiply'] => {
    const given: unknown = Reflect.get(a, key);
    if (typeof given === 'function') return (given as Operator['multiply']).bind(a);
    throw new TypeError(`a.${key} must be a function, but is ${describe(given)}`);
  };
  return {
    rows: a.rows,
    columns: a.columns,
    multiply: method('multiply'),
    multiplyTransposed: method('multiplyTransposed'),
  };
}

/**
 * Returns a function that multiplies by the operator or its transpose, and whose result lasts until its next call. The
 * user's functions see only arrays of its own, so nothing that they do to those can reach a solve.
 */
export function productsOf(operator: Operator): (input: Float64Array, transposed: boolean) => Float64Array {
  const [x, y] = [new Float64Array(operator.columns), new Float64Array(operator.rows)];
  return (input, transposed) => {
    const key = transposed ? 'multiplyTransposed' : 'multiply';
    const [given, out] = transposed ? [y, x] : [x, y];
    given.set(input);
    const returned: unknown = operator[key](given, out.fill(0));
    const isElsewhere = isList(returned) && !out.some(Boolean) && Array.from(returned).some(Boolean);
    if (isElsewhere || returned instanceof Promise || x.length + y.length < operator.rows + operator.columns)
      throw new TypeError(`a.${key} must write its product into out before it returns, and keep no array`);
    for (let i = 0; i < out.length; i++)
      if (!Number.isFinite(out[i]) && input.every(Number.isFinite)) throw notFinite(`out[${i}] of a.${key}`, out[i]);
    return out;
  };
}
