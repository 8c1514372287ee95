// The large kinds, each at two sizes that are ten times apart.

import { programFault } from '../../test/support/judges/program.js';
import { sparseFault, sparseLcpFault } from '../../test/support/judges/sparse.js';
import { LARGE_KINDS, LARGE_LCPS, LARGE_POLYHEDRA } from '../../test/support/large.js';
import { Random } from '../../test/support/problems.js';
import { type Case, packed, packedLimits, task, unlessOptimal } from './case.js';

function leastSquares(kind: string, n: number): Case {
  return ({ nnls }) => {
    const { a, b, options } = LARGE_KINDS[kind](n, new Random(1));
    const [matrix, point] = [packed(a), Float64Array.from(b)];
    return task(
      () => nnls(matrix, point, options),
      ({ x, status }) => unlessOptimal(status, () => sparseFault(a, b, x, options)),
    );
  };
}

function polyhedron(kind: string, n: number): Case {
  return ({ Polyhedron }) => {
    const program = LARGE_POLYHEDRA[kind](n, new Random(1));
    const [constraints, x] = [packedLimits(program), Float64Array.from(program.q, (value) => -value)];
    return task(
      () => new Polyhedron(constraints).project(x),
      (result) => programFault(program.p, program.q, program.limits, result.point, result),
    );
  };
}

function complementarity(kind: string, n: number): Case {
  return ({ solveLcp }) => {
    const { m, q } = LARGE_LCPS[kind](n, new Random(1));
    const [matrix, offset] = [packed(m), Float64Array.from(q)];
    return task(
      () => solveLcp(matrix, offset),
      ({ z, status }) => unlessOptimal(status, () => sparseLcpFault(m, q, z)),
    );
  };
}

const CALLS = { nnls: leastSquares, Polyhedron: polyhedron, solveLcp: complementarity };

/** The call, the kind and the larger size. */
const KINDS: [keyof typeof CALLS, string, number][] = [
  ['nnls', 'a row of ones', 100_000],
  ['nnls', 'survey weights', 100_000],
  ['nnls', 'a network flow', 100_000],
  ['nnls', 'a blurred photograph', 100_000],
  ['nnls', 'capped shares, dense', 100_000],
  ['nnls', 'decays with a slight ridge, dense', 3000],
  ['nnls', 'a few parts among many, capped', 20_000],
  ['nnls', 'a power law', 10_000],
  ['Polyhedron', 'a convex sequence', 10_000],
  ['Polyhedron', 'a monotone surface', 10_000],
  ['Polyhedron', 'a balanced flow', 10_000],
  ['Polyhedron', 'calibrated weights', 100_000],
  ['solveLcp', 'contacts, redundant', 10_000],
  ['solveLcp', 'hubs, by a power law', 100_000],
];

const nameOf = (call: string, kind: string, n: number): string => `\`${call}\`, ${kind}, n = ${n}`;

/** The names of each kind at a tenth of its size, and at its size. */
export const LARGE_PAIRS = KINDS.map(([call, kind, n]) => [nameOf(call, kind, n / 10), nameOf(call, kind, n)]);

export const LARGE: Record<string, Case> = Object.fromEntries(
  KINDS.flatMap(([call, kind, n]) => [n / 10, n].map((size) => [nameOf(call, kind, size), CALLS[call](kind, size)])),
);
