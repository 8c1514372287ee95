// Seeded large problems of the kinds that users bring, each of which defeats some way to solve a large face.

import { add, list, total } from './dense.js';
import type { Options } from './judges/least-squares.js';
import type { Limits } from './judges/program.js';
import type { Random } from './problems.js';
import { type Program, programOf } from './programs/program.js';
import {
  differences,
  extended,
  gram,
  imageBlur,
  laplacian,
  merged,
  scattered,
  secondDifferences,
  type SparseProblem,
  times,
  transposed,
  type Triplets,
  triplets,
} from './sparse.js';

export interface LargeProblem extends SparseProblem {
  options: Options;
}

/** An index below `count`, whose chance falls as its reciprocal. */
const popular = (count: number, random: Random): number => Math.floor((count + 1) ** random.uniform()) - 1;

/** Counts of words in documents: a few rows are nearly full, and most nearly empty. */
function powerLaw(rows: number, columns: number, random: Random): Triplets {
  return merged(
    triplets(rows, columns, (put) => {
      for (let j = 0; j < columns; j++)
        for (let k = 3 + popular(20, random); k > 0; k--) put(popular(rows, random), j, random.integer(1, 3));
    }),
  );
}

/** One column for each arc, which joins a node to the next in a ring or to any other. */
function network(nodes: number, arcs: number, random: Random): Triplets {
  return triplets(nodes, arcs, (put) => {
    for (let j = 0; j < arcs; j++) {
      put(j % nodes, j, -1);
      put((j + (j < nodes ? 1 : random.integer(1, nodes - 1))) % nodes, j, 1);
    }
  });
}

/** One row for each answer to each of a few questions, and one column for each person. */
function answers(people: number, random: Random): Triplets {
  const choices = [2, 5, 8, 12, 50];
  return triplets(total(choices), people, (put) => {
    for (let j = 0; j < people; j++)
      choices.forEach((count, k) => put(total(choices.slice(0, k)) + popular(count, random), j, 1));
  });
}

const withRowOfOnes = (a: Triplets): Triplets => extended(a, 1, 0, (put) => list(a.columns, (j) => put(a.rows, j, 1)));

const noisy = (values: number[], noise: number, random: Random): number[] =>
  add(values, random.vector(values.length), noise);

/** Least squares with about n unknowns. */
export const LARGE_KINDS: Record<string, (n: number, random: Random) => LargeProblem> = {
  'a row of ones': (n, random) => ({
    a: withRowOfOnes(scattered(2 * n, n, 10, random)),
    b: [...random.vector(2 * n), n / 8],
    options: {},
  }),
  'survey weights'(n, random) {
    const a = answers(n, random);
    const b = times(
      a,
      list(n, () => 1),
    ).map((count) => count * (0.7 + 0.6 * random.uniform()));
    return { a, b, options: { ridge: 0.01, lower: 0.3, upper: 3 } };
  },
  'survey weights with no ridge'(n, random) {
    const { a, b } = LARGE_KINDS['survey weights'](n, random);
    return { a, b, options: { lower: 0.3, upper: 3 } };
  },
  'a network flow'(n, random) {
    const a = network(Math.ceil(n / 4), n, random);
    return { a, b: random.vector(a.rows), options: { upper: 1 } };
  },
  'a blurred photograph'(n, random) {
    const side = Math.round(Math.sqrt(n));
    const phase = 6 * random.uniform();
    const scene = list(side ** 2, (k) => Math.max(0, Math.sin((k % side) / 7 + phase) + Math.cos(k / side / 11)));
    const a = imageBlur(side, 0.75);
    return { a, b: noisy(times(a, scene), 0.05, random), options: { ridge: 0.01 } };
  },
  'capped shares, dense'(n, random) {
    const rows = Math.min(Math.ceil(n / 40), 50);
    const a = triplets(rows, n, (put) => list(n, (j) => random.vector(rows).forEach((value, i) => put(i, j, value))));
    return { a, b: random.vector(rows), options: { sum: 1, upper: 10 / n } };
  },
  'decays with a slight ridge, dense'(n, random) {
    const rows = Math.min(Math.ceil(n / 30), 100);
    const a = triplets(rows, n, (put) =>
      list(n, (j) => list(rows, (i) => put(i, j, Math.exp((-10 * i * j) / rows / n)))),
    );
    const decay = list(rows, (i) => Math.exp((-3 * i) / rows));
    return { a, b: noisy(decay, 0.003, random), options: { ridge: 1e-6 } };
  },
  'a few parts among many, capped'(n, random) {
    const parts = scattered(Math.ceil(n / 100), n, Math.min(30, Math.ceil(n / 100)), random);
    const a = { ...parts, values: parts.values.map(Math.abs) };
    const amounts = list(n, () => (random.chance(0.0025) ? random.uniform() : 0));
    return { a, b: noisy(times(a, amounts), 3e-4, random), options: { upper: 1 } };
  },
  'a power law'(n, random) {
    const a = powerLaw(2 * n, n, random);
    const amounts = list(n, () => (random.chance(0.1) ? random.uniform() : 0));
    return { a, b: noisy(times(a, amounts), 0.1, random), options: {} };
  },
};

