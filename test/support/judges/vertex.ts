// The judge of a vertex, in exact arithmetic. It shares no code with the solver, and allows nothing.

import { dot, sizes } from '../dense.js';
import { eliminate, exactDot, exactly, type Limit, Rational } from './rational.js';

/** The limits of 1e20 that stand for none. */
const isLimit = (limit: number): boolean => Math.abs(limit) < 1e19;

/**
 * What is wrong with the claim that x is an optimal vertex, rounded, if anything. `optimum` is any exact optimum. A set that
 * holds a line has no vertex, and x need then only lie on a face that holds nothing but such lines.
 */
export function vertexFault(q: number[], limits: Limit[], x: number[], optimum: number[]): string | undefined {
  const n = x.length;
  const sides = limits.flatMap(({ normal, least, most }) =>
    [least, most].filter(isLimit).map((limit) => ({
      row: exactly([...normal, limit]),
      miss: Math.abs(dot(normal, x) - limit) / (1 + dot(sizes(normal), sizes(x))),
    })),
  );
  const binding = sides.filter(({ miss }) => miss < 1e-14).sort((a, b) => a.miss - b.miss);
  const [face, all] = [binding, sides].map((some) =>
    eliminate(
      some.map(({ row }) => row),
      n,
    ),
  );
  if (face.length < all.length) return `x can still move in ${all.length - face.length} directions`;
  if (face.length < n) return undefined;

  const vertex = face.map((row) => row[n]);
  const wrong = vertex.findIndex((value, j) => value.rounded !== x[j]);
  if (wrong >= 0) return `x[${wrong}] is ${x[wrong]}, but the vertex has ${vertex[wrong].rounded}`;
  const holds = ({ normal, least, most }: Limit): boolean => {
    const value = exactDot(exactly(normal), vertex);
    return value.compare(least) >= 0 && value.compare(most) <= 0;
  };
  if (!limits.every(holds)) return 'the vertex breaks a limit';
  const cost = (point: Rational[]): Rational => exactDot(exactly(q), point);
  return cost(vertex).minus(cost(exactly(optimum))).sign === 0 ? undefined : 'the vertex is not optimal';
}
