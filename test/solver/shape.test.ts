import { fitShape } from 'simplicial-cone';
import { describe, expect, test } from 'vitest';
import { dot, list, norm } from '../support/dense.js';
import { expectClose, forAll } from '../support/expect.js';
import { Random } from '../support/problems.js';

const SHAPES = ['increasing', 'decreasing', 'convex', 'concave'];
for (const slope of SHAPES.slice(0, 2)) SHAPES.push(`${slope}-convex`, `${slope}-concave`);

const slopeOf = (shape) => Number(shape.includes('increasing')) - Number(shape.includes('decreasing'));
const curvatureOf = (shape) => Number(shape.includes('convex')) - Number(shape.includes('concave'));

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
