import { nnls, project } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { add, apply, dot, gap, list, matrix, norm, transpose } from '../support/dense.js';
import { expectClose, expectOptimal, expectTruthful, forAll, forProblems } from '../support/expect.js';
import { bruteForce, faultOf, scaleOf } from '../support/judges/cone.js';
import { HARD, KINDS, normal, planted, Random } from '../support/problems.js';

const times = (factor, values) => Array.from(values, (value: number) => factor * value);
/** A distance that is right to δ pins the point only to √δ, and ill-conditioned cones use that room. */
const blur = (e, x, { coefficients }) => 1e-6 * scaleOf(e, x, coefficients);

describe('on every kind of cone', () => {
  test('the answer is as near as that of any subset of generators', () => {
    forProblems(600, 4, ({ e, x }, random) => {
      const n = e[0].length;
      const free = random.pick([[], random.subset(n, 0.3)]);
      expectOptimal(e, x, project(e, x, { free }), { free, rival: n <= 8 ? bruteForce(e, x, free) : undefined });
    });
  });

  test('nearly parallel free generators do not blur a point that others reach with small coefficients', () => {
    forAll(100, 5, (size, random) => {
      const n = size + 1;
      const sound = random.matrix(n, n);
      const e = transpose([add(sound[0], random.vector(n), 1e-7), ...sound]);
      const x = random.vector(n);
      const free = random.pick([list(n + 1, (j) => j), list(n, (j) => j)]);
      expectOptimal(e, x, project(e, x, { free }), { free, rival: bruteForce(e, x, free) });
    });
  });

  test.each(Object.keys(KINDS))('%s is solved on the small and the large routes', (name) => {
    for (const n of [40, 210]) {
      const { e, x, planted: rival } = KINDS[name](n, new Random(n));
      expectOptimal(e, x, project(e, x), { rival });
    }
  });

  test("Moreau's two halves are orthogonal, and β = −Eᵀ · polarPoint", () => {
    forProblems(200, 20, ({ e, x }) => {
      const { point, polarPoint, coefficients, polarCoefficients } = project(e, x);
      const scale = scaleOf(e, x, coefficients);
      expect(Math.abs(dot(point, polarPoint))).toBeLessThanOrEqual(1e-12 * scale ** 2);
      transpose(e).forEach((column, j) =>
        expectClose([polarCoefficients[j]], [-dot(column, polarPoint)], 1e-12, norm(column) * scale),
      );
    });
  });

  test('projection is idempotent', () => {
    forProblems(200, 20, ({ e, x }) => {
      const first = project(e, x);
      expectClose(project(e, first.point).point, first.point, 1e-12, scaleOf(e, x, first.coefficients));
    });
  });

  test('projection is non-expansive', () => {
    forProblems(200, 20, ({ e, x }, random) => {
      const y = add(x, random.vector(x.length), norm(x) * random.uniform());
      const [p, q] = [project(e, x), project(e, y)];
      expect(gap(p.point, q.point)).toBeLessThanOrEqual(gap(x, y) + blur(e, x, p) + blur(e, y, q));
    });
  });

  test('the order and the lengths of the generators do not matter', () => {
    forProblems(200, 20, ({ e, x }, random) => {
      const order = random.permutation(e[0].length);
      const lengths = order.map(() => 10 ** (24 * random.uniform() - 12));
      const other = e.map((row) => order.map((j) => row[j] * lengths[j]));
      const [p, q] = [project(e, x), project(other, x)];
      expectOptimal(other, x, q);
      expectClose([q.distance], [p.distance], 1e-12, scaleOf(e, x, p.coefficients) + scaleOf(other, x, q.coefficients));
    });
  });

  test('a warm start, however bad, gives the same distance', () => {
    forProblems(300, 20, ({ e, x }, random) => {
      const warmStart = random.subset(e[0].length, random.uniform());
      expectOptimal(e, x, project(e, x, { warmStart }), { rival: project(e, x).coefficients });
    });
  });

  test('at the iteration limit the answer is in the cone, and more iterations never make it worse', () => {
    forProblems(60, 25, ({ e, x }) => {
      let nearest = norm(x);
      for (const maxIterations of [0, 1, 2, 3, 5, 8, 13, 21]) {
        const result = project(e, x, { maxIterations });
        expectTruthful(e, x, result);
        if (result.status === 'optimal') expectOptimal(e, x, result);
        else expect([result.status, result.stats.iterations]).toEqual(['iteration-limit', maxIterations]);
        expect(result.distance).toBeLessThanOrEqual(nearest + 1e-12 * scaleOf(e, x, result.coefficients));
        nearest = result.distance;
      }
    });
  });
});

test('a problem built backwards gives back its answer, as far as its condition allows', () => {
  forAll(200, 30, (n, random) => {
    const condition = 10 ** random.integer(0, 12);
    const { e, x, planted: rival } = planted(random, n + 1, n + 1, condition);
    const result = project(e, x);
    expectOptimal(e, x, result, { rival });
    if (condition <= 1e4) expectClose(result.coefficients, rival, 1e-13 * condition ** 2);
  });
});

test('a tiny slope does not hide a large gain', () => {
  for (const tilt of [1e-6, 1e-10, 1e-13]) {
    const result = project(
      transpose([
        [1, 0],
        [-1, tilt],
      ]),
      [1, 1],
    );
    expect(result.status).toBe('optimal');
    expect(result.distance).toBeLessThan(1e-2);
  }
});

