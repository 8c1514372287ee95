import { LeastSquares, nnls, nnlsMany } from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import { expect, test } from 'vitest';
import { add, dot, list, matrix, norm } from '../support/dense.js';
import { expectClose, expectTrials, forAll, forProblems } from '../support/expect.js';
import { leastSquaresFault, plainOf, residualOf, sizeOf } from '../support/judges/least-squares.js';
import { KINDS, Random } from '../support/problems.js';
import { batchTrial } from '../support/trials/batch.js';
import { leastSquaresTrial, randomOptions } from '../support/trials/least-squares.js';

test('any mix of options is as good as any choice of bounds', () => expectTrials(leastSquaresTrial, 600, 4));

test('any mix of options is optimal on every kind of matrix', () => expectTrials(leastSquaresTrial, 200, 40));

test('a tall batch is optimal at every point', () => expectTrials(batchTrial, 70, 20));

test('the options hold on the routes of large problems', () => {
  forAll(6, 40, (n, random) => {
    const { e: a, x: b } = random.pick([KINDS.normal, KINDS.tall, KINDS['blur 2']])(280 + n, random);
    const options = randomOptions(a, b, random);
    const { x, status } = nnls(a, b, options);
    expect([status, leastSquaresFault(plainOf(a, b, options), x)]).toEqual(['optimal', undefined]);
  });
});

test('many entries can go from zero to a bound while the face stays the same', () => {
  forAll(3, 3, (rows, random) => {
    const [a, b] = [random.matrix(rows, 2000), random.vector(rows).map((value) => 1000 * value)];
    for (const options of [
      { lower: -0.01, upper: 0.3, sum: 50 },
      { lower: -1, upper: 0.5 },
    ]) {
      const { x, status } = nnls(a, b, options);
      expect([status, leastSquaresFault(plainOf(a, b, options), x)]).toEqual(['optimal', undefined]);
    }
  });
});

test('a sum is felt among long columns, though others are 1e24 times shorter', () => {
  forAll(200, 3, (rows, random) => {
    const scales = [1e12, 1e12, 1e12, 1e12, 1e12, 1e-12, 1e-12, 1e-12, 1e-12];
    const [a, b] = [random.matrix(rows, 9).map((row) => row.map((value, j) => value * scales[j])), random.vector(rows)];
    const options = { upper: scales.map((scale) => (scale > 1 ? 1e-11 : 1e-13)), sum: 0.9e-11 };
    const { x, status } = nnls(a, b, options);
    expect([status, leastSquaresFault(plainOf(a, b, options), x)]).toEqual(['optimal', undefined]);
  });
});

test('the face, the gradient and the norm are those of x', () => {
  forProblems(300, 10, ({ e: a, x: b }, random) => {
    const options = randomOptions(a, b, random);
    const plain = plainOf(a, b, options);
    const { x, face, gradient, residualNorm } = nnls(a, b, options);
    const [residual, size] = [residualOf(plain, x), sizeOf(plain, x)];
    expectClose([residualNorm], [norm(residual.slice(0, b.length))], 1e-12, size);
    expect([...face]).toEqual([...x.keys()].filter((j) => x[j] > plain.lower[j] && x[j] < plain.upper[j]));
    expect(
      gradient.filter((value, j) => (value > 0 && x[j] > plain.lower[j]) || (value < 0 && x[j] < plain.upper[j])),
    ).toHaveLength(0);
    const shifts = plain.columns.map((column, j) => gradient[j] - dot(column, residual) - plain.lasso[j]);
    const terms = size * Math.max(...plain.columns.map(norm)) + norm(plain.lasso) + 1e-30;
    expectClose(
      shifts,
      shifts.map(() => (options.sum === undefined ? 0 : shifts[0])),
      1e-11,
      terms,
    );
  });
});

