// What a loop asks of the calls: warm starts, limits for one call, and derivatives.

import {
  Cone,
  LeastSquares,
  nnls,
  nnlsMany,
  Polyhedron,
  project,
  QuadraticProgram,
  solveLcp,
  solveQp,
} from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import * as reference from 'simplicial-cone/reference';
import { describe, expect, test } from 'vitest';
import { withCore } from '../../src/core/bridge.js';
import { add, apply, dot, flat, gap, list, matrix, multiply, norm, transpose } from '../support/dense.js';
import { expectClose, forAll } from '../support/expect.js';
import { Random } from '../support/problems.js';
import { blur, differences, extended, forEntries, laplacian, scattered, times, transposed } from '../support/sparse.js';

const asJson = (result) => JSON.parse(JSON.stringify(result));
const copies = (result) => [result, structuredClone(result), asJson(result)];
const keptBytes = () => withCore((core) => core.call.mark());

/** Compares a derivative with finite differences, unless a kink lies between them. Says whether it did. */
function matches(derivative, f, at, direction, step = 1e-7): boolean {
  const [behind, here, ahead] = [-step, 0, step].map((length) => f(add(at, direction, length)));
  const [left, right] = [add(here, behind, -1), add(ahead, here, -1)].map((side) => side.map((value) => value / step));
  if (gap(left, right) > 1e-5 * (1 + norm(right))) return false;
  expectClose(derivative, right, 3e-5);
  return true;
}

/** Runs a comparison on many problems, of which few may lie at a kink. */
function expectMostlySmooth(runs: number, largest: number, compare: (n: number, random: Random) => boolean): void {
  let smooth = 0;
  forAll(runs, largest, (n, random) => void (smooth += Number(compare(n, random))));
  expect(smooth).toBeGreaterThan(0.9 * runs);
}

/** Each of the first `count` columns appears twice. */
function withRepeats(a, count: number) {
  return extended(a, 0, count, (put) => forEntries(a, (i, j, value) => j < count && put(i, a.columns + j, 2 * value)));
}

function randomLimits(n: number, random: Random) {
  return {
    ...(random.chance(0.5) && { lower: list(n, () => random.pick([0, 0, -0.2, -Infinity])) }),
    ...(random.chance(0.5) && { upper: random.pick([0.4, list(n, () => 0.3 + random.uniform())]) }),
    ...(random.chance(0.5) && { sum: 0.25 * n * random.uniform() }),
  };
}

describe('a warm start', () => {
  const random = new Random(1);
  // The columns are correlated, so that a cold start does not guess the face at once.
  const [a, b, q] = [random.conditioned(40, 30, 30), random.vector(40), random.vector(30)];
  const [m, box, bs] = [multiply(transpose(a), a), { matrix: a, atMost: 0.1 }, random.matrix(9, 40)];

  test.each<[string, (options) => { stats; status }]>([
    ['project', (options) => project(a, b, options)],
    ['the heuristic', (options) => project(a, b, { method: 'heuristic', ...options })],
    ['the reference', (options) => reference.project(a, b, options)],
    ['a polar', (options) => new Cone(a, { free: [3] }).polar().project(b, options)],
    ['inequalities', (options) => Cone.fromInequalities(a).project(q, options)],
    ['nnls', (options) => nnls(a, b, { lower: -1, upper: 3, ...options })],
    ['nnls by the heuristic', (options) => nnls(a, b, { method: 'heuristic', ...options })],
    ['LeastSquares', (options) => new LeastSquares(a).solve(b, { sum: 1, ...options })],
    ['solveLcp', (options) => solveLcp(m, q, options)],
    ['Polyhedron', (options) => new Polyhedron(box).project(q, options)],
    ['solveQp', (options) => solveQp(m, q, box, options)],
    ['QuadraticProgram', (options) => new QuadraticProgram(m, box).solve(q, { atMost: 0.05, ...options })],
  ])('of %s is its own result, a copy of that, or null', (_, solve) => {
    const cold = solve({ warmStart: null });
    expect(cold.stats.changes).toBeGreaterThan(0);
    for (const warmStart of copies(cold))
      expect(solve({ warmStart })).toMatchObject({ status: 'optimal', stats: { changes: 0 } });
  });

  test.each<[string, (options) => unknown]>([
    ['projectMany', (options) => new Cone(a).projectMany(bs, options)],
    ['projectMany on a dual', (options) => new Cone(a).dual().projectMany(bs, options)],
    ['nnlsMany', (options) => nnlsMany(a, bs, { upper: 3, ...options })],
    ['solveMany', (options) => new LeastSquares(a).solveMany(bs, { sum: 1, ...options })],
    ['projectMany on workers', (options) => parallel.projectMany(a, bs, { workers: 2, ...options })],
    ['nnlsMany on workers', (options) => parallel.nnlsMany(a, bs, { workers: 2, upper: 3, ...options })],
  ])('of %s starts each point from its own answer', async (_, solve) => {
    const cold = await solve({ warmStart: null });
    expect((await solve({ maxIterations: 0 })).statuses).toContain('iteration-limit');
    for (const warmStart of copies(cold)) {
      const warm = await solve({ warmStart, maxIterations: 0 });
      expect(warm.statuses).toEqual(cold.statuses);
      expectClose(warm.x ?? warm.points, cold.x ?? cold.points);
    }
  });

  test('of a batch may be the result for one point', () => {
    const { statuses } = nnlsMany(a, [b, b], { warmStart: nnls(a, b), maxIterations: 0 });
    expect(statuses).toEqual(['optimal', 'optimal']);
  });
});

