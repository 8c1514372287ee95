// Rows that are far lighter than the rest: they are fitted, or the status is 'inaccurate'.

import { Cone, LeastSquares, type LeastSquaresOptions, nnls, nnlsMany, project } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { add, apply, list, matrix, norm, type Rows } from '../support/dense.js';
import { expectClose, expectTrials, forAll } from '../support/expect.js';
import { KINDS } from '../support/problems.js';
import { triplets, type Triplets, tripletsOf } from '../support/sparse.js';
import { lightRowsTrial } from '../support/trials/light-rows.js';
import { operatorOf } from '../support/trials/operators.js';

const rows = (...lines: Rows): Rows => lines;

/** The last answer of each call that solves least squares. Rows of zeros make the batch tall, and long enough for its tables. */
function everyWay(a: Rows, b: number[], options: LeastSquaresOptions = {}) {
  const n = a[0].length;
  const padded = <T>(part: T[], rest: T): T[] => [...part, ...list(2 * n, () => rest)];
  const weights = options.weights && padded(Array.from(options.weights), 1);
  const tall = padded(a, new Array<number>(n).fill(0));
  const batches = [
    nnlsMany(a, [b], options),
    ...[2 * n + 1, 8 * 2 ** n].map((count) =>
      nnlsMany(tall, new Array(count).fill(padded(b, 0)), { ...options, weights }),
    ),
    nnlsMany(tall, tripletsOf(new Array(2 * n + 1).fill(padded(b, 0))), { ...options, weights }),
  ];
  return [
    nnls(a, b, options),
    nnls(a, b, { ...options, maxIterations: 1e6 }),
    nnls(tripletsOf(a), b, options),
    new LeastSquares(a, options).solve(b),
    ...batches.map(({ x, statuses, residualNorms }) => ({
      x: x.subarray(-n),
      status: statuses.at(-1),
      residualNorm: residualNorms.at(-1)!,
    })),
  ];
}

/** Each entry must be right to seven of its own digits. */
function expectFit(a: Rows, b: number[], options: LeastSquaresOptions, truth: number[]): void {
  for (const { x, status } of everyWay(a, b, options)) {
    expect(status).toBe('optimal');
    truth.forEach((value, j) => expect(Math.abs(x[j] - value)).toBeLessThanOrEqual(1e-7 * (Math.abs(value) || 1)));
  }
}

function expectDeclined(a: Rows, b: number[], options: LeastSquaresOptions = {}): void {
  expect(new Set(everyWay(a, b, options).map(({ status }) => status))).toEqual(new Set(['inaccurate']));
}

/** Copies of a block along the diagonal of a sparse matrix. */
function diagonalOf(block: Rows, copies: number): Triplets {
  const [m, n] = [block.length, block[0].length];
  return triplets(m * copies, n * copies, (put) =>
    list(copies, (k) => block.forEach((row, i) => row.forEach((value, j) => put(m * k + i, n * k + j, value)))),
  );
}

const TOTAL = rows([1, 1], [1, 0], [0, 1]);
const TIE = rows([1, 2], [2, 4], [3, 6]);

test('the answer is the exact minimiser, however the problem is given', () => expectTrials(lightRowsTrial, 300, 3));

