import { Reason, Route, Start } from '../codes';
import { multiplyAdd } from '../linalg/product';
import { NOT_FINITE } from '../linalg/scaling';
import { norm } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { isBlurred } from './optimality';
import { Projection } from './projection';
import { distanceOf, finalize, writeAlpha, writeBeta, writePoint } from './report';
import { swap } from './swap';

/** The lead that neighbours must build up, so that chance does not pass for likeness. */
const HANDICAP: i32 = 16;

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
  private lastFace!: Flags;
  /** Changes that starting from each point's neighbour would have saved, over starting from its acute angles. */
  private neighbourLead: i32;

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
    batch.lastFace = Flags.allocate(n);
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
    this.neighbourLead = -HANDICAP;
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
   * out proved, within the tolerance and not blurred, and returns it; or returns the count.
   * Where neighbours prove alike, each starts from the last face and takes over its factor.
   */
  run(first: i32, patience: i32, tolerance: f64): i32 {
    const p = this.p;
    for (let k = first; k < this.count; k++) {
      this.select(k);
      p.begin(i32.MAX_VALUE, false, false);
      const warm = this.neighbourLead > 0;
      if (!warm) p.cone.forgetFaces();
      p.startFrom(warm ? Start.Given : Start.Acute);
      if (swap(p, Route.Gram, patience, 0) != Reason.Done) return k;
      finalize(p, true);
      if (!(p.error <= tolerance) || isBlurred(p)) return k;
      this.store(k);
      this.compareStarts(k > 0);
    }
    return this.count;
  }

  private compareStarts(hasNeighbour: bool): void {
    const p = this.p;
    const inside = p.face.inside;
    for (let j = 0; hasNeighbour && j < p.face.total; j++) {
      const acute = p.c[j] > 0;
      this.neighbourLead += <i32>(inside[j] != acute) - <i32>(inside[j] != this.lastFace[j]);
    }
    this.lastFace.copy(inside, p.face.total);
  }
}
