// A derivative is right, or throws, however ill-conditioned its face.

import { Cone, LeastSquares, Polyhedron, QuadraticProgram } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { add, apply, dot, list, multiply, orthonormalize, transpose } from '../support/dense.js';
import { expectClose, expectTrials, forAll } from '../support/expect.js';
import { Random } from '../support/problems.js';
import { denseOf, extended, scattered, transposed, triplets } from '../support/sparse.js';
import { derivativeTrial } from '../support/trials/derivative.js';

const REFUSAL = /no derivative was found/;

const zeros = (length: number) => list(length, () => 0);
const all = (length: number) => list(length, (j) => j);
const origin = (n: number, rows: number) => ({
  x: zeros(n),
  point: zeros(n),
  multipliers: zeros(rows),
  boundMultipliers: zeros(n),
});

test('derivatives on small faces of any condition are the exact ones', () => expectTrials(derivativeTrial, 300, 5));

/** The differences of some order, of which the first few come twice. They leave the polynomials of lower degree. */
function differences(order: number, n: number, repeats: number) {
  const stencil = all(order).reduce((last) => add([...last, 0], [0, ...last], -1), [1]);
  const rows = n - order + repeats;
  return triplets(rows, n, (put) =>
    list(rows, (i) => stencil.forEach((value, k) => put(i, (i % (n - order)) + k, value))),
  );
}

function polynomialPart(order: number, v: number[]): number[] {
  const chebyshev = list(order, (degree) =>
    v.map((_, i) => Math.cos(degree * Math.acos((2 * i) / (v.length - 1) - 1))),
  );
  return orthonormalize(chebyshev).q.reduce((sum, q) => add(sum, q, dot(q, v)), zeros(v.length));
}

const acrossCone = (e, count: number, v: number[]) =>
  add(v, new Cone(e, { free: all(count) }).derivative({ face: all(count) }, v), -1);
const acrossRows = (a, v: number[]) =>
  new Polyhedron({ matrix: a, atLeast: 0, atMost: 0 }).derivative(origin(a.columns, a.rows), v);

describe.each([0, 3])('with %d repeated rows, the projection onto polynomials', (repeats) => {
  test.each([
    [2, 3000],
    [3, 5000],
    [4, 3000],
  ])('is right for order %d on %d points', (order, n) => {
    const [a, v] = [differences(order, n, repeats), new Random(1).vector(n)];
    expectClose(acrossRows(a, v), polynomialPart(order, v));
    expectClose(acrossCone(transposed(a), a.rows, v), polynomialPart(order, v));
  });

  test('is right by QR', () => {
    const [a, v] = [differences(7, 130, repeats), new Random(2).vector(130)];
    expectClose(acrossCone(denseOf(transposed(a)), a.rows, v), polynomialPart(7, v));
  });

  test('is refused where the singular values run on into rounding', () => {
    const [a, v] = [differences(12, 300, repeats), new Random(3).vector(300)];
    expect(() => acrossRows(a, v)).toThrow(REFUSAL);
    expect(() => acrossCone(transposed(a), a.rows, v)).toThrow(REFUSAL);
    expect(() => acrossCone(denseOf(transposed(a)), a.rows, v)).toThrow(REFUSAL);
  });
});

test('nearly parallel generators do not blur a span that others make clear', () => {
  const [u, w, v] = new Random(4).matrix(3, 6);
  const [left, right] = orthonormalize([u, w]).q;
  const across = add(add(v, left, -dot(left, v)), right, -dot(right, v));
  expectClose(acrossCone(transpose([u, add(u, w, 1e-13), w]), 3, v), across);
});

test('a generator that nearly lies on the face adds no dimension to it', () => {
  const cone = new Cone(
    transpose([
      [1, 0, 0],
      [1, -2e-15, 0],
    ]),
  );
  const at = { face: [0], point: [1, 0, 0], polarPoint: [0, 1, 1] };
  expectClose(cone.derivative(at, [1, 1, 1]), [1, 0, 0]);
});

test('a vertex stays where it is, in the units of the user, at the end of a chain that grows', () => {
  for (const n of [15, 25, 40]) {
    const steps = triplets(n, n, (put) => list(n, (i) => [put(i, i, 1.1), put(i, i - 1, -2.3)]));
    expectClose(acrossRows(steps, new Random(6).vector(n)), zeros(n));
  }
});

test('columns that only a light row tells apart are not taken for dependent', () => {
  const a = transpose([
    [1, 1, 1],
    [1, 1, 2],
  ]);
  const derivative = (light: number) =>
    new LeastSquares(a, { weights: [1, 1, light], missing: 'skip' }).derivative({ face: [0, 1] }, [0, 0, 1]);
  expectClose(derivative(1e-20), [-1, 1]);
  expect(() => derivative(1e-40)).toThrow(REFUSAL);
});

test('the rounding of weighted entries is undone, or the derivative is refused', () => {
  const a = transpose([
    [1, 1],
    [1, 1 + 2 ** -36],
  ]);
  try {
    expectClose(new LeastSquares(a, { weights: [3, 7] }).derivative({ face: [0, 1] }, [0, 1]), [-(2 ** 36), 2 ** 36]);
  } catch (error) {
    expect(String(error)).toMatch(REFUSAL);
  }
});

test('a weak direction is found in a face that is too full to factor at first', () => {
  const [n, weak] = [2500, 2 ** -33];
  const a = extended(scattered(2 * n, n, 12, new Random(5)), 2, 2, (put) => {
    for (const j of [n, n + 1]) put(2 * n, j, 1);
    put(2 * n + 1, n, weak);
  });
  const v = new Random(7).vector(2 * n + 2);
  try {
    expectClose(acrossCone(a, n + 2, v).slice(2 * n), [0, 0]);
  } catch (error) {
    expect(String(error)).toMatch(REFUSAL);
  }
});

test('rows that depend on each other to rounding serve beside an ill-conditioned or singular P', () => {
  forAll(300, 12, (size, random) => {
    const n = size + 2;
    const isSingular = random.chance(0.5);
    const root = random.conditioned(isSingular ? random.integer(1, n) : n, n, isSingular ? 30 : 1000);
    const [p, rows] = [multiply(transpose(root), root), random.matrix(random.integer(1, n - 1), n)];
    const a = [...rows, ...multiply(random.matrix(3, rows.length), rows)];
    const way = orthonormalize([...rows, random.vector(n)]).q.at(-1)!;
    const program = new QuadraticProgram(p, { matrix: a, atLeast: 0, atMost: 0 });
    const change = program.derivative(origin(n, a.length), add(a[0], apply(p, way), -1));
    expectClose([...apply(p, change), ...apply(a, change)], [...apply(p, way), ...zeros(a.length)], 1e-9);
  });
});

test('inside a cone whose generators have no clear rank, the derivative is that of one side', () => {
  const random = new Random(13);
  for (let trial = 0; trial < 20; trial++) {
    const a = list(60, () => list(60, () => (random.chance(0.05) ? 10 ** (-random.integer(0, 500) / 100) : 0)));
    const alpha = list(60, () => (random.chance(0.5) ? random.integer(1, 100) / 100 : 0));
    const [cone, x] = [new Cone(a), apply(a, alpha)];
    const at = cone.project(x);
    expectClose(cone.derivative(at, x), x, 1e-9);
    const way = random.vector(60);
    const change = [...cone.derivative(at, way)];
    expectClose([dot(change, change)], [dot(change, way)], 1e-8);
  }
});