describe('light rows decide', () => {
  test.each([1e10, 1e16, 1e24])('beside a total with a weight of %d', (weight) => {
    expectFit(TOTAL, [2, 2, 1], { weights: [weight, 1, 1] }, [1.5, 0.5]);
    expectFit(TOTAL.with(0, [1, -1]), [0, 2, 1], { weights: [weight, 1, 1] }, [1.5, 1.5]);
  });

  test('beside heavy rows that disagree, whose weights would round them apart', () => {
    const a = rows([1, 3], [5, 15], [1, 0], [0, 1]);
    expectFit(a, [3, 21, 2, 1], { weights: [5e16, 1e16, 1, 1] }, [1.9, 0.7]);
  });

  test('beside such rows at weights that a table of faces would still take', () => {
    forAll(40, 8, (k, random) => {
      const [a, weight] = [rows([1, 3], [5, 15], [1, 0], [0, 1]), (1 + random.uniform()) * 10 ** (8 + k / 4)];
      expectFit(a, [3, 21, 2, 1], { weights: [5 * weight, weight, 1, 1] }, [1.9, 0.7]);
    });
  });

  test('or a limit that stops their correction shows in the status', () => {
    forAll(20, 8, (n, random) => {
      const a = [...matrix(2, n, () => 1), ...random.matrix(n, n)];
      const [b, weights] = [[n, n + 2, ...random.vector(n)], a.map((_, i) => (i < 2 ? 1e20 : 1))];
      const finished = nnls(a, b, { weights });
      for (let maxIterations = 0; maxIterations < finished.stats.iterations; maxIterations++) {
        const { x, status } = nnls(a, b, { weights, maxIterations });
        if (status !== 'iteration-limit') expectClose(x, finished.x, 1e-7);
      }
    });
  });

  test('beside a huge entry of b, on a face that is well conditioned', () => {
    const a = rows([1, 1, 1], [0, 1, 1], [0, 1, 2]);
    expectFit(a, [1e18, 2, 3], {}, [1e18, 1, 1]);
    expectFit(a, [1e13, 2.1, 3.3], {}, [1e13, 0.9, 1.2]);
  });

  test('at many scales, each far below the last', () => {
    const b = list(6, (i) => 10 ** (100 - 20 * i));
    expectFit(
      matrix(6, 6, (i, j) => Number(i <= j)),
      b,
      {},
      b,
    );
  });

  test.each([1e-12, 1e-20])('where a penalty of %d breaks a tie', (penalty) => {
    expectFit(TIE, [2, 4, 6], { ridge: penalty }, [0.4, 0.8]);
    expectFit(TIE, [5, 4, 5], { ridge: penalty }, [0.4, 0.8]);
    expectFit(
      TIE.map((row) => row.toReversed()),
      [2, 4, 6],
      { lasso: penalty },
      [1, 0],
    );
  });

  test('and a slight lasso leaves a tie between free entries alone', () => {
    forAll(60, 3, (_, random) => {
      const a = random.matrix(6, 3).map(([u, v, w]) => [u, v, 0.3 * u - 0.7 * v, w]);
      const b = a.map(([u, , , w]) => u + w + random.uniform() / 10);
      expect(nnls(a, b, { free: [0, 1, 2], lasso: [0, 0, 0, 1e-15] }).status).toBe('optimal');
    });
  });
});

describe('rows that no correction can see', () => {
  test.each([1e32, 1e100])('make the status inaccurate beside a weight of %d', (weight) => {
    expectDeclined(TOTAL, [2, 2, 1], { weights: [weight, 1, 1] });
    expectDeclined(TOTAL.with(0, [1, -1]), [0, 2, 1], { weights: [weight, 1, 1] });
  });

  test('do so where they are lost in scaling', () => expectDeclined(TOTAL.with(0, [1e200, 1e200]), [2e200, 2, 1]));

  test('do so where the visible rows are many, but dependent', () => expectDeclined(TIE, [2, 4, 6], { ridge: 1e-40 }));

  test('do so beside a misfit that drowns their pull', () => {
    expectDeclined(rows([1, 1], [0, 1], [0, 0]), [1e30, 0.4, 0], { sum: 3 });
  });

  test('do so where the visible rows are too many to factor, and fewer than the unknowns', () => {
    const a = { ...diagonalOf([[1, 3]], 100), rows: 26_000 };
    const b = list(a.rows, (i) => Number(i < 100));
    expect(nnls(a, b, { ridge: 1e-40 }).status).toBe('inaccurate');
  });

  test('do no harm where the others decide', () => {
    expectFit(rows([1, 0, 0], [0, 1, 0], [0, 0, 1]), [1, 0, 2], { ridge: 1e-40 }, [1, 0, 2]);
    expectFit(rows([-1, 1]), [2], { ridge: [0, 1e-40] }, [0, 2]);
    expectFit(rows([1], [1e-20]), [0, 1], {}, [1e-20]);
  });

  test('include the rows of light weight of a large operator', () => {
    const a = diagonalOf(TOTAL, 600);
    const statusAt = (weight: number): string =>
      nnls(
        operatorOf(a),
        list(a.rows, (i) => [2, 2, 1][i % 3]),
        { weights: list(a.rows, (i) => (i % 3 ? 1 : weight)) },
      ).status;
    expect([1e6, 1e16].map(statusAt)).toEqual(['optimal', 'inaccurate']);
  });
});

