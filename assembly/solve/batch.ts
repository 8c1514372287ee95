import { multiplyAdd } from '../linalg/product';
import { NOT_FINITE } from '../linalg/scaling';
import { norm } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Reason, Route, Start } from './codes';
import { Projection } from './projection';
import { distanceOf, finalize, writeAlpha, writeBeta, writePoint } from './report';
import { swap } from './swap';

/** A chunk of points, one a column, and their results. Projections overwrite the points. */
@unmanaged
export class Batch {
  p!: Projection;
  points!: Matrix;
  coefficients!: Matrix;
  distances!: Vector;
  errors!: Vector;
  private exponents!: Indices;
  private count: i32;
  private polar: bool;
  /** Of the face that the last point ended on, and whether the point before it ended there too. */
  private lastDigest: u64;
  private faceRepeats: bool;

  static allocate(p: Projection, capacity: i32): Batch {
    const m = p.cone.rows;
    const n = p.cone.columns;
    const batch = allocateRecord<Batch>();
    batch.p = p;
    batch.points = Matrix.view(Vector.allocate(m * capacity), m, capacity, 1, m);
    batch.coefficients = Matrix.view(Vector.allocate(n * capacity), n, capacity, 1, n);
    batch.distances = Vector.allocate(capacity);
    batch.errors = Vector.allocate(capacity);
    batch.exponents = Indices.allocate(capacity);
    return batch;
  }

  /**
   * Scales the points that the caller wrote, and puts c = Eᵀx for them all, by one matrix product,
   * where their coefficients will go. Returns false if an entry is not finite.
   */
  accept(count: i32, sign: f64, polar: bool): bool {
    const cone = this.p.cone;
    this.count = count;
    this.polar = polar;
    this.faceRepeats = false;
    this.p.sign = sign;
    for (let k = 0; k < count; k++) {
      this.exponents[k] = cone.normalizeVector(this.points.column(k), sign);
      if (this.exponents[k] == NOT_FINITE) return false;
    }
    const scratch = mark();
    const c = this.coefficients.block(0, 0, cone.columns, count);
    c.clear();
    multiplyAdd(c, 1, cone.e.transposed(), this.points.block(0, 0, cone.rows, count));
    rewind(scratch);
    return true;
  }

  /** Makes point k the point of the projection. */
  select(k: i32): void {
    const p = this.p;
    p.x.copy(this.points.column(k), p.cone.rows);
    p.c.copy(this.coefficients.column(k), p.cone.columns);
    p.exponent = this.exponents[k];
    p.length = norm(p.x, p.cone.rows);
  }

  /** Stores the finalized answer as that of point k. */
  store(k: i32): void {
    const p = this.p;
    writePoint(this.points.column(k), p, this.polar);
    if (this.polar) writeBeta(this.coefficients.column(k), p, 0);
    else writeAlpha(this.coefficients.column(k), p);
    this.distances[k] = distanceOf(p, this.polar);
    this.errors[k] = p.error;
  }

  /**
   * Projects the points from `first` on by swaps on the Gram route. Stops at one that does not come
   * out proved, within the tolerance and with s ≤ mostCancellation · ‖x‖, and returns it; or returns
   * the count. While neighbours end on one face, each starts there and shares its factor.
   */
  run(first: i32, patience: i32, tolerance: f64, mostCancellation: f64): i32 {
    const p = this.p;
    for (let k = first; k < this.count; k++) {
      this.select(k);
      p.begin(i32.MAX_VALUE, false, false);
      if (!this.faceRepeats) p.cone.forgetFaces();
      p.startFrom(this.faceRepeats ? Start.Given : Start.Acute);
      if (swap(p, Route.Gram, patience) != Reason.Done) return k;
      finalize(p);
      if (!(p.error <= tolerance && p.scale() <= mostCancellation * p.length)) return k;
      this.store(k);
      const digest = p.face.digest();
      this.faceRepeats = digest == this.lastDigest;
      this.lastDigest = digest;
    }
    return this.count;
  }
}
