// The judge of polyhedra and quadratic programs. It shares no code with the solver.

import { add, apply, dot, list, matrix, norm, type Rows, transpose } from '../dense.js';
import { spread } from './least-squares.js';

type Numbers = ArrayLike<number>;

export interface Limits {
  matrix?: Rows;
  atLeast?: number | number[];
  atMost?: number | number[];
  lower?: number | number[];
  upper?: number | number[];
}

interface Answer {
  multipliers: Numbers;
  boundMultipliers: Numbers;
  status: string;
}

const sizes = (values: Numbers): number[] => Array.from(values, Math.abs);

export const identity = (n: number): Rows => matrix(n, n, (i, j) => Number(i === j));

/** All constraints as least ≤ a · x ≤ most with their multipliers, the bounds last. */
function rowsOf(limits: Limits, answer: Answer, n: number): { a: Rows; least: number[]; most: number[]; y: number[] } {
  const rows = limits.matrix ?? [];
  return {
    a: [...rows, ...identity(n)],
    least: [...spread(limits.atLeast, -Infinity, rows.length), ...spread(limits.lower, -Infinity, n)],
    most: [...spread(limits.atMost, Infinity, rows.length), ...spread(limits.upper, Infinity, n)],
    y: [...Array.from(answer.multipliers), ...Array.from(answer.boundMultipliers)],
  };
}

/** What is wrong with the claim that x minimises ½ xᵀPx + qᵀx, if anything. */
export function programFault(
  p: Rows,
  q: number[],
  limits: Limits,
  x: Numbers,
  answer: Answer,
  tolerance = 1e-11,
): string | undefined {
  if (answer.status !== 'optimal') return `the status is '${answer.status}'`;
  const n = q.length;
  const { a, least, most, y } = rowsOf(limits, answer, n);
  const size = norm(x) + norm(list(n, (j) => q[j] / p[j][j]));
  for (const [i, row] of a.entries()) {
    const [value, slack] = [dot(row, x), tolerance * (norm(row) * size || 1e-3)];
    const room = i < a.length - n ? slack : 0;
    if (!(value >= least[i] - room && value <= most[i] + room)) return `constraint ${i} is broken`;
    if ((y[i] > 0 && value > least[i] + room) || (y[i] < 0 && value < most[i] - room))
      return `constraint ${i} has a multiplier but does not bind`;
  }
  const normals = transpose(a);
  const terms = add(add(apply(p.map(sizes), sizes(x)), sizes(q)), apply(normals.map(sizes), sizes(y)));
  const imbalance = norm(add(add(apply(p, x), q), apply(normals, y), -1));
  return imbalance <= tolerance * norm(terms) ? undefined : `the multipliers leave ${imbalance} of the gradient`;
}

/** What is wrong with the claim that the multipliers prove the constraints infeasible, if anything. */
export function certificateFault(limits: Limits, answer: Answer): string | undefined {
  if (answer.status !== 'infeasible') return `the status is '${answer.status}', not 'infeasible'`;
  const { a, least, most, y } = rowsOf(limits, answer, answer.boundMultipliers.length);
  const normals = transpose(a);
  if (!(norm(apply(normals, y)) <= 1e-11 * norm(apply(normals.map(sizes), sizes(y)))))
    return 'the rows of the certificate do not cancel';
  const gap = y.reduce((sum, value, i) => (value === 0 ? sum : sum + value * (value > 0 ? least[i] : most[i])), 0);
  return gap > 0 ? undefined : 'the certificate proves nothing';
}
