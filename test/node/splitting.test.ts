// Batches on correlated generators, whose points begin from a face that ADMM has found.

import { init, LeastSquares, nnlsMany } from 'simplicial-cone';
import { beforeAll, expect, test } from 'vitest';
import { Census } from '../support/census.js';
import { withCountingClock } from '../support/clock.js';
import { add, apply, list, matrix, type Rows, total } from '../support/dense.js';
import { expectTrials } from '../support/expect.js';
import { leastSquaresFault, type Options, plainOf } from '../support/judges/least-squares.js';
import { poisonedCore } from '../support/poisoned.js';
import { Random } from '../support/problems.js';
import { correlatedBatchTrial } from '../support/trials/batch.js';

const [ROWS, COLUMNS] = [90, 45];

const census = new Census();

beforeAll(async () => init(await poisonedCore(0)));

/** Overlapping peaks, and noisy mixtures of them whose amounts sum to 18. */
function mixtures(count: number, random: Random): { a: Rows; bs: Rows } {
  const a = matrix(ROWS, COLUMNS, (i, j) => 0.1 + 1 / (1 + ((i - 2 * j) / 5) ** 2));
  const amounts = (some = random.vector(COLUMNS).map((value) => Math.max(value, 0))): number[] =>
    some.map((value) => (18 * value) / total(some));
  return { a, bs: list(count, () => add(apply(a, amounts()), random.vector(ROWS), 0.1)) };
}

function takesSplitting(job: () => void): boolean {
  const path = census.fastPaths.find(({ name }) => name === 'Splitting')!;
  census.count();
  const before = path.taken;
  job();
  census.count();
  return path.taken > before;
}

function expectSolved(a: Rows, bs: Rows, options: Options, { x, statuses } = nnlsMany(a, bs, options)): void {
  bs.forEach((b, k) => {
    const fault = leastSquaresFault(plainOf(a, b, options), x.subarray(COLUMNS * k, COLUMNS * (k + 1)));
    expect([statuses[k], fault]).toEqual(['optimal', undefined]);
  });
}

const OPTIONS: Record<string, Options> = {
  'no options': {},
  bounds: { lower: 0.05, upper: 1 },
  'a sum': { sum: 18 },
  'a lasso': { lasso: 0.1 },
  'a ridge': { ridge: 1e-3 },
  weights: { weights: list(ROWS, (i) => 1 + (i % 3)) },
  holes: { missing: 'skip' },
  'holes and a sum': { missing: 'skip', sum: 18 },
};

// Splitting is given up where its faces are poor, so a last batch that still takes it shows that they are good.
test.each(Object.keys(OPTIONS))('with %s, splitting pays its way and the answers are exact', (name) => {
  const [random, options] = [new Random(1), OPTIONS[name]];
  const { a, bs } = mixtures(200, random);
  for (const b of options.missing ? bs : []) b[random.integer(0, ROWS - 1)] = b[random.integer(0, ROWS - 1)] = NaN;
  const [prepared, last] = [new LeastSquares(a, options), bs.slice(0, 5)];
  expectSolved(a, bs, options, prepared.solveMany(bs));
  expect(takesSplitting(() => expectSolved(a, last, options, prepared.solveMany(last)))).toBe(true);
});

test('a few easy points do not form the inverse', () => {
  const random = new Random(2);
  const [a, bs] = [random.matrix(ROWS, COLUMNS), random.matrix(8, ROWS)];
  expect(takesSplitting(() => expectSolved(a, bs, {}))).toBe(false);
});

test('a batch that is cut short, also while it forms the inverse, leaves the matrix fit for the next', () => {
  const { a, bs } = mixtures(20, new Random(3));
  for (let timeLimit = 1; timeLimit < 1200; timeLimit += 23) {
    const prepared = new LeastSquares(a);
    withCountingClock(() => prepared.solveMany(bs, { timeLimit }));
    expectSolved(a, bs, {}, prepared.solveMany(bs));
  }
});

test('correlated batches with any options have their true status', () => expectTrials(correlatedBatchTrial, 25, 12));