test('whatever the iteration limit, x is feasible', () => {
  forProblems(200, 12, ({ e: a, x: b }, random) => {
    const options = randomOptions(a, b, random);
    const { x, status } = nnls(a, b, { ...options, maxIterations: random.integer(0, 2) });
    expect(['optimal', 'iteration-limit']).toContain(status);
    expect(leastSquaresFault(plainOf(a, b, options), x, undefined, 1e100)).toBeUndefined();
  });
});

test('each sample of a batch is exact, with holes of its own, tall or not', () => {
  forProblems(150, 8, ({ e, x }, random) => {
    const copies = random.pick([1, 5]);
    const [a, b] = [list(copies, () => e).flat(), list(copies, () => x).flat()];
    const options = randomOptions(a, [...b], random);
    const bs = list(30, () => add(b, random.vector(b.length), random.pick([0, 1e-9, 1e-2, 1]) * norm(b)));
    if (options.missing) for (const row of bs) for (const i of random.subset(b.length, 0.05)) row[i] = NaN;
    const results = random.pick([() => nnlsMany(a, bs, options), () => new LeastSquares(a, options).solveMany(bs)])();
    expect(new Set(results.statuses)).toEqual(new Set(['optimal']));
    bs.forEach((row, k) => {
      const [plain, solution] = [plainOf(a, row, options), results.x.subarray(k * e[0].length, (k + 1) * e[0].length)];
      expect(leastSquaresFault(plain, solution)).toBeUndefined();
      expectClose(
        [results.residualNorms[k]],
        [norm(residualOf(plain, solution).slice(0, b.length))],
        1e-12,
        sizeOf(plain, solution),
      );
    });
  });
});

test('workers take the options too', async () => {
  const random = new Random(1);
  const [a, bs] = [random.matrix(9, 4), random.matrix(60, 9).map((row, k) => row.with(k % 9, NaN))];
  const options = { lower: -0.1, upper: [1, 1, 0.2, 1], sum: 1, ridge: 0.1, missing: 'skip' };
  expectClose((await parallel.nnlsMany(a, bs, { ...options, workers: 2 })).x, nnlsMany(a, bs, options).x);
});

test('a warm start knows which bound each entry was at', () => {
  forAll(50, 40, (n, random) => {
    const problem = new LeastSquares(random.matrix(n + 2, n), {
      lower: -0.1,
      upper: 0.1,
      sum: random.pick([undefined, 0.013]),
    });
    const b = random.vector(n + 2);
    expect(problem.solve(b, { warmStart: problem.solve(b) }).stats.iterations).toBe(0);
  });
});

test.each([1, 1e-4, 1e-12])('a ridge of %d on a wide matrix may rest on more generators than rows', (ridge) => {
  const random = new Random(2);
  const a = matrix(20, 400, (i, j) => Math.exp(-(1.4 ** i) / (1 + j)));
  const b = add(
    a.map((row) =>
      dot(
        row,
        row.map((_, j) => Math.exp(-(((j - 150) / 30) ** 2))),
      ),
    ),
    random.vector(20),
    0.01,
  );
  for (const options of [{ ridge }, { ridge: list(400, (j) => (j % 100 > 0 ? ridge : 0)), sum: 50, upper: 0.9 }]) {
    const { x, status, face } = nnls(a, b, options);
    expect([status, leastSquaresFault(plainOf(a, b, options), x)]).toEqual(['optimal', undefined]);
    if (ridge === 1) expect(face.length).toBeGreaterThan(20);
  }
});

test('bounds may meet the sum exactly, and a zero column takes up its slack', () => {
  const a = new Random(3).matrix(5, 10);
  const { x, status } = nnls(a, [1, 2, 3, 4, 5], { upper: 0.1, sum: 1 });
  expect([status, Math.max(...x)]).toEqual(['optimal', 0.1]);
  expectClose(
    x,
    list(10, () => 0.1),
    1e-15,
  );
  expectClose(nnls([[2, 0]], [1], { sum: 1 }).x, [0.5, 0.5]);
  expectClose(nnls([[1, 2]], [NaN], { missing: 'skip', lower: 1 }).x, [1, 1]);
});