describe('limits for one call', () => {
  test('give what nnls gives, whatever came before', () => {
    forAll(50, 6, (n, random) => {
      const a = random.matrix(3 * n + 2, n);
      const options = { ...randomLimits(n, random), free: random.subset(n, 0.1), ridge: random.pick([0, 0, 0.1]) };
      const prepared = new LeastSquares(a, options);
      for (let call = 0; call < 6; call++) {
        const limits = random.chance(0.3) ? {} : randomLimits(n, random);
        // Enough points for the triangular factor and for the table of faces.
        const bs = random.matrix(random.pick([1, 8 << n]), a.length);
        const { x } = nnls(a, bs[0], { ...options, ...limits });
        expectClose(prepared.solve(bs[0], limits).x, x);
        expectClose(prepared.solveMany(bs, limits).x, nnlsMany(a, bs, { ...options, ...limits }).x);
      }
    });
  });

  test('serve a sparse matrix, also where a method makes it dense', () => {
    const random = new Random(2);
    const [a, b] = [scattered(200, 80, 6, random), random.vector(200)];
    const prepared = new LeastSquares(a, { upper: 0.1 });
    for (const limits of [{ sum: 2 }, { upper: Infinity, method: 'heuristic' }, { lower: -0.1 }, {}])
      expectClose(prepared.solve(b, limits).x, nnls(a, b, { upper: 0.1, ...limits }).x);
  });
});

test('null is a hole in every form of right-hand side, and one weight serves for all rows', async () => {
  const [a, b] = [matrix(3, 1, () => 1), Object.freeze([null, 2, 4])];
  const options = { missing: 'skip', weights: 4 };
  expect(nnls(a, b, options)).toEqual(nnls(a, [NaN, 2, 4], { missing: 'skip', weights: [4, 4, 4] }));
  expect([...new LeastSquares(a, options).solve(b).missing]).toEqual([0]);
  for (const bs of [[b], { rows: 1, columns: 3, data: b }, { rows: 1, columns: 3, get: (_, j) => b[j] }]) {
    for (const { x, residualNorms } of [nnlsMany(a, bs, options), await parallel.nnlsMany(a, bs, options)])
      expectClose([...x, ...residualNorms], [3, Math.sqrt(8)]);
  }
});

