// Input that would be read outside its arrays, taken for another problem or given a false status if a check were missing.

import { LeastSquares, nnls, Polyhedron, QuadraticProgram, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { certificateFault, directionFault, identity } from '../support/judges/program.js';
import { Random } from '../support/problems.js';

function expectRefusal(call, message) {
  expect(call).toThrow(RangeError);
  expect(call).toThrow(message);
}

const ENTRIES = { rows: 3, columns: 3, values: [1, 2, 3] };
const B = [1, 2, 3];
const FORMS = {
  triplets: { rowIndices: [0, 1, 2], columnIndices: [0, 1, 2] },
  'compressed columns': { columnStarts: [0, 1, 2, 3], rowIndices: [0, 1, 2] },
  'compressed rows': { rowStarts: [0, 1, 2, 3], columnIndices: [0, 1, 2] },
};

test.each([
  ['rowIndices', 'triplets'],
  ['columnIndices', 'triplets'],
  ['rowIndices', 'compressed columns'],
  ['columnIndices', 'compressed rows'],
])('a negative entry in the %s of %s is refused', (key, form) => {
  const a = { ...ENTRIES, ...FORMS[form] };
  expect(nnls(a, B).status).toBe('optimal');
  for (const indices of [[0, -1, 2], Int32Array.of(0, -1, 2)])
    expectRefusal(() => nnls({ ...a, [key]: indices }, B), new RegExp(`a\\.${key}\\[1\\].*but is -1`));
});

test.each([
  ['columnStarts', 'compressed columns'],
  ['rowStarts', 'compressed rows'],
])('%s that fall are refused, though they begin and end rightly', (key, form) => {
  const a = { ...ENTRIES, ...FORMS[form] };
  expect(nnls({ ...a, [key]: [0, 2, 2, 3] }, B).status).toBe('optimal');
  for (const starts of [[0, 2, 1, 3], Int32Array.of(0, 2, 1, 3)])
    expectRefusal(() => nnls({ ...a, [key]: starts }, B), new RegExp(`a\\.${key}\\[2\\].*but is 1`));
});

test.each([0, 2, 4])('a warm start of LeastSquares whose x has length %i in place of 3 is refused', (length) => {
  const problem = new LeastSquares(identity(3));
  const earlier = problem.solve(B);
  const warmStart = { ...earlier, x: new Float64Array(length) };
  const message = `warmStart.x has length ${length}`;
  expectRefusal(() => problem.solve(B, { warmStart }), message);
  expectRefusal(() => problem.solveMany([B], { warmStart }), message);
  expect(problem.solve(B, { warmStart: earlier }).x).toEqual(earlier.x);
});

const LIMITS = { matrix: [B, [1, 0, 0]], atMost: 1, lower: -1 };
const PROGRAMS = {
  solveQp: (options) => solveQp(identity(3), B, LIMITS, options),
  QuadraticProgram: (options) => new QuadraticProgram(identity(3), LIMITS).solve(B, options),
  Polyhedron: (options) => new Polyhedron(LIMITS).project(B, options),
};

test.each(Object.keys(PROGRAMS).flatMap((call) => ['multipliers', 'boundMultipliers'].map((key) => [call, key])))(
  'a warm start of %s with no x, and too few or too many %s, is refused',
  (call, key) => {
    const solve = PROGRAMS[call];
    const earlier = solve({});
    for (const length of [0, earlier[key].length - 1, earlier[key].length + 1]) {
      const warmStart = { ...earlier, x: undefined, point: undefined, [key]: new Float64Array(length) };
      expectRefusal(() => solve({ warmStart }), `warmStart.${key} has length ${length}`);
    }
    expect(solve({ warmStart: earlier }).status).toBe('optimal');
  },
);

test('a point that has no proof is not optimal, whatever the tolerance', () => {
  const random = new Random(1);
  const { status, error } = nnls(random.matrix(20, 20), random.vector(20), { tolerance: 1, maxIterations: 0 });
  expect([status, error <= 1]).toEqual(['iteration-limit', true]);
});

test.each([1, 2 ** 45, 2 ** 70])('a strip of negative width is empty from %d away, along the strip', (far) => {
  const matrix = [
    [1, -1],
    [1, -1],
  ];
  const limits = { matrix, atLeast: [1, -Infinity], atMost: [Infinity, 0] };
  expect(certificateFault(limits, new Polyhedron(limits).project([far, far]))).toBeUndefined();
});

test.each([1, 2 ** 30, 2 ** 50])(
  'a gentle slope with no floor is found where the bounds force x out to %d',
  (lower) => {
    const p = [
      [1, -1],
      [-1, 1],
    ];
    const q = [-1, 1 - 2 ** -20];
    let thrown;
    try {
      solveQp(p, q, { lower });
    } catch (error) {
      thrown = error;
    }
    expect(directionFault(p, q, { lower }, thrown)).toBeUndefined();
  },
);
