// A response that can only rise with each of two doses, measured with noise on a 60 × 60 grid.
// Each pair of neighbours gives one sparse inequality, and the fit is the projection onto their cone.

import { Cone } from 'simplicial-cone';

export const side = 60;

export const truth = new Float64Array(side ** 2).map((_, k) =>
  Math.tanh((2 * (k % side) * Math.floor(k / side)) / side ** 2),
);
export const data = truth.map((value, k) => value + 0.3 * Math.sin(k * k));

/** The earlier and the later cell of each pair. */
const pairs = Array.from(truth.keys()).flatMap((k) => [
  ...(k % side > 0 ? [[k - 1, k]] : []),
  ...(k >= side ? [[k - side, k]] : []),
]);

const rising = Cone.fromInequalities({
  rows: pairs.length,
  columns: side ** 2,
  rowStarts: Array.from({ length: pairs.length + 1 }, (_, row) => 2 * row),
  columnIndices: pairs.flat(),
  values: pairs.flatMap(() => [-1, 1]),
});

export const { point: fit, status } = rising.project(data);

for (let y = side - 1; y >= 0; y -= 5) {
  const line = (/** @type {Float64Array} */ surface) =>
    Array.from(
      { length: side / 2 },
      (_, x) => ' ░▒▓█'[Math.max(0, Math.min(4, Math.round(4.5 * surface[y * side + 2 * x])))],
    ).join('');
  console.log(`${line(data)} │ ${line(fit)}`);
}
console.log(`${pairs.length} inequalities: ${status}`);
