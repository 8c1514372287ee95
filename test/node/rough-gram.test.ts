// One point on a dense matrix, whose face is found on a Gram matrix from 16-bit integers and anchored on E.

import { init, LeastSquares, nnls } from 'simplicial-cone';
import { beforeAll, expect, test } from 'vitest';
import { Census } from '../support/census.js';
import { withCountingClock } from '../support/clock.js';
import { add, apply, list, matrix, type Rows } from '../support/dense.js';
import { expectClose, expectTrials, forAll } from '../support/expect.js';
import { denseFit, fitLapse } from '../support/judges/fit.js';
import { leastSquaresFault, type Options, plainOf } from '../support/judges/least-squares.js';
import { poisonedCore } from '../support/poisoned.js';
import { Random } from '../support/problems.js';
import { correlatedTrial } from '../support/trials/routes.js';

const census = new Census();

beforeAll(async () => init(await poisonedCore(0)));

function mixture(rows: number, columns: number, random: Random): { a: Rows; b: number[] } {
  const a = matrix(rows, columns, random.uniform);
  const amounts = random.vector(columns).map((value) => Math.max(value, 0));
  return { a, b: add(apply(a, amounts), random.vector(rows), 0.5) };
}

/** A prepared matrix forms the exact G, so its answer is the rival. Returns the stages of `nnls` on a G. */
function expectExact(a: Rows, b: number[], options: Options = {}, warmStart?: number[]): string[] {
  census.count();
  const { status, x } = nnls(a, b, { ...options, warmStart });
  const stages = census.takeStages().filter((name) => name !== 'swapByGradients');
  const rival = new LeastSquares(a, options).solve(b).x;
  expect([status, leastSquaresFault(plainOf(a, b, options), x, rival)]).toEqual(['optimal', undefined]);
  if (stages.length === 1) expectClose(x, rival, 1e-11);
  return stages;
}

const OPTIONS: Record<string, (rows: number) => Options> = {
  'no options': () => ({}),
  bounds: () => ({ lower: 0.05, upper: 0.8 }),
  'a sum': () => ({ sum: 15 }),
  'a lasso': () => ({ lasso: 2 }),
  'a ridge': () => ({ ridge: 0.5 }),
  weights: (rows) => ({ weights: list(rows, (i) => 1 + (i % 7)) }),
  holes: () => ({ missing: 'skip' }),
};

test.each(Object.keys(OPTIONS))('with %s, the rough G alone gives all digits, and a warm start as many', (name) => {
  forAll(5, 20, (size, random) => {
    // The rows fill one run or several, and the last of them to any length.
    const { a, b } = mixture(random.integer(400, 1100), 33 + size, random);
    const options = OPTIONS[name](a.length);
    if (options.missing) b[3] = NaN;
    expect(expectExact(a, b, options)).toEqual(['searchOnRoughGram']);
    expectExact(
      a,
      b,
      options,
      list(25, (j) => j),
    );
  });
});

test('no integer sum overflows on equal entries, or on one entry that is all of its run', () => {
  const { a, b } = mixture(1024, 40, new Random(1));
  a.forEach((row, i) => row.splice(0, 3, 1, i % 2 ? -1 : 1, i === 600 ? 1 : 1e-9));
  expect(expectExact(a, b, { free: [0, 1, 2] })).toEqual(['searchOnRoughGram']);
});

test.each([1e-4, 1e-6, 1e-9])('members that are only %d apart are left to the exact G', (apart) => {
  const random = new Random(2);
  const { a, b } = mixture(300, 40, random);
  for (const row of a) row[0] = row[1] + apart * row[0];
  expect(expectExact(a, b, { free: [0, 1] }).slice(0, 2)).toEqual(['searchOnRoughGram', 'descendOnCholesky']);
});

test('a solve that is cut short at any pulse is feasible, and tells its error', () => {
  const [{ a, b }, options] = [mixture(320, 36, new Random(3)), { upper: 1 }];
  const statuses = list(60, (k) => {
    const cut = withCountingClock(() => nnls(a, b, { ...options, timeLimit: 1 + 3 * k }));
    expect(fitLapse(denseFit(plainOf(a, b, options)), cut.x, cut)).toBeUndefined();
    return cut.status;
  });
  expect(new Set(statuses)).toEqual(new Set(['iteration-limit', 'optimal']));
});

test('correlated problems with any options have their true status', () => expectTrials(correlatedTrial, 40, 10));

test('a warm start from the answer is kept, however correlated the columns are', () => {
  const a = matrix(1000, 150, (i, j) => Math.exp(-(((i - (j * 1000) / 150) / 40) ** 2)));
  const b = list(1000, (i) => 2 + Math.sin(i / 50) + 0.01 * Math.sin(i * i));
  expect(nnls(a, b, { warmStart: nnls(a, b), maxIterations: 5 }).status).toBe('optimal');
});
