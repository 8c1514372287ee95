// The solvers that the package is set beside. Each takes its problem in the form that suits it, which is
// not timed, and returns the call to time. That call gives the coefficients.

import { createRequire } from 'node:module';
import { fcnnlsVector } from 'ml-fcnnls';
import { Matrix } from 'ml-matrix';
import * as reference from 'simplicial-cone/reference';
import { dot, gram, norm } from '../src/reference/dense.js';
import { flat, list, type Rows, transpose, unflat } from '../test/support/dense.js';
import { faultOf } from '../test/support/judges/cone.js';
import { identity } from '../test/support/judges/program.js';
import type { Problem } from '../test/support/problems.js';

export type Solver = (problem: Problem) => () => ArrayLike<number>;

/** Rivals are held to this optimality error. The package is held to 2e-12. */
export const RIVAL_TOLERANCE = 1e-9;

const DYKSTRA_SWEEPS = 20_000;

const { solveQP } = createRequire(import.meta.url)('quadprog') as {
  solveQP(d: Float64Array[], c: Float64Array, a: Float64Array[], b: Float64Array): { solution: number[] };
};

/** One call of quadprog on min ½xᵀPx + qᵀx with Ax ≥ atLeast. Its arrays start at 1, and it overwrites them. */
export function quadprog(p: Rows, q: number[], a: Rows, atLeast: number[]): () => number[] {
  const fromOne = (values: number[]): Float64Array => {
    const shifted = new Float64Array(values.length + 1);
    shifted.set(values, 1);
    return shifted;
  };
  const [d, normals] = [p, transpose(a)].map((rows) => [[], ...rows].map(fromOne));
  const [c, b] = [q.map((value) => -value), atLeast].map(fromOne);
  return () => solveQP(d, c, normals, b).solution.slice(1);
}

export function firstFault(problems: Problem[], answers: ArrayLike<number>[], tolerance?: number): string | undefined {
  return problems.map(({ e, x }, k) => faultOf({ e, x, coefficients: answers[k] }, tolerance)).find(Boolean);
}

export const RIVALS: Record<string, Solver> = {
  reference({ e, x }) {
    const [generators, point] = [flat(e), Float64Array.from(x)];
    return () => reference.project(generators, point).coefficients;
  },

  'ml-fcnnls'({ e, x }) {
    const generators = new Matrix(e);
    return () => fcnnlsVector(generators, x, { gradientTolerance: 1e-10 }).K.to1DArray();
  },

  /** Minimises ½αᵀGα − cᵀα subject to α ≥ 0. */
  quadprog({ e, x }) {
    const [m, n] = [e.length, e[0].length];
    const [columns, point] = [flat(transpose(e)).data, Float64Array.from(x)];
    const [bounds, zeros] = [identity(n), list(n, () => 0)];
    return () => {
      const g = unflat({ data: gram(columns, m, n), rows: n, columns: n });
      const q = list(n, (j) => -dot(columns, j * m, point, 0, m));
      return quadprog(g, q, bounds, zeros)().map((value) => (value > 1e-11 ? value : 0)); // its zeros carry rounding
    };
  },

  /** Dykstra's alternating projections onto the half-spaces eⱼᵀy ≤ 0 of the polar. The corrections are αⱼeⱼ. */
  Dykstra({ e, x }) {
    const [m, n] = [e.length, e[0].length];
    const columns = flat(transpose(e)).data;
    return () => {
      const y = Float64Array.from(x);
      const alpha = new Float64Array(n);
      const squares = alpha.map((_, j) => dot(columns, j * m, columns, j * m, m));
      const enough = (0.1 * RIVAL_TOLERANCE * norm(y)) ** 2;
      for (let sweep = 0, largest = Infinity; largest > enough && sweep < DYKSTRA_SWEEPS; sweep++) {
        largest = 0;
        for (let j = 0; j < n; j++) {
          const step = Math.max(dot(columns, j * m, y, 0, m) / squares[j], -alpha[j]);
          if (step === 0) continue;
          alpha[j] += step;
          for (let i = 0; i < m; i++) y[i] -= step * columns[j * m + i];
          largest = Math.max(largest, step * step * squares[j]);
        }
      }
      return alpha;
    };
  },
};
