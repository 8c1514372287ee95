// An optimum can be used as it is: a vertex, to the last digit, whatever large numbers stand beside it.

import { Polyhedron, QuadraticProgram, solveLsq, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, apply, dot, largest, list, matrix, total } from '../support/dense.js';
import { expectTrials, forAll } from '../support/expect.js';
import { certificateFault, identity } from '../support/judges/program.js';
import { exactDot, exactly, normalEquations, Rational, solveExactly } from '../support/judges/rational.js';
import { Random } from '../support/problems.js';
import { exactProgramTrial } from '../support/trials/exact-programs.js';

const rows = (...given) => given;

/** One row for each arc: its head less its tail. */
const differences = (arcs, columns) => ({
  rows: arcs.length,
  columns,
  rowIndices: arcs.flatMap((_, i) => [i, i]),
  columnIndices: arcs.flat(),
  values: arcs.flatMap(() => [-1, 1]),
});

test('programs with exact answers get them', () => expectTrials(exactProgramTrial, 500, 8));

test('an assignment with ties is whole, from a cold start and from a warm one', () => {
  const [n, random] = [30, new Random(3)];
  const sums = matrix(2 * n, n * n, (i, k) => Number(i < n ? Math.floor(k / n) === i : k % n === i - n));
  const program = new QuadraticProgram(null, { matrix: sums, atLeast: 1, atMost: 1, lower: 0 });
  let warmStart;
  for (let round = 0; round < 4; round++) {
    warmStart = program.solve(
      list(n * n, () => random.integer(0, 3)),
      { warmStart },
    );
    expect(warmStart.status).toBe('optimal');
    expect([warmStart.x.filter((value) => value !== 0).length, total(warmStart.x)]).toEqual([n, n]);
  }
});

test.each([0, -Infinity])('the ranks of a graph are whole, with a lower bound of %d', (lower) => {
  const [n, random] = [500, new Random(4)];
  const arcs = list(2 * n, () => random.integer(1, n - 1)).map((head) => [
    Math.max(0, head - random.integer(1, 11)),
    head,
  ]);
  const q = list(n, (j) => total(arcs.map(([tail, head]) => Number(head === j) - Number(tail === j))));
  const { x, status } = solveQp(null, q, { matrix: differences(arcs, n), atLeast: 1, lower });
  expect([status, x.every(Number.isInteger), arcs.every(([tail, head]) => x[head] >= x[tail] + 1)]).toEqual([
    'optimal',
    true,
    true,
  ]);
});

test('an unknown that costs nothing rests on its nearer bound, or at 0 if those stand for none', () => {
  const { x } = solveQp(null, [0, 0, 0, 0, 1], {
    lower: [0, -5, -1e20, -Infinity, 0],
    upper: [Infinity, 2, 1e20, Infinity, 1],
  });
  expect([...x]).toEqual([0, 2, 0, 0, 0]);
});

test.each([1e9, 1e20, 1e30])('a tie does not leave x out toward a limit of %d', (upper) => {
  const linear = solveQp(null, [9, -15], { matrix: [[3, -5]], atLeast: 0, lower: 0, upper });
  expect([linear.status, linear.objective, ...linear.x]).toEqual(['optimal', 0, 0, 0]);
  const flat = solveQp(rows([9, -15, 0], [-15, 25, 0], [0, 0, 0]), [-3, 5, 0], { lower: 0, upper });
  expect([flat.status, largest(flat.x) < 1e4]).toEqual(['optimal', true]);
  expect(flat.objective).toBeCloseTo(-0.5, 8);
  expect([...solveQp(rows([9, -15], [-15, 25]), [0, 0], { lower: 0, upper }).x]).toEqual([0, 0]);
});

test('a projection of whole numbers is the exact one, rounded', () => {
  forAll(40, 40, (size, random) => {
    const point = list(size + 4, () => random.integer(0, 9));
    const nearest = new Polyhedron({ matrix: [point.map(() => 1)], atLeast: 7, atMost: 7, lower: 0 }).project(
      point,
    ).point;
    const kept = point.filter((_, j) => nearest[j] > 0);
    const exact = point.map((value) => Math.max(0, (value * kept.length - total(kept) + 7) / kept.length));
    expect([...nearest]).toEqual(exact);
  });
});

