import { Cone, LeastSquares, nnls, nnlsMany, type Operator, project, solveLcp, solveQp } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { gap, largest, list } from '../support/dense.js';
import { expectClose, expectTrials } from '../support/expect.js';
import { convolution } from '../support/fourier.js';
import { errorRange, sparseFit } from '../support/judges/fit.js';
import { sparseFault } from '../support/judges/sparse.js';
import { Random } from '../support/problems.js';
import { blur, diagonal, scaled, scattered, times, transposed, triplets } from '../support/sparse.js';
import { fourierTrial, operatorOf, operatorTrial } from '../support/trials/operators.js';

/** With this many unknowns, a square operator is too large to be read into a matrix. */
const N = 1100;

const random = new Random(1);
const A = scattered(2 * N, N, 6, random);
const B = random.vector(2 * N);
const SMALL = scattered(30, 12, 6, random);
const SIZES = [
  ['small', SMALL, B.slice(0, 30)],
  ['large', A, B],
] as const;

function counted(operator: Operator): Operator & { products: number } {
  return {
    ...operator,
    products: 0,
    multiply(x, out) {
      this.products++;
      operator.multiply(x, out);
    },
  };
}

test('operators are solved in any units and from any start', () => expectTrials(operatorTrial, 12, 10));

test('a blur by Fourier transform is judged by its own products', () => expectTrials(fourierTrial, 100, 1));

describe.each(SIZES)('a %s operator', (_, a, b) => {
  const right = operatorOf(a);

  test.each([
    {},
    { upper: 0.1, sum: a.columns / 50, weights: list(a.rows, (i) => i % 3) },
    { ridge: 0.1, lasso: 0.01 },
    { free: [0, 3], lower: -0.1 },
    { missing: 'skip' as const },
  ])('gives what its matrix gives, with the options of case %#', (options) => {
    const point = b.map((value, i) => (options.missing && i % 7 === 0 ? NaN : value));
    const expected = nnls(a, point, options);
    const prepared = new LeastSquares(right, options);
    for (const result of [nnls(right, point, options), prepared.solve(point, { warmStart: prepared.solve(b) })]) {
      expect(result.status).toBe('optimal');
      expectClose(result.x, expected.x);
      expectClose(result.gradient, expected.gradient);
      expectClose([result.residualNorm], [expected.residualNorm]);
    }
    expectClose(prepared.solveMany([b, point]).x.subarray(a.columns), expected.x);
  });

  test('takes turns with another, and takes limits for one call', () => {
    const doubled = operatorOf({ ...a, values: a.values.map((value) => 2 * value) });
    const [first, second] = [new LeastSquares(right), new LeastSquares(doubled)];
    for (const limits of [{}, { upper: 0.1 }, { sum: 1 }]) {
      second.solve(b);
      expectClose(first.solve(b, limits).x, nnls(a, b, limits).x);
    }
  });

  test('may spoil its input and keep its arrays', () => {
    const kept: Float64Array[] = [];
    const careless = (product: Operator['multiply']) => (x: Float64Array, out: Float64Array) => {
      expect(out.some(Boolean)).toBe(false);
      product(x, out);
      x.fill(NaN);
      kept.splice(0, 2, x, out);
    };
    const result = nnls(
      { ...right, multiply: careless(right.multiply), multiplyTransposed: careless(right.multiplyTransposed) },
      b,
    );
    for (const array of kept) array.fill(NaN);
    expect(sparseFault(a, b, result.x)).toBeUndefined();
  });

  const other = operatorOf(a, transposed({ ...a, values: a.values.with(5, a.values[5] + 0.1) }));
  test.each<[string, object, RegExp, ErrorConstructor]>([
    ['one entry differs', other, /not the transpose/, RangeError],
    [
      'it is not linear',
      { multiply: (x: Float64Array, out: Float64Array) => right.multiply(x.map(Math.abs), out) },
      /not linear/,
      RangeError,
    ],
    [
      'a product is not finite',
      { multiply: (_: unknown, out: Float64Array) => (out[2] = NaN) },
      /out\[2\] of a.multiply .* NaN/,
      RangeError,
    ],
    ['a product is returned', { multiply: (x: Float64Array) => times(a, x) }, /into out/, TypeError],
    ['a product is promised', { multiply: () => Promise.resolve() }, /before it returns/, TypeError],
    [
      'an array is transferred',
      { multiply: (x: Float64Array<ArrayBuffer>) => void structuredClone(x, { transfer: [x.buffer] }) },
      /keep no array/,
      TypeError,
    ],
    ['a function is missing', { multiplyTransposed: undefined }, /a.multiplyTransposed must be a function/, TypeError],
    ['a size is wrong', { columns: 1.5 }, /a.columns must be an integer/, RangeError],
    ['it is past the limit', { columns: 1e8 }, /limit is 4 GB/, RangeError],
    ['it calls the package', { multiply: () => void project([[1]], [1]) }, /from inside/, TypeError],
  ])('is refused if %s', (_, change, message, type) => {
    const call = () => nnls({ ...right, ...change }, b);
    expect(call).toThrow(message);
    expect(call).toThrow(type);
    expect(nnls(SMALL, B.slice(0, 30)).status).toBe('optimal');
  });

  test('is refused by the calls that take none', () => {
    const matrix = right as never;
    for (const call of [
      () => project(matrix, b),
      () => new Cone(matrix),
      () => nnlsMany(matrix, [b]),
      () => solveLcp(matrix, b),
      () => solveQp(matrix, b),
    ])
      expect(call).toThrow(/is an operator, but only nnls and LeastSquares/);
  });
});

