// Deblurring a picture of 40,000 pixels. The blur is given as a function, so its matrix of 13 GB is never written out.

import { nnls } from 'simplicial-cone';

const side = 200;
const width = 1.1;
const taps = [-3, -2, -1, 0, 1, 2, 3].map(
  (d) => Math.exp(-(d * d) / (2 * width ** 2)) / (Math.sqrt(2 * Math.PI) * width),
);
const between = new Float64Array(side ** 2);

/**
 * Blurs each row of a picture, and writes it as a column.
 *
 * @param {Float64Array} picture
 * @param {Float64Array} out
 */
function sweep(picture, out) {
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      let sum = 0;
      for (let u = Math.max(x - 3, 0); u <= Math.min(x + 3, side - 1); u++)
        sum += taps[u - x + 3] * picture[y * side + u];
      out[x * side + y] = sum;
    }
  }
}

/** @type {typeof sweep} */
function multiply(picture, out) {
  sweep(picture, between);
  sweep(between, out);
}

// A blur with symmetric taps, and darkness beyond the edges, is its own transpose.
const blur = { rows: side ** 2, columns: side ** 2, multiply, multiplyTransposed: multiply };

export const truth = new Float64Array(side ** 2).map((_, k) =>
  Math.sin(k * k) > 0.9995 ? 0.7 + 0.3 * Math.cos(k) : 0,
);

// The detector rounds to three decimals.
const blurred = new Float64Array(side ** 2);
multiply(truth, blurred);
export const observed = blurred.map((light) => Math.round(1000 * light) / 1000);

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
