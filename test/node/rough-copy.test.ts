// Products with the 16-bit copy of E, against plain products in doubles.

import { expect, test } from 'vitest';
import { add, apply, dot, gap, list, matrix, norm, type Rows, transpose } from '../support/dense.js';
import { forAll } from '../support/expect.js';
import { doubles, integers, kernels, place, placeVector } from '../support/kernels.js';
import { Random } from '../support/problems.js';

const ERROR = 5e-4;

/** Checks all three products, with these members on the face and this vector for them. Columns must have lengths near 1. */
function expectProducts(a: Rows, members: number[], v: number[], r: number[]): void {
  const [m, n, size] = [a.length, a[0].length, members.length];
  const bottom = kernels.mark();
  const listed = kernels.indices(size);
  integers(listed, size).set(members);
  const rough = kernels.roughCopy(place(a).view, listed, size);
  const order = [...integers(kernels.roughOrder(rough), n)];
  expect(order.slice(0, size).sort((i, j) => i - j)).toEqual(members);
  expect(new Set(order).size).toBe(n);
  const columns = transpose(a);
  const [out, factors, residual] = [kernels.vector(n), placeVector(v), placeVector(r)];
  const imageOfFactors = () =>
    apply(
      a.map((row) => order.slice(0, size).map((j) => row[j])),
      doubles(factors, size),
    );
  const expectDots = (first: number, end: number, x: number[], scale: number) => {
    const errors = list(end - first, (k) => doubles(out, n)[first + k] - dot(columns[order[first + k]], x));
    expect(Math.max(0, ...errors.map(Math.abs))).toBeLessThanOrEqual(ERROR * scale);
  };

  kernels.roughDot(rough, out, size, n, residual);
  expectDots(size, n, r, norm(r));
  kernels.roughCurve(rough, out, factors);
  expect(gap(doubles(factors, size), v)).toBeLessThanOrEqual(0.05 * norm(v));
  expectDots(0, size, imageOfFactors(), norm(v) + norm(imageOfFactors()));
  kernels.roughSubtract(rough, residual, factors);
  expect(gap(doubles(residual, m), add(r, imageOfFactors(), -1))).toBeLessThanOrEqual(
    ERROR * (norm(v) + norm(imageOfFactors())) + 1e-15 * norm(r),
  );
  kernels.rewind(bottom);
}

test('products hold three digits at least, for any shape, face and size of vector', () => {
  forAll(150, 70, (n, random) => {
    const m = random.integer(1, 100);
    const kinds = list(n, () => random.pick(['dense', 'dense', 'spike', 'zero']));
    const a = random
      .matrix(m, n)
      .map((row, i) =>
        row.map((value, j) => (kinds[j] === 'dense' ? value / Math.sqrt(m) : +(kinds[j] === 'spike' && i === j % m))),
      );
    const members = random.subset(n, random.pick([0, 0.5, 1])).filter((j) => kinds[j] !== 'zero');
    const sized = (length: number, size = random.pick([1, 0, 1e-100, 1e100])) =>
      random.vector(length).map((value) => size * value);
    expectProducts(a, members, sized(members.length), sized(m));
  });
});

test('no sum overflows where all terms are as large as can be and have one sign', () => {
  for (const n of [1, 2, 511, 512, 1300]) {
    for (const sign of [1, -1]) {
      const a = matrix(64, n, () => sign / 8);
      const ones = (length: number) => list(length, () => 1);
      expectProducts(
        a,
        list(n, (j) => j),
        ones(n),
        ones(64),
      );
      expectProducts(a, [], [], ones(64));
    }
  }
});

test('a long vector keeps as many digits as a short one', () => {
  const random = new Random(1);
  const n = 20_000;
  const a = matrix(4, n, () => random.pick([0.5, -0.5]));
  expectProducts(
    a,
    list(n, (j) => j),
    random.vector(n),
    random.vector(4),
  );
});
