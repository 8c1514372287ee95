import { fitShape } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { dot, largest, list, norm } from '../support/dense.js';
import { expectClose, expectTrials, forAll } from '../support/expect.js';
import { curvatureOf, shapeFault, slopeOf } from '../support/judges/shape.js';
import { Random } from '../support/problems.js';
import { SHAPES, shapeTrial } from '../support/trials/shape.js';

/** Functions whose non-negative combinations are all the functions of the shape on these nodes. */
function generatorsOf(shape, nodes) {
  const [slope, curvature] = [slopeOf(shape), curvatureOf(shape)];
  const steps = nodes.map((node) => (x) => slope * Number(x >= node));
  const hinges = (side) => nodes.map((node) => (x) => curvature * Math.max(0, side * (x - node)));
  const bent = slope ? hinges(slope * curvature) : [...hinges(1), (x) => x, (x) => -x];
  return [() => 1, () => -1, ...(curvature ? bent : steps)];
}

function expectShape(shape, xs, f, tolerance) {
  const values = xs.map(f);
  let worst = 0;
  for (let i = 1; i < xs.length; i++) {
    worst = Math.min(worst, slopeOf(shape) * (values[i] - values[i - 1]));
    if (i + 1 === xs.length) break;
    const chord = values[i - 1] + ((values[i + 1] - values[i - 1]) * (xs[i] - xs[i - 1])) / (xs[i + 1] - xs[i - 1]);
    worst = Math.min(worst, curvatureOf(shape) * (chord - values[i]));
  }
  expect(worst).toBeGreaterThanOrEqual(-tolerance);
}

/** The fit has the shape, its residual is orthogonal to it, and no generator makes an acute angle with that. */
function expectBestFit(x, y, weights, shape) {
  const { fitted, predict, status } = fitShape(x, y, { shape, weights });
  expect(status).toBe('optimal');
  expectClose(x.map(predict), fitted, 0);
  const nodes = [...new Set(x)].sort((a, b) => a - b);
  expectShape(shape, [nodes[0] - 1, ...nodes, nodes.at(-1) + 1], predict, curvatureOf(shape) ? 1e-9 * norm(fitted) : 0);
  const weighted = (values) => Array.from(values, (value: number, i) => Math.sqrt(weights[i]) * value);
  const residual = weighted(y.map((value, i) => value - fitted[i]));
  const size = norm(weighted(y));
  expect(Math.abs(dot(residual, weighted(fitted)))).toBeLessThanOrEqual(1e-11 * size ** 2);
  const acute = generatorsOf(shape, nodes).filter((generator) => {
    const values = weighted(x.map(generator));
    return !(dot(residual, values) <= 1e-11 * size * norm(values));
  });
  expect(acute).toEqual([]);
}

describe.each(SHAPES)('%s', (shape) => {
  test('is fitted to unsorted, uneven and tied x with uneven and zero weights', () => {
    forAll(200, 40, (n, random) => {
      const spread = random.pick([() => random.integer(0, 6), random.uniform, () => Math.exp(8 * random.uniform())]);
      const x = list(n, spread);
      const [bend, noise] = [random.integer(-3, 3), random.pick([0, 0.01, 1])];
      const y = random.vector(n).map((value, i) => bend * Math.sqrt(x[i]) + noise * value);
      const weights = list(n, (i) => random.pick([i > 0 ? 0 : 1, 1, 10 ** (12 * random.uniform() - 6)]));
      expectBestFit(x, y, weights, shape);
    });
  });

  test('does not depend on the units of x, y or the weights', () => {
    const random = new Random(1);
    const [x, y, weights] = [random.vector(30), random.vector(30), list(30, random.uniform)];
    const { fitted } = fitShape(x, y, { shape, weights });
    for (const unit of [1e-300, 1e300]) {
      const scaled = (values) => Array.from(values, (value: number) => unit * value);
      expectClose(
        fitShape(scaled(x), scaled(y), { shape, weights: scaled(weights) }).fitted.map((value) => value / unit),
        fitted,
      );
    }
  });
});

test.each([0, 1e-7, 1e-3, 1])('a convex fit of 2000 points with noise %d is optimal', (noise) => {
  const random = new Random(2);
  const x = list(2000, random.uniform);
  const y = random.vector(2000).map((value, i) => Math.exp(5 * x[i]) + noise * value);
  expectBestFit(
    x,
    y,
    list(2000, () => 1),
    'convex',
  );
});

