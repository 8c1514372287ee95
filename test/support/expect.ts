import fc from 'fast-check';
import type { Projection } from 'simplicial-cone';
import { expect } from 'vitest';
import { add, apply, gap, list, norm, type Rows } from './dense.js';
import { errorOf, faultOf, scaleOf } from './judges/cone.js';
import { KINDS, type Problem, Random } from './problems.js';
import { complaintOf, type Trial } from './trials/trial.js';

type Numbers = ArrayLike<number>;

export function expectClose(actual: Numbers, expected: Numbers, tolerance = 1e-10, scale = 1 + norm(expected)): void {
  expect(gap(actual, expected)).toBeLessThanOrEqual(tolerance * scale);
}

/** Every promise of a result that holds whatever its status. */
export function expectTruthful(e: Rows, x: Numbers, result: Projection, free: number[] = []): void {
  const { point, polarPoint, coefficients, polarCoefficients, face, distance, error } = result;
  const scale = scaleOf(e, x, coefficients);
  expect(faultOf({ e, x, coefficients, free }, Infinity)).toBeUndefined();
  expectClose(point, apply(e, coefficients), 1e-13, scale);
  expectClose(add(point, polarPoint), x, 1e-13, scale);
  expectClose([distance], [norm(polarPoint)], 1e-13, scale);
  expectClose([error], [errorOf({ e, x, coefficients, free })], 1e-13);
  expect([...face]).toEqual(list(coefficients.length, (j) => j).filter((j) => coefficients[j] > 0 || free.includes(j)));
  expect([...face].filter((j) => polarCoefficients[j] !== 0)).toEqual([]);
}

export function expectOptimal(
  e: Rows,
  x: Numbers,
  result: Projection,
  also: { free?: number[]; rival?: Numbers } = {},
): void {
  expect(result.status).toBe('optimal');
  expect(faultOf({ e, x, coefficients: result.coefficients, ...also })).toBeUndefined();
  expectTruthful(e, x, result, also.free);
  expect(result.polarCoefficients.every((value) => value >= 0)).toBe(true);
}

/** Checks a property for sizes up to `largest`. The seed is fixed, so a failure repeats. */
export function forAll(numRuns: number, largest: number, property: (n: number, random: Random) => void): void {
  const sizes = fc.integer({ min: 1, max: largest });
  fc.assert(
    fc.property(sizes, fc.noShrink(fc.noBias(fc.nat())), (n, seed) => property(n, new Random(seed))),
    { seed: 2010, numRuns },
  );
}

/** The same, on problems of every kind. */
export function forProblems(
  numRuns: number,
  largest: number,
  property: (problem: Problem, random: Random) => void,
): void {
  forAll(numRuns, largest, (n, random) => property(random.pick(Object.values(KINDS))(n, random), random));
}

/** A few of the problems of the soak. */
export function expectTrials(trial: Trial, numRuns: number, largest: number): void {
  forAll(numRuns, largest, (n, random) => {
    expect(complaintOf(trial(n, random))).toBeUndefined();
  });
}
