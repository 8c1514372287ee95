// A quadratic program whose status is known by construction.

import type { Rows } from '../dense.js';
import { spread } from '../judges/least-squares.js';
import type { Limits } from '../judges/program.js';
import { diagonal, type Triplets, tripletsOf } from '../sparse.js';

export interface Program {
  name: string;
  p: Triplets;
  q: number[];
  limits: { matrix: Triplets; atLeast: number[]; atMost: number[]; lower: number[]; upper: number[] };
  /** Whether P is the identity, and the program is to be solved as the projection of −q onto a polyhedron. */
  isProjection: boolean;
  expected: 'optimal' | 'infeasible' | 'unbounded';
  /** A feasible point, if one is known. */
  inner?: number[];
  /** Whether the set is empty by so little beside its largest limit that, in other units, it may count as either. */
  isBorderline?: boolean;
  /** Whether it has a point only by the allowance for specks, so that a certificate may be true in any units. */
  hasSpecks?: boolean;
  /** The least objective, to six digits, if that is known. */
  optimum?: number;
  /** What is wrong with an optimal x in these very units, beyond its conditions of optimality. */
  exactFault?: (x: number[]) => string | undefined;
  /** Whether the terms of Px are known to be huge beside q at the solution. */
  isFarOut?: boolean;
}

export interface Multipliers {
  multipliers: number[];
  boundMultipliers: number[];
}

/** A program that has a solution. Without a P it is a projection. */
export function programOf(name: string, p: Rows | Triplets | undefined, q: number[], limits: Limits): Program {
  const n = q.length;
  const matrix = tripletsOf(limits.matrix ?? [], n);
  return {
    name,
    p: p ? tripletsOf(p, n) : diagonal(q.map(() => 1)),
    q,
    limits: {
      matrix,
      atLeast: spread(limits.atLeast, -Infinity, matrix.rows),
      atMost: spread(limits.atMost, Infinity, matrix.rows),
      lower: spread(limits.lower, -Infinity, n),
      upper: spread(limits.upper, Infinity, n),
    },
    isProjection: !p,
    expected: 'optimal',
  };
}

/** The projection of −q onto the same set. It has the same status, unless the program was unbounded. */
export function asProjection(program: Program): Program {
  return { ...program, p: diagonal(program.q.map(() => 1)), isProjection: true };
}
