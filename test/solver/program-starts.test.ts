// What a program may start from, and a program with no P.

import { Polyhedron, QuadraticProgram, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { list, matrix } from '../support/dense.js';
import { expectClose } from '../support/expect.js';
import { programFault } from '../support/judges/program.js';
import { Random } from '../support/problems.js';
import { definite } from '../support/trials/program.js';

const random = new Random(29);
const n = 40;
const [p, q, normals] = [definite(n, 100, random), random.vector(n), random.matrix(60, n)];
const under = (rows) => ({ matrix: normals.slice(0, rows), atMost: 0.1, lower: -1 });

test.each([49, 50, 51])('a result for 50 rows starts a program of %i, and so does its x alone', (rows) => {
  const earlier = solveQp(p, q, under(50));
  const cold = solveQp(p, q, under(rows));
  for (const warmStart of [earlier, { x: earlier.x }, { x: [...earlier.x] }]) {
    const warm = solveQp(p, q, under(rows), { warmStart });
    expect(programFault(p, q, under(rows), warm.x, warm)).toBeUndefined();
    expect(warm.stats.changes).toBeLessThan(cold.stats.changes);
  }
});

test('a projection starts a polyhedron that has other rows', () => {
  const [warmStart, set] = [new Polyhedron(under(50)).project(q), new Polyhedron(under(55))];
  expectClose(set.project(q, { warmStart }).point, set.project(q).point, 1e-13);
});

test('an x of the wrong length, or with a NaN, is refused', () => {
  expect(() => solveQp(p, q, under(5), { warmStart: { x: [1] } })).toThrow('warmStart.x has length 1');
  expect(() => solveQp(p, q, under(5), { warmStart: { x: list(n, () => NaN) } })).toThrow('warmStart.x[0]');
});

test('null is the P of a linear program', () => {
  const [limits, zero] = [{ ...under(50), upper: 1 }, matrix(n, n, () => 0)];
  for (const result of [solveQp(null, q, limits), new QuadraticProgram(null, limits).solve(q)])
    expect(programFault(zero, q, limits, result.x, result)).toBeUndefined();
  expect(() => solveQp(null, [1])).toThrow('unbounded');
  expect(() => solveQp(null, [1], under(5))).toThrow('q has length 1');
});

test('a linear program with bounds alone takes a q of any length', () => {
  const box = new QuadraticProgram(null, { lower: -1, upper: 2 });
  expect([[...box.solve([1, -1]).x], [...box.solve([-1]).x]]).toEqual([[-1, 2], [2]]);
});
