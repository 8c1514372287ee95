import { sharedCore } from '../core/bridge.js';
import { withTemporary } from '../core/residence.js';
import { ascendingOrder } from '../input/ascending.js';
import { CAPACITY } from '../input/capacity.js';
import { checkChoice, checkNames } from '../input/checks.js';
import { notFinite } from '../input/describe.js';
import type { PerEntry, Vector } from '../input/types.js';
import { checkLength, checkList, copyVector, readVector, readWeights } from '../input/vector.js';
import { statusOf } from '../solve/driver.js';
import type { Doubles, ShapeStatus } from '../solve/types.js';

/** A constraint on the slope of a function, on its curvature, or on both. */
export type Shape =
  | 'increasing'
  | 'decreasing'
  | 'convex'
  | 'concave'
  | 'increasing-convex'
  | 'increasing-concave'
  | 'decreasing-convex'
  | 'decreasing-concave';

/** The least-squares fit of a shape. */
export interface ShapeFit {
  /** The fit at each x, in input order. */
  fitted: Doubles;
  /** The fit anywhere: linear between the data, and beyond them level for a monotone shape, else straight on. */
  predict: (at: number) => number;
  /** The corners of the fitted line, with x ascending. They are all that it takes to save it. */
  knots: { x: Doubles; y: Doubles };
  status: ShapeStatus;
}

/** Every shape is increasing, convex or both, once x and y are multiplied by these signs. */
const SHAPES: Record<Shape, { xSign: number; ySign: number; increasing: boolean; convex: boolean }> = {
  increasing: { xSign: 1, ySign: 1, increasing: true, convex: false },
  decreasing: { xSign: 1, ySign: -1, increasing: true, convex: false },
  convex: { xSign: 1, ySign: 1, increasing: false, convex: true },
  concave: { xSign: 1, ySign: -1, increasing: false, convex: true },
  'increasing-convex': { xSign: 1, ySign: 1, increasing: true, convex: true },
  'increasing-concave': { xSign: -1, ySign: -1, increasing: true, convex: true },
  'decreasing-convex': { xSign: -1, ySign: 1, increasing: true, convex: true },
  'decreasing-concave': { xSign: 1, ySign: -1, increasing: true, convex: true },
};

const BYTES_PER_POINT = { monotone: 80, convex: 248 };

/**
 * The weighted least-squares fit to the points (x, y) among all functions of a shape.
 *
 * x may be unsorted, unevenly spaced and tied. A point of weight zero does not affect the fit and gets
 * the predicted value; if all weights are zero they count as equal.
 */
export function fitShape(x: Vector, y: Vector, options: { shape: Shape; weights?: PerEntry }): ShapeFit {
  checkNames(options, ['shape', 'weights']);
  checkChoice('options.shape', (options as typeof options | undefined)?.shape, Object.keys(SHAPES));
  checkList('x', x);
  const count = x.length;
  const { shape } = options;
  const { convex } = SHAPES[shape];
  const most = Math.floor(CAPACITY / BYTES_PER_POINT[convex ? 'convex' : 'monotone']);
  if (count === 0) throw new RangeError('x must hold at least one point, but is empty');
  if (count > most)
    throw new RangeError(`x has ${count} points, but the limit is 4 GB of memory: ${most} for '${shape}'`);
  checkLength('y', y, count, `x has length ${count}`);
  const given = readWeights(options.weights, count, `x has length ${count}`);
  const weights = given?.some((weight) => weight > 0) ? given : undefined;

  const { fitted, knots, status } =
    fitAscending(x, y, weights, shape) ?? fitInAnyOrder(readVector('x', x), readVector('y', y), weights, shape);
  return {
    fitted,
    predict(at) {
      if (!Number.isFinite(at)) throw notFinite('at', at);
      const left = segmentOf(knots.x, at);
      const right = Math.min(left + 1, knots.x.length - 1);
      return sharedCore().call.interpolate(knots.x[left], knots.y[left], knots.x[right], knots.y[right], at, convex);
    },
    knots: { x: knots.x.slice(), y: knots.y.slice() },
    status,
  };
}

/** The last place that is not after `at`, but never the end of the list; or the first. */
function segmentOf(places: Float64Array, at: number): number {
  let found = 0;
  for (let length = places.length - 1; length > 1; length -= length >> 1)
    if (places[found + (length >> 1)] <= at) found += length >> 1;
  return found;
}

type Line = Omit<ShapeFit, 'predict'>;

function fitInAnyOrder(x: Float64Array, y: Float64Array, weights: Float64Array | undefined, shape: Shape): Line {
  const order = ascendingOrder(x);
  const sorted = (values: Float64Array): Float64Array => {
    const out = new Float64Array(order.length);
    for (let i = 0; i < out.length; i++) out[i] = values[order[i]];
    return out;
  };
  const line = fitAscending(sorted(x), sorted(y), weights && sorted(weights), shape)!;
  const fitted = new Float64Array(order.length);
  for (let i = 0; i < fitted.length; i++) fitted[order[i]] = line.fitted[i];
  return { ...line, fitted };
}

/** Nothing, if x does not ascend or a number is not finite. */
function fitAscending(x: Vector, y: Vector, weights: Float64Array | undefined, shape: Shape): Line | undefined {
  const { xSign, ySign, increasing, convex } = SHAPES[shape];
  const count = x.length;
  return withTemporary(BYTES_PER_POINT[convex ? 'convex' : 'monotone'] * count, (core) => {
    const { call } = core;
    const [t, values, w] = [x, y, weights].map(() => call.allocateDoubles(count));
    copyVector('x', x, core.doubles, t >>> 3);
    copyVector('y', y, core.doubles, values >>> 3);
    if (weights) core.doubles.set(weights, w >>> 3);
    const fit = call.fitShape(t, values, w, count, weights !== undefined, xSign, ySign, increasing, convex);
    if (!fit) return undefined;
    return {
      fitted: core.read(call.fitValues(fit), count),
      knots: { x: core.read(t, call.fitKnots(fit)), y: core.read(values, call.fitKnots(fit)) },
      status: statusOf<ShapeStatus>(call.fitVerdict(fit)),
    };
  });
}
