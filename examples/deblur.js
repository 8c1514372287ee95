// Non-negative deblurring. The blur matrix is too ill-conditioned to invert, but knowing that light is
// never negative is enough to separate peaks that the blur has merged.

import { nnls } from 'simplicial-cone';

const n = 72;
const width = 2.5;
const blur = Array.from({ length: n }, (_, i) =>
  Array.from({ length: n }, (_, j) => Math.exp(-(((i - j) / width) ** 2) / 2)),
);

export const truth = Object.assign(new Float64Array(n), { 12: 1, 30: 0.8, 35: 0.6, 58: 0.4 });

// The detector rounds to three decimals.
const observed = blur.map(
  (row) => Math.round(1000 * row.reduce((sum, weight, j) => sum + weight * truth[j], 0)) / 1000,
);

export const { x: restored, status } = nnls(blur, observed);

for (const [name, signal] of Object.entries({ truth, observed, restored })) {
  console.log(name.padEnd(9), Array.from(signal, (value) => ' ▁▂▃▄▅▆▇█'[Math.min(8, Math.round(8 * value))]).join(''));
}
console.log(status);
