import { Reason } from '../assembly/codes.js';
import { checkFits, MOST_CONVEX_NODES } from './core/limits.js';
import { withTemporary } from './core/residence.js';
import { notFinite } from './input/describe.js';
import { checkChoice, checkNames } from './input/options.js';
import { checkLength, checkList, readVector, readWeights } from './input/vector.js';
import { interpolate, nodesBefore, nodesOf } from './nodes.js';
import type { Shape, ShapeFit, Vector } from './types.js';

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

const BYTES_PER_POINT = 64;

/**
 * The weighted least-squares fit to the points (x, y) among all functions of a shape.
 *
 * x may be unsorted, unevenly spaced and tied. A point of weight zero does not affect the fit and gets
 * the predicted value; if all weights are zero they count as equal. Convex and concave shapes take up
 * to 20,000 distinct x.
 */
export function fitShape(x: Vector, y: Vector, options: { shape: Shape; weights?: Vector }): ShapeFit {
  checkNames(options, ['shape', 'weights']);
  checkChoice('options.shape', (options as typeof options | undefined)?.shape, Object.keys(SHAPES));
  checkList('x', x);
  const count = x.length;
  if (count === 0) throw new RangeError('x must hold at least one point, but is empty');
  checkFits({ name: 'x', rows: count, columns: 1 }, BYTES_PER_POINT * count);
  checkLength('y', y, count, `x has length ${count}`);
  const given = readWeights(options.weights, count, `x has length ${count}`);
  const weights = given?.some((weight) => weight > 0) ? given : new Float64Array(count).fill(1);
  const { xSign, ySign, increasing, convex } = SHAPES[options.shape];

  const t = readVector('x', x);
  for (let i = 0; i < count; i++) t[i] *= xSign;
  const nodes = nodesOf(t, weights);
  if (convex && nodes.length > MOST_CONVEX_NODES) {
    throw new RangeError(
      `x has ${nodes.length} distinct values, but the limit for '${options.shape}' is ${MOST_CONVEX_NODES}`,
    );
  }
  const nodeOf = nodesBefore(nodes, t);
  const observed = readVector('y', y);

  const { values, reason } = withTemporary(BYTES_PER_POINT * count, (core) => {
    const fit = core.call.allocateDoubles(nodes.length);
    const indices = core.call.allocateDoubles(Math.ceil(count / 2));
    core.integers.set(nodeOf, indices >>> 2);
    const [at, data, w] = [nodes, observed, weights].map((array) => core.write(array));
    const reason = core.call.fitShape(fit, at, nodes.length, indices, data, w, count, ySign, +increasing, +convex);
    return { values: core.read(fit, nodes.length), reason };
  });

  const fitted = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    fitted[i] = weights[i] > 0 ? values[nodeOf[i]] : interpolate(nodes, values, nodeOf[i], t[i], convex);
  }
  return {
    fitted,
    predict(at) {
      if (!Number.isFinite(at)) throw notFinite('at', at);
      return interpolate(nodes, values, nodesBefore(nodes, [xSign * at])[0], xSign * at, convex);
    },
    status: reason === Reason.Done ? 'optimal' : 'inaccurate',
  };
}
