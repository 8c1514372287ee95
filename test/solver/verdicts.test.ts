// A status and its answer do not depend on the units, on the start or on earlier calls.

import { LeastSquares, nnls, nnlsMany, Polyhedron, project, solveLcp, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, flat, list, norm } from '../support/dense.js';
import { expectClose, forAll, forProblems } from '../support/expect.js';
import { denseFit, fitLapse, sparseFit } from '../support/judges/fit.js';
import { plainOf } from '../support/judges/least-squares.js';
import { certificateFault, identity, programFault, programLapse } from '../support/judges/program.js';
import { sparseFault } from '../support/judges/sparse.js';
import { LARGE_KINDS } from '../support/large.js';
import { Random } from '../support/problems.js';
import { inUnits, withClash, withColumnScales, withSpecks } from '../support/programs/variants.js';
import { wholeProgram } from '../support/programs/whole.js';
import { denseOf, diagonal, times, triplets } from '../support/sparse.js';

const rows = (...lines) => lines;
const negated = (x) => x.map((value) => -value);

test.each([1, 1e-8, 1e-14, 1e-100, 0])('a set is empty whatever P is: %d times the identity', (size) => {
  const limits = { matrix: [[1, 1]], atLeast: 3, lower: 0, upper: 1 };
  for (const q of rows([1, 1], [-1, 2], [0, 0]))
    expect(certificateFault(limits, solveQp(rows([size, 0], [0, size]), q, limits))).toBeUndefined();
});

test('specks in place of zeros leave a program optimal', () =>
  forAll(100, 8, (n, random) => {
    const { p, q, limits } = withSpecks(wholeProgram(n, random), random);
    const result = solveQp(p, q, limits);
    expect(programFault(p, q, limits, result.x, result)).toBeUndefined();
  }));

test('random empty sets are empty under a tiny P', () =>
  forAll(60, 8, (n, random) => {
    const { limits, q } = withClash(wholeProgram(n, random), random);
    const p = denseOf(diagonal(q.map(() => 1e-14)));
    expect(certificateFault(limits, solveQp(p, random.vector(q.length), limits))).toBeUndefined();
  }));

test.each([
  [1e200, 1],
  [-1e200, 2],
])('where q / P overflows, q = %d still takes x to its bound', (q, bound) => {
  const { x, status, boundMultipliers, objective } = solveQp([[1e-280]], [q], { lower: 1, upper: 2 });
  expect([status, x[0], boundMultipliers[0], objective]).toEqual(['optimal', bound, q, q * bound]);
});

test.each([1e8, 1e17, 1e30, 1e300])('a warm start of %d on dependent sparse columns keeps the residual', (size) => {
  // Each pair of opposite columns fits the mean of two rows, and leaves 1 in each.
  const pairs = 500;
  const a = triplets(2 * pairs, 2 * pairs, (put) =>
    list(2 * pairs, (j) => list(2, (k) => put(j - (j % 2) + k, j, j % 2 ? -1 : 1))),
  );
  const b = list(2 * pairs, (i) => Math.sin(i >> 1) + (i % 2 ? -1 : 1));
  const { x, status, residualNorm } = new LeastSquares(a).solve(b, { warmStart: { x: b.map(() => size) } });
  expect([status, sparseFault(a, b, x)]).toEqual(['optimal', undefined]);
  expectClose([residualNorm, norm(add(times(a, x), b, -1))], [Math.sqrt(2 * pairs), Math.sqrt(2 * pairs)], 1e-13);
});

test.each([1, 100])(
  'a limit of 1e-14 where 0 is meant gives one status from every point, at a scale of %d',
  (lower) => {
    const limits = { matrix: rows([1, -1], [1, -1]), atLeast: [1e-14, -Infinity], atMost: [Infinity, 0], lower };
    const polyhedron = new Polyhedron(limits);
    for (const x of rows([0, 0], [0, 1e6], [5, -3], [-3, 500], [1e3, 1e3], [1e6, 0])) {
      const { point, status } = polyhedron.project(x);
      const nearest = Math.max(lower, (x[0] + x[1]) / 2);
      expect(status).toBe('optimal');
      expectClose(point, [nearest, nearest], 1e-13);
    }
  },
);

