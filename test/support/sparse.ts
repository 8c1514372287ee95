// Seeded sparse problems, and plain products with them. It shares no code with the solver.

import { list, type Rows, sizes } from './dense.js';
import type { Random } from './problems.js';

type Numbers = ArrayLike<number>;

export interface Triplets {
  rows: number;
  columns: number;
  rowIndices: number[];
  columnIndices: number[];
  values: number[];
}

export type Put = (i: number, j: number, value: number) => void;

export function triplets(rows: number, columns: number, fill: (put: Put) => void): Triplets {
  const a: Triplets = { rows, columns, rowIndices: [], columnIndices: [], values: [] };
  fill((i, j, value) => {
    if (i < 0 || i >= rows || j < 0 || j >= columns || value === 0) return;
    a.rowIndices.push(i);
    a.columnIndices.push(j);
    a.values.push(value);
  });
  return a;
}

export function tripletsOf(a: Rows | Triplets, columns?: number): Triplets {
  if (!Array.isArray(a)) return a;
  return triplets(a.length, columns ?? a[0].length, (put) =>
    a.forEach((row, i) => row.forEach((value, j) => put(i, j, value))),
  );
}

export function forEntries({ rowIndices, columnIndices, values }: Triplets, visit: Put): void {
  values.forEach((value, at) => visit(rowIndices[at], columnIndices[at], value));
}

/** The matrix with more rows and columns, whose entries `fill` puts in. */
export function extended(a: Triplets, rows: number, columns: number, fill: (put: Put) => void): Triplets {
  return triplets(a.rows + rows, a.columns + columns, (put) => {
    forEntries(a, put);
    fill(put);
  });
}

/** The same matrix with repeated entries added up, column by column. */
export function merged(a: Triplets): Triplets {
  const columns = list(a.columns, (): number[] => []);
  a.columnIndices.forEach((j, at) => columns[j].push(at));
  const sums = new Float64Array(a.rows);
  return triplets(a.rows, a.columns, (put) =>
    columns.forEach((places, j) => {
      for (const at of places) sums[a.rowIndices[at]] += a.values[at];
      for (const at of places) {
        put(a.rowIndices[at], j, sums[a.rowIndices[at]]);
        sums[a.rowIndices[at]] = 0;
      }
    }),
  );
}

export function diagonal(entries: number[]): Triplets {
  return triplets(entries.length, entries.length, (put) => entries.forEach((value, j) => put(j, j, value)));
}

/** AᵀA. */
export function gram(a: Triplets): Triplets {
  const rows = list(a.rows, (): [number, number][] => []);
  forEntries(a, (i, j, value) => rows[i].push([j, value]));
  return merged(
    triplets(a.columns, a.columns, (put) => {
      for (const row of rows) for (const [j, u] of row) for (const [k, v] of row) put(j, k, u * v);
    }),
  );
}

/** The matrix with each row and each column multiplied by its factor, in the form that it came in. */
export function scaled<T extends Rows | Triplets>(a: T, ofRows: Numbers, ofColumns: Numbers): T;
export function scaled(a: Rows | Triplets, ofRows: Numbers, ofColumns: Numbers): Rows | Triplets {
  if (Array.isArray(a)) return a.map((row, i) => row.map((value, j) => value * ofRows[i] * ofColumns[j]));
  return {
    ...a,
    values: a.values.map((value, at) => value * ofRows[a.rowIndices[at]] * ofColumns[a.columnIndices[at]]),
  };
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
  for (let at = 0; at < values.length; at++) y[rowIndices[at]] += values[at] * x[columnIndices[at]];
  return y;
}

export function magnitudes(a: Triplets): Triplets {
  return { ...a, values: sizes(a.values) };
}

/** The sum of the sizes of the entries in each row. */
export function widths(a: Triplets): number[] {
  return times(magnitudes(a), new Float64Array(a.columns).fill(1));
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

/** One row for each three neighbours in a sequence. They are not negative where it is convex. */
export function secondDifferences(n: number): Triplets {
  return triplets(n - 2, n, (put) => {
    for (let i = 0; i < n - 2; i++) [1, -2, 1].forEach((value, k) => put(i, i + k, value));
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
  return extended(a, Number(isRow), Number(!isRow), (put) => {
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
