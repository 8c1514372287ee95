// A few generators: the tableau under the driver, and the one call on the generators as given.

import { Cone, LeastSquares, nnls, nnlsMany, project } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { add, apply, list, matrix } from '../support/dense.js';
import { expectClose, expectOptimal, forAll, forProblems } from '../support/expect.js';
import { leastSquaresFault, plainOf } from '../support/judges/least-squares.js';
import { Random } from '../support/problems.js';

/** A limit that is never reached sends a call to the driver. */
const DRIVEN = { maxIterations: 1e6 };

test('one call and the driver find the same projection, on every kind of cone', () => {
  forProblems(300, 32, ({ e, x }, random) => {
    const free = random.subset(e[0].length, random.pick([0, 0.2]));
    const [quick, driven] = [project(e, x, { free }), project(e, x, { free, ...DRIVEN })];
    expectOptimal(e, x, quick, { free });
    expectOptimal(e, x, driven, { free });
  });
});

test('they agree in every field, on all four cones and in both orders of storage', () => {
  forAll(150, 32, (n, random) => {
    const m = n + random.integer(0, 5);
    const rows = random.matrix(m, n);
    const data = list(m * n, (k) => rows[k % m][Math.floor(k / m)]);
    const given = new Cone(random.pick([rows, { data, rows: m, columns: n, order: 'column-major' as const }]));
    const cone = random.pick([given, given.polar(), given.dual(), given.dual().polar()]);
    const x = random.vector(m);
    const [quick, driven] = [cone.project(x), cone.project(x, DRIVEN)];
    expect([quick.face, quick.status, quick.stats]).toEqual([driven.face, driven.status, driven.stats]);
    for (const part of ['point', 'polarPoint', 'coefficients', 'polarCoefficients'] as const)
      expectClose(quick[part], driven[part], 1e-8, 1);
    expectClose([quick.distance], [driven.distance], 1e-10, 1);
    const many = cone.projectMany([x]);
    expectClose([...many.points, ...many.distances], [...quick.point, quick.distance], 1e-10, 1);
    expectClose(many.coefficients, quick.coefficients, 1e-8, 1);
  });
});

test('an exact fit leaves no residual, and a near one is proved', () => {
  forAll(100, 20, (n, random) => {
    const e = random.matrix(n + random.pick([0, 3]), n);
    const x = apply(
      e,
      list(n, () => random.pick([0, 1, 1]) * random.uniform()),
    );
    expect(Math.max(...project(e, x).polarPoint.map(Math.abs))).toBeLessThan(1e-13);
    const near = add(x, random.vector(e.length), 1e-7);
    expectOptimal(e, near, project(e, near));
  });
});

test('bounds of any kind and size are met exactly, from any start', () => {
  forAll(300, 12, (n, random) => {
    const a = random.matrix(random.integer(1, 2 * n), n).map((row) => row.map((value, j) => value * 10 ** (j % 4)));
    const lower = list(n, () => random.pick([0, -Infinity, -0.2, 0.01, -1e-320, -1e308]));
    const upper = lower.map((least) => random.pick([Infinity, Math.max(least, 0.03), Math.max(least, 0)]));
    const problem = new LeastSquares(a, { lower, upper });
    const b = random.vector(a.length);
    const other = problem.solve(random.vector(a.length));
    for (const warmStart of [null, other, other.face]) {
      const { x, status, face } = problem.solve(b, { warmStart });
      expect([status, leastSquaresFault(plainOf(a, b, { lower, upper }), x)]).toEqual(['optimal', undefined]);
      expect([...face]).toEqual(list(n, (j) => j).filter((j) => x[j] > lower[j] && x[j] < upper[j]));
    }
  });
});

test('the tableau alone solves a sum, also where one generator must take the place of another', () => {
  forAll(200, 12, (n, random) => {
    const a = matrix(n + 8, n, random.uniform);
    const b = apply(a, random.vector(n));
    const options = { sum: 1, upper: random.pick([Infinity, 1.5 / n]) };
    const { x, status, stats } = nnls(a, b, options);
    expect([status, stats.usedFinisher]).toEqual(['optimal', false]);
    expect(leastSquaresFault(plainOf(a, b, options), x)).toBeUndefined();
  });
});

describe('a tall matrix', () => {
  const random = new Random(3);
  const a = matrix(5001, 3, random.uniform);
  const b = list(5001, random.uniform);

  test('is solved as the driver solves it', () => {
    for (const side of [b, apply(a, [1, 0, 2])]) {
      const [quick, driven] = [nnls(a, side), nnls(a, side, DRIVEN)];
      expect(quick.status).toBe('optimal');
      expectClose([...quick.x, quick.residualNorm], [...driven.x, driven.residualNorm], 1e-12, 1);
    }
  });

  test.each([NaN, Infinity])('is refused for an entry of %d, wherever it lies', (bad) => {
    expect(() => nnls(a.with(5000, [0, 0, bad]), b)).toThrow(`a[5000][2]`);
    expect(() => nnls(a, b.with(5000, bad))).toThrow(`b[5000]`);
  });
});

