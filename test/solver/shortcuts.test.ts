// Shortcuts to the answer: a downdated Gram matrix, the rows of Q, the polar's side, and sweeps before the first swap.

import { Cone, LeastSquares, nnlsMany } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, apply, list, matrix, norm, type Rows } from '../support/dense.js';
import { expectClose, expectOptimal, forAll, forProblems } from '../support/expect.js';
import {
  leastSquaresFault,
  type Options,
  type Plain,
  plainOf,
  residualOf,
  sizeOf,
} from '../support/judges/least-squares.js';
import { Random } from '../support/problems.js';
import { tripletsOf } from '../support/sparse.js';
import { randomOptions } from '../support/trials/least-squares.js';

/** A ridge that is only rounding beside its column cannot break a tie, and the status says so. */
function hasFaintRidge({ columns, rows }: Plain): boolean {
  return columns.some((column, j) => column[rows + j] > 0 && column[rows + j] < 1e-14 * norm(column));
}

function expectSolved(a: Rows, bs: Rows, options: Options, results = nnlsMany(a, bs, options)): void {
  const n = a[0].length;
  bs.forEach((b, k) => {
    const [plain, x] = [plainOf(a, b, options), results.x.subarray(n * k, n * k + n)];
    expect(hasFaintRidge(plain) ? ['optimal', 'inaccurate'] : ['optimal']).toContain(results.statuses[k]);
    const residualNorm = norm(residualOf(plain, x).slice(0, b.length));
    expect(leastSquaresFault(plain, x)).toBeUndefined();
    expectClose([results.residualNorms[k]], [residualNorm], 1e-11, sizeOf(plain, x));
  });
}

/** Nearly orthogonal generators, and a point that most of them have a share in. */
function largeFaces(n: number, random: Random, outside = 0.1): { e: Rows; point: () => number[] } {
  const e = matrix(n + random.integer(0, 3), n, (i, j) => Number(i === j) + (random.uniform() - 0.5) / Math.sqrt(n));
  const amounts = () => list(n, () => random.uniform() - outside);
  return { e, point: () => add(apply(e, amounts()), random.vector(e.length), 0.01) };
}

test('points with few holes or many are solved as if those rows were not there', () => {
  forProblems(200, 20, ({ e, x }, random) => {
    const options: Options = { ...random.pick([{}, randomOptions(e, [...x], random)]), missing: 'skip' };
    const bs = [0, 0.05, 0.05, 0.2, 0.5, 0.9].map((share) =>
      x.map((value) => (random.uniform() < share ? NaN : value)),
    );
    expectSolved(e, bs, options);
  });
});

test('a hole may hide nearly all of a generator, or of the weight', () => {
  const random = new Random(1);
  const [a, b] = [random.matrix(30, 5), random.vector(30).with(0, NaN)];
  expectSolved(a.with(0, [1e9, 1, 1, 1, 1]), [b, b], { missing: 'skip' });
  const weights = list(30, (i) => (i === 0 ? 1e300 : 1));
  const tiny = b.map((value) => value * 1e-200);
  const { x } = nnlsMany(a.with(0, [0, 0, 0, 0, 0]), [tiny], { missing: 'skip', weights });
  expectClose(
    x.map((value) => value * 1e200),
    nnlsMany(a.slice(1), [b.slice(1)]).x,
  );
});

test('sparse points are solved as dense ones are, whatever their size and number of entries', () => {
  forAll(40, 6, (n, random) => {
    const m = random.pick([n + 1, 150, 700]);
    const a = matrix(m, n, () => (random.uniform() < 0.2 ? random.uniform() : 0));
    const scattered = (share: number, size: number) =>
      random.vector(m).map((value) => (random.uniform() < share ? size * value : 0));
    const inside = () => apply(a, list(n, random.uniform));
    const bs = [
      ...list(24, () => scattered(random.pick([0, 0.02, 0.6]), random.pick([1, 1, 1e-120, 1e120]))),
      ...list(8, () => add(inside(), scattered(0.02, 1e-6))),
    ];
    const options = random.pick<Options>([{}, { weights: list(m, (i) => i % 3) }, { upper: 0.5, ridge: 0.1 }]);
    expectSolved(a, bs, options, nnlsMany(a, tripletsOf(bs), options));
  });
});

test('a batch of sparse points runs in chunks', () => {
  const random = new Random(2);
  const a = random.matrix(60, 3);
  const bs = list(3000, () => random.vector(60).map((value) => (random.uniform() < 0.1 ? value : 0)));
  let chunks = 0;
  expectSolved(a, bs, {}, nnlsMany(a, tripletsOf(bs), { onProgress: () => chunks++ }));
  expect(chunks).toBeGreaterThan(2);
});

test('a cone that has seen many large faces solves faces of any size, from any start', () => {
  forAll(20, 40, (size, random) => {
    const { e, point } = largeFaces(size + 31, random);
    const n = size + 31;
    if (random.uniform() < 0.3) e.forEach((row) => (row[0] = row[1] + row[0] * random.pick([0, 1e-3, 1e-7])));
    const free = random.subset(n, 0.05);
    const cone = new Cone(e, { free });
    cone.projectMany(list(60, point));
    const onFace = () =>
      apply(
        e,
        list(n, (j) => (j % 9 ? random.uniform() : 0)),
      );
    let face: Int32Array | undefined;
    for (const x of [point(), point(), random.vector(e.length), point(), onFace(), point(), onFace()]) {
      expectOptimal(e, x, cone.project(x), { free });
      const warm = cone.project(x, { warmStart: face });
      expectOptimal(e, x, warm, { free });
      face = warm.face;
    }
  });
});

test('large faces are solved with bounds and penalties too', () => {
  forAll(16, 20, (size, random) => {
    const { e, point } = largeFaces(size + 31, random, 0.03);
    const options = random.pick<Options>([{ upper: 0.9 }, { lower: 0.02, ridge: 0.01 }, { lasso: 0.02 }, { sum: 9 }]);
    const bs = list(60, point);
    expectSolved(e, bs, options, new LeastSquares(e, options).solveMany(bs));
  });
});

test('sweeps leave few signs for swaps to change, also beside free and zero generators', () => {
  let [changes, generators] = [0, 0];
  forAll(60, 30, (size, random) => {
    const n = size + 32; // fewer generators go to the tableau
    const zero = random.subset(n, 0.05);
    const e = random.matrix(n + 10, n).map((row) => row.map((value, j) => (zero.includes(j) ? 0 : value)));
    const [x, free] = [random.vector(n + 10), random.subset(n, 0.1)];
    const result = new Cone(e, { free }).project(x);
    expectOptimal(e, x, result, { free });
    changes += result.stats.changes;
    generators += n;
  });
  expect(changes).toBeLessThan(0.05 * generators);
});
