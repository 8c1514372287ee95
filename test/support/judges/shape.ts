// The exact fit of a shape, in rational arithmetic. It shares no code with the solver.

import { list } from '../dense.js';
import { exactDot, exactly, Rational, solveExactly } from './rational.js';

export const slopeOf = (shape: string): number =>
  Number(shape.includes('increasing')) - Number(shape.includes('decreasing'));
export const curvatureOf = (shape: string): number =>
  Number(shape.includes('convex')) - Number(shape.includes('concave'));

const ONE = Rational.of(1);

/** A function at each x, and the node at which it steps or bends. */
interface Generator {
  values: Rational[];
  node?: number;
}

/** The functions of the shape are any combination of those without a node, plus a non-negative one of the others. */
function generatorsOf(shape: string, x: number[]): Generator[] {
  const [slope, curvature] = [slopeOf(shape), curvatureOf(shape)];
  const nodes = [...new Set(x)].sort((a, b) => a - b);
  const constant = { values: x.map(() => ONE) };
  const step = (node: number): Generator => ({ node, values: exactly(x.map((at) => (at >= node ? slope : 0))) });
  if (!curvature) return [constant, ...nodes.slice(1).map(step)];
  const side = slope * curvature || 1;
  const hinge = (node: number): Generator => ({
    node,
    values: x.map((at) =>
      side * at > side * node
        ? Rational.of(at)
            .minus(Rational.of(node))
            .times(Rational.of(side * curvature))
        : Rational.ZERO,
    ),
  });
  const hinges = (side > 0 ? nodes.slice(0, -1) : nodes.slice(1)).map(hinge);
  return [constant, ...hinges.map((one, j) => (slope || j > 0 ? one : { values: one.values }))];
}

/**
 * The best fit at each x, for positive weights. It pivots on the first wrong sign (Murty), which always ends. It begins
 * with the generators at the nodes of a `hint`, which only saves time.
 */
export function exactShape(x: number[], y: number[], weights: number[], shape: string, hint: number[]): number[] {
  const generators = generatorsOf(shape, x);
  const [data, w] = [exactly(y), exactly(weights)];
  const weighted = generators.map(({ values }) => values.map((value, i) => value.times(w[i])));
  const gram = weighted.map((left) => generators.map(({ values }) => exactDot(left, values)));
  const pulls = weighted.map((left) => exactDot(left, data));
  const inside = generators.map(({ node }) => node === undefined || hint.includes(node));
  for (;;) {
    const face = list(inside.length, (j) => j).filter((j) => inside[j]);
    const onFace = (row: Rational[]): Rational[] => face.map((j) => row[j]);
    const alpha = solveExactly(
      face.map((j) => onFace(gram[j])),
      onFace(pulls),
    )!;
    const wrong = generators.findIndex(({ node }, j) =>
      inside[j]
        ? node !== undefined && alpha[face.indexOf(j)].sign < 0
        : pulls[j].minus(exactDot(onFace(gram[j]), alpha)).sign > 0,
    );
    if (wrong < 0) return x.map((_, i) => exactDot(onFace(generators.map(({ values }) => values[i])), alpha).rounded);
    inside[wrong] = !inside[wrong];
  }
}

export interface Fitted {
  fitted: Float64Array;
  knots: { x: Float64Array; y: Float64Array };
}

/**
 * Each fitted value must be the exact one, to the rounding of its own terms. Those are the values at the two knots around it,
 * and the residuals between them, each as far as its weight lets it count there.
 */
export function shapeFault(
  x: number[],
  y: number[],
  weights: number[],
  shape: string,
  fit: Fitted,
): string | undefined {
  const corners = [...fit.knots.x];
  const truth = exactShape(x, y, weights, shape, corners);
  for (const [i, at] of x.entries()) {
    const [before, after] = [corners.findLast((knot) => knot < at) ?? at, corners.find((knot) => knot > at) ?? at];
    const near = list(x.length, (k) => k).filter((k) => before <= x[k] && x[k] <= after);
    const ends = corners.includes(at) ? [i] : near;
    const terms = Math.max(
      ...ends.map((k) => Math.abs(truth[k])),
      ...near.map((k) => 100 * Math.abs(y[k] - truth[k]) * Math.min(1, weights[k] / weights[i])),
    );
    if (!(Math.abs(fit.fitted[i] - truth[i]) <= 4 * Number.EPSILON * terms))
      return `the fit at ${at} is ${fit.fitted[i]}, not ${truth[i]}`;
  }
  return undefined;
}