test.each([1e16, 1e200])('the residual of a light row is reported beside an entry of %d', (huge) => {
  const a = rows([1, 1], [0, 0]);
  for (const { residualNorm } of everyWay(a, [huge, 1], { lower: -Infinity })) expect(residualNorm).toBe(1);
  const cone = new Cone(a, { free: [0, 1] });
  expect([...project(a, [huge, 1]).polarPoint, ...cone.polar().project([huge, 1]).point]).toEqual([0, 1, 0, 1]);
});

test('a tall batch does not lose it in the rounding of its triangular factor', () => {
  for (const { residualNorm } of everyWay(rows([1], [1], [1], [0]), [2 ** 60, 2 ** 60, 2 ** 60, 1], {
    weights: [1, 1, 1, 1],
  }))
    expect(residualNorm).toBe(1);
});

test('a residual that is only rounding does not leave the polar', () => {
  const polar = new Cone(rows([1], [1e-9])).polar();
  expect(polar.contains(polar.project([1, 1e-9 + 1e-16]).point)).toBe(true);
});

test('corrections end where only the rounding of a projection is left to fit', () => {
  forAll(300, 12, (n, random) => {
    const { e, x } = KINDS[random.pick(['monotone', 'convex', 'zeros and ones', 'row scales'])](n, random);
    const cone = new Cone(e);
    const again = add(cone.project(x).point, random.vector(n), norm(x) * 10 ** -random.integer(12, 17));
    for (const side of [cone, cone.polar()]) {
      const { point, status } = side.project(again);
      expect([status, side.contains(point)]).toEqual(['optimal', true]);
    }
  });
});

test('a cone of inequalities contains its projections, however short they are', () => {
  forAll(300, 6, (n, random) => {
    const a = [...matrix(n, n, (i, j) => 3 * Number(i === j)), ...random.matrix(2, n)];
    const cone = Cone.fromInequalities(a);
    const x = random.vector(n);
    const near = add(add(x, cone.project(x).point, -1), random.vector(n), 0.01);
    expect([cone.contains(cone.project(near).point), cone.contains(cone.projectMany([near]).points)]).toEqual([
      true,
      true,
    ]);
  });
});

describe('where b is zero, so is x', () => {
  const wide = rows([0.3, -0.7, 0.1], [0.9, 0.2, -1.3]);

  test.each([1, 2000])('from any start, for %d blocks', (copies) => {
    const problem = new LeastSquares(diagonalOf(wide, copies));
    const zero = list(2 * copies, () => 0);
    const earlier = problem.solve(zero);
    for (const size of [1e-30, 1])
      expect(norm(problem.solve(zero, { warmStart: { ...earlier, x: earlier.x.map(() => size) } }).x)).toBe(0);
  });

  test('after other points of a batch', () => {
    forAll(30, 6, (n, random) => {
      const [a, b] = [random.matrix(n, 3 * n), random.vector(n)];
      const { x } = nnlsMany(a, [...list(40, () => b), b.map(() => 0)], { upper: 0.1 });
      expect(norm(x.subarray(-3 * n))).toBe(0);
    });
  });
});

test.each<LeastSquaresOptions>([
  {},
  { upper: 1e4 },
  { lower: -Infinity },
  { ridge: 1e-9 },
  { lasso: 1e-3 },
  { sum: 900 },
])('peaks whose tails underflow are fitted, though some are absent: %j', (options) => {
  forAll(30, 10, (size, random) => {
    const centres = list(size + 2, () => 20 + 460 * random.uniform());
    const a = matrix(500, centres.length, (i, j) => Math.exp(-(((i - centres[j]) / 5) ** 2) / 2));
    const exact = apply(
      a,
      centres.map((_, j) => (j > 0 && random.chance(0.5) ? 0 : 1000 * random.uniform())),
    );
    const bs = [exact, exact.map(Math.round)];
    const statuses = [...bs.map((b) => nnls(a, b, options).status), ...nnlsMany(a, bs, options).statuses];
    expect(new Set(statuses)).toEqual(new Set(['optimal']));
  });
});

test('a peak is not absent if its tail holds data', () => {
  expectFit(rows([1, 0], [0, 1], [0, 1e-6]), [1e20, 0, 7e4], {}, [1e20, 0.07]);
});
