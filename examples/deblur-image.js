// Deblurring a picture of 40,000 pixels. Dense, its matrix would take 13 GB. Sparse, it has two million entries.

import { nnls } from 'simplicial-cone';
import { blurMatrix, times } from './blur.js';

const side = 200;
const blur = blurMatrix(side, 1.1);

export const truth = new Float64Array(side ** 2).map((_, k) =>
  Math.sin(k * k) > 0.9995 ? 0.7 + 0.3 * Math.cos(k) : 0,
);

// The detector rounds to three decimals.
export const observed = times(blur, truth).map((light) => Math.round(1000 * light) / 1000);

export const { x: restored, status } = nnls(blur, observed);

console.log('A corner of the picture, observed and restored:');
for (let y = 0; y < 16; y++) {
  const line = (/** @type {Float64Array} */ picture) =>
    Array.from(
      picture.subarray(y * side, y * side + 38),
      (light) => ' ·░▒▓█'[Math.min(5, Math.floor(6 * Math.sqrt(light)))],
    ).join('');
  console.log(`${line(observed)} │ ${line(restored)}`);
}
console.log(status);
