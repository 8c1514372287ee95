// Least squares under constraints is a program in x and the residuals r: minimise ½rᵀWr with Ax − r = b. That form never
// squares the condition number of A. A dense A is first reduced to the few rows of its triangular factor.

import { Solver } from '../face/solver';
import { orthogonalize } from '../linalg/gram-schmidt';
import { exponentOf, rescale, safeNorm, timesPowerOfTwo } from '../linalg/scaling';
import { solveUpper } from '../linalg/substitution';
import { norm, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { keep } from '../memory';
import { EPSILON } from '../tolerances';
import { Program } from './program';
import { ProgramSolve } from './solve';

/**
 * Factors the weighted A = QR, and returns scratch in the user's units: the rank, and then each
 * row of R with its entry of Qᵀb. A column whose part outside the span of the earlier ones is only the rounding of
 * its terms adds no row. Otherwise x could go to any size to fit that noise.
 */
export function reduceFit(solver: Solver): Vector {
  const p = solver.p;
  const e = p.e;
  const n = e.columns;
  const most = min(e.rows, n);
  const out = Vector.zeros(1 + (n + 1) * most);
  const q = Matrix.allocate(e.rows, most + 1);
  const triangle = Matrix.allocate(most + 1, most + 1);
  const weights = Vector.allocate(most + 1);
  let rank = 0;
  for (let j = 0; j <= n; j++) {
    const column = q.column(rank);
    const coordinates = triangle.column(rank);
    if (j < n) e.column(column, j, 1);
    else column.copy(p.x, e.rows);
    const outside = (coordinates[rank] = orthogonalize(column, coordinates, q, rank));
    weights.copy(coordinates, rank);
    solveUpper(triangle, rank, weights);
    if (j < n && rank < most && outside > e.rounding * (1 + norm(weights, rank)))
      scale(q.column(rank++), 1 / outside, column, e.rows);
    // An entry of R that is only rounding would upset the equilibration.
    const noise = j == n ? 0 : 4 * EPSILON * norm(coordinates, rank);
    for (let i = 0; i < rank; i++)
      if (abs(coordinates[i]) > noise)
        out[1 + i * (n + 1) + j] = timesPowerOfTwo(coordinates[i], j < n ? e.exponents[j] : p.exponent);
  }
  out[0] = rank;
  return out;
}

/**
 * Notes that the last `count` rows are those of a fit, in units of 2^exponent. Where they are Rx − r = c with a square R and hold, P acts as the
 * definite LLᵀ does, with Lᵀ = [[R, −I], [0, I]]. So that is a factor for the dual to work with, while the proof keeps to P.
 */
export function markFit(program: Program, count: i32, exponent: i32, isTriangle: bool): void {
  program.fitRows = count;
  program.fitExponent = exponent;
  if (!isTriangle) return;
  const normals = program.normals;
  const n = normals.rows / 2;
  const l = Matrix.allocate(2 * n, 2 * n);
  l.clear();
  for (let k = 0, i = normals.columns - n; k < n; k++, i++) {
    normals.column(l.column(k), i, timesPowerOfTwo(1, normals.exponents[i] - exponent));
    l.set(n + k, n + k, 1);
  }
  program.metric.adopt(l);
  keep();
}

/** The exponent of the longest column of the weighted A. With r in that unit, the program does not depend on the units of A. */
export function exponentOfFit(solver: Solver): i32 {
  const e = solver.p.e;
  let most = i32.MIN_VALUE;
  for (let j = 0; j < e.columns; j++) if (e.lengths[j] > 0) most = max(most, e.exponents[j]);
  return most > i32.MIN_VALUE ? most : solver.p.exponent;
}

/** √Σ wᵢ (Ax − b)ᵢ² at the best x of the program, from A itself. */
export function residualOfFit(solver: Solver, solve: ProgramSolve): f64 {
  const p = solver.p;
  const e = p.e;
  const x = solve.best;
  let exponent = p.exponent;
  for (let j = 0; j < e.columns; j++)
    if (x[j] != 0 && e.lengths[j] > 0) exponent = max(exponent, exponentOf(abs(x[j])) + e.exponents[j]);
  for (let j = 0; j < e.columns; j++)
    p.alpha[j] = e.lengths[j] > 0 ? timesPowerOfTwo(x[j], e.exponents[j] - exponent) : 0;
  const residual = Vector.allocate(e.rows);
  rescale(residual, 1, p.exponent - exponent, p.x, e.rows);
  e.addTo(residual, -1, null, e.columns, p.alpha);
  return timesPowerOfTwo(safeNorm(residual, e.rows), exponent);
}
