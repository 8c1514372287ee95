// Least squares under linear constraints.

import { nnls, solveLsq } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { apply, gap, list, matrix } from '../support/dense.js';
import { expectClose, expectTrials } from '../support/expect.js';
import { lsqFault } from '../support/judges/lsq.js';
import { Random } from '../support/problems.js';
import { tripletsOf } from '../support/sparse.js';
import { lsqTrial } from '../support/trials/lsq.js';

test('fits of any shape and rank have their true status', () => expectTrials(lsqTrial, 250, 8));

test('with bounds alone it agrees with nnls', () => {
  const random = new Random(1);
  const [a, b, weights] = [random.matrix(40, 6), random.vector(40), list(40, (i) => i % 3)];
  const [fit, same] = [solveLsq(a, b, { lower: 0 }, { weights }), nnls(a, b, { weights })];
  expectClose([...fit.x, fit.residualNorm], [...same.x, same.residualNorm], 1e-13);
});

test.each(['dense', 'sparse'])('the condition number of a %s matrix is not squared', (storage) => {
  const a = matrix(200, 12, (i, j) => (i / 199) ** j);
  const truth = list(12, (j) => 1 + (j % 3));
  const limits = { matrix: [list(12, () => 1)], atLeast: 24, atMost: 24, lower: 0 };
  const { x, status } = solveLsq(storage === 'dense' ? a : tripletsOf(a), apply(a, truth), limits);
  expect(status).toBe('optimal');
  expectClose(x, truth, 1e-6);
});

test('the judge refuses a fit that is feasible but not the best', () => {
  const fit = { a: [[1], [1]], b: [1, 3], weights: [1, 1], limits: { matrix: [[1]], atMost: 1.5 } };
  const answer = solveLsq(fit.a, fit.b, fit.limits);
  expect([answer.x[0], answer.multipliers[0], lsqFault(fit, answer)]).toEqual([
    expect.closeTo(1.5, 14),
    expect.closeTo(-1, 14),
    undefined,
  ]);
  expect(lsqFault(fit, { ...answer, x: [1], multipliers: [0] })).toContain('leave');
  expect(lsqFault(fit, { ...answer, x: [2], multipliers: [0] })).toContain('broken');
});

test('bad input is refused by name', () => {
  expect(() => solveLsq([[1], [NaN]], [1, 2])).toThrow(/^a\b.*NaN/);
  expect(() => solveLsq([[1], [1]], [1])).toThrow(/^b has length 1/);
  expect(() => solveLsq([[1]], [1], { matrix: [[1, 1]], atMost: 1 })).toThrow('a has 1 columns');
  expect(() => solveLsq([[1]], [1], {}, { weights: [-1] })).toThrow(/^weights/);
});

test.each([1e-200, 1e-155, 1e155])('the units of A and b do not matter: %d', (unit) => {
  const { x, status, residualNorm } = solveLsq([[unit], [unit]], [unit, 3 * unit], { lower: 0 });
  expect(status).toBe('optimal');
  expectClose([x[0], residualNorm / unit], [2, Math.SQRT2], 1e-14);
});

test('multipliers that overflow prove nothing', () => {
  const { x, status } = solveLsq([[1e155]], [2e155], { upper: 1 });
  expect([x[0], status]).toEqual([1, 'inaccurate']);
});

test('a small entry of b beside a huge one is fitted too', () => {
  const a = matrix(2, 2, (i, j) => Number(i === j));
  expect(solveLsq(a, [1e15, 0.5]).x[1]).toBeCloseTo(0.5, 12);
});

test('with no time to reduce A, it claims nothing and reports the residual of its x', () => {
  const random = new Random(2);
  const [a, b] = [random.matrix(3000, 60), random.vector(3000)];
  const { x, status, residualNorm } = solveLsq(a, b, { lower: 0.5 }, { timeLimit: 0 });
  expect([status, Math.min(...x)]).toEqual(['iteration-limit', 0.5]);
  expectClose([residualNorm], [gap(apply(a, x), b)], 1e-13);
});

test.each([2 ** -10, 1, 2 ** 10])('a warm start keeps its share of two equal rows, in units of %d', (unit) => {
  const [a, b] = [[[unit, unit]], [3 * unit]];
  const set = { matrix: matrix(2, 2, () => 1), atMost: 1 };
  const multipliers = [-1.5 * unit * unit, -0.5 * unit * unit];
  const result = solveLsq(a, b, set, { warmStart: { x: [0.5, 0.5], multipliers, boundMultipliers: [0, 0] } });
  expect(result.status).toBe('optimal');
  expect(result.multipliers[0] / result.multipliers[1]).toBeCloseTo(3, 1);
});

test('the huge coefficient of a short column excuses no residual', () => {
  const [a, random] = [matrix(21, 3, (i, j) => (1.7e9 + 120 * i) ** j), new Random(9)];
  for (let trial = 0; trial < 400; trial++)
    expect(
      solveLsq(
        a,
        random.vector(21).map((noise, i) => noise + (i - 10) ** 2),
      ).residualNorm,
    ).toBeLessThan(10);
});
