// Shape fits whose values or weights differ widely, against the exact fit.

import { fitShape, type Shape } from 'simplicial-cone';
import { list } from '../dense.js';
import { curvatureOf, shapeFault } from '../judges/shape.js';
import type { Random } from '../problems.js';
import type { Trial } from './trial.js';

export const SHAPES: Shape[] = [
  'increasing',
  'decreasing',
  'convex',
  'concave',
  'increasing-convex',
  'increasing-concave',
  'decreasing-convex',
  'decreasing-concave',
];

/** Exact arithmetic is slow beyond this many points. */
const MOST_POINTS = 10;

const PLACES: Record<string, (n: number, random: Random) => number[]> = {
  even: (n) => list(n, (i) => i),
  tied: (n, random) => list(n, () => random.integer(0, n)),
  uneven: (n, random) => list(n, () => random.integer(1, 64) * random.power(4)),
  'clock time': (n, random) => list(n, (i) => 1.7e12 + 10 * i + random.integer(0, 9)),
};

const VALUES: Record<string, (y: number[], random: Random) => number[]> = {
  plain: (y) => y,
  'whole numbers': (y) => y.map(Math.round),
  'one huge value'(y, random) {
    const place = random.pick([0, y.length - 1, random.integer(0, y.length - 1)]);
    return y.with(place, random.pick([-1, 1]) * 10 ** random.pick([10, 14, 17, 30, 100]));
  },
  'an offset'(y, random) {
    const offset = random.pick([1e9, -1e12, 1e14, 2e15]);
    return y.map((value) => value + offset);
  },
};

const WEIGHTS: Record<string, (n: number, random: Random) => number[]> = {
  equal: (n) => list(n, () => 1),
  heavy(n, random) {
    const heavy = 2 ** random.pick([30, 55, 70, 130, 600]);
    return list(n, () => (random.chance(0.35) ? heavy : 1) * random.integer(1, 3));
  },
  scattered: (n, random) => list(n, () => random.integer(1, 7) * random.power(70)),
};

export const shapeTrial: Trial = (size, random) => {
  const n = Math.min(size + 2, MOST_POINTS);
  const [places, values, weighting] = [PLACES, VALUES, WEIGHTS].map((kinds) => random.pick(Object.keys(kinds)));
  const shape = random.pick(SHAPES);
  const x = PLACES[places](n, random);
  const [bend, centre] = [random.pick([0, 0.3, 1]) * (curvatureOf(shape) || 1), random.integer(0, n)];
  const rank = (at: number): number => x.filter((other) => other < at).length;
  const y = VALUES[values](
    random.vector(n).map((noise, i) => bend * (rank(x[i]) - centre) ** 2 + noise),
    random,
  );
  const weights = WEIGHTS[weighting](n, random);
  const fit = fitShape(x, y, { shape, weights: weighting === 'equal' ? undefined : weights });
  return {
    name: `${shape}, ${n} points, ${places}, ${values}, ${weighting} weights`,
    result: { status: fit.status, error: 0 },
    fault: shapeFault(x, y, weights, shape, fit),
    lapse: undefined,
    mayStop: false,
  };
};
