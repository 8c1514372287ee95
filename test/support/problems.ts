// Seeded problems of every kind that has troubled a solver.

import { normalVector, uniformSource } from '../../src/solve/random.js';
import { add, apply, dot, list, matrix, multiply, orthonormalize, type Rows, transpose } from './dense.js';

export class Random {
  readonly uniform: () => number;

  constructor(seed: number) {
    this.uniform = uniformSource(seed);
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.uniform() * (high - low + 1));
  }

  chance(share: number): boolean {
    return this.uniform() < share;
  }

  /** A power of two, with an exponent from −`spread` to `spread`. */
  power(spread: number): number {
    return 2 ** this.integer(-spread, spread);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  vector(length: number): number[] {
    const values = normalVector(length, this.uniform);
    return list(length, (i) => values[i]);
  }

  matrix(rows: number, columns: number): Rows {
    return list(rows, () => this.vector(columns));
  }

  subset(count: number, share = 0.5): number[] {
    return list(count, (j) => j).filter(() => this.uniform() < share);
  }

  permutation(count: number): number[] {
    const keys = list(count, () => this.uniform());
    return list(count, (j) => j).sort((i, j) => keys[i] - keys[j]);
  }

  /** With singular values spread evenly, on a log scale, from 1 down to 1 / condition. */
  conditioned(rows: number, columns: number, condition: number): Rows {
    const rank = Math.min(rows, columns);
    const left = transpose(orthonormalize(this.matrix(rank, rows)).q);
    const right = orthonormalize(this.matrix(rank, columns)).q;
    const scaled = right.map((row, k) => row.map((value) => value * condition ** (-k / Math.max(rank - 1, 1))));
    return multiply(left, scaled);
  }
}

export interface Problem {
  e: Rows;
  x: number[];
  /** Coefficients that are optimal by construction, if any are known. */
  planted?: number[];
}

/** Built backwards: a point of a random face, plus a normal to that face which every other generator turns from. */
export function planted(random: Random, rows: number, columns: number, condition: number): Required<Problem> {
  const generators = transpose(random.conditioned(rows, columns, condition));
  const face = random.subset(columns).slice(0, rows - 1);
  const { q } = orthonormalize([...face.map((j) => generators[j]), random.vector(rows)]);
  const normal = q[face.length];
  const e = transpose(generators.map((column) => (dot(column, normal) > 0 ? column.map((value) => -value) : column)));
  const alpha = list(columns, (j) => (face.includes(j) ? 0.5 + random.uniform() : 0));
  return { e, x: add(apply(e, alpha), normal), planted: alpha };
}

export type Kind = (n: number, random: Random) => Problem;

function conditioned(condition: number): Kind {
  return (n, random) => ({ e: random.conditioned(n, n, condition), x: random.vector(n) });
}

function blur(width: number): Kind {
  return (n, random) => {
    const e = matrix(n, n, (i, j) => Math.exp(-(((i - j) / width) ** 2) / 2));
    const spikes = list(n, () => (random.uniform() < 0.1 ? random.uniform() : 0));
    return { e, x: add(apply(e, spikes), random.vector(n), 0.01) };
  };
}

function onFace(e: Rows, random: Random): Problem {
  const alpha = random.vector(e[0].length).map((value) => Math.max(value, 0));
  return { e, x: apply(e, alpha), planted: alpha };
}

export const normal: Kind = (n, random) => ({ e: random.matrix(n, n), x: random.vector(n) });

/** Cones that defeat plain swapping or a plain Gram solve. */
export const HARD: Record<string, Kind> = {
  'condition 1e4': conditioned(1e4),
  'condition 1e6': conditioned(1e6),
  'condition 1e8': conditioned(1e8),
  'condition 1e12': conditioned(1e12),
  'blur 1': blur(1),
  'blur 2': blur(2),
  'blur 4': blur(4),
  monotone: (n, random) => ({
    e: matrix(n, n, (i, j) => Number(i >= j)),
    x: random.vector(n).map((noise, i) => i / n + 0.3 * noise),
  }),
  convex: (n, random) => ({
    e: matrix(n, n, (i, j) => Math.max(0, i - j + 1)),
    x: random.vector(n).map((noise, i) => (i / n) ** 2 + 0.1 * noise),
  }),
  'all positive': (n, random) => ({ e: matrix(n, n, random.uniform), x: list(n, random.uniform) }),
  'point on a face': (n, random) => onFace(random.matrix(n, n), random),
  'column scales': (n, random) => {
    const scales = list(n, () => 10 ** (24 * random.uniform() - 12));
    return { e: random.matrix(n, n).map((row) => row.map((value, j) => value * scales[j])), x: random.vector(n) };
  },
  'tiny units': (n, random) => ({
    e: random.matrix(n, n).map((row) => row.map((value) => value * 1e-21)),
    x: random.vector(n).map((value) => value * 1e-21),
  }),
  'repeated and zero columns': (n, random) => {
    const sources = list(n, () => (random.uniform() < 0.9 ? random.integer(0, n >> 1) : -1));
    return { e: random.matrix(n, n).map((row) => sources.map((j) => row[j] ?? 0)), x: random.vector(n) };
  },
  wide: (n, random) => ({ e: random.matrix(n, Math.ceil(1.5 * n)), x: random.vector(n) }),
  'wide, whole space': (n, random) => ({ e: random.matrix(n, 3 * n), x: random.vector(n) }),
};

function anyWidth(n: number, random: Random): number {
  return random.integer(1, 2 * n);
}

/** All of the above, and ties, dependence and near dependence in other shapes. */
export const KINDS: Record<string, Kind> = {
  normal,
  ...HARD,
  'positive, large face': (n, random) => {
    const e = matrix(n, n, random.uniform);
    return { e, x: add(apply(e, list(n, random.uniform)), random.vector(n), 0.1) };
  },
  tall: (n, random) => ({ e: random.matrix(3 * n, n), x: random.vector(3 * n) }),
  planted: (n, random) => planted(random, n, anyWidth(n, random), 10 ** random.integer(0, 14)),
  'on an ill-conditioned face': (n, random) =>
    onFace(random.conditioned(n, anyWidth(n, random), 10 ** random.integer(2, 14)), random),
  'small integers': (n, random) => ({
    e: matrix(n, anyWidth(n, random), () => random.integer(-2, 2)),
    x: list(n, () => random.integer(-3, 3)),
  }),
  'zeros and ones': (n, random) => ({
    e: matrix(n, anyWidth(n, random), () => Number(random.uniform() < 0.3)),
    x: list(n, () => random.integer(-1, 2)),
  }),
  'low rank': (n, random) => {
    const rank = random.integer(1, n);
    return { e: multiply(random.matrix(n, rank), random.matrix(rank, anyWidth(n, random))), x: random.vector(n) };
  },
  'nearly parallel or opposite': (n, random) => {
    const sources = random.matrix(Math.ceil(n / 2), n);
    const columns = list(anyWidth(n, random), () => {
      const sign = random.pick([-1, 1]);
      const source = random.pick(sources).map((value) => sign * value);
      return add(source, random.vector(n), random.pick([0, 10 ** -random.integer(3, 16)]));
    });
    return { e: transpose(columns), x: random.vector(n) };
  },
  'row scales': (n, random) => {
    const scales = list(n, () => (random.uniform() < 0.1 ? 0 : 10 ** (-10 * random.uniform())));
    const e = random.matrix(n, anyWidth(n, random)).map((row, i) => row.map((value) => value * scales[i]));
    return { e, x: random.vector(n).map((value, i) => value * (scales[i] || 1e-3)) };
  },
};
