// An optimum can be used as it is: a vertex, to the last digit, whatever large numbers stand beside it.

import { Polyhedron, QuadraticProgram, solveLsq, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, apply, dot, largest, list, matrix, total } from '../support/dense.js';
import { withCountingClock } from '../support/clock.js';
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

/** Rows of ten whole numbers in a band, half of them equations, around a point of the box from `lower` to `lower` + 10. */
function bandedSet(n, lower, random) {
  const inner = list(n, () => lower + random.integer(0, 10));
  const entries = list(n / 2, (i) =>
    list(10, (k) => [i, (2 * i + 6 * k + random.integer(0, 5)) % n, random.pick([-5, -3, -1, 2, 4])]),
  );
  const [rowIndices, columnIndices, values] = list(3, (k) => entries.flat().map((entry) => entry[k]));
  const atLeast = entries.map((row) => total(row.map(([, j, value]) => value * inner[j])));
  const atMost = atLeast.map((limit, i) => (i % 2 ? limit : Infinity));
  return {
    matrix: { rows: n / 2, columns: n, rowIndices, columnIndices, values },
    atLeast,
    atMost,
    lower,
    upper: lower + 10,
  };
}

test('a long band of rows has a vertex, and a projection far from the origin', () => {
  const [n, random] = [3000, new Random(6)];
  const { x, status } = solveQp(
    null,
    list(n, () => 0),
    bandedSet(n, 0, random),
  );
  expect([status, x.filter((value) => value > 0 && value < 10).length <= n / 2]).toEqual(['optimal', true]);
  expect(new Polyhedron(bandedSet(n, 1e9, random)).project(list(n, () => 1e9 + 5)).status).toBe('optimal');
});

test.each(['bounds', 'a row'])('a layout with a singular P is as good from an epoch, given by %s, as from 0', (way) => {
  forAll(10, 20, (size, random) => {
    const n = size + 10;
    const edges = list(2 * n, () => random.permutation(n).slice(0, 2));
    const p = matrix(n, n, (i, j) => total(edges.map(([a, b]) => ((i === a) - (i === b)) * ((j === a) - (j === b)))));
    const gaps = list(n - 1, (i) => list(n, (j) => (j === i + 1) - (j === i)));
    const atLeast = gaps.map(() => random.integer(1, 3));
    const [near, far] = [0, 1.7e12].map((start) =>
      solveQp(
        p,
        list(n, () => 0),
        way === 'bounds'
          ? { matrix: gaps, atLeast, lower: start }
          : { matrix: [...gaps, identity(n)[0]], atLeast: [...atLeast, start] },
      ),
    );
    expect([near.status, far.status]).toEqual(['optimal', 'optimal']);
    expect(far.objective / near.objective).toBeCloseTo(1, 2);
    expect(largest(far.x)).toBeLessThan(1.8e12);
  });
});

test('a time limit leaves a linear program at a vertex, or says that it has cut it short', () => {
  const limits = bandedSet(600, 0, new Random(7));
  const statuses = list(12, (k) => {
    const { x, status } = withCountingClock(() =>
      solveQp(
        null,
        list(600, () => 0),
        limits,
        { timeLimit: 2 ** k },
      ),
    );
    if (status === 'optimal') expect(x.filter((value) => value > 0 && value < 10).length).toBeLessThanOrEqual(300);
    return status;
  });
  expect(new Set(statuses)).toEqual(new Set(['iteration-limit', 'optimal']));
});

test('the objective keeps its digits where its terms cancel', () => {
  const { x, objective } = solveQp(rows([1, -1], [-1, 1]), [31.3, -31.3], { lower: [1.8e12, -Infinity] });
  const gap = x[1] - x[0];
  expect(objective).toBeCloseTo((gap * gap) / 2 - 31.3 * gap, 9);
});
