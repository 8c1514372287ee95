// The judge of least squares under linear constraints. It shares no code with the solver.
//
// The limits must hold as for any program. The gradient must balance as it would if each column of A, and b, were changed
// by the rounding of its length.

import { entrywise, largest, norm, type Rows, sizes, transpose } from '../dense.js';
import { magnitudes, times, transposed, tripletsOf } from '../sparse.js';
import { exactSum } from './exact.js';
import { type Limits, limitsFault } from './program.js';

export interface ConstrainedFit {
  a: Rows;
  b: number[];
  weights: number[];
  limits: Limits;
}

interface Answer {
  x: ArrayLike<number>;
  residualNorm: number;
  multipliers: ArrayLike<number>;
  boundMultipliers: ArrayLike<number>;
  status: string;
}

const SHARE = 1e-13;

/** Ax − b, its weighted length, and that of its terms. */
function residualOf({ a, b, weights }: ConstrainedFit, x: ArrayLike<number>): [number[], number, number] {
  const { sums, terms } = exactSum(
    b.map((value) => -value),
    [tripletsOf(a), x],
  );
  const roots = weights.map(Math.sqrt);
  return [sums, norm(entrywise(roots, sums)), norm(entrywise(roots, terms)) + norm(entrywise(roots, b))];
}

/** What is wrong with the claim that x is the best fit, if anything. `inner` is a feasible point, which may fit no better. */
export function lsqFault(fit: ConstrainedFit, answer: Answer, inner?: number[]): string | undefined {
  if (answer.status !== 'optimal') return `the status is '${answer.status}'`;
  const { a, weights, limits } = fit;
  const { x, multipliers, boundMultipliers } = answer;
  const [residual, length, terms] = residualOf(fit, x);
  const lengths = transpose(a).map((column) => norm(entrywise(weights.map(Math.sqrt), column)));
  const longest = largest(lengths);
  const fault = limitsFault(
    limits,
    x,
    answer,
    Math.max(largest(x), (2 * Math.max(length, largest(residual))) / (longest || 1)),
  );
  if (fault) return fault;

  const normals = transposed(tripletsOf(limits.matrix ?? [], x.length));
  const [pushes, pushTerms] = [times(normals, multipliers), times(magnitudes(normals), sizes(multipliers))];
  const gradient = exactSum(
    pushes.map((push, j) => -push - boundMultipliers[j]),
    [tripletsOf(transpose(a)), entrywise(weights, residual)],
  ).sums;
  // An entry of x that is zero but for rounding may be 1e-15 of the largest.
  const own = lengths.map((size, j) => size * (terms + 0.01 * longest * largest(x)) + pushTerms[j]);
  const noise = 1e-15 * largest(own);
  const entry = gradient.findIndex((value, j) => !(Math.abs(value) <= SHARE * own[j] + noise));
  if (entry >= 0) return `the multipliers leave ${gradient[entry]} of entry ${entry}, whose terms are ${own[entry]}`;
  if (!inner) return undefined;
  const [, rival, rivalTerms] = residualOf(fit, inner);
  return length <= rival + 10 * SHARE * Math.max(terms, rivalTerms, longest)
    ? undefined
    : `the residual is ${length}, but a known point has ${rival}`;
}

/** Whatever the status, `residualNorm` is that of x. */
export function lsqLapse(fit: ConstrainedFit, { x, residualNorm }: Answer): string | undefined {
  const [, length, terms] = residualOf(fit, x);
  return Math.abs(residualNorm - length) <= SHARE * terms
    ? undefined
    : `residualNorm is ${residualNorm}, but that of x is ${length}`;
}