describe('the derivative of least squares', () => {
  /** Where x is not unique, only its image has a derivative. */
  function compare(prepared, b, limits, random, image = (x) => x): boolean {
    const at = prepared.solve(b, limits);
    const [db, dx] = [random.vector(b.length), random.vector(at.x.length)];
    const change = prepared.derivative(random.pick(copies(at)), db);
    expectClose([dot(prepared.pullback(at, dx), db)], [dot(change, dx)], 1e-8, 1 + norm(change) * norm(dx));
    return matches(image(change), (v) => image(prepared.solve(v, limits).x), b, db);
  }

  const randomTerms = (rows: number, random: Random) => ({
    ...(random.chance(0.5) && { weights: list(rows, (i) => (i % 7 === 6 ? 0 : 0.1 + 10 * random.uniform())) }),
    ...(random.chance(0.5) && { ridge: 0.1 }),
    missing: 'skip',
  });
  const withHoles = (b: number[], random: Random) =>
    b.map((value, i) => (i % 5 === 1 && random.chance(0.5) ? NaN : value));

  test('matches finite differences under any options', () => {
    expectMostlySmooth(400, 10, (n, random) => {
      const rows = 2 * n + 4;
      const units = list(n, () => 2 ** random.integer(-3, 3));
      const a = random.matrix(rows, n).map((row) => row.map((value, j) => value * units[j]));
      const [fixed, limits] = [randomLimits(n, random), randomLimits(n, random)];
      const lasso = fixed.lower || limits.lower ? 0 : 0.05;
      const prepared = new LeastSquares(a, { ...randomTerms(rows, random), ...fixed, lasso });
      return compare(prepared, withHoles(random.vector(rows), random), limits, random);
    });
  });

  test('moves the fit rightly where columns depend on each other', () => {
    expectMostlySmooth(200, 6, (n, random) => {
      const a = multiply(random.matrix(n + 3, n), random.matrix(n, 2 * n));
      const prepared = new LeastSquares(a, { free: random.subset(2 * n, 0.4) });
      return compare(prepared, random.vector(n + 3), randomLimits(2 * n, random), random, (x) => apply(a, x));
    });
  });

  test('matches them on sparse matrices', () => {
    expectMostlySmooth(15, 200, (size, random) => {
      const n = 400 + size;
      const a = random.pick([() => scattered(2 * n, n, 8, random), () => blur(n, 2)])();
      const b = random.vector(a.rows);
      const prepared = new LeastSquares(a, { ...randomTerms(a.rows, random), lower: -0.5 });
      const holes = a.rows > n ? withHoles(b, random) : b;
      const fit = a.rows > n ? (x) => x : (x) => times(a, x).filter((_, i) => i % 7 !== 6);
      return compare(prepared, holes, random.pick([{}, { upper: 1 }, { sum: 1 }]), random, fit);
    });
  });

  test('matches them on sparse dependent columns', () => {
    expectMostlySmooth(12, 100, (size, random) => {
      const a = withRepeats(scattered(600, 300 + size, 6, random), 50);
      const prepared = new LeastSquares(a, { free: random.subset(a.columns, 0.7) });
      return compare(prepared, random.vector(600), random.pick([{}, { sum: 1 }]), random, (x) => times(a, x));
    });
  });

  test('matches them on a wide matrix with a ridge, and on a sparse one whose factor would fill in', () => {
    const random = new Random(3);
    expect(compare(new LeastSquares(random.matrix(20, 900), { ridge: 1 }), random.vector(20), {}, random)).toBe(true);
    const prepared = new LeastSquares(scattered(40_000, 20_000, 10, random));
    expect(compare(prepared, random.vector(40_000), {}, random)).toBe(true);
  });

  test('does not read db in the holes, and gives them no gradient', () => {
    const prepared = new LeastSquares([[1], [1], [1]], { missing: 'skip' });
    const at = prepared.solve([1, null, 2]);
    expectClose(prepared.derivative(at, [1, null, 3]), [2]);
    expectClose(prepared.pullback(at, [1]), [0.5, 0, 0.5]);
  });

  test('does not depend on the units', () => {
    const random = new Random(4);
    const [a, b, db] = [random.matrix(9, 5), random.vector(9), random.vector(9)];
    const usual = new LeastSquares(a).derivative(nnls(a, b), db);
    for (const unit of [1e-150, 1e150]) {
      const [scaled, inUnits] = [
        { ...flat(a), data: flat(a).data.map((value) => value * unit) },
        db.map((v) => v / unit),
      ];
      const change = new LeastSquares(scaled).derivative(nnls(scaled, b), inUnits);
      expectClose(
        change.map((value) => value * unit * unit),
        usual,
      );
    }
  });
});

test('the derivative of a cone matches finite differences on sparse dependent generators', () => {
  expectMostlySmooth(12, 8, (size, random) => {
    const e = random.pick([
      () => transposed(differences(20 + size)),
      () => withRepeats(scattered(500, 400, 5, random), 90),
    ])();
    const generated = new Cone(e, { free: random.subset(e.columns, 0.1) });
    const cone = random.pick([generated, generated.dual(), generated.polar()]);
    const [x, direction] = [random.vector(e.rows), random.vector(e.rows)];
    const change = cone.derivative(random.pick(copies(cone.project(x))), direction);
    return matches(change, (v) => cone.project(v).point, x, direction);
  });
});

