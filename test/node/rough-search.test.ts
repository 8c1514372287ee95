// Large dense cones, whose face is found on a rough copy of E and finished in doubles.

import { Cone, init, nnls, project } from 'simplicial-cone';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { Census } from '../support/census.js';
import { add, apply, list, matrix, type Rows, transpose } from '../support/dense.js';
import { expectClose, expectOptimal, expectTruthful, forAll } from '../support/expect.js';
import { leastSquaresFault, type Options, plainOf } from '../support/judges/least-squares.js';
import { poisonedCore } from '../support/poisoned.js';
import { Random } from '../support/problems.js';

/** With this many generators, a first projection of every kind below starts with conjugate gradients. */
const LARGE = 360;

const census = new Census();

beforeAll(async () => init(await poisonedCore()));

// A test that went another way would tell nothing of this one.
afterEach(() => {
  const path = census.fastPaths.find(({ name }) => name === 'RoughCopy')!;
  const before = path.taken;
  census.count();
  expect(path.taken).toBe(before + 1);
});

function tallish(n: number, random: Random): Rows {
  return random.matrix(n + random.integer(40, 100), n);
}

function scaled(e: Rows, factor: (i: number, j: number) => number): Rows {
  return e.map((row, i) => row.map((value, j) => value * factor(i, j)));
}

const CONES: Record<string, (n: number, random: Random) => Rows> = {
  square: (n, random) => random.matrix(n, n),
  wide: (n, random) => random.matrix(n, n + 40),
  tall: (n, random) => random.matrix(4 * n, n),
  'columns in extreme units': (n, random, units = list(n, () => random.power(300))) =>
    scaled(tallish(n, random), (_, j) => units[j]),
  'uneven rows': (n, random) => scaled(tallish(n, random), (i) => 1 + (i % 2)),
  'heavy tails': (n, random) => scaled(tallish(n, random), () => random.uniform() ** -0.4),
  'spikes among flat columns': (n, random) =>
    tallish(n, random).map((row, i) => row.map((value, j) => (j % 2 ? value : +(i === j) + 1e-7 * value))),
  'zero columns and rows': (n, random) => scaled(tallish(n, random), (i, j) => +(j % 20 > 0 && (i < 32 || i >= 64))),
};

test.each(Object.entries(CONES))('%s: swaps alone find a proved answer', (_, cone) => {
  forAll(3, 40, (more, random) => {
    const e = cone(LARGE + more, random);
    const x = random.vector(e.length);
    const result = project(e, x);
    expectOptimal(e, x, result);
    expect(result.stats.usedFinisher).toBe(false);
  });
});

test.each([0, 1e-11, 1e-8, 1e-5, 1e-3])('swaps follow a point %d from a face through all its digits', (noise) => {
  forAll(3, 40, (more, random) => {
    const e = random.matrix(2 * LARGE, LARGE + more);
    const alpha = random.vector(LARGE + more).map((value) => Math.max(value, 0));
    const x = add(apply(e, alpha), random.vector(e.length), noise);
    const result = project(e, x);
    expectOptimal(e, x, result);
    expectClose(result.coefficients, alpha, 1e-12 + noise);
    expect(result.stats.usedFinisher).toBe(false);
  });
});

test('slopes far below the rounding of the copy are found, where x is nearly orthogonal to all generators', () => {
  const random = new Random(1);
  const half = tallish(LARGE, random);
  const [near, far] = [random.vector(half.length), random.vector(half.length)];
  const e = [...half, ...half];
  const x = [1, -1].flatMap((sign) => add(near, far, sign * 1e6));
  const result = project(e, x);
  expectOptimal(e, x, result);
  expectClose(result.coefficients, project(half, near).coefficients, 1e-7);
  expect(result.stats.usedFinisher).toBe(false);
});

test.each<Options>([
  { lower: -0.03, upper: 0.03 },
  { lower: 0.01 },
  { free: [0, 5, 77] },
  { ridge: 30 },
  { ridge: list(LARGE, (j) => (j % 2 ? 1e12 : 0)) },
  { lasso: 4 },
  { sum: 5 },
  { sum: 5, upper: 0.08, ridge: 1, lasso: 1 },
])('swaps alone solve with the terms of case %#', (terms) => {
  forAll(3, 1, (_, random) => {
    const a = tallish(LARGE, random);
    const b = random.vector(a.length);
    const options = { ...terms, ...random.pick([{}, { weights: list(a.length, (i) => (i % 16 ? 1 + (i % 2) : 0)) }]) };
    const { status, x, stats } = nnls(a, b, options);
    expect([status, stats.usedFinisher]).toEqual(['optimal', false]);
    expect(leastSquaresFault(plainOf(a, b, options), x)).toBeUndefined();
  });
});

test('cones that are beyond the copy are solved by the later stages', () => {
  const random = new Random(2);
  const twins = transpose(random.matrix(LARGE / 2, LARGE).flatMap((column) => [column, column]));
  const blur = matrix(LARGE, LARGE, (i, j) => Math.exp(-((i - j) ** 2) / 32));
  for (const e of [twins, blur, random.conditioned(LARGE, LARGE, 1e5)]) {
    const x = random.vector(LARGE).map((value) => 1 + 0.1 * value);
    expectOptimal(e, x, project(e, x));
  }
});

test('a start at the answer is not spoilt by the copy', () => {
  const random = new Random(3);
  const a = tallish(2 * LARGE, random);
  const b = random.vector(a.length);
  const first = nnls(a, b);
  census.count();
  const { status, x, stats } = nnls(a, b, { warmStart: first });
  expect([status, stats.iterations]).toEqual(['optimal', 0]);
  expectClose(x, first.x, 1e-13);
});

test('a solve that is cut short at any swap is truthful, and leaves the cone usable', () => {
  const random = new Random(4);
  const e = tallish(LARGE, random);
  const x = random.vector(e.length);
  const seen: number[] = [];
  const whole = project(e, x, { onIteration: ({ iteration }) => void seen.push(iteration) });
  expect(seen).toEqual(list(whole.stats.iterations, (k) => k + 1));
  expect(seen.length).toBeGreaterThan(2);
  for (const last of seen) {
    const cut = project(e, x, { maxIterations: last - 1 });
    expect(cut.status).toBe('iteration-limit');
    expectTruthful(e, x, cut);
    const cone = new Cone(e);
    const onIteration = ({ iteration }: { iteration: number }) => {
      if (iteration === last) throw new Error('enough');
    };
    expect(() => cone.project(x, { onIteration })).toThrow('enough');
    expectOptimal(e, x, cone.project(x));
  }
});