/** The projection of x onto a set that holds `inner`. */
function projection(name: string, x: number[], limits: Limits, inner: number[]): Program {
  return {
    ...programOf(
      name,
      undefined,
      x.map((value) => -value),
      limits,
    ),
    inner,
  };
}

/** Projections with about n unknowns. Their matrices hold whole numbers. */
export const LARGE_POLYHEDRA: Record<string, (n: number, random: Random) => Program> = {
  'a convex sequence'(n, random) {
    const x = noisy(
      list(n, (j) => (2 * (j / n) - 1) ** 2),
      0.1,
      random,
    );
    return projection(
      'a convex sequence',
      x,
      { matrix: secondDifferences(n), atLeast: 0 },
      x.map(() => 0),
    );
  },
  'a monotone surface'(n, random) {
    const matrix = differences(Math.ceil(Math.sqrt(n)));
    const x = noisy(
      list(matrix.columns, (k) => k / n),
      0.3,
      random,
    );
    return projection(
      'a monotone surface',
      x,
      { matrix, atLeast: 0 },
      x.map(() => 0),
    );
  },
  'a balanced flow'(n, random) {
    const [matrix, inner] = [network(Math.ceil(n / 4), n, random), list(n, () => random.integer(0, 2))];
    const supplies = times(matrix, inner);
    const limits = { matrix, atLeast: supplies, atMost: supplies, lower: 0, upper: 2 };
    return projection('a balanced flow', noisy(inner, 1, random), limits, inner);
  },
  'calibrated weights'(n, random) {
    const [matrix, inner] = [answers(n, random), list(n, () => random.integer(1, 6) / 2)];
    const counts = times(matrix, inner);
    const limits = { matrix, atLeast: counts, atMost: counts, lower: 0.5, upper: 3 };
    return projection('calibrated weights', noisy(inner, 1, random), limits, inner);
  },
  'a packing with a power law'(n, random) {
    const limits = { matrix: withRowOfOnes(powerLaw(n, n, random)), lower: 0 };
    const atMost = times(
      limits.matrix,
      list(n, () => 1 / 4),
    );
    return projection(
      'a packing with a power law',
      random.vector(n),
      { ...limits, atMost },
      list(n, () => 0),
    );
  },
};

/** M = AᵀA with a q = w − Mz, for some z and w that are not negative. There is a solution however singular M is. */
function solvable(a: Triplets, random: Random): { m: Triplets; q: number[] } {
  const m = gram(a);
  const [z, w] = list(2, () => list(m.rows, () => random.pick([0, random.integer(1, 64) / 16])));
  return { m, q: add(w, times(m, z), -1) };
}

/** Complementarity problems with about n unknowns. */
export const LARGE_LCPS: Record<string, (n: number, random: Random) => { m: Triplets; q: number[] }> = {
  'an obstacle'(n, random) {
    const m = laplacian(Math.ceil(Math.sqrt(n)), random.pick([0, 1]));
    const share = random.pick([1, 0.01]);
    return { m, q: random.vector(m.rows).map((value) => (random.chance(share) ? value : 0)) };
  },
  'a network, singular': (n, random) => solvable(transposed(network(n, 2 * n, random)), random),
  'contacts, redundant': (n, random) => solvable(transposed(differences(Math.ceil(Math.sqrt(n / 2)))), random),
  'hubs, by a power law'(n, random) {
    const links = triplets(3 * n, n, (put) => {
      for (let i = 0; i < 3 * n; i++) {
        put(i, i % n, 1);
        put(i, popular(n, random), -1);
      }
    });
    const m = extended(gram(links), 0, 0, (put) => list(n, (j) => put(j, j, 1 / 16)));
    return { m: merged(m), q: random.vector(n) };
  },
};
