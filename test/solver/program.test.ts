import { Polyhedron, QuadraticProgram, solveLsq, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, apply, dot, gap, list, matrix, multiply, transpose } from '../support/dense.js';
import { expectClose, expectTrials, forAll } from '../support/expect.js';
import { certificateFault, identity, programFault } from '../support/judges/program.js';
import { Random } from '../support/problems.js';
import { tripletsOf } from '../support/sparse.js';
import { definite, fewRowsTrial, programTrial, unevenProgramTrial, randomLimits } from '../support/trials/program.js';

test('degenerate programs are solved, and empty ones certified', () => {
  expectTrials(programTrial, 1500, 6);
  expectTrials(programTrial, 200, 40);
});

test('programs with a diagonal P and few rows have their true status', () => expectTrials(fewRowsTrial, 200, 10));

test('programs whose parts differ in size have their true status', () => expectTrials(unevenProgramTrial, 400, 8));

test('the objective and the distance are those of the point, which the polyhedron contains', () => {
  forAll(300, 8, (n, random) => {
    const [[, limits], p, q] = [randomLimits(n, random), definite(n, 100, random), random.vector(n)];
    const { x, objective } = solveQp(p, q, limits);
    expectClose([objective], [dot(x, apply(p, x)) / 2 + dot(q, x)], 1e-12);
    const polyhedron = new Polyhedron(limits);
    const { point, distance } = polyhedron.project(q);
    expectClose([distance], [gap(point, q)], 1e-12);
    expect(polyhedron.contains(point)).toBe(true);
    if (distance > 1e-6) expect(polyhedron.contains(q)).toBe(false);
  });
});

test('a huge entry of q sets no scale for the rest', () => {
  for (const huge of [1e20, 1e100]) {
    const expected = [1, 0.5, 0.5];
    const limits = {
      matrix: [
        [0, 1, 1],
        [1, 0, 0],
      ],
      atMost: 1,
    };
    expectClose(new Polyhedron(limits).project([huge, 2, 2]).point, expected);
    expectClose(
      solveQp(
        [
          [2, 1, 1],
          [1, 2, 0],
          [1, 0, 2],
        ],
        [-huge, -9, -9],
        { matrix: [[0, 1, 1]], atMost: 1, upper: 1 },
      ).x,
      expected,
    );
    expect(new Polyhedron({ ...limits, lower: [-Infinity, 0.6, 0.6] }).project([huge, 2, 2]).status).toBe('infeasible');
  }
});

test('rows that are parallel but for rounding clash, though the metric pulls them apart', () => {
  forAll(400, 1, (_, random) => {
    const [normal, factor] = [random.vector(2), 1 + random.uniform()];
    const p = normal.map((a, i) => normal.map((b, j) => a * b + (i === j ? 1e-6 : 0)));
    const limits = {
      matrix: [normal, normal.map((a) => a * factor)],
      atLeast: [1, -Infinity],
      atMost: [Infinity, 0.999 * factor],
    };
    expect(certificateFault(limits, solveQp(p, random.vector(2), limits))).toBeUndefined();
  });
});

test('a limit of 1e20 holds where it is meant', () => {
  expect([...new Polyhedron({ matrix: [[1, 0]], atMost: 1e20, lower: -1e30 }).project([3e20, -1e31]).point]).toEqual([
    1e20, -1e30,
  ]);
});

test('a zero row may miss its limit by rounding, but by no more', () => {
  const limits = (atMost) => ({ matrix: [[0, 0]], atMost });
  expect(solveQp(identity(2), [1, 1], limits(-3e-17)).status).toBe('optimal');
  expect(certificateFault(limits(-1e-9), solveQp(identity(2), [1, 1], limits(-1e-9)))).toBeUndefined();
});