test('a heavy point does not hide the pull of a light one', () => {
  const y = [1, 0.1, 0.2, 0.3];
  expectClose(fitShape([0, 0.1, 0.2, 0.3], y, { shape: 'convex', weights: [1e-20, 1, 1, 1] }).fitted, y);
});

test('fits are exact beside a huge value, an offset or heavy weights', () => expectTrials(shapeTrial, 600, 8));

test.each(SHAPES)('a huge value at the free end leaves the rest of a long %s fit as it is', (shape) => {
  const [slope, curvature] = [slopeOf(shape), curvatureOf(shape)];
  const [side, sign] = [slope * curvature || 1, curvature || slope];
  const x = list(3000, (i) => side * i);
  const y = new Random(4).vector(3000).map((noise, i) => sign * (i / 500) ** 2 + noise);
  const { fitted, status } = fitShape([...x, side * 3000], [...y, sign * 1e40], { shape });
  expect(status).toBe('optimal');
  expectClose(fitted.subarray(0, 3000), fitShape(x, y, { shape }).fitted, 1e-14);
});

test.each(SHAPES)('an offset moves a long %s fit, and changes only its last digit', (shape) => {
  const x = list(20_000, (i) => i);
  const y = new Random(5).vector(20_000).map((noise, i) => Math.round(20 * Math.sin(i / 3000) + noise));
  const plain = fitShape(x, y, { shape }).fitted;
  const { fitted, status } = fitShape(
    x,
    y.map((value) => value + 2 ** 50),
    { shape },
  );
  expect(status).toBe('optimal');
  expect(largest(fitted.map((value, i) => value - 2 ** 50 - plain[i]))).toBeLessThanOrEqual(0.25);
});

test.each([1, -1])('heavy points that disagree do not hide the light ones beside them, on side %d', (side) => {
  const [x, y] = [list(6, (i) => side * i), [9, 4, 1.5, 0, 1, 0]];
  const weights = [1, 1, 1, 1e40, 1e40, 1e40];
  const fit = fitShape(x, y, { shape: 'convex', weights });
  expect([fit.status, shapeFault(x, y, weights, 'convex', fit)]).toEqual(['optimal', undefined]);
});

test.each(['increasing', 'convex'])('the lightest weights of a fit that is %s keep their ratios', (shape) => {
  const [x, y, weights] = [
    [0, 1, 2, 3, 4],
    [0, 3, 0, 1, 50],
    [1, 2, 3, 4, 1e200],
  ];
  const fit = fitShape(x, y, { shape, weights });
  expect([fit.status, shapeFault(x, y, weights, shape, fit)]).toEqual(['optimal', undefined]);
});

test.each([1e30, 3e40, 7e50, 1e100])('a small knot keeps its digits at the foot of a heavy point at %d', (huge) => {
  const [x, y] = [
    [4.25, 24, 44, 288],
    [2.4, 0.44, huge, 0.83],
  ];
  const weights = [2.7e9, 1.6e6, 4.2e14, 1e11 / huge];
  const fit = fitShape(x, y, { shape: 'convex', weights });
  expect([fit.status, shapeFault(x, y, weights, 'convex', fit)]).toEqual(['optimal', undefined]);
});

test('values or weights that underflow beside the largest are not called optimal', () => {
  const statusOf = (y, weights) => fitShape([0, 1, 2], y, { shape: 'increasing', weights }).status;
  expect(statusOf([2e-300, 1e-300, 1e300], 1)).toBe('inaccurate');
  expect(statusOf([0, 0, 3], [1e-300, 2e-300, 1e300])).toBe('inaccurate');
});

test('a straight line gets no knots from the rounding of its values', () => {
  const x = list(1000, (i) => i);
  expect([
    ...fitShape(
      x,
      x.map((at) => 3 + 0.1 * at),
      { shape: 'convex' },
    ).knots.x,
  ]).toEqual([0, 999]);
});

test('tied x share their weighted mean, and add their weights', () => {
  const { fitted } = fitShape([1, 1, 2], [1, 4, 8], { shape: 'decreasing', weights: [1, 2, 1] });
  expectClose(fitted, [4.25, 4.25, 4.25]);
});

test('weights that are all zero count as equal', () => {
  expectClose(fitShape([1, 2], [3, 1], { shape: 'increasing', weights: [0, 0] }).fitted, [2, 2]);
});

