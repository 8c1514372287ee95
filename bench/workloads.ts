// Seeded problems that several sections time. Nothing here needs Node.

import { add, apply, list, matrix, type Rows } from '../test/support/dense.js';
import type { Random } from '../test/support/problems.js';
import { definite } from '../test/support/trials/program.js';

/** Noisy mixtures of overlapping positive spectra, about a third of them present in each. */
export function mixtures(bands: number, components: number, count: number, random: Random): { e: Rows; points: Rows } {
  const e = matrix(bands, components, () => random.uniform() ** 3);
  const amounts = (): number[] => random.vector(components).map((value) => Math.max(0, value - 0.4));
  return { e, points: list(count, () => add(apply(e, amounts()), random.vector(bands), 0.05)) };
}

/** Noisy mixtures of spectra that have six broad peaks each on a common baseline, and so are much alike. */
export function spectra(bands: number, components: number, count: number, random: Random): { e: Rows; points: Rows } {
  const peaks = list(components, () =>
    list(6, () => [random.uniform(), random.uniform(), 0.01 + 0.1 * random.uniform()]),
  );
  const e = matrix(bands, components, (i, j) =>
    peaks[j].reduce((sum, [height, at, width]) => sum + height * Math.exp(-(((i / bands - at) / width) ** 2) / 2), 0.2),
  );
  const amounts = (): number[] => random.vector(components).map((value) => Math.max(0, value));
  return { e, points: list(count, () => add(apply(e, amounts()), random.vector(bands), 0.05)) };
}

/** Populations that differ a little along a few axes, and people who descend from four of them. Shares sum to 1. */
export function ancestries(
  axes: number,
  populations: number,
  count: number,
  random: Random,
): { e: Rows; points: Rows } {
  const e = list(axes, (i) => random.vector(populations).map((value) => (0.3 + value) / (1 + i)));
  const shares = (from = list(4, () => random.integer(0, populations - 1))): number[] =>
    list(populations, (j) => from.filter((k) => k === j).length / 4);
  return { e, points: list(count, () => add(apply(e, shares()), random.vector(axes), 0.05)) };
}

/** A random walk of small steps. */
export function drift(length: number, count: number, random: Random): Rows {
  let x = random.vector(length);
  return list(count, () => (x = add(x, random.vector(length), 1e-3)));
}

export interface Program {
  p: Rows;
  q: number[];
  limits: { matrix: Rows; atLeast: number[] };
}

/** A P of condition 100, and 2n normal inequalities that leave room around the origin. */
export function program(n: number, random: Random): Program {
  return {
    p: definite(n, 100, random),
    q: random.vector(n),
    limits: { matrix: random.matrix(2 * n, n), atLeast: list(2 * n, () => -random.uniform()) },
  };
}
