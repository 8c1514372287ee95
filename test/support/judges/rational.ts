// Exact arithmetic, for judges of small problems. Every double is a fraction, so these know the true answer for the data as given.

import { list } from '../dense.js';

const size = (value: bigint): bigint => (value < 0n ? -value : value);
const bits = (value: bigint): number => 4 * size(value).toString(16).length;

export class Rational {
  static readonly ZERO = new Rational(0n, 1n);

  /** The denominator is positive. */
  private constructor(
    readonly top: bigint,
    readonly bottom: bigint,
  ) {}

  static of(value: number): Rational {
    let bottom = 1n;
    for (; !Number.isInteger(value); value *= 2) bottom *= 2n;
    return new Rational(BigInt(value), bottom);
  }

  private static reduced(top: bigint, bottom: bigint): Rational {
    let [a, b] = [size(top), size(bottom)];
    while (b > 0n) [a, b] = [b, a % b];
    const divisor = bottom < 0n ? -a : a;
    return new Rational(top / divisor, bottom / divisor);
  }

  get sign(): number {
    return this.top > 0n ? 1 : this.top < 0n ? -1 : 0;
  }

  plus(other: Rational): Rational {
    return Rational.reduced(this.top * other.bottom + other.top * this.bottom, this.bottom * other.bottom);
  }

  minus(other: Rational): Rational {
    return this.plus(new Rational(-other.top, other.bottom));
  }

  times(other: Rational): Rational {
    return Rational.reduced(this.top * other.top, this.bottom * other.bottom);
  }

  over(other: Rational): Rational {
    return Rational.reduced(this.top * other.bottom, this.bottom * other.top);
  }

  /** The sign of this less a double, which may be infinite. */
  compare(value: number): number {
    return Number.isFinite(value) ? this.minus(Rational.of(value)).sign : -Math.sign(value);
  }

  /** The nearest double. The last bit of the quotient notes a remainder, so that it is rounded only once. */
  get rounded(): number {
    const shift = 80 - bits(this.top) + bits(this.bottom);
    const top = size(this.top) << BigInt(Math.max(shift, 0));
    const bottom = this.bottom << BigInt(Math.max(-shift, 0));
    const half = Math.trunc(shift / 2);
    return this.sign * Number((top / bottom) | BigInt(top % bottom > 0n)) * 2 ** -half * 2 ** (half - shift);
  }
}

export const exactly = (values: ArrayLike<number>): Rational[] => Array.from(values, (value) => Rational.of(value));

export function exactDot(x: Rational[], y: Rational[]): Rational {
  return x.reduce((sum, value, i) => (value.sign && y[i].sign ? sum.plus(value.times(y[i])) : sum), Rational.ZERO);
}

/** Gauss-Jordan elimination in the first `width` columns. Returns the rows that have a pivot, in order, with 1 there. */
export function eliminate(given: Rational[][], width: number): Rational[][] {
  const rows = [...given];
  let rank = 0;
  for (let j = 0; j < width; j++) {
    const place = rows.findIndex((row, i) => i >= rank && row[j].sign !== 0);
    if (place < 0) continue;
    const pivotRow = rows[place].map((value, _, row) => value.over(row[j]));
    [rows[place], rows[rank]] = [rows[rank], pivotRow];
    rows.forEach((row, i) => {
      if (i !== rank && row[j].sign) rows[i] = row.map((value, k) => value.minus(row[j].times(pivotRow[k])));
    });
    rank++;
  }
  return rows.slice(0, rank);
}

/** The solution of a square system, or nothing if it is singular. */
export function solveExactly(m: Rational[][], right: Rational[]): Rational[] | undefined {
  const rows = eliminate(
    m.map((row, i) => [...row, right[i]]),
    m.length,
  );
  return rows.length === m.length ? rows.map((row) => row[m.length]) : undefined;
}

/** least ≤ normal · x ≤ most. */
export interface Limit {
  normal: number[];
  least: number;
  most: number;
}

export const boundsOf = (lower: number[], upper: number[]): Limit[] =>
  lower.map((least, j) => ({ normal: list(lower.length, (k) => Number(k === j)), least, most: upper[j] }));

/**
 * The minimiser of ½xᵀPx + qᵀx for a definite P, or nothing if no x meets the limits. It tries each choice of limits that
 * bind, beginning with those that are nearest to binding at a `hint`, which only saves time.
 */
export function exactMinimiser(
  p: Rational[][],
  q: Rational[],
  limits: Limit[],
  hint: ArrayLike<number>,
): Rational[] | undefined {
  const n = q.length;
  const normals = limits.map(({ normal }) => exactly(normal));
  const choices = limits.map(({ normal, least, most }) => {
    const value = normal.reduce((sum, entry, j) => sum + entry * hint[j], 0);
    const isNear = (limit: number): boolean => Math.abs(value - limit) <= 1e-9 * Math.abs(limit) + 1e-300;
    const sides = [...new Set([least, most])].filter(Number.isFinite);
    return [...sides.filter(isNear), undefined, ...sides.filter((limit) => !isNear(limit))];
  });
  const search = (i: number, binding: [number, number][]): Rational[] | undefined => {
    if (binding.length > n) return undefined;
    if (i < limits.length) {
      for (const side of choices[i]) {
        const found = search(i + 1, side === undefined ? binding : [...binding, [i, side]]);
        if (found) return found;
      }
      return undefined;
    }
    const zeros = binding.map(() => Rational.ZERO);
    const z = solveExactly(
      [
        ...p.map((row, j) => [...row, ...binding.map(([k]) => normals[k][j])]),
        ...binding.map(([k]) => [...normals[k], ...zeros]),
      ],
      [...q.map((value) => Rational.ZERO.minus(value)), ...binding.map(([, side]) => Rational.of(side))],
    );
    const x = z?.slice(0, n);
    const hasRightSign = ([k, side]: [number, number], place: number): boolean =>
      side === (z![n + place].sign > 0 ? limits[k].most : z![n + place].sign < 0 ? limits[k].least : side);
    const holds = ({ least, most }: Limit, k: number): boolean =>
      exactDot(normals[k], x!).compare(least) >= 0 && exactDot(normals[k], x!).compare(most) <= 0;
    return z && binding.every(hasRightSign) && limits.every(holds) ? x : undefined;
  };
  return search(0, []);
}

/** P and q of ½ Σ wᵢ (Ax − b)ᵢ² + ½ ridge · ‖x‖². */
export function normalEquations(
  a: number[][],
  b: number[],
  weights: number[],
  ridge = 0,
): { p: Rational[][]; q: Rational[] } {
  const columns = list(a[0].length, (j) => exactly(a.map((row) => row[j])));
  const weighted = columns.map((column) => column.map((value, i) => value.times(Rational.of(weights[i]))));
  return {
    p: weighted.map((left, j) =>
      columns.map((right, k) => exactDot(left, right).plus(Rational.of(j === k ? ridge : 0))),
    ),
    q: weighted.map((column) => Rational.ZERO.minus(exactDot(column, exactly(b)))),
  };
}