test('a function may throw at any product, and the object stays usable', () => {
  const right = operatorOf(A);
  let left = 0;
  const prepared = new LeastSquares({
    ...right,
    multiply(x, out) {
      if (left-- === 0) throw new SyntaxError('mine');
      right.multiply(x, out);
    },
  });
  for (const count of [0, 1, 2, 5, 40]) {
    left = count;
    expect(() => prepared.solve(B)).toThrow(SyntaxError);
  }
  expect(sparseFault(A, B, prepared.solve(B).x)).toBeUndefined();
});

test('what needs the entries of a large operator says so', () => {
  const prepared = new LeastSquares(operatorOf(A));
  expect(() => prepared.solve(B, { method: 'heuristic' })).toThrow(/'heuristic' needs the entries/);
  expect(() => prepared.derivative(prepared.solve(B), B)).toThrow(/derivative needs the entries/);
});

test('a small operator is exact whatever its condition, and a wide one is read by its rows', () => {
  const [a, b] = [blur(150, 4), list(150, (i) => 2 + Math.sin(i / 5))];
  const { x, status } = nnls(operatorOf(a), b);
  expect([status, sparseFault(a, b, x)]).toEqual(['optimal', undefined]);
  const wide = counted(operatorOf(scattered(5, 5000, 2, random)));
  expect([nnls(wide, B.slice(0, 5)).status, wide.products < 20]).toEqual(['optimal', true]);
});

test('rounding in place of the zeros of a small operator is not fitted', () => {
  const a = triplets(30, 31, (put) => list(30, (i) => put(i, i, 1)));
  const noisy = (m) => (x, out) => {
    const size = x.reduce((sum, value) => sum + Math.abs(value), 0);
    out.set(times(m, x).map((value, i) => value + 1e-17 * size * Math.sin(1e3 * size + i)));
  };
  const operator = { rows: 30, columns: 31, multiply: noisy(a), multiplyTransposed: noisy(transposed(a)) };
  const { x, status, residualNorm } = nnls(
    operator,
    list(30, () => -1),
  );
  expect([status, Math.max(...x), residualNorm]).toEqual(['optimal', 0, expect.closeTo(Math.sqrt(30), 12)]);
});

