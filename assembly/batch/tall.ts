import { noteFastPath } from '../census';
import { FastPath } from '../codes';
import { Factors } from '../face/factors';
import { half } from '../linalg/blocks';
import { addColumns, dotColumns } from '../linalg/columns';
import { copyMatrix } from '../linalg/copy';
import { isInRange, normalize, NOT_FINITE, rescale } from '../linalg/scaling';
import { addScaled, multiplyEntries, norm, sumOfSquares } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { solveOnTriangle, triangleOf } from '../matrix/derived';
import { allocateRecord, keep, mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { ConeProblem } from '../problem/cone-problem';
import { CANCELLED_SQUARES, LONGEST_SPARSE_SUM } from '../tolerances';
import { Pieces } from './pieces';

/**
 * A tall problem on its triangular factor. With E = QR, ‖Eα − x‖² = ‖Rα − Qᵀx‖² + ‖x − QQᵀx‖², so one more
 * row, of zeros in R, makes it the same problem: the same lengths, slopes, error and proof.
 */
@unmanaged
export class Reduction {
  factors!: Factors;
  pieces: Pieces | null;
  private whole!: Cone;
  private q!: Matrix;
  private rowsOfQ: Matrix | null;

  static of(whole: Cone): Reduction {
    const reduction = allocateRecord<Reduction>();
    reduction.whole = whole;
    reduction.q = whole.e.toMatrix();
    const cone = whole.on(triangleOf(whole.e, reduction.q));
    cone.isReduced = true;
    cone.prepare(false);
    reduction.factors = Factors.of(cone);
    return reduction;
  }

  /** Writes the reduced point to y, and may use `room` for a whole one. Returns its exponent, or NOT_FINITE. */
  reduce(y: Vector, x: Vector, room: Vector): i32 {
    noteFastPath(FastPath.Reduction);
    const q = this.q;
    let exponent = this.whole.weightExponent;
    if (this.whole.rootWeights) {
      multiplyEntries(room, x, this.whole.rootWeights!, q.rows);
      x = room;
    }
    let squares = sumOfSquares(x, q.rows);
    if (!isInRange(squares)) {
      room.copy(x, q.rows);
      const own = normalize((x = room), q.rows);
      if (own == NOT_FINITE) return own;
      exponent += own;
      squares = sumOfSquares(x, q.rows);
    }
    dotColumns(y, q, null, q.columns, x);
    if (findOutside(y, q.columns, squares)) return exponent;
    room.copy(x, q.rows);
    addColumns(room, -1, q, null, q.columns, y);
    y[q.columns] = norm(room, q.rows);
    return exponent;
  }

  /** Stores Q by rows as well, of which a sparse point needs only a few. That is kept. */
  expectSparse(): void {
    if (this.rowsOfQ) return;
    const rowsOfQ = Matrix.allocate(this.q.columns, this.q.rows);
    copyMatrix(rowsOfQ, this.q.transposed());
    this.rowsOfQ = rowsOfQ;
    keep();
  }

  /**
   * As `reduce`, for a point with `count` entries, at the exponent of the weights. `x` is scratch for a dense point.
   * Returns false if the point must be spread out and reduced as a dense one.
   */
  reduceSparse(y: Vector, x: Vector, rows: Indices, values: Vector, count: i32): bool {
    const roots = this.whole.rootWeights;
    const scratch = mark();
    const weighted = Vector.allocate(count);
    for (let k = 0; k < count; k++) x[rows[k]] = weighted[k] = roots ? values[k] * roots[rows[k]] : values[k];
    const squares = sumOfSquares(weighted, count);
    this.combineRows(y, x, rows, count);
    rewind(scratch);
    return isInRange(squares) && findOutside(y, this.q.columns, squares);
  }

  /** y ← Qᵀx over the listed rows, which are summed by halves. */
  private combineRows(y: Vector, x: Vector, rows: Indices, count: i32): void {
    const n = this.q.columns;
    if (count <= LONGEST_SPARSE_SUM) {
      y.clear(n);
      return addColumns(y, 1, this.rowsOfQ!, rows, count, x);
    }
    const rest = Vector.allocate(n);
    this.combineRows(y, x, rows, half(count));
    this.combineRows(rest, x, rows.from(half(count)), count - half(count));
    addScaled(y, y, 1, rest, n);
  }

  /** Flags the face that a first swap from all generators would reach. R is their factor already, so that is cheap. */
  flagFirstFace(p: ConeProblem): void {
    p.alpha.copy(p.x, p.e.columns);
    solveOnTriangle(p.e, p.alpha);
    for (let j = 0; j < p.e.columns; j++) p.face.inside[j] = p.isBetweenBounds(j);
  }

  /** The projection in all its rows and the user's units. */
  writePoint(out: Vector, p: ConeProblem): void {
    out.clear(this.q.rows);
    addColumns(out, 1, this.q, null, this.q.columns, p.point);
    rescale(out, p.sign, p.exponent, out, this.q.rows);
  }
}

/** y[n] ← the length of x outside the span of Q, from ‖x‖² and y = Qᵀx. False if that difference has cancelled. */
function findOutside(y: Vector, n: i32, squares: f64): bool {
  const outside = squares - sumOfSquares(y, n);
  y[n] = sqrt(outside);
  return outside >= CANCELLED_SQUARES * squares;
}
