import { addColumns, dotColumns } from '../linalg/columns';
import { solveLowerTransposed } from '../linalg/substitution';
import { addScaled, norm, rotate, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Face } from './face';
import { FaceFactor } from './face-factor';

/** A Gram-Schmidt pass that leaves less than this share of a vector has cancelled, and is repeated. */
const KEPT_SHARE: f64 = Math.SQRT1_2;
const MOST_PASSES: i32 = 3;

/** E_I = QR with a thin, orthonormal Q, updated in O(rows · |I|) as a generator enters or leaves. */
@unmanaged
export class FaceQr {
  e!: Matrix;
  q!: Matrix;
  /** Holds Rᵀ. */
  factor!: FaceFactor;
  /** After `remove`, the unit vector that left the span. */
  departed!: Vector;
  private pass!: Vector;

  static allocate(e: Matrix): FaceQr {
    const capacity = min(e.rows, e.columns);
    const qr = allocateRecord<FaceQr>();
    qr.e = e;
    qr.departed = Vector.allocate(e.rows);
    qr.pass = Vector.allocate(capacity);
    qr.factor = FaceFactor.allocate(e.columns, capacity);
    qr.q = Matrix.allocate(e.rows, capacity);
    return qr;
  }

  /**
   * Moves the part of v inside the span of Q to `coordinates`, adding to them, and returns the length
   * of what is left in v. That is orthogonal to Q to working precision, however short.
   */
  orthogonalize(v: Vector, coordinates: Vector): f64 {
    const size = this.factor.size;
    let length = norm(v, this.q.rows);
    for (let round = 0; round < MOST_PASSES; round++) {
      dotColumns(this.pass, this.q, null, size, v);
      addColumns(v, -1, this.q, null, size, this.pass);
      addScaled(coordinates, coordinates, 1, this.pass, size);
      const before = length;
      length = norm(v, this.q.rows);
      if (length >= KEPT_SHARE * before) break;
    }
    return length;
  }

  /** Appends generator j if more than `least` of it lies outside the span, and says whether it did. */
  append(j: i32, least: f64): bool {
    const factor = this.factor;
    const place = factor.size;
    if (place == factor.capacity) return false;
    const column = this.q.column(place);
    const row = factor.work;
    column.copy(this.e.column(j), this.q.rows);
    row.clear(place);
    const outside = this.orthogonalize(column, row);
    if (!(outside > least)) return false;
    scale(column, 1 / outside, column, this.q.rows);
    row[place] = outside;
    for (let k = 0; k <= place; k++) factor.l.set(place, k, row[k]);
    factor.push(j);
    return true;
  }

  remove(place: i32): void {
    const factor = this.factor;
    const q = this.q;
    factor.remove(place);
    this.departed.copy(q.column(place), q.rows);
    for (let k = place + 1; k <= factor.size; k++) {
      rotate(q.column(k - 1), q.column(k), this.departed, factor.cosines[k], factor.sines[k], q.rows);
    }
  }

  /**
   * Brings the factorization to a face, passing over generators with no more than `least` outside the
   * span of those before them. Returns whether it took them all.
   */
  moveTo(face: Face, least: f64): bool {
    const factor = this.factor;
    let leaving = 0;
    for (let place = 0; place < factor.size; place++) leaving += <i32>!face.inside[factor.order[place]];
    if (factor.worn || 2 * leaving > factor.size) factor.truncate(0);
    for (let place = factor.size - 1; place >= 0; place--) if (!face.inside[factor.order[place]]) this.remove(place);
    for (let i = 0; i < face.size; i++) if (!factor.holds[face.members[i]]) this.append(face.members[i], least);
    return factor.size == face.size;
  }

  /** Splits x into Q · coordinates + residual, and returns the length of the residual. */
  split(coordinates: Vector, residual: Vector, x: Vector): f64 {
    coordinates.clear(this.factor.size);
    residual.copy(x, this.q.rows);
    return this.orthogonalize(residual, coordinates);
  }

  /** α ← the coefficients of Q · coordinates, and zero off the face. */
  coefficients(alpha: Vector, coordinates: Vector): void {
    const factor = this.factor;
    factor.work.copy(coordinates, factor.size);
    solveLowerTransposed(factor.l, factor.size, factor.work);
    factor.scatter(alpha, this.e.columns);
  }
}