test.each([0, 1.7e9, 1.7e12, 1.7e15])('a ring of tasks from %d closes, or misses by one tick', (lower) => {
  const n = 12;
  const ring = differences(
    list(n, (i) => [i, (i + 1) % n]),
    n,
  );
  const limitsOf = (tick) => ({ matrix: ring, atLeast: list(n, (i) => (i < n - 1 ? 10 : tick - 10 * i)), lower });
  for (const [p, slope] of rows([null, 1], [null, -1], [identity(n), 1]))
    expect(
      certificateFault(
        limitsOf(1),
        solveQp(
          p,
          list(n, () => slope),
          limitsOf(1),
        ),
      ),
    ).toBeUndefined();
  expect([
    ...solveQp(
      null,
      list(n, () => 1),
      limitsOf(0),
    ).x,
  ]).toEqual(list(n, (i) => lower + 10 * i));
});

test('a limit that overflows when its row is scaled still stops the costs, and so does an entry that underflows', () => {
  expect(solveQp(null, [0, -1], { matrix: [[1e-17, 1e-7]], atMost: 1e303, lower: 0 }).status).toBe('inaccurate');
  const matrix = [[1, 1e-160]];
  expect(solveQp(null, [0, -1], { matrix, atMost: 1, lower: 0 }).status).toBe('inaccurate');
  expect(solveQp(null, [0, 1], { matrix, atLeast: 1, lower: 0, upper: [0, Infinity] }).status).toBe('inaccurate');
  expect(solveQp(null, [0, 1], { matrix, atLeast: 1, lower: 0, upper: [0, 9] }).status).toBe('infeasible');
  expect(solveQp(null, [0, -1], { matrix, atMost: 1, lower: 0, upper: 1e170 }).status).toBe('inaccurate');
});

test('a zero row is excused only by the rounding of the other numbers', () => {
  const statusAt = (unit) => solveQp([[1]], [unit], { matrix: [[0]], atLeast: 1e-15 }).status;
  expect([statusAt(1), statusAt(1e-12)]).toEqual(['optimal', 'infeasible']);
});

test.each([{}, { matrix: [[1, 1, 1]], atLeast: -1 }])(
  'a parabola in Unix time is fitted as well as rounding x allows: %j',
  (set) => {
    forAll(60, 3, (size, random) => {
      const a = matrix(21, 3, (i, j) => (1.7e9 + 15 * 2 ** size * i) ** j);
      const b = add(
        list(21, (i) => (i - 10) ** 2),
        random.vector(21),
      );
      const { p, q } = normalEquations(
        a,
        b,
        b.map(() => 1),
      );
      const best = solveExactly(
        p,
        q.map((value) => Rational.ZERO.minus(value)),
      );
      const lengthAt = (x) =>
        Math.hypot(...a.map((row, i) => exactDot(exactly(row), x).minus(Rational.of(b[i])).rounded));
      const rounding =
        Number.EPSILON *
        Math.hypot(
          ...apply(
            a,
            best.map((value) => Math.abs(value.rounded)),
          ),
        );
      const { x, status, residualNorm } = solveLsq(a, b, set);
      expect(status).toBe('optimal');
      expect(lengthAt(exactly(x))).toBeLessThan(lengthAt(best) + rounding);
      expect(residualNorm).toBeCloseTo(lengthAt(exactly(x)), 10);
    });
  },
);

test('a perfect fit of b = 0 is proved', () => {
  forAll(20, 10, (m, random) => {
    const ones = list(10 + 4 * m, () => 1);
    const a = random.matrix(m, ones.length);
    const { x, status } = solveLsq(
      a,
      a.map(() => 0),
      { matrix: [ones], atLeast: 1, atMost: 1, lower: 0 },
    );
    expect(status).toBe('optimal');
    expect(dot(ones, x)).toBeCloseTo(1, 13);
  });
});

test('a fit whose solution is whole comes out whole', () => {
  forAll(40, 6, (n, random) => {
    const a = [...identity(n), ...matrix(n, n, () => random.integer(-3, 3))];
    const x = list(n, () => random.integer(0, 5));
    expect([
      ...solveLsq(a, apply(a, x), { matrix: [x.map(() => 1)], atMost: total(x) + random.integer(0, 1) }).x,
    ]).toEqual(x);
  });
});