test('beside terms of 0.01, a limit of 1e-14 is more than rounding', () => {
  const limits = { matrix: rows([1, -1], [1, -1]), atLeast: [1e-14, -Infinity], atMost: [Infinity, 0], lower: 0.01 };
  expect(certificateFault(limits, new Polyhedron(limits).project([0, 0]))).toBeUndefined();
});

test.each([2 ** 45, 2 ** -45])('sets in units of %d have their projection or their certificate', (unit) =>
  forAll(40, 8, (n, random) => {
    const whole = wholeProgram(n, random);
    const units = (program) => ({
      ofColumns: program.q.map(() => 1 / unit),
      ofRows: program.limits.atLeast.map(() => unit),
    });
    const [full, empty] = [whole, withClash(whole, random)].map((program) => inUnits(program, units(program)).limits);
    const x = random.vector(whole.q.length).map((value) => value * random.pick([1, unit]));
    const result = new Polyhedron(full).project(x);
    expect(programFault(identity(x.length), negated(x), full, result.point, result)).toBeUndefined();
    expect(certificateFault(empty, new Polyhedron(empty).project(x))).toBeUndefined();
  }),
);

test('an empty set of whole numbers stays empty with columns of different scales', () =>
  forAll(60, 8, (n, random) => {
    const { limits, q } = withColumnScales(withClash(wholeProgram(n, random), random), random);
    expect(certificateFault(limits, new Polyhedron(limits).project(random.vector(q.length)))).toBeUndefined();
  }));

test('a dense result that is cut short is no worse than x = 0', () =>
  forProblems(100, 20, ({ e, x: b }, random) => {
    const result = nnls(e, b, { maxIterations: random.integer(0, 3) });
    expect(fitLapse(denseFit(plainOf(e, b, {})), [...result.x], result)).toBeUndefined();
    expect(result.residualNorm).toBeLessThanOrEqual(norm(b) * (1 + 1e-12));
  }));

test.each(Object.keys(LARGE_KINDS))('%s, cut short, is no worse than the feasible point nearest zero', (kind) => {
  const { a, b, options } = LARGE_KINDS[kind](400, new Random(1));
  const fit = sparseFit(a, b, options);
  for (const maxIterations of [0, 1, 2, 5]) {
    const result = nnls(a, b, { ...options, maxIterations });
    expect(fitLapse(fit, [...result.x], result)).toBeUndefined();
  }
});

test('a program that is cut short keeps its bounds and tells its error', () =>
  forAll(60, 10, (n, random) => {
    const { p, q, limits } = wholeProgram(n, random);
    const result = solveQp(p, q, limits, { maxIterations: random.integer(0, 2) });
    expect(programLapse(p, q, limits, result.x, result)).toBeUndefined();
  }));

test('unrelated calls change no bit of a result, finished or not', () => {
  const random = new Random(2);
  const [e, x, points] = [random.matrix(12, 9), random.vector(12), random.matrix(3, 12)];
  const { a, b, options } = LARGE_KINDS['a network flow'](300, random);
  const { p, q, limits } = wholeProgram(8, random);
  const empty = withClash(wholeProgram(8, random), random);
  const calls = [{}, { maxIterations: 0 }, { maxIterations: 1 }, { timeLimit: 0 }].flatMap((early) => [
    () => project(e, x, early),
    () => nnls(a, b, { ...options, ...early }),
    () => nnlsMany(e, points, { sum: 1, ...early }),
    () => solveLcp(rows([2, 1], [1, 2]), [-1, 1], early),
    () => solveQp(p, q, limits, early),
    () => solveQp(empty.p, empty.q, empty.limits, early),
  ]);
  const first = calls.map((call) => call());
  for (const filler of [NaN, -1e300, Infinity]) {
    const litter = { data: new Float64Array(200 * 200).fill(filler).fill(NaN, -1), rows: 200, columns: 200 };
    const again = calls.map((call) => {
      expect(() => nnls(litter, new Float64Array(200))).toThrow(RangeError);
      return call();
    });
    expect(again).toEqual(first);
  }
});

