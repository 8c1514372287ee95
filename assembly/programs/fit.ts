// Least squares under constraints is a program in x and the residuals r: minimise ½rᵀWr with Ax − r = b. That form never
// squares the condition number of A. A dense A is first reduced to the few rows of its triangular factor.

import { orthogonalize } from '../linalg/gram-schmidt';
import { safeNorm, timesPowerOfTwo } from '../linalg/scaling';
import { solveUpper } from '../linalg/substitution';
import { norm, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { keep } from '../memory';
import { Projection } from '../problem/projection';
import { EPSILON } from '../tolerances';
import { Program } from './program';
import { ProgramSolve } from './solve';

/**
 * Factors the weighted A = QR, and returns scratch in the user's units: the rank, the distance from b to the span of A, and
 * then each row of R with its entry of Qᵀb. A column whose part outside the span of the earlier ones is only the rounding of
 * its terms adds no row. Otherwise x could go to any size to fit that noise.
 */
export function reduceFit(p: Projection): Vector {
  const e = p.e;
  const n = e.columns;
  const most = min(e.rows, n);
  const out = Vector.zeros(2 + (n + 1) * most);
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
    if (j == n) out[1] = timesPowerOfTwo(outside, p.exponent);
    else if (rank < most && outside > e.rounding * (1 + norm(weights, rank)))
      scale(q.column(rank++), 1 / outside, column, e.rows);
    // An entry that is only rounding would upset the equilibration.
    const noise = 4 * EPSILON * norm(coordinates, rank);
    for (let i = 0; i < rank; i++)
      if (abs(coordinates[i]) > noise)
        out[2 + i * (n + 1) + j] = timesPowerOfTwo(coordinates[i], j < n ? e.exponents[j] : p.exponent);
  }
  out[0] = rank;
  return out;
}

/**
 * Notes that the last `count` rows are those of a fit. Where they are Rx − r = c with a square R and hold, P acts as the
 * definite LLᵀ does, with Lᵀ = [[R, −I], [0, I]]. So that is a factor for the dual to work with, while the proof keeps to P.
 */
export function markFit(program: Program, count: i32, isTriangle: bool): void {
  program.fitRows = count;
  if (!isTriangle) return;
  const normals = program.normals;
  const n = normals.rows / 2;
  const l = Matrix.allocate(2 * n, 2 * n);
  l.clear();
  for (let k = 0, i = normals.columns - n; k < n; k++, i++) {
    normals.column(l.column(k), i, timesPowerOfTwo(1, normals.exponents[i]));
    l.set(n + k, n + k, 1);
  }
  program.metric.adopt(l);
  keep();
}

/** √Σ wᵢ (Ax − b)ᵢ² at the best x. */
export function residualOfFit(solve: ProgramSolve): f64 {
  const constraints = solve.constraints;
  const count = constraints.fitRows;
  const estimate = solve.estimate;
  const first = constraints.dimension - count;
  const residuals = Vector.allocate(count);
  estimate.x.copy(solve.best, first);
  estimate.x.from(first).clear(count);
  for (let k = 0, i = constraints.rows - count; k < count; k++, i++) {
    estimate.rows.setProduct(i, constraints.normals, estimate.x);
    const residual = timesPowerOfTwo(estimate.excess(i, constraints.least[i]), constraints.normals.exponents[i]);
    residuals[k] = sqrt(solve.program.metric.diagonal(first + k)) * residual;
  }
  return safeNorm(residuals, count);
}
