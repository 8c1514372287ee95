// Writing a result into an earlier one.

import { Cone, LeastSquares, Polyhedron, QuadraticProgram } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { multiply, transpose } from '../support/dense.js';
import { Random } from '../support/problems.js';

const random = new Random(5);

test.each([3, 10, 80])('an earlier result of size %i becomes what a new one would be, in the same arrays', (n) => {
  const e = random.matrix(n, n);
  const [cone, problem] = [new Cone(e).polar(), new LeastSquares(e, { upper: 0.3 })];
  const limits = { matrix: e, atMost: 1 };
  const [set, program] = [new Polyhedron(limits), new QuadraticProgram(multiply(e, transpose(e)), limits)];
  for (const solve of [
    (x, options?) => cone.project(x, options),
    (x, options?) => problem.solve(x, options),
    (x, options?) => set.project(x, options),
    (x, options?) => program.solve(x, options),
  ]) {
    const into = solve(random.vector(n));
    const arraysOf = () => Object.values(into).filter((value) => value instanceof Float64Array);
    const arrays = arraysOf();
    for (const options of [{}, { maxIterations: 1 }, { warmStart: into }, {}]) {
      arrays[0].set(random.vector(n));
      const fresh = solve(arrays[0].slice(), options);
      expect(solve(arrays[0], { ...options, into })).toBe(into);
      expect(into.stats).toEqual(fresh.stats);
      for (const [key, value] of Object.entries(fresh)) {
        if (ArrayBuffer.isView(value))
          expect([...into[key]]).toEqual(Array.from(value as Float64Array, (entry) => expect.closeTo(entry, 8)));
        else if (key !== 'stats')
          expect(into[key]).toEqual(typeof value === 'number' ? expect.closeTo(value, 8) : value);
      }
      arraysOf().forEach((array, k) => expect(array).toBe(arrays[k]));
    }
  }
});

test('the holes and the sum of an earlier call do not stay', () => {
  const problem = new LeastSquares([[1], [1]], { missing: 'skip' });
  const into = problem.solve([1, NaN], { sum: 2 });
  expect(problem.solve([1, 3], { into })).toStrictEqual(problem.solve([1, 3]));
});

test('the limits of an earlier call do not stay', () => {
  const program = new QuadraticProgram([[1]]);
  const into = program.solve([-2], { upper: 1 });
  expect(program.solve([-2], { into, upper: 1.5 })).toStrictEqual(program.solve([-2], { upper: 1.5 }));
  expect(program.solve([-2], { into })).toStrictEqual(program.solve([-2]));
});

test('a call that throws leaves it whole', () => {
  const cone = new Cone([[1]]);
  const into = cone.project([2]);
  const copy = structuredClone(into);
  const onIteration = () => {
    throw new SyntaxError('mine');
  };
  expect(() => cone.project([NaN], { into })).toThrow(RangeError);
  expect(() => cone.project([3], { into, onIteration })).toThrow(SyntaxError);
  expect(() => new Cone([[1, 1]]).project([3], { into })).toThrow(
    'into.coefficients has length 1, but this call needs 2',
  );
  expect(() => new LeastSquares([[1]]).solve([3], { into: into as never })).toThrow('into.x must be a Float64Array');
  expect(() => cone.project([3], { into: 7 as never })).toThrow('into must be an earlier result');
  expect(() => cone.project([3], { into: Object.freeze({ ...into }) })).toThrow(TypeError);
  expect(into).toEqual(copy);
});

test('the restarts of an earlier call do not stay', () => {
  const cone = new Cone([[1]]);
  const into = cone.project([1]);
  into.stats.restarts = 7;
  expect(cone.project([2], { into }).stats.restarts).toBe(0);
});

test.each([3, 10, 30, 80])('each array of a result of size %i has a buffer of its own', (n) => {
  const [e, x] = [random.matrix(n, n), random.vector(n)];
  const set = new Polyhedron({ matrix: e, atMost: 1 });
  for (const result of [new Cone(e).project(x), new LeastSquares(e).solve(x), set.project(x)])
    for (const array of Object.values(result).filter(ArrayBuffer.isView))
      expect(array.buffer.byteLength).toBe(array.byteLength);
});