test('a matrix may have unrelated properties', () => {
  const e = rows([1, 2], [3, 4], [5, 7]);
  const expected = nnls(e, [1, 2, 3]);
  for (const extra of [{ keyword: 'f' }, { name: 'F', id: 7, note: null }]) {
    expect(nnls({ ...flat(e), ...extra }, [1, 2, 3])).toEqual(expected);
    expect(nnls(Object.assign([...e], extra), [1, 2, 3])).toEqual(expected);
  }
});

test('only solveQp advises the mean of a matrix and its transpose, which for solveLcp is another problem', () => {
  const m = rows([2, 1], [0, 2]);
  expect(() => solveLcp(m, [-1, -1])).toThrow(/^m is not symmetric(?!.*(mean|transpose))/);
  expect(() => solveQp(m, [-1, -1])).toThrow(/^p is not symmetric.*mean/);
});

test('an empty list of rows that is filled later does not change a polyhedron', () => {
  const matrix = [];
  const polyhedron = new Polyhedron({ matrix, atMost: 1, lower: 0 });
  matrix.push([1, 1]);
  expect([...polyhedron.project([3, -4]).point]).toEqual([3, 0]);
  expect([...polyhedron.project([3, 4, -5]).point]).toEqual([3, 4, 0]);
});

test.each([1e3, 1e20, 1e50])('a q of %d on an entry that a bound holds excuses no other entry', (size) => {
  const p = [
    [2, 1, 1],
    [1, 2, 0],
    [1, 0, 2],
  ];
  const { status, x } = solveQp(p, [-size, -9, -9], { matrix: [[0, 1, 1]], atMost: 1, upper: 1 });
  expect(status).toBe('optimal');
  expectClose(x, [1, 0.5, 0.5], 1e-12);
});

test('multipliers that cancel in a warm start cost no digits', () => {
  const constraints = {
    matrix: [
      [1, 1],
      [1, 1],
    ],
    atLeast: [2, -Infinity],
    atMost: [Infinity, 2],
  };
  const warmStart = { x: [1, 1], multipliers: [1e7, -1e7], boundMultipliers: [0, 0] };
  const { status, x } = solveQp(
    [
      [1, 0],
      [0, 0],
    ],
    [-2, 0],
    constraints,
    { warmStart },
  );
  expect(status).toBe('optimal');
  expectClose(x, [2, 0], 1e-13);
});

test.each([1e6, 1e9, 1e11])('a limit of %d excuses no small clash, in a bound or in a row that it shares', (far) => {
  const clash = { matrix: rows([1, -1, 0], [-2, 2, 0]), atLeast: [-3, 6 + 2 ** -10], lower: [-5, -2, far] };
  const shared = { matrix: [...clash.matrix, [2, -2, 1]], atLeast: [...clash.atLeast, far], lower: [-5, -2, 0] };
  for (const limits of [clash, shared])
    expect(certificateFault(limits, solveQp(null, [-4, 3, 0], limits))).toBeUndefined();
});

test.each([1e10, 1e12])('rows of decimals that add up only to rounding still clash in a box of %d', (far) => {
  const matrix = rows([0.9, 0.6, 0.2], [0.1, 0.7, 0.7], [1, 1.3, 0.9]);
  for (const most of [1.999, 1.9999]) {
    const limits = { matrix, atLeast: [1, 1, -Infinity], atMost: [Infinity, Infinity, most], lower: -far, upper: far };
    expect(certificateFault(limits, solveQp(null, [-2, -2, 2], limits))).toBeUndefined();
  }
});

