// Seeded problems of the shapes that take a route of their own, which small or square problems never reach.

import { add, apply, dot, list, matrix, multiply, type Rows, transpose } from './dense.js';
import { type Kind, KINDS, type Problem, type Random } from './problems.js';
import { type SparseProblem, triplets } from './sparse.js';

/** Normal rows that shrink evenly on a log scale, and are then mixed by a reflection. It takes no cubic work to draw. */
function graded(rows: number, columns: number, condition: number, random: Random): Rows {
  const mirror = random.vector(rows);
  const scales = list(rows, (i) => condition ** (-i / rows));
  const reflected = (column: number[]): number[] =>
    add(column, mirror, (-2 * dot(mirror, column)) / dot(mirror, mirror));
  return transpose(list(columns, () => reflected(random.vector(rows).map((value, i) => value * scales[i]))));
}

/** A point anywhere, near a face or on one. */
function withPoint(e: Rows, random: Random): Problem {
  const amounts = random.vector(e[0].length).map((value) => Math.max(value, 0));
  const x = random.chance(0.5) ? random.vector(e.length) : apply(e, amounts);
  return { e, x: add(x, random.vector(e.length), random.pick([0, 1e-6, 0.1])) };
}

/** For an n of some hundreds, swaps on these begin with conjugate gradients on a rough copy. Only some end there. */
export const BIG_KINDS: Record<string, Kind> = {
  square: (n, random) => withPoint(random.matrix(n, n), random),
  tall: (n, random) => withPoint(random.matrix(n + random.integer(1, n), n), random),
  wide: (n, random) => withPoint(random.matrix(n, n + random.integer(1, n)), random),
  'ill-conditioned': (n, random) => withPoint(graded(n, n, 10 ** random.pick([1, 1.5, 2, 4, 8, 12]), random), random),
  'a few huge entries'(n, random) {
    const e = random.matrix(n, n);
    for (const j of random.subset(n, 0.2)) e[random.integer(0, n - 1)][j] *= 10 ** random.integer(1, 6);
    return withPoint(e, random);
  },
  'a few near repeats'(n, random) {
    const [e, apart] = [random.matrix(n, n), random.pick([0, 10 ** -random.integer(2, 12)])];
    for (const j of random.subset(n - 1, 0.03)) for (const row of e) row[j] = row[j + 1] + apart * row[j];
    return withPoint(e, random);
  },
};

/** So many columns for each row that, with a ridge, faces are solved on the side of the rows. */
export const WIDE_KINDS: Record<string, (rows: number, columns: number, random: Random) => Problem> = {
  normal: (m, n, random) => withPoint(random.matrix(m, n), random),
  positive: (m, n, random) => withPoint(matrix(m, n, random.uniform), random),
  decays: (m, n, random) =>
    withPoint(
      matrix(m, n, (i, j) => Math.exp(-(1.4 ** i) / (1 + j))),
      random,
    ),
  'low rank': (m, n, random) =>
    withPoint(multiply(random.matrix(m, (m + 1) >> 1), random.matrix((m + 1) >> 1, n)), random),
  'small integers': (m, n, random) =>
    withPoint(
      matrix(m, n, () => random.integer(-1, 1)),
      random,
    ),
};

/** Positive columns that are alike, from clearly apart to closer than 16 bits can tell. */
export const CORRELATED_KINDS: Record<string, (rows: number, columns: number, random: Random) => Problem> = {
  positive: (m, n, random) => withPoint(matrix(m, n, random.uniform), random),
  'a common offset': (m, n, random, offset = 10 ** random.integer(0, 5)) =>
    withPoint(
      matrix(m, n, () => offset + random.uniform()),
      random,
    ),
  peaks: (m, n, random, width = random.pick([0.5, 1, 2, 4]) / n) =>
    withPoint(
      matrix(m, n, (i, j) => 0.1 + 1 / (1 + ((i / m - j / n) / width) ** 2)),
      random,
    ),
  graded: (m, n, random) => withPoint(graded(m, n, 10 ** random.integer(1, 8), random), random),
};

/** Nearly orthogonal generators. A point that most of them have a share in is solved on the polar's side. */
export function nearlyOrthogonal(n: number, random: Random): Rows {
  return matrix(n + random.integer(0, 3), n, (i, j) => Number(i === j) + (random.uniform() - 0.5) / Math.sqrt(n));
}

/** Small dense problems of one kind along the diagonal. It is sparse, and as hard for the large stages as they are. */
export function blocksOf(kind: string, n: number, random: Random): SparseProblem {
  const order = random.integer(2, 8);
  const blocks = list(Math.ceil(n / order), () => KINDS[kind](order, random));
  const [b, columns] = [blocks.flatMap(({ x }) => x), blocks.reduce((sum, { e }) => sum + e[0].length, 0)];
  let [top, left] = [0, 0];
  const a = triplets(b.length, columns, (put) => {
    for (const { e } of blocks) {
      e.forEach((row, i) => row.forEach((value, j) => put(top + i, left + j, value)));
      [top, left] = [top + e.length, left + e[0].length];
    }
  });
  return { a, b };
}
