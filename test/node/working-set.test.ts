// Wide dense matrices, whose face is found on a few candidates at a time.

import { init, LeastSquares, nnls } from 'simplicial-cone';
import { beforeAll, describe, expect, test } from 'vitest';
import { Census } from '../support/census.js';
import { withCountingClock } from '../support/clock.js';
import { add, list, matrix } from '../support/dense.js';
import { expectTrials, forAll } from '../support/expect.js';
import { denseFit, fitLapse } from '../support/judges/fit.js';
import { leastSquaresFault, type Options, plainOf } from '../support/judges/least-squares.js';
import { poisonedCore } from '../support/poisoned.js';
import { Random } from '../support/problems.js';
import { wideBatchTrial } from '../support/trials/batch.js';
import { workingSetTrial } from '../support/trials/routes.js';

const census = new Census();

beforeAll(async () => init(await poisonedCore(0)));

const OPTIONS: Record<string, (rows: number) => Options> = {
  'no options': () => ({}),
  'a sum': () => ({ sum: 1 }),
  'a sum of zero in a box': () => ({ sum: 0, lower: -0.01, upper: 0.02 }),
  'a sum and upper bounds': () => ({ sum: 1, upper: 0.1 }),
  'lower bounds': () => ({ lower: 0.001 }),
  'a lasso that fills the face': () => ({ lasso: 1e-3 }),
  weights: (rows) => ({ weights: list(rows, (i) => 1 + i) }),
  holes: () => ({ missing: 'skip' }),
};

describe.each(Object.keys(OPTIONS))('with %s', (name) => {
  test('the working set alone finds the answer, from a cold start and from a warm one', () => {
    forAll(10, 20, (size, random) => {
      const [rows, options] = [size + 4, OPTIONS[name](size + 4)];
      const a = random.matrix(rows, 60 + 5 * size);
      const first = random.vector(rows).map((value, i) => (options.missing && i === 2 ? NaN : value));
      const prepared = new LeastSquares(a, options);
      let warmStart;
      for (const b of [first, add(first, random.vector(rows), 0.1)]) {
        const result = (warmStart = prepared.solve(b, { warmStart }));
        expect([result.status, leastSquaresFault(plainOf(a, b, options), result.x)]).toEqual(['optimal', undefined]);
        expect(census.takeStages()).toEqual(['descendOnWorkingSet']);
      }
    });
  });
});

test('a face that outgrows the set is finished by descent, or with a ridge by swaps', () => {
  const random = new Random(1);
  const [a, b] = [random.matrix(150, 500), random.vector(150)];
  for (const [options, last] of [
    [{}, 'descendOnCholesky'],
    [{ ridge: 100 }, 'swapByGradients'],
  ] as const) {
    const { status, x } = nnls(a, b, options);
    expect([status, leastSquaresFault(plainOf(a, b, options), x)]).toEqual(['optimal', undefined]);
    expect(census.takeStages()).toEqual(['descendOnWorkingSet', last]);
  }
});

test('a solve that is cut short at any pulse is feasible, and leaves the matrix fit for the next', () => {
  const random = new Random(2);
  const [a, b, options] = [matrix(12, 90, random.uniform), list(12, random.uniform), { sum: 1, upper: 0.3 }];
  const [plain, prepared] = [plainOf(a, b, options), new LeastSquares(a, options)];
  const statuses = list(80, (k) => {
    const cut = withCountingClock(() => prepared.solve(b, { timeLimit: 1 + 2 * k }));
    expect(fitLapse(denseFit(plain), cut.x, cut)).toBeUndefined();
    expect(leastSquaresFault(plain, prepared.solve(b, { warmStart: cut }).x)).toBeUndefined();
    return cut.status;
  });
  expect(new Set(statuses)).toEqual(new Set(['iteration-limit', 'optimal']));
});

test('wide problems of any kind and with any options have their true status', () =>
  expectTrials(workingSetTrial, 150, 15));

test('so have wide batches', () => expectTrials(wideBatchTrial, 40, 12));
