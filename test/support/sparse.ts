// Seeded sparse problems, and plain products with them. It shares no code with the solver.

import { list, type Rows } from './dense.js';
import type { Random } from './problems.js';

type Numbers = ArrayLike<number>;

export interface Triplets {
  rows: number;
  columns: number;
  rowIndices: number[];
  columnIndices: number[];
  values: number[];
}

export function triplets(
  rows: number,
  columns: number,
  fill: (put: (i: number, j: number, value: number) => void) => void,
): Triplets {
  const a: Triplets = { rows, columns, rowIndices: [], columnIndices: [], values: [] };
  fill((i, j, value) => {
    if (i < 0 || i >= rows || j < 0 || j >= columns || value === 0) return;
    a.rowIndices.push(i);
    a.columnIndices.push(j);
    a.values.push(value);
  });
  return a;
}

export function tripletsOf(a: Rows): Triplets {
  return triplets(a.length, a[0].length, (put) => a.forEach((row, i) => row.forEach((value, j) => put(i, j, value))));
}

export function denseOf({ rows, columns, rowIndices, columnIndices, values }: Triplets): Rows {
  const a = list(rows, () => new Array<number>(columns).fill(0));
  values.forEach((value, at) => (a[rowIndices[at]][columnIndices[at]] += value));
  return a;
}

export function transposed(a: Triplets): Triplets {
  return { ...a, rows: a.columns, columns: a.rows, rowIndices: a.columnIndices, columnIndices: a.rowIndices };
}

export function times({ rows, rowIndices, columnIndices, values }: Triplets, x: Numbers): number[] {
  const y = new Array<number>(rows).fill(0);
  values.forEach((value, at) => (y[rowIndices[at]] += value * x[columnIndices[at]]));
  return y;
}

export function magnitudes(a: Triplets): Triplets {
  return { ...a, values: a.values.map(Math.abs) };
}

export function shuffled(a: Triplets, random: Random): Triplets {
  const order = random.permutation(a.columns);
  return { ...a, columnIndices: a.columnIndices.map((j) => order[j]) };
}

export function blur(n: number, width: number): Triplets {
  return triplets(n, n, (put) => {
    for (let j = 0; j < n; j++)
      for (let k = -4 * width; k <= 4 * width; k++) put(j + k, j, Math.exp(-((k / width) ** 2) / 2));
  });
}

export function imageBlur(side: number, width: number): Triplets {
  const line = blur(side, width);
  return triplets(side ** 2, side ** 2, (put) => {
    for (const [u, across] of line.values.entries()) {
      for (const [v, down] of line.values.entries()) {
        put(
          line.rowIndices[u] * side + line.rowIndices[v],
          line.columnIndices[u] * side + line.columnIndices[v],
          across * down,
        );
      }
    }
  });
}

/** One row for each pair of neighbours in a square grid: the later minus the earlier. */
export function differences(side: number): Triplets {
  return triplets(2 * side * (side - 1), side ** 2, (put) => {
    for (let k = 0, row = 0; k < side ** 2; k++) {
      for (const step of [k % side > 0 ? 1 : 0, k >= side ? side : 0].filter(Boolean)) {
        put(row, k - step, -1);
        put(row++, k, 1);
      }
    }
  });
}

/** The five-point Laplacian of a square grid, with `shift` added to its diagonal. */
export function laplacian(side: number, shift = 0): Triplets {
  return triplets(side ** 2, side ** 2, (put) => {
    for (let k = 0; k < side ** 2; k++) {
      put(k, k, 4 + shift);
      for (const other of [k - side, k + side, k % side > 0 ? k - 1 : -1, (k + 1) % side > 0 ? k + 1 : -1])
        put(k, other, -1);
    }
  });
}

export function scattered(rows: number, columns: number, each: number, random: Random): Triplets {
  return triplets(rows, columns, (put) => {
    for (let j = 0; j < columns; j++)
      for (const value of random.vector(each)) put(random.integer(0, rows - 1), j, value);
  });
}

export interface SparseProblem {
  a: Triplets;
  b: number[];
}

export function observed(a: Triplets, share: number, noise: number, random: Random): SparseProblem {
  const b = times(
    a,
    list(a.columns, () => (random.uniform() < share ? random.uniform() : 0)),
  );
  return { a, b: random.vector(a.rows).map((value, i) => b[i] + noise * value) };
}

function withLine(a: Triplets, isRow: boolean, random: Random): Triplets {
  return triplets(a.rows + Number(isRow), a.columns + Number(!isRow), (put) => {
    a.values.forEach((value, at) => put(a.rowIndices[at], a.columnIndices[at], value));
    for (let k = 0; k < (isRow ? a.columns : a.rows); k++)
      put(isRow ? a.rows : k, isRow ? k : a.columns, 0.5 + random.uniform());
  });
}

const unrelated = (a: Triplets, random: Random): SparseProblem => ({ a, b: random.vector(a.rows) });

/** Each has about n unknowns. */
export const SPARSE_KINDS: Record<string, (n: number, random: Random) => SparseProblem> = {
  scattered: (n, random) => unrelated(scattered(2 * n, n, 10, random), random),
  spikes: (n, random) => observed(blur(n, 3), 0.02, 0.01, random),
  stars: (n, random) => observed(imageBlur(Math.round(Math.sqrt(n)), 0.75), 0.01, 0.01, random),
  'spikes, shuffled': (n, random) => observed(shuffled(blur(n, 2), random), 0.05, 0.01, random),
  'spikes, no noise': (n, random) => observed(blur(n, 1.5), 0.05, 0, random),
  'a dense row': (n, random) => observed(withLine(blur(n, 2), true, random), 0.05, 0.01, random),
  'a dense column': (n, random) => observed(withLine(blur(n, 2), false, random), 0.05, 0.01, random),
  'a grid, dependent': (n, random) => unrelated(transposed(differences(Math.ceil(Math.sqrt(n / 2)))), random),
  'wide, with empty lines': (n, random) =>
    unrelated(scattered(Math.ceil(n / 2), n, random.integer(1, 3), random), random),
};
