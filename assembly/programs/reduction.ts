// The rows of a least-squares fit, for a program. A dense A is first reduced to the few rows of its triangular factor.

import { orthogonalize } from '../linalg/gram-schmidt';
import { solveUpper } from '../linalg/substitution';
import { norm, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { SparseMatrix } from '../sparse/matrix';
import { EPSILON } from '../tolerances';

/** Rows that have the same least squares as the weighted A and b, but for a constant. They keep the scaling of those. */
@unmanaged
export class FitRows {
  a!: SparseMatrix;
  b!: Vector;
  /** Whether they are a square triangular factor. */
  isTriangle: bool;
}

export function rowsAsGiven(p: ConeProblem): FitRows {
  const e = p.e;
  const rows = allocateRecord<FitRows>();
  rows.a = SparseMatrix.allocate(e.rows, e.columns, <i32>e.countEntries());
  rows.b = p.x;
  for (let j = 0; j < e.columns; j++) {
    rows.a.beginColumn(j);
    e.appendTo(rows.a, j, j, e.rows);
  }
  return rows;
}

/**
 * Factors A = QR, and returns R with Qᵀb. A column whose part outside the span of the earlier ones is only the rounding of
 * its terms adds no row. Otherwise x could go to any size to fit that noise.
 */
export function reducedRows(p: ConeProblem): FitRows {
  const e = p.e;
  const n = e.columns;
  const most = min(e.rows, n);
  const rows = allocateRecord<FitRows>();
  const r = (rows.a = SparseMatrix.allocate(0, n, n * most));
  const q = Matrix.allocate(e.rows, most + 1);
  const triangle = Matrix.allocate(most + 1, most + 1);
  const weights = Vector.allocate(most + 1);
  for (let j = 0; j < n; j++) {
    const column = q.column(r.rows);
    const coordinates = triangle.column(r.rows);
    e.column(column, j, 1);
    const outside = (coordinates[r.rows] = orthogonalize(column, coordinates, q, r.rows));
    weights.copy(coordinates, r.rows);
    solveUpper(triangle, r.rows, weights);
    if (r.rows < most && outside > e.rounding * (1 + norm(weights, r.rows)))
      scale(q.column(r.rows++), 1 / outside, column, e.rows);
    // An entry of R that is only rounding would upset the equilibration.
    const noise = 4 * EPSILON * norm(coordinates, r.rows);
    r.beginColumn(j);
    for (let i = 0; i < r.rows; i++) if (abs(coordinates[i]) > noise) r.push(j, i, coordinates[i]);
  }
  rows.b = weights;
  rows.isTriangle = r.rows == n;
  orthogonalize(Vector.copyOf(p.x, e.rows), rows.b, q, r.rows);
  return rows;
}
