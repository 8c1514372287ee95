// A nonlinear complementarity problem: find x in the cone K with f(x) in its dual and xᵀf(x) = 0.
// The solutions are the fixed points of x ← P(x − t·f(x)), which converges for a strongly monotone f.
// Successive points are close, so each projection starts from the face of the last.

import { Cone } from 'simplicial-cone';

const n = 60;
const step = 0.2;

/** Generator j is eⱼ − eⱼ₊₁ / 2. */
export const generators = Array.from({ length: n }, (_, i) =>
  Array.from({ length: n }, (_, j) => (i === j ? 1 : i === j + 1 ? -0.5 : 0)),
);

/**
 * Strongly monotone, and not the gradient of anything.
 * @param {Float64Array} x
 */
export function f(x) {
  return x.map((value, i) => value + Math.atan(value) + ((x[i + 1] ?? 0) - (x[i - 1] ?? 0)) / 2 - 3 * Math.sin(i / 2));
}

const cone = new Cone(generators);
let last = cone.project(new Float64Array(n));
let projections = 0;
let swaps = 0;
for (let move = Infinity; move > 1e-12 && projections < 1000; projections++) {
  const x = last.point;
  last = cone.project(
    f(x).map((value, i) => x[i] - step * value),
    { warmStart: last.face },
  );
  move = Math.hypot(...last.point.map((value, i) => value - x[i]));
  swaps += last.stats.iterations;
}

export const solution = last;
const product = f(solution.point).reduce((sum, value, i) => sum + value * solution.point[i], 0);
console.log(
  `${projections} projections and ${swaps} swaps; a face of ${solution.face.length}; xᵀf(x) = ${product.toExponential(1)}`,
);