describe('a small operator with a column that is known to six digits', () => {
  const kernel = list(8, (i) => (i === 0 ? 1 : i === 3 ? 1e-10 : 0));
  const faint = convolution(kernel, [0, 1, 4, 6, 7], [0, 1]);
  const b = [1, -1, 1, 0.5, 0.5];
  const options = { weights: [3, 0, 5, 1, 1], missing: 'skip' as const };

  test('has no proof where x leans on it, whatever the call and the tolerance', () => {
    const cropped = convolution(kernel, [0, 4, 6, 7], [0, 1]);
    const [point, prepared] = [b.toSpliced(1, 1), new LeastSquares(cropped)];
    for (const result of [nnls(cropped, point, { tolerance: 0.1 }), prepared.solve(point), prepared.solve(point)]) {
      const image = new Float64Array(4);
      cropped.multiply(result.x, image);
      expect([result.status, result.error > 1e-10]).toEqual(['inaccurate', true]);
      expectClose([result.residualNorm], [gap(image, point)], 1e-14);
    }
    expect(new Set(prepared.solveMany(list(50, () => point)).statuses)).toEqual(new Set(['inaccurate']));
  });

  test('is judged in the rows that count', () => {
    expect(nnls(faint, b, options).status).toBe('inaccurate');
    expect(nnls(faint, b.with(1, NaN), { missing: 'skip' }).status).toBe('inaccurate');
    expect(nnls(faint, b, { ...options, upper: 10 }).status).toBe('optimal');
    const prepared = new LeastSquares(operatorOf(scattered(90, 40, 60, new Random(2))), { missing: 'skip' });
    const points = list(9, (k) => B.slice(0, 90).with(k, k > 4 ? NaN : 1));
    expect(new Set(prepared.solveMany(points).statuses)).toEqual(new Set(['optimal']));
  });
});

test('a small operator whose transpose is wrong in a faint column is read by its columns', () => {
  const withLast = (value) => triplets(2, 3, (put) => [put(0, 0, 1), put(0, 1, 1), put(1, 2, value)]);
  for (const wrong of [0, -1e-8])
    expect(nnls(operatorOf(withLast(1e-8), transposed(withLast(wrong))), [1, 1]).x[2] / 1e8).toBeCloseTo(1, 12);
});

test('the rounding of large rows does not erase a row in small units', () => {
  const exact = (x, out) => out.set([x[0], 0, 1e-20 * x[1]]);
  const multiply = (x, out) => (exact(x, out), (out[1] = 1e-17 * Math.sin(1e3 * x[1])));
  const operator = { rows: 3, columns: 2, multiply, multiplyTransposed: (y, out) => out.set([y[0], 1e-20 * y[2]]) };
  expect(nnls(operator, [1, 0, 2e-20], { weights: [1, 1, 1e40] }).x[1]).toBeCloseTo(2, 12);
});

test('a matrix that has such methods too is still read as a matrix', () => {
  const multiply = () => expect.unreachable();
  expect([...nnls({ rows: 1, columns: 1, data: [2], multiply, multiplyTransposed: multiply }, [4]).x]).toEqual([2]);
});

test('a start at the answer saves most products, and a time limit saves all', () => {
  const operator = counted(operatorOf(A));
  const productsOf = (options: object): number => (
    (operator.products = 0),
    nnls(operator, B, options),
    operator.products
  );
  expect(productsOf({ warmStart: nnls(A, B) })).toBeLessThan(productsOf({}) / 3);
  expect(productsOf({ timeLimit: 0 })).toBeLessThan(12);
});

test('a batch on a small operator takes no product for the points that it has no time for', () => {
  const small = operatorOf(blur(40, 1));
  let products = 0;
  const fit = new LeastSquares({ ...small, multiply: (x, out) => (products++, small.multiply(x, out)) });
  const points = list(200, (k) => list(40, (i) => 1 + ((i + k) % 7)));
  fit.solve(points[0]);
  products = 0;
  expect(fit.solveMany(points, { timeLimit: 0 }).statuses.at(-1)).not.toBe('optimal');
  expect(products).toBeLessThan(10);
});

test('columns of any length, and zero ones, do not slow the search', () => {
  const lengths = list(N, (j) => (j % 50 === 0 ? 0 : 10 ** ((j % 9) - 4)));
  const a = scaled(
    A,
    list(2 * N, () => 1),
    lengths,
  );
  const { x, status } = nnls(operatorOf(a), B, { maxIterations: 100 });
  expect([status, sparseFault(a, B, x)]).toEqual(['optimal', undefined]);
});