test('beyond the data a monotone fit stays level and a convex one goes straight on', () => {
  const predictions = (shape) => [-1, 0.5, 3].map(fitShape([0, 1, 2], [0, 1, 4], { shape }).predict);
  expectClose(predictions('increasing'), [0, 0.5, 4]);
  expectClose(predictions('convex'), [-1, 0.5, 7]);
});
test.each([1e-9, 1e-200, 1e-310, 5e-324])('x that are %d apart are fitted exactly', (gap) => {
  const { fitted, status } = fitShape([0, gap, 2 * gap, 1], [0, 0, 1, 1], { shape: 'concave' });
  expect(status).toBe('optimal');
  expectClose(fitted, [-1 / 6, 1 / 3, 5 / 6, 1]);
});

test('a fit that leaves the range of doubles is not called optimal', () => {
  const { fitted, status } = fitShape([0, 1e-300, 1e300], [0, 1, 0], { shape: 'convex', weights: [1, 1, 0] });
  expect([fitted[2], status]).toEqual([Infinity, 'inaccurate']);
});

test.each([0, 1e-6, 0.01])('a convex fit of 100,000 points with noise %d leaves no hinge a slope', (noise) => {
  const n = 100_000;
  const x = list(n, (i) => i / n);
  const y = new Random(3).vector(n).map((value, i) => Math.exp(-5 * x[i]) + noise * value);
  const { fitted, status, knots, predict } = fitShape(x, y, { shape: 'convex' });
  expect(status).toBe('optimal');
  expectShape('convex', [...knots.x], predict, 1e-15);
  let [sum, hinge, steepest] = [0, 0, 0];
  for (let i = n - 1; i >= 0; i--) steepest = Math.max(steepest, (hinge += (sum += y[i] - fitted[i]) / n));
  expect(Math.max(steepest, Math.abs(sum), Math.abs(hinge))).toBeLessThan(1e-13 * n);
});

test('the knots are the corners of the fit, and a copy of them', () => {
  forAll(200, 30, (n, random) => {
    const [x, y, shape] = [list(n, () => random.integer(0, 20)), random.vector(n), random.pick(SHAPES)];
    const { fitted, knots, predict } = fitShape(x, y, { shape });
    expect([knots.x[0], knots.x.at(-1)]).toEqual([Math.min(...x), Math.max(...x)]);
    const onLine = (at) => {
      const k = knots.x.findLastIndex((knot) => knot <= at);
      return knots.x[k] === at
        ? knots.y[k]
        : knots.y[k] + ((knots.y[k + 1] - knots.y[k]) * (at - knots.x[k])) / (knots.x[k + 1] - knots.x[k]);
    };
    expectClose(x.map(onLine), fitted);
    knots.y.fill(NaN);
    expect(predict(x[0])).toBe(fitted[0]);
  });
  expect([...fitShape([0, 1, 2, 3, 4], [2, 1, 0, 1, 2], { shape: 'convex' }).knots.x]).toEqual([0, 2, 4]);
});

test.each([
  ['falls', (t: number) => Math.exp(-600 * t), 0],
  ['falls with noise', (t: number) => Math.exp(-600 * t), 0.01],
  ['falls until it underflows', (t: number) => Math.exp(-800 * t), 0],
  ['rises with noise', (t: number) => Math.exp(600 * t), 0.01],
  ['rises at both ends', (t: number) => Math.cosh(1200 * (t - 0.5)), 0.01],
])('a convex fit follows every scale of a curve that %s', (_, curve, noise) => {
  const x = list(5000, (i) => i / 5000);
  const y = new Random(6).vector(5000).map((error, i) => curve(x[i]) * (1 + noise * error));
  const { fitted, status } = fitShape(x, y, { shape: 'convex' });
  expect(status).toBe('optimal');
  const errors = y.map((value, i) => (value > 1e-300 ? fitted[i] / value - 1 : 0));
  expect(largest(errors)).toBeLessThan(1e-14 + 10 * noise);
});

test('a decay that ends in a constant is proved', () => {
  const x = list(20_000, (i) => i / 20_000);
  for (let seed = 1; seed <= 4; seed++) {
    const y = new Random(seed).vector(20_000).map((error, i) => 1 + Math.exp(-60 * x[i]) * (1 + 0.01 * error));
    expect(fitShape(x, y, { shape: 'convex' }).status).toBe('optimal');
  }
});

test('the range of a fit is that of the products of weights and values', () => {
  const statusOf = (small: number) => fitShape([0, 1], [small, 1], { shape: 'increasing', weights: [small, 1] }).status;
  expect([statusOf(1e-235), statusOf(1e-238)]).toEqual(['optimal', 'inaccurate']);
});