describe('the derivative of a program', () => {
  /** A set around the origin, with a repeated row, a sum of rows and some equations. */
  function randomSet(n: number, random: Random) {
    const rows = random.matrix(n + 1, n);
    const a = [...rows, rows[0], add(rows[0], rows[1])];
    const atMost = a.map(() => random.pick([0, 0.3, Infinity]));
    return { matrix: a, atMost, atLeast: a.map(() => random.pick([0, -0.3, -Infinity])), lower: -1, upper: 0.7 };
  }

  function compare(program, q, limits, random): boolean {
    const dq = random.vector(q.length);
    const change = program.derivative(random.pick(copies(program.solve(q, limits))), dq);
    return matches(change, (v) => program.solve(v, limits).x, q, dq, 1e-6);
  }

  function compareOnSet(set, x, random): boolean {
    const direction = random.vector(x.length);
    const change = set.derivative(random.pick(copies(set.project(x))), direction);
    return matches(change, (v) => set.project(v).point, x, direction, 1e-6);
  }

  test('matches finite differences on a polyhedron', () => {
    expectMostlySmooth(300, 10, (n, random) =>
      compareOnSet(new Polyhedron(randomSet(n, random)), random.vector(n), random),
    );
  });

  test('matches them for P of any rank, and under the limits of one call', () => {
    expectMostlySmooth(400, 10, (n, random) => {
      const root = random.matrix(random.integer(1, n + 2), n);
      const program = new QuadraticProgram(multiply(transpose(root), root), randomSet(n, random));
      const { atLeast, atMost } = randomSet(n, random);
      return compare(program, random.vector(n), random.pick([{}, { atLeast, atMost }, { upper: 0.1 }]), random);
    });
  });

  test('matches them on sparse matrices with dependent rows', () => {
    const random = new Random(5);
    const rising = { matrix: differences(30), atLeast: 0, lower: -2, upper: 2 };
    const x = list(900, (k) => k / 300 - 1.5 + random.uniform());
    expect(compareOnSet(new Polyhedron(rising), x, random)).toBe(true);
    expect(
      compare(
        new QuadraticProgram(laplacian(30), rising),
        x.map((value) => -0.1 * value),
        {},
        random,
      ),
    ).toBe(true);
  });

  test('keeps an equation that needs no multiplier', () => {
    const program = new QuadraticProgram(
      matrix(2, 2, (i, j) => Number(i === j)),
      { matrix: [[1, 1]] },
    );
    expectClose(program.derivative(program.solve([0, 0]), [1, 0]), [-1, 0]);
    for (const at of copies(program.solve([0, 0], { atLeast: 0, atMost: 0 })))
      expectClose(program.derivative(at, [1, 0]), [-0.5, 0.5]);
    const line = new Polyhedron({
      matrix: [
        [1, 1],
        [-1, -1],
      ],
      atMost: 0,
    });
    expectClose(line.derivative(line.project([1, -1]), [1, 0]), [0.5, -0.5]);
  });

  test('leaves x still along directions in which it is not determined', () => {
    const program = new QuadraticProgram(matrix(2, 2, () => 1));
    expectClose(program.derivative(program.solve([1, 1]), [1, 0]), [-0.25, -0.25]);
  });

  test('is zero where every entry is on a bound', () => {
    const box = new Polyhedron({ lower: 0, upper: 1 });
    expect([...box.derivative(box.project([2, -1]), [1, 1])]).toEqual([0, 0]);
  });
});

test('a derivative follows the contents of a result, not its identity', () => {
  const random = new Random(6);
  const [a, direction] = [random.matrix(12, 12), random.vector(12)];
  const cone = new Cone(a);
  const [at, other] = [cone.project(random.vector(12)), cone.project(random.vector(12))];
  const expected = new Cone(a).derivative(other, direction);
  expect(gap(cone.derivative(at, direction), expected)).toBeGreaterThan(0.1);
  expectClose(cone.derivative(Object.assign(at, other), direction), expected);
});

test('memory stays bounded while results and limits alternate', () => {
  const random = new Random(7);
  const [a, bs] = [random.matrix(30, 20), random.matrix(2, 30)];
  bs[1][4] = NaN;
  const prepared = new LeastSquares(a, { missing: 'skip' });
  const set = new Polyhedron({ matrix: transpose(a), atMost: 0.1 });
  const turns = [
    (k) => prepared.solveMany(bs, { upper: 1 + k }),
    (k) => prepared.derivative(prepared.solve(bs[k % 2], { upper: 1 + k, sum: 1 }), bs[0]),
    (k) => set.derivative(set.project(bs[0].map((value) => value * (-1) ** k)), bs[0]),
  ];
  for (const turn of turns) {
    const sizes = list(100, (k) => (turn(k), keptBytes()));
    expect(sizes.slice(-2)).toEqual(sizes.slice(10, 12));
  }
});