test('a limit near the smallest double still stops the costs', () => {
  const limits = { matrix: rows([-1, -1], [1, 1e-30]), atMost: [1e-301, 1e-285], lower: 0 };
  expect(['optimal', 'inaccurate']).toContain(solveQp(null, [-1, -1], limits).status);
});

test('a set that is empty at the largest double is not taken to have a point', () => {
  const limits = { matrix: [[0.5, 0]], atLeast: 1e308, upper: [Number.MAX_VALUE, Infinity] };
  expect(['infeasible', 'inaccurate']).toContain(solveQp(null, [0, -1], limits).status);
});

test('a slight slope is a ray, even beside a far bound', () => {
  const p = rows([5, -5, -4, 0], [-5, 5, 4, 0], [-4, 4, 5, 0], [0, 0, 0, 0]);
  const matrix = rows([1, -1, 4, 0], [-2, 2, 4, 0], [-2, 2, 2, 0]);
  for (const slope of [2 ** -12, 2 ** -23])
    expect(() =>
      solveQp(p, [-4 - slope, 4, 3, 1], { matrix, atLeast: [7, 20, 14], lower: [-Infinity, 3, 2, 1e7] }),
    ).toThrow('unbounded');
});

test('stopAtError does not make an optimum of a point whose rounding hides a clash', () => {
  const limits = { matrix: rows([4, -2], [-4, 2]), atLeast: [4, -4 + 2 ** -19], lower: -1e14, upper: 1e14 };
  expect(solveQp(null, [-8.5, 4], limits, { stopAtError: 1e-9 }).status).not.toBe('optimal');
});

test('a valley is followed to its far end, though another entry has met a bound as far out', () => {
  const p = rows([1, 0, 1, 0], [0, 0, 0, 0], [1, 0, 1, 0], [0, 0, 0, 0]);
  for (const far of [1e13, 1e16]) {
    const { status, objective } = solveQp(p, [-3, 0, -1, 1], { lower: -far, upper: far });
    expect([status, objective / far]).toEqual(['optimal', expect.closeTo(-3, 6)]);
  }
});

test('a point is no optimum once a feasible one has been seen far below it', () => {
  const p = rows([2, 1, 1, -2, 0], [1, 5, 2, -1, 0], [1, 2, 1, -1, 0], [-2, -1, -1, 2, 0], [0, 0, 0, 0, 0]);
  const limits = { lower: [-1e16, -1e16, -1e16, -1e16, 1e16], upper: [1e16, 1e16, 1e16, 1e16, Infinity] };
  const { status, objective } = solveQp(p, [1, 4, -2, -1, 0], limits);
  expect(status === 'inaccurate' || Math.abs(objective / 1e16 + 11 / 3) < 1e-6).toBe(true);
});

test('coefficients whose rounding swamps the point are no optimum while the search for smaller ones is cut short', () => {
  const a = list(36, (i) => list(36, (j) => Math.exp(-((i - j) ** 2) / 32)));
  const random = new Random(1);
  const options = { lower: -Infinity, maxIterations: 2, warmStart: { x: random.vector(36) } };
  const { status, x } = nnls(a, random.vector(36), options);
  expect([status, norm(x) > 1e8]).toEqual(['iteration-limit', true]);
});

test('no start makes noise in a null direction pass for a way down', () => {
  const m = rows(
    [3, -2, 0, 1, -1, 0],
    [-2, 3, -1, 0, 0, 1],
    [0, -1, 3, 0, 0, -3],
    [1, 0, 0, 2, -2, 0],
    [-1, 0, 0, -2, 2, 0],
    [0, 1, -3, 0, 0, 3],
  );
  for (let bits = 0; bits < 64; bits++) {
    const warmStart = list(6, (j) => j).filter((j) => (bits >> j) & 1);
    expect(() => solveLcp(m, [2, -3, 1, 0, 0, -1], { warmStart })).not.toThrow();
  }
});
