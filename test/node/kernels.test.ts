import { describe, expect, test } from 'vitest';
import { add, apply, flat, list, matrix, multiply, transpose } from '../support/dense.js';
import { expectClose } from '../support/expect.js';
import { blockSize, doubles, integers, kernels, place, placeVector } from '../support/kernels.js';
import { Random } from '../support/problems.js';

const random = new Random(1);
const around = (...edges) => edges.flatMap((edge) => [edge - 1, edge, edge + 1]);
const ORDERS = ['columns', 'rows'] as const;
/** Around the tile, the leaves of the three recursions and their doubles, and the cache blocks. */
const SIZES = [1, 2, ...around(4, 8, 12, 16, 24, 48, 64, blockSize('HEIGHT'), blockSize('DEPTH'))];

const expectSame = (a, b) => expectClose(flat(a).data, flat(b).data, 1e-13);
const lower = (a) => a.map((row, i) => row.map((value, j) => (j <= i ? value : 0)));
const unitLower = (a) => a.map((row, i) => row.map((value, j) => (j < i ? value : Number(i === j))));
const upper = (a) => transpose(lower(transpose(a)));
const outer = (a) => multiply(a, transpose(a));
const positiveDefinite = (n) => outer(random.matrix(n, 2 * n));

describe('product', () => {
  function check(m, k, n) {
    const [a, b, c] = [random.matrix(m, k), random.matrix(k, n), random.matrix(m, n)];
    const expected = multiply(a, b).map((row, i) => add(c[i], row, -1));
    for (let orders = 0; orders < 8; orders++) {
      const [placedA, placedB, placedC] = [a, b, c].map((operand, bit) => place(operand, ORDERS[(orders >> bit) & 1]));
      kernels.product(placedC.view, -1, placedA.view, placedB.view);
      expectSame(placedC.read(), expected);
    }
  }

  test('at every shape around the tile', () => {
    for (const m of [1, 3, 4, 5, 8, 9])
      for (const k of [1, 2, 3, 4, 5]) for (const n of [1, 3, 4, 5, 8, 9]) check(m, k, n);
  });

  test.each(around(blockSize('HEIGHT'), blockSize('DEPTH'), blockSize('WIDTH')))('with each extent at %i', (size) => {
    check(size, 7, 6);
    check(7, size, 6);
    check(7, 6, size);
  });
});

test.each([...SIZES, ...around(blockSize('WIDTH'))])('Gram product of %i columns', (n) => {
  const a = random.matrix(n > 300 ? 3 : n + 2, n);
  const g = place(matrix(n, n, () => NaN));
  kernels.gram(g.view, place(a).view);
  expectSame(lower(g.read()), lower(outer(transpose(a))));
});

test.each(SIZES)('LU of order %i, square and tall', (n) => {
  for (const m of [n, n + 5]) {
    const a = random.matrix(m, n);
    const [factors, pivots] = [place(a), kernels.indices(n)];
    expect(kernels.lu(factors.view, pivots)).toBe(1);
    integers(pivots, n).forEach((row, i) => ([a[i], a[row]] = [a[row], a[i]]));
    const l = unitLower(factors.read());
    expectSame(multiply(l, upper(factors.read()).slice(0, n)), a);
    expect(l.flat().every((value) => Math.abs(value) <= 1)).toBe(true);
  }
});

test.each(SIZES)('Cholesky of order %i, whole and from a factored leading block', (n) => {
  const a = positiveDefinite(n);
  const whole = place(a);
  expect(kernels.extendCholesky(whole.view, 0)).toBe(1);
  const l = lower(whole.read());
  expectSame(outer(l), a);
  const done = Math.floor(0.7 * n);
  const partial = place(a.map((row, i) => (i < done ? l[i] : row)));
  expect(kernels.extendCholesky(partial.view, done)).toBe(1);
  expectSame(lower(partial.read()), l);
});

test('the factorizations report a breakdown', () => {
  const a = positiveDefinite(100);
  a[90][90] = -1;
  expect(kernels.extendCholesky(place(a).view, 0)).toBe(0);
  for (const row of a) row[70] = 0;
  expect(kernels.lu(place(a).view, kernels.indices(100))).toBe(0);
});

test.each(SIZES)('triangular solves of order %i', (n) => {
  const t = random.matrix(n, n).map((row, i) => row.map((value, j) => (i === j ? 2 : value / n)));
  [lower, unitLower, upper].forEach((triangle, code) => {
    for (const order of ORDERS) {
      const b = random.matrix(n, random.integer(1, 9));
      const x = place(b, order);
      kernels.solveTriangular(place(t).view, code, x.view);
      expectSame(multiply(triangle(t), x.read()), b);
    }
  });
});

test('deleting a row and column from a factor', () => {
  for (const n of [2, 3, 8, 9]) {
    for (let gone = 0; gone < n; gone++) {
      const a = positiveDefinite(n);
      const l = place(a);
      kernels.extendCholesky(l.view, 0);
      kernels.deleteFromFactor(l.view, n, gone, kernels.vector(n), kernels.vector(n), kernels.vector(n));
      const without = (rows, k) => rows.filter((_, i) => i !== k).map((row) => row.filter((_, j) => j !== k));
      expectSame(outer(lower(without(l.read(), n - 1))), without(a, gone));
    }
  }
});

test('matrix-vector products and transposing copies, at every remainder', () => {
  for (const m of list(9, (i) => i + 1)) {
    for (const n of list(9, (j) => j + 1)) {
      const [a, x, y] = [random.matrix(m, n), random.vector(n), random.vector(m)];
      const copy = place(matrix(m, n, () => NaN));
      kernels.copyMatrix(copy.view, place(a, 'rows').view);
      expect(copy.read()).toEqual(a);
      const [dots, sum] = [kernels.vector(n), placeVector(y)];
      kernels.dotColumns(dots, copy.view, 0, n, sum);
      kernels.addColumns(sum, -1, copy.view, 0, n, placeVector(x));
      expectClose(doubles(dots, n), apply(transpose(a), y), 1e-14);
      expectClose(doubles(sum, m), add(y, apply(a, x), -1), 1e-14);
    }
  }
});
