import { Reason } from '../../assembly/codes.js';
import { withTemporary } from '../core/residence.js';
import { CAPACITY } from '../input/capacity.js';
import { checkChoice, checkNames } from '../input/checks.js';
import { notFinite } from '../input/describe.js';
import type { PerEntry, Vector } from '../input/types.js';
import { checkLength, checkList, copyVector, readVector, readWeights } from '../input/vector.js';
import { ascendingOrder, type Knots, valuesAt } from '../solve/knots.js';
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

const BYTES_PER_POINT = { monotone: 64, convex: 224 };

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

  const { knots, reason } =
    fitAscending(x, y, weights, shape) ?? fitInAnyOrder(readVector('x', x), readVector('y', y), weights, shape);
  const fitted = valuesAt(knots, x, convex);
  const isFinite = knots.y.every(Number.isFinite) && (!weights || fitted.every(Number.isFinite));
  return {
    fitted,
    predict(at) {
      if (!Number.isFinite(at)) throw notFinite('at', at);
      return valuesAt(knots, [at], convex)[0];
    },
    knots: { x: knots.x.slice(), y: knots.y.slice() },
    status:
      reason === Reason.Limit ? 'iteration-limit' : reason === Reason.Settled && isFinite ? 'optimal' : 'inaccurate',
  };
}

interface Fit {
  knots: Knots;
  reason: Reason;
}

function fitInAnyOrder(x: Float64Array, y: Float64Array, weights: Float64Array | undefined, shape: Shape): Fit {
  const order = ascendingOrder(x);
  const sorted = (values: Float64Array): Float64Array => {
    const out = new Float64Array(order.length);
    for (let i = 0; i < out.length; i++) out[i] = values[order[i]];
    return out;
  };
  return fitAscending(sorted(x), sorted(y), weights && sorted(weights), shape)!;
}

/** Nothing, if x does not ascend or a number is not finite. */
function fitAscending(x: Vector, y: Vector, weights: Float64Array | undefined, shape: Shape): Fit | undefined {
  const { xSign, ySign, increasing, convex } = SHAPES[shape];
  const count = x.length;
  const mirror = (t: Float64Array, ...others: Float64Array[]): void => {
    if (xSign > 0) return;
    for (let i = 0; i < t.length; i++) t[i] = -t[i];
    for (const values of [t, ...others]) values.reverse();
  };
  return withTemporary(BYTES_PER_POINT[convex ? 'convex' : 'monotone'] * count, (core) => {
    const [t, values, w] = [x, y, weights].map(() => core.call.allocateDoubles(count));
    copyVector('x', x, core.doubles, t >>> 3);
    copyVector('y', y, core.doubles, values >>> 3);
    if (weights) core.doubles.set(weights, w >>> 3);
    mirror(core.peek(t, count), core.peek(values, count), core.peek(w, count));
    const fit = core.call.fitShape(t, values, w, count, weights !== undefined, ySign, increasing, convex);
    if (!fit) return undefined;
    const knots = { x: core.read(t, core.call.fitKnots(fit)), y: core.read(values, core.call.fitKnots(fit)) };
    mirror(knots.x, knots.y);
    return { knots, reason: core.call.fitReason(fit) };
  });
}
