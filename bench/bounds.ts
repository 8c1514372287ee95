// Least squares with bounds, a sum and a ridge.

import { LeastSquares, nnls, nnlsMany, type NnlsResult } from 'simplicial-cone';
import { add, apply, flat, list, matrix, type Rows } from '../test/support/dense.js';
import { leastSquaresFault, type Options, plainOf } from '../test/support/judges/least-squares.js';
import { Random } from '../test/support/problems.js';
import { RIVAL_TOLERANCE } from './rivals.js';
import { timeOtherScipy, timeScipy, VERIFIED } from './scipy.js';
import { printTable, progress, rivalRow, timeOurs } from './timing.js';
import { drift, mixtures } from './workloads.js';

/** The weight of the row of ones that stands in for a sum, where a solver has none. */
const HEAVY = 1e4;

function timeNnls(a: Rows, b: number[], options: Options): number {
  const [packed, point] = [flat(a), Float64Array.from(b)];
  return timeOurs(
    () => nnls(packed, point, options),
    ({ x }) => leastSquaresFault(plainOf(a, b, options), x),
  );
}

function box(n: number, random: Random): string[] {
  const [a, b, bounds] = [random.matrix(n, n), random.vector(n), { lower: -(n ** -0.5), upper: n ** -0.5 }];
  const theirs = timeOtherScipy('bvls', { a, b, ...bounds }, (x) => {
    // Its entries at a bound carry rounding.
    const exact = x.map((value) =>
      Math.abs(value) > (1 - 1e-12) * bounds.upper ? Math.sign(value) * bounds.upper : value,
    );
    return leastSquaresFault(plainOf(a, b, bounds), exact, undefined, RIVAL_TOLERANCE);
  });
  return rivalRow(`box, n = ${n}`, timeNnls(a, b, bounds), "SciPy's `lsq_linear`, BVLS", theirs);
}

function shares(random: Random): string[] {
  const { e, points } = mixtures(200, 4, 10_000, random);
  const [a, bs] = [flat(e), flat(points)];
  const ours = timeOurs(
    () => nnlsMany(a, bs, { sum: 1 }),
    ({ x }) =>
      list(VERIFIED, (k) => leastSquaresFault(plainOf(e, points[k], { sum: 1 }), x.subarray(4 * k, 4 * k + 4))).find(
        Boolean,
      ),
  );
  const stacked = [...e, list(4, () => HEAVY)];
  const theirs = timeScipy(points.map((x) => ({ e: stacked, x: [...x, HEAVY] })));
  return rivalRow('sum, a point of 10000, 200 × 4', ours / points.length, "SciPy's `nnls`, a heavy row", theirs);
}

/** Two peaks of decay times, recovered from their noisy sum. */
function wideRidge(random: Random): string[] {
  const [m, n, ridge] = [150, 2000, 0.1];
  const a = matrix(m, n, (i, j) => Math.exp(-(10 ** (4 * (i / m - j / n)))));
  const peaks = list(n, (j) => (Math.exp(-(((j - 600) / 80) ** 2)) + Math.exp(-(((j - 1400) / 150) ** 2))) / 400);
  const b = add(apply(a, peaks), random.vector(m), 0.001);
  const e = [...a, ...matrix(n, n, (i, j) => (i === j ? Math.sqrt(ridge) : 0))];
  const theirs = timeScipy([{ e, x: [...b, ...list(n, () => 0)] }]);
  return rivalRow(`ridge, ${m} × ${n}`, timeNnls(a, b, { ridge }), "SciPy's `nnls`, stacked rows", theirs);
}

function warmBox(n: number, random: Random): string[] {
  const [a, points, bounds] = [random.matrix(n, n), drift(n, 50, random), { lower: -(n ** -0.5), upper: n ** -0.5 }];
  const prepared = new LeastSquares(a, bounds);
  const plain = plainOf(a, points[points.length - 1], bounds);
  const ours = timeOurs(
    () => points.reduce<NnlsResult | undefined>((warmStart, b) => prepared.solve(b, { warmStart }), undefined)!,
    ({ x }) => leastSquaresFault(plain, x),
  );
  return rivalRow(
    `box, n = ${n}, warm on a drifting b`,
    ours / points.length,
    'our cold `nnls`',
    timeNnls(a, points[0], bounds),
  );
}

export function benchBounds(): void {
  progress('bounds');
  const random = new Random(1);
  const rows = [box(100, random), box(500, random), shares(random), wideRidge(random), warmBox(500, random)];
  printTable('Bounds, a sum and a ridge.', ['case', 'ours', 'rival', 'ratio'], rows);
}