test('P may be asymmetric by the rounding of float32, and singular', () => {
  forAll(50, 20, (n, random) => {
    const [p, q] = [definite(n + 1, 100, random), random.vector(n + 1)];
    const rough = p.map((row, i) => row.map((value, j) => (i < j ? Math.fround(value) : value)));
    expectClose(solveQp(rough, q, { lower: 0 }).x, solveQp(p, q, { lower: 0 }).x, 1e-4);
    const a = random.matrix(n, n + 1);
    expect(() => solveQp(multiply(transpose(a), a), q)).toThrow(/singular/);
    const rounded = multiply(transpose(a), a).map((row) => row.map(Math.fround));
    const box = { lower: -1, upper: 1 };
    const result = solveQp(rounded, q, box);
    expect(programFault(rounded, q, box, result.x, result)).toBeUndefined();
  });
});

test('a QuadraticProgram replaces limits for one call, and a warm start changes nothing but the work', () => {
  const random = new Random(1);
  const [p, matrix] = [definite(20, 1e3, random), random.matrix(30, 20)];
  const program = new QuadraticProgram(p, { matrix, atMost: 1 });
  let q = random.vector(20);
  let last = program.solve(q);
  expect(program.solve(q, { warmStart: last }).stats.iterations).toBe(0);
  for (let step = 0; step < 200; step++) {
    q = add(q, random.vector(20), 0.05);
    const limits = random.pick([
      {},
      {},
      { atLeast: -0.5 },
      { atMost: Infinity, upper: 0.1 },
      { atLeast: list(30, (i) => (i < 5 ? 1 : -Infinity)) },
    ]);
    last = program.solve(q, { ...limits, warmStart: last });
    expect(programFault(p, q, { matrix, atMost: 1, ...limits }, last.x, last)).toBeUndefined();
  }
});

test('it stops at the iteration limit, within the bounds', () => {
  const random = new Random(2);
  const limits = { matrix: random.matrix(40, 20), atMost: 0.1, lower: -0.2 };
  const { point, status, stats } = new Polyhedron(limits).project(random.vector(20), { maxIterations: 1 });
  expect([status, stats.iterations, Math.min(...point) >= -0.2]).toEqual(['iteration-limit', 1, true]);
});

test('bounds alone fit a point of any length, and no constraints fit anything', () => {
  const box = new Polyhedron({ lower: 0, upper: 1 });
  expect([[...box.project([2, -1]).point], [...box.project([0.5]).point]]).toEqual([[1, 0], [0.5]]);
  expectClose(solveQp([[2]], [4]).x, [-2]);
  expect([new Polyhedron({}).project([3]).distance, solveQp([], []).status]).toEqual([0, 'optimal']);
});

test('matrices that are written out but mostly zeros give the answers of their triplets, and name a bad entry', () => {
  const [n, random] = [120, new Random(8)];
  const p = matrix(n, n, (i, j) => (i === j ? 3 : -Number(Math.abs(i - j) === 1)));
  const rows = matrix(n, n, (i) => (i === 0 || random.chance(0.03) ? random.uniform() : 0));
  const q = random.vector(n);
  const limitsOf = (given) => ({ matrix: given, atMost: 0.1, lower: 0 });
  expect(solveQp(p, q, limitsOf(rows)).x).toEqual(solveQp(tripletsOf(p), q, limitsOf(tripletsOf(rows))).x);
  expect(solveLsq(p, q, limitsOf(rows)).x).toEqual(solveLsq(tripletsOf(p), q, limitsOf(tripletsOf(rows))).x);
  expect(() => solveQp(p, q, limitsOf(rows.with(7, rows[7].with(9, NaN))))).toThrow('matrix[7][9]');
});

test.each([17, 48, 100])('a box with %d dense rows takes a few steps of Newton', (count) => {
  const [n, random] = [2000, new Random(count)];
  const limits = {
    matrix: matrix(count, n, () => 0.5 + random.uniform()),
    atLeast: 100,
    atMost: 100,
    lower: 0,
    upper: 1,
  };
  const { status, stats } = new Polyhedron(limits).project(list(n, () => random.uniform()));
  expect([status, stats.iterations < 9]).toEqual(['optimal', true]);
});
