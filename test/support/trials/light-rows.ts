// Least squares whose answer hangs on rows that are far lighter than the rest, judged in exact arithmetic.

import { LeastSquares, type LeastSquaresOptions, nnls, nnlsMany } from 'simplicial-cone';
import { add, apply, largest, list, matrix, type Rows, sizes } from '../dense.js';
import { boundsOf, exactMinimiser, normalEquations } from '../judges/rational.js';
import type { Random } from '../problems.js';
import { triplets } from '../sparse.js';
import type { Trial } from './trial.js';

interface Problem {
  a: Rows;
  b: number[];
  weights?: number[];
  ridge?: number;
}

/** Rows that fix x well by themselves. */
const steady = (n: number, random: Random): Rows =>
  matrix(n, n, (i, j) => Number(i === j) + random.uniform() / (2 * n));

const KINDS: Record<string, (n: number, random: Random) => Problem> = {
  'totals that were measured more than once'(n, random) {
    const totals = matrix(random.integer(1, Math.max(n - 1, 1)), n, () => random.integer(0, 3));
    const heavy = totals.flatMap((row) => list(random.integer(1, 3), (k) => row.map((value) => (k + 1) * value)));
    const x = list(n, () => 0.5 + random.uniform());
    const a = [...heavy, ...steady(n, random)];
    const [weight, disagreement] = [10 ** random.integer(8, 20), random.pick([0, 1e-3, 1])];
    const b = apply(a, x).map((value, i) => value + (i < heavy.length ? disagreement : 1) * (random.uniform() - 0.5));
    const weights = a.map((_, i) => (i < heavy.length ? weight : 1) * (0.5 + random.uniform()));
    if (random.chance(0.5)) return { a, b, weights };
    const roots = weights.map((value) => 2 ** Math.round(Math.log2(value) / 2));
    return { a: a.map((row, i) => row.map((value) => roots[i] * value)), b: b.map((value, i) => roots[i] * value) };
  },
  'rows of any weight'(n, random) {
    const others = matrix(random.integer(0, n + 1), n, () => random.pick([0, 1, 1]) * (2 * random.uniform() - 1));
    const a = [
      ...others,
      ...steady(n, random).map((row, i) => row.map((value, j) => (i === j || random.chance(0.5) ? value : 0))),
    ];
    const b = a.map(() => random.pick([0, 1, 1, 1]) * (3 * random.uniform() - 1));
    return { a, b, weights: a.map(() => 10 ** random.integer(0, 20)) };
  },
  'a tie that a ridge breaks'(n, random) {
    const [m, rank] = [random.integer(1, 3 * n), random.integer(1, n)];
    const sources = list(n, (j) => [j < rank ? j : random.integer(0, rank - 1), random.pick([1, 1, 2, 3])]);
    const a = matrix(m, rank, () => 1e4 * random.integer(1, 9)).map((row) => sources.map(([j, k]) => k * row[j]));
    const b = add(
      apply(
        a,
        list(n, () => random.uniform()),
      ),
      random.vector(m),
      3e3,
    );
    return { a, b, ridge: 10 ** -random.integer(2, 9) };
  },
  'small entries beside huge ones'(n, random) {
    const a = matrix(n + 1, n, (i, j) => (i === j ? 1 : i < j && random.chance(0.4) ? random.integer(0, 2) : 0));
    const huge = 10 ** random.integer(9, 30);
    return { a, b: list(n + 1, (i) => (i === 0 ? huge : random.integer(-2, 6) + random.uniform())) };
  },
};