test('the tableau leaves a face to descent if its inverse would keep too few digits', () => {
  const usesDescent = (angle: number) => {
    const e = matrix(3, 2, (i, j) => [1, j ? angle : -angle, 0][i]);
    const result = project(e, [1, 0, 1]);
    expectClose(result.coefficients, [0.5, 0.5], 1e-6);
    return result.stats.usedFinisher;
  };
  expect([1e-2, 1e-4].map(usesDescent)).toEqual([false, true]);
});

test('a warm start does not take over the tableau of another cone that lay in the same place', () => {
  forAll(50, 10, (n, random) => {
    const options = random.pick([{}, DRIVEN]);
    for (let k = 0; k < 3; k++) {
      const e = random.matrix(2 * n, n);
      const x = apply(
        e,
        list(n, () => 1 + random.uniform()),
      );
      const result = project(e, x, { warmStart: list(n, (j) => j), ...options });
      expectOptimal(e, x, result);
      expect(result.stats.changes).toBe(0);
    }
  });
});

test.each([{}, { sum: 2 }, { upper: 0.4 }])('a batch of points that are alike is solved with %j', (options) => {
  forAll(12, 30, (size, random) => {
    const n = size + 2;
    const a = random.matrix(random.pick([n, 3 * n]), n);
    let b = apply(
      a,
      list(n, () => random.uniform() - 0.1),
    );
    const bs = list(100, () => (b = add(b, random.vector(b.length), 0.03)));
    const { x, statuses } = nnlsMany(a, bs, options);
    expect(new Set(statuses)).toEqual(new Set(['optimal']));
    bs.forEach((side, k) =>
      expect(leastSquaresFault(plainOf(a, side, options), x.subarray(k * n, k * n + n))).toBeUndefined(),
    );
  });
});

test('a sum stays exact when the generator that carries nearly all of it leaves the face', () => {
  const random = new Random(4);
  let largest = 0;
  for (let k = 0; k < 150; k++) {
    const lengths = [1, 1e13, 1e10, 10 ** (2.5 + random.uniform()), 1e10, 1e11, 1e12];
    const a = matrix(17, 7, (_, j) => (random.uniform() - 0.5) * lengths[j]);
    const problem = new LeastSquares(a, { sum: 4e-10 });
    for (let point = 0; point < 10; point++) {
      const b = add(apply(a, [0, 1e-13, 1e-10, 0, 1e-10, 1e-11, 1e-12]), random.vector(17), 0.05);
      largest = Math.max(largest, problem.solve(b, { warmStart: list(7, (j) => j) }).error);
    }
  }
  expect(largest).toBeLessThan(1e-14);
});

test('a start at a far bound costs no accuracy', () => {
  forAll(200, 4, (n, random) => {
    const warmStart = { x: list(n, () => 1e100) };
    const { error } = nnls(random.matrix(n + 1, n), random.vector(n + 1), {
      upper: 10 ** random.integer(15, 22),
      warmStart,
    });
    expect(error).toBeLessThan(2e-15);
  });
});

test('a column whose squares underflow is not taken for a zero one', () => {
  expectClose(project([[1e-170]], [1]).point, [1]);
});

test('a sparse batch may have holes', () => {
  const bs = { rows: 2, columns: 2, rowIndices: [0, 0, 1, 1], columnIndices: [0, 1, 1, 1], values: [NaN, 1, NaN, 5] };
  expectClose(nnlsMany([[1], [1]], bs, { missing: 'skip' }).x, [1, 0]);
  expect(() => nnlsMany([[1], [1]], bs)).toThrow('bs.values[0]');
  expect(() => nnlsMany([[1], [1]], { ...bs, values: [1, Infinity, 1, 1] }, { missing: 'skip' })).toThrow('values[1]');
});

test('one call declines terms that dwarf the point, which its units cannot hold', () => {
  const opposite = [
    [1, -1],
    [0, 1],
  ];
  for (const far of [1e5, 1e160, 1e200]) {
    const { x, residualNorm, status } = nnls(opposite, [1, 1], { lower: [0, far], upper: [far / 2, Infinity] });
    expect([status, ...x]).toEqual(['optimal', far / 2, far]);
    expectClose([residualNorm / far], [Math.hypot(0.5 + 1 / far, 1 - 1 / far)]);
  }
});
