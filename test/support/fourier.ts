// Convolutions by Fourier transform, in which each entry of a product has the rounding of the whole.

import type { Operator } from 'simplicial-cone';
import { list, matrix, type Rows } from './dense.js';

type Complex = [re: number, im: number];

const product = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** The length must be a power of two. */
function transform(x: Complex[], sign: number): Complex[] {
  const half = x.length / 2;
  if (half < 1) return x;
  const [even, odd] = list(2, (parity) =>
    transform(
      x.filter((_, i) => i % 2 === parity),
      sign,
    ),
  );
  return x.map((_, k) => {
    const angle = (sign * Math.PI * k) / half;
    const [re, im] = product([Math.cos(angle), Math.sin(angle)], odd[k % half]);
    return [even[k % half][0] + re, even[k % half][1] + im];
  });
}

/** Some rows and columns of the circulant matrix of a kernel. */
export function convolution(kernel: number[], rows: number[], columns: number[]): Operator {
  const complex = (x: number[]): Complex[] => x.map((value) => [value, 0]);
  const spectrum = transform(complex(kernel), -1);
  const between = (from: number[], to: number[], sign: number) => (x: Float64Array, out: Float64Array) => {
    const padded = kernel.map(() => 0);
    from.forEach((place, j) => (padded[place] = x[j]));
    const filtered = transform(complex(padded), -1).map((z, k) => product(z, [spectrum[k][0], sign * spectrum[k][1]]));
    const image = transform(filtered, 1);
    out.set(to.map((place) => image[place][0] / kernel.length));
  };
  return {
    rows: rows.length,
    columns: columns.length,
    multiply: between(columns, rows, 1),
    multiplyTransposed: between(rows, columns, -1),
  };
}

/** The same, entry by entry. */
export function circulant(kernel: number[], rows: number[], columns: number[]): Rows {
  return matrix(rows.length, columns.length, (i, j) => kernel.at(rows[i] - columns[j])!);
}