test('the finisher is used where swaps wander, and only there', () => {
  const [easy, hard] = [normal, HARD['condition 1e12']].map((kind) => kind(80, new Random(1)));
  expect([easy, hard].map(({ e, x }) => project(e, x).stats.usedFinisher)).toEqual([false, true]);
});

test('the large face of a positive cone is reached in blocks, and can be cut short at any of them', () => {
  for (const n of [100, 240]) {
    const { e, x } = KINDS['positive, large face'](n, new Random(n));
    const result = project(e, x);
    expectOptimal(e, x, result);
    expect(result.stats.iterations).toBeLessThan(result.face.length / 2);
    for (let maxIterations = 0; maxIterations < result.stats.iterations; maxIterations++) {
      const cut = project(e, x, { maxIterations });
      expect([cut.status, cut.stats.iterations]).toEqual(['iteration-limit', maxIterations]);
      expectTruthful(e, x, cut);
    }
  }
});

test('points on faces and edges finish promptly', () => {
  forAll(100, 40, (n, random) => {
    const e = random.matrix(n, n);
    const share = random.pick([0.05, 0.5, 0.95]);
    const x = apply(
      e,
      list(n, () => Number(random.uniform() < share)),
    );
    const result = project(e, x);
    expectOptimal(e, x, result);
    expectClose(result.point, x, 1e-11);
    expect(result.stats.iterations).toBeLessThan(20 + n);
  });
});

test.each([
  [1e-280, 1e-280],
  [1e280, 1e280],
  [1e-280, 1],
  [1, 1e280],
  [1e140, 1e-140],
])('generators in units of %d and a point in units of %d give the scaled answer', (unitOfE, unitOfX) => {
  const { e, x } = normal(12, new Random(2));
  const [plain, scaled] = [
    project(e, x),
    project(
      e.map((row) => times(unitOfE, row)),
      times(unitOfX, x),
    ),
  ];
  expect([scaled.status, scaled.face]).toEqual(['optimal', plain.face]);
  expectClose(times(1 / unitOfX, scaled.point), plain.point);
  expectClose(times(unitOfE / unitOfX, scaled.coefficients), plain.coefficients);
  expectClose([scaled.distance / unitOfX], [plain.distance]);
});

test('the ends of the range of doubles work, and coefficients beyond them are not called optimal', () => {
  for (const unit of [Number.MIN_VALUE, Number.MAX_VALUE]) {
    const result = project([[unit], [unit]], [unit, unit]);
    expect(result.status).toBe('optimal');
    expectClose(result.coefficients, [1], 1e-15);
  }
  for (const unit of [1e-280, 1e280]) {
    const result = project([[unit]], [1 / unit]);
    expect([result.status, Number.isFinite(result.coefficients[0])]).toEqual(['inaccurate', true]);
  }
});

test('a tolerance that cannot be met gives the best answer, called inaccurate', () => {
  const { e, x } = normal(30, new Random(5));
  const result = project(e, x, { tolerance: 1e-30 });
  expect(result.status).toBe('inaccurate');
  expect(faultOf({ e, x, coefficients: result.coefficients })).toBeUndefined();
});

test.each([
  [0, 0],
  [0, 3],
  [3, 0],
  [3, 3],
])('a %i × %i matrix of zeros has only its apex', (rows, columns) => {
  const result = project(
    { data: new Float64Array(rows * columns), rows, columns },
    list(rows, () => 2),
  );
  expect(result).toMatchObject({ status: 'optimal', error: 0, face: new Int32Array(0), distance: Math.sqrt(4 * rows) });
  expect([result.point, result.coefficients]).toEqual([new Float64Array(rows), new Float64Array(columns)]);
});

test('x = 0 is its own projection by every method', () => {
  const e = new Random(6).matrix(4, 4);
  for (const method of ['auto', 'heuristic', 'exhaustive'] as const) {
    expect(project(e, [0, 0, 0, 0], { method })).toMatchObject({
      status: 'optimal',
      coefficients: new Float64Array(4),
    });
  }
});

describe('nnls', () => {
  test('minimises the weighted residual, zero weights included', () => {
    forAll(200, 12, (n, random) => {
      const m = random.integer(1, 2 * n);
      const [a, b, free] = [random.matrix(m, n), random.vector(m), random.subset(n, 0.2)];
      const weights = list(m, () => random.pick([0, 1, 1e6 * random.uniform()]));
      const e = matrix(m, n, (i, j) => Math.sqrt(weights[i]) * a[i][j]);
      const x = b.map((value, i) => Math.sqrt(weights[i]) * value);
      const result = nnls(a, b, { weights, free });
      expect(result.status).toBe('optimal');
      expect(faultOf({ e, x, coefficients: result.x, free })).toBeUndefined();
      const [residual, scale] = [add(apply(e, result.x), x, -1), scaleOf(e, x, result.x)];
      expectClose([result.residualNorm], [norm(residual)], 1e-12, scale);
      expectClose(result.gradient, apply(transpose(e), residual), 1e-12, scale * norm(e.flat()));
    });
  });

  test('a row of weight zero may hold any finite junk', () => {
    expectClose(nnls([[1e-200], [1e300]], [2e-200, -1e300], { weights: [1, 0] }).x, [2], 1e-15);
  });
});

test('no result with a number that is not finite is called optimal', () => {
  const huge = [Number.MAX_VALUE, Number.MAX_VALUE];
  expect(project([[-1], [-1]], huge)).toMatchObject({ distance: Infinity, status: 'inaccurate' });
  const { polarCoefficients, status } = project([[-1e200]], [1e200]);
  expect([polarCoefficients[0], status]).toEqual([Number.MAX_VALUE, 'optimal']);
});