/** The ways in which the same small problem reaches the solver. */
const WAYS: Record<string, (problem: Problem, options: LeastSquaresOptions, random: Random) => Answer> = {
  alone: ({ a, b }, options) => nnls(a, b, options),
  'from an earlier answer'({ a, b }, options, random) {
    const prepared = new LeastSquares(a, options);
    return prepared.solve(b, { warmStart: prepared.solve(b.map((value) => value * (0.9 + random.uniform() / 5))) });
  },
  'with holes'({ a, b, weights }, options) {
    return nnls([...a, a[0]], [...b, NaN], { ...options, weights: weights && [...weights, 1], missing: 'skip' });
  },
  'in a tall batch'({ a, b, weights }, options) {
    const n = a[0].length;
    const padded = <T>(part: T[], rest: T): T[] => [...part, ...list(2 * n, () => rest)];
    const bs = list(Math.max(8 * 2 ** n, 2 * n + 1), () => padded(b, 0));
    const { x, statuses, errors } = nnlsMany(
      padded(
        a,
        list(n, () => 0),
      ),
      bs,
      { ...options, weights: weights && padded(weights, 1) },
    );
    return { x: x.subarray(-n), status: statuses.at(-1)!, error: errors.at(-1)! };
  },
  'many times along a sparse diagonal'({ a, b, weights }, options, random) {
    if (options.sum !== undefined) return nnls(a, b, options);
    const [m, n, copies] = [a.length, a[0].length, random.chance(0.05) ? 1500 : 40];
    const blocks = triplets(copies * m, copies * n, (put) =>
      list(copies, (k) => a.forEach((row, i) => row.forEach((value, j) => value && put(k * m + i, k * n + j, value)))),
    );
    const repeated = (part: number[]): number[] => list(copies * m, (i) => part[i % m]);
    const result = nnls(blocks, repeated(b), { ...options, weights: weights && repeated(weights) });
    return { ...result, x: result.x.subarray(-n), isTooLargeForQr: copies > 40 };
  },
};

type Answer = { x: Float64Array; status: string; error: number; isTooLargeForQr?: boolean };

export const lightRowsTrial: Trial = (size, random) => {
  const n = 2 + (size % 3);
  const [kind, way] = [random.pick(Object.keys(KINDS)), random.pick(Object.keys(WAYS))];
  const problem = KINDS[kind](n, random);
  const { a, b, weights = b.map(() => 1), ridge } = problem;
  const bounds = random.pick<LeastSquaresOptions>([{}, {}, { lower: -Infinity }, { upper: 1 }, { sum: n }]);
  const result = WAYS[way](problem, { ...bounds, weights: problem.weights, ridge }, random);

  const { lower = 0, upper = Infinity, sum } = bounds as Record<string, number | undefined>;
  const name = `${kind}, ${way}, ${JSON.stringify(bounds)}`;

  // The manual names two cases that may be declined: a misfit that drowns the light rows, and a face too large for QR.
  const mayDecline = (sum !== undefined && b[0] >= 1e23) || result.isTooLargeForQr;
  if (mayDecline && result.status === 'inaccurate')
    return { name, result, expected: 'inaccurate', fault: undefined, lapse: undefined, mayStop: false };

  const limits = boundsOf(
    list(n, () => lower),
    list(n, () => upper),
  );
  if (sum !== undefined) limits.push({ normal: list(n, () => 1), least: sum, most: sum });
  const truthFor = (point: number[]): number[] => {
    const { p, q } = normalEquations(a, point, weights, ridge);
    return exactMinimiser(p, q, limits, result.x)!.map((value) => value.rounded);
  };
  // An entry of x can be no more exact than the rounding of each row's own terms leaves it.
  const truth = truthFor(b);
  const terms = add(sizes(b), apply(a.map(sizes), sizes(truth)));
  const isNear = (j: number, room: number): boolean =>
    Math.abs(result.x[j] - truth[j]) <= 1e-6 * (Math.abs(truth[j]) + Math.min(1, largest(truth))) + room;
  let wrong = truth.findIndex((_, j) => !isNear(j, 0));
  if (wrong >= 0) {
    const moved = b.map((_, k) => truthFor(b.map((value, i) => value + (i === k ? 1e-13 * terms[i] : 0))));
    wrong = truth.findIndex(
      (value, j) =>
        !isNear(
          j,
          moved.reduce((room, x) => room + Math.abs(x[j] - value), 0),
        ),
    );
  }
  const fault = wrong < 0 ? undefined : `x[${wrong}] is ${result.x[wrong]}, but the minimiser has ${truth[wrong]}`;
  return { name, result, fault, lapse: undefined, mayStop: false };
};