test('rounding that drowns the faintest columns is neither refused nor magnified', () => {
  const a = scaled(
    A,
    list(2 * N, () => 1),
    list(N, (j) => Number(j % 50 > 0)),
  );
  // As in a Fourier transform, each entry of a product has the rounding of the whole.
  const rough = (product: Operator['multiply']) => (x: Float64Array, out: Float64Array) => {
    product(x, out);
    const noise = Number.EPSILON * largest(x);
    out.forEach((value, i) => (out[i] = value + noise * Math.sin(i + 1e30 * noise)));
  };
  const { rows, columns, multiply, multiplyTransposed } = operatorOf(a);
  const operator = { rows, columns, multiply: rough(multiply), multiplyTransposed: rough(multiplyTransposed) };
  const plain = nnls(operator, B, { maxIterations: 100 });
  expect([plain.status, sparseFault(a, B, plain.x)]).toEqual(['optimal', undefined]);
  const { x, status } = nnls(operator, B, { ridge: 0.1 });
  expect([status, sparseFault(a, B, x, { ridge: 0.1 })]).toEqual(['optimal', undefined]);
});

test('a large blur by Fourier transform ends where holes hide an unknown, and keeps one that is only faint', () => {
  const all = list(2048, (i) => i);
  const blurred = convolution(
    all.map((i) => [1, 0.3][i] ?? 0),
    all.filter((i) => i % 100 > 3),
    all,
  );
  const faint = (x: Float64Array) => x.with(50, 1e-20 * x[50]);
  const operator = {
    ...blurred,
    multiply: (x, out) => blurred.multiply(faint(x), out),
    multiplyTransposed: (y, out) => (blurred.multiplyTransposed(y, out), out.set(faint(out))),
  };
  const b = list(blurred.rows, () => 1);
  const { x, status } = nnls(blurred, b, { maxIterations: 30 });
  expect([status, x[1], x[101]]).toEqual(['optimal', 0, 0]);
  const other = nnls(operator, b, { maxIterations: 10 });
  expect(other.status === 'optimal').toBe(other.x[50] > 1e19);
});

describe('the proof', () => {
  test('is not given to products that are only nearly transposes', () => {
    const nearly = operatorOf(A, transposed({ ...A, values: A.values.map(Math.fround) }));
    const { x, status } = nnls(nearly, B, { maxIterations: 200 });
    expect(sparseFault(A, B, x)).toMatch(/slope/);
    expect(status).toBe('inaccurate');
    expectClose(x, nnls(A, B).x, 1e-6);
  });

  test('looks for that in the shortest columns too', () => {
    const a = scaled(
      A,
      list(2 * N, () => 1),
      list(N, (j) => (j === 0 ? 1e-11 : 1)),
    );
    const nearly = operatorOf(a, transposed({ ...a, values: a.values.with(0, 1.001 * a.values[0]) }));
    const { x, status } = nnls(nearly, B, { maxIterations: 200, free: [0] });
    expect(sparseFault(a, B, x, { lower: list(N, (j) => (j === 0 ? -Infinity : 0)) })).toMatch(/slope/);
    expect(status).not.toBe('optimal');
  });

  test('has terms that never exceed those of the matrix', () => {
    const a = diagonal(list(N, (j) => 1 + (j % 7)));
    // Of a diagonal matrix, the products tell them exactly.
    const [b, options] = [list(N, () => 20), { lower: 1 }];
    const { x, error } = nnls(operatorOf(a), b, { ...options, maxIterations: 0 });
    expect(error).toBeGreaterThan(0.5);
    expectClose([error], [errorRange(sparseFit(a, b, options), [...x])[0]], 1e-12);
    for (const maxIterations of [0, 1, 2]) {
      const early = nnls(operatorOf(A), B, { maxIterations });
      expect(early.error).toBeGreaterThanOrEqual(errorRange(sparseFit(A, B, {}), [...early.x])[0]);
    }
  });

  test('sees terms that cancel in the product', () => {
    // The differences of neighbours are small beside x, whose level is set by its bounds.
    const a = triplets(N, 2 * N, (put) => list(N, (i) => (put(i, 2 * i, 0.3), put(i, 2 * i + 1, -0.3))));
    const [b, options] = [B.slice(0, N), { lower: 1e7 }];
    const { x, status } = nnls(operatorOf(a), b, options);
    expect([status, sparseFault(a, b, x, options)]).toEqual(['optimal', undefined]);
  });
});
