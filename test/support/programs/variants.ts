// Changes to a program whose effect on its status is known. Those that add a row or a column need entries with few
// bits, so that their sums are exact.

import { dot, entrywise, largest, list, sizes } from '../dense.js';
import type { Random } from '../problems.js';
import { extended, scaled, times, transposed, widths } from '../sparse.js';
import type { Multipliers, Program } from './program.js';

/** Powers of two. An entry of x is divided by the factor of its column, and the others multiply. */
export interface Units {
  ofColumns: number[];
  ofRows?: number[];
  objective?: number;
}

/** The same program in other units. A zero row has no unit, and keeps its limits. */
export function inUnits(program: Program, { ofColumns, ofRows, objective = 1 }: Units): Program {
  const { matrix, atLeast, atMost, lower, upper } = program.limits;
  const factors = widths(matrix).map((width, i) => (width > 0 && ofRows ? ofRows[i] : 1));
  const ofGradient = ofColumns.map((factor) => factor * objective);
  const inverses = ofColumns.map((factor) => 1 / factor);
  return {
    ...program,
    p: scaled(program.p, ofGradient, ofColumns),
    q: entrywise(program.q, ofGradient),
    limits: {
      matrix: scaled(matrix, factors, ofColumns),
      atLeast: entrywise(atLeast, factors),
      atMost: entrywise(atMost, factors),
      lower: entrywise(lower, inverses),
      upper: entrywise(upper, inverses),
    },
    inner: program.inner && entrywise(program.inner, inverses),
    optimum: program.optimum && program.optimum * objective,
  };
}

/** Gives each entry of x a unit of its own, up to a million times that of another. */
export function withColumnScales(program: Program, random: Random): Program {
  const ofColumns = program.q.map(() => random.power(10));
  return { ...inUnits(program, { ofColumns }), name: `${program.name}, columns of different scales` };
}

/** About `count` small whole multipliers, each on the side of a finite limit, and what they make of those limits. */
function someMultipliers(least: number[], most: number[], count: number, random: Random): [number[], number[]] {
  const y = least.map((_, i) =>
    random.chance(count / least.length) ? random.integer(most[i] < Infinity ? -3 : 0, least[i] > -Infinity ? 3 : 0) : 0,
  );
  return [y, y.map((value, i) => (value > 0 ? least[i] : value < 0 ? most[i] : 0))];
}

/** Adds a row that is a sum of other rows and bounds, and asks less of it than they allow. q then plays no part. */
export function withClash(program: Program, random: Random, margin?: number): Program & { certificate: Multipliers } {
  const { matrix, atLeast, atMost, lower, upper } = program.limits;
  const [y, limits] = someMultipliers(atLeast, atMost, random.pick([2, 5, 30]), random);
  const [z, bounds] = someMultipliers(lower, upper, random.pick([0, 2, 30]), random);
  const row = times(transposed(matrix), y).map((value, j) => value + z[j]);
  const gap =
    (margin ?? random.pick([1, 1, 2 ** -10])) * (1 + dot(sizes(y), sizes(limits)) + dot(sizes(z), sizes(bounds)));
  return {
    ...program,
    name: `${program.name}, with a clash`,
    q: random.pick([program.q, random.vector(program.q.length)]),
    limits: {
      matrix: extended(matrix, 1, 0, (put) => row.forEach((value, j) => put(matrix.rows, j, value))),
      atLeast: [...atLeast, -Infinity],
      atMost: [...atMost, dot(y, limits) + dot(z, bounds) - gap],
      lower,
      upper,
    },
    expected: 'infeasible',
    inner: undefined,
    certificate: { multipliers: [...y, -1], boundMultipliers: z },
  };
}

/**
 * Adds an unknown whose column undoes a step d of the others, in P and in every row that is limited on both sides, at
 * a gain. The objective then falls without end along (d, 1), and the old points with a 0 appended are still feasible.
 */
export function withRay(program: Program, random: Random): Program & { ray: number[] } {
  const { p, q } = program;
  const { matrix, atLeast, atMost, lower, upper } = program.limits;
  const n = q.length;
  const share = random.pick([2, 5, 30]) / n;
  const d = list(n, () => (random.chance(share) ? random.integer(-2, 2) : 0));
  const [bends, moves] = [times(p, d), times(matrix, d)];
  const drift = (i: number): number =>
    random.chance(share) ? random.integer(atLeast[i] > -Infinity ? 0 : -2, atMost[i] < Infinity ? 0 : 2) : 0;
  return {
    ...program,
    name: `${program.name}, with a ray`,
    p: extended(p, 1, 1, (put) => {
      bends.forEach((bend, j) => [put(j, n, -bend), put(n, j, -bend)]);
      put(n, n, dot(d, bends));
    }),
    q: [...q, -dot(q, d) - random.pick([1, 1, 2 ** -10]) * (largest(q) || 1)],
    limits: {
      matrix: extended(matrix, 0, 1, (put) => moves.forEach((move, i) => put(i, n, drift(i) - move))),
      atLeast,
      atMost,
      lower: [...lower.map((bound, j) => (d[j] < 0 ? -Infinity : bound)), random.pick([0, -Infinity])],
      upper: [...upper.map((bound, j) => (d[j] > 0 ? Infinity : bound)), Infinity],
    },
    expected: 'unbounded',
    inner: program.inner && [...program.inner, 0],
    ray: [...d, 1],
  };
}

/**
 * Puts up to 1e-14 in place of the rows' limits of 0, as files from other programs have it. A new row holds a new
 * unknown at 512, so the specks are below the rounding of x at the size that the rows force, and the set counts as
 * having a point.
 */
export function withSpecks(program: Program, random: Random): Program {
  const { matrix, atLeast, atMost, lower, upper } = program.limits;
  const specks = widths(matrix).map((width) => (width > 0 ? random.pick([1e-14, -1e-14, 3e-15, -1e-16, 0]) : 0));
  const speckled = (limits: number[]): number[] => [...limits.map((limit, i) => limit || specks[i]), 512];
  return {
    ...program,
    name: `${program.name}, with specks for zeros`,
    hasSpecks: true,
    p: extended(program.p, 1, 1, () => {}),
    q: [...program.q, 0],
    limits: {
      matrix: extended(matrix, 1, 1, (put) => put(matrix.rows, matrix.columns, 1)),
      atLeast: speckled(atLeast),
      atMost: speckled(atMost),
      lower: [...lower, -Infinity],
      upper: [...upper, Infinity],
    },
    inner: program.inner && [...program.inner, 512],
  };
}
