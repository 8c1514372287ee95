import { gram } from '../linalg/gram';
import { normalize, NOT_FINITE } from '../linalg/scaling';
import { norm } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, keep, mark, rewind } from '../memory';
import { roundingBound } from '../tolerances';
import { FaceQr } from './face-qr';
import { GramSystem } from './gram-system';
import { LuFactor } from './lu-factor';

/**
 * The scaled generators and all that has been derived from them. The derived parts are made on first
 * use and kept, so they must be asked for while no scratch is in use.
 */
@unmanaged
export class Cone {
  rows: i32;
  columns: i32;
  /** Column j is the user's generator j, weighted, over 2^exponents[j]. */
  e!: Matrix;
  exponents!: Indices;
  /** ‖eⱼ‖ and its reciprocal, both 0 for a zero generator. */
  lengths!: Vector;
  reciprocals!: Vector;
  free!: Flags;
  /** √wᵢ over 2^weightExponent, or null. */
  rootWeights: Vector | null;
  weightExponent: i32;
  rounding: f64;

  /** On G = EᵀE. */
  gram: GramSystem | null;
  /** On H = UᵀU, where U = −E⁻ᵀ generates the polar. */
  polarGram: GramSystem | null;
  /** Whether the last face was solved on H. */
  mirrored: bool;
  /** Cholesky flops that H would have saved so far. */
  polarSavings: f64;
  lu: LuFactor | null;
  qr: FaceQr | null;

  /** The caller fills in e, the free flags and any weights, then calls `normalize`. */
  static allocate(rows: i32, columns: i32, weighted: bool): Cone {
    const cone = allocateRecord<Cone>();
    cone.rows = rows;
    cone.columns = columns;
    cone.e = Matrix.allocate(rows, columns);
    cone.exponents = Indices.allocate(columns);
    cone.lengths = Vector.allocate(columns);
    cone.reciprocals = Vector.allocate(columns);
    cone.free = Flags.allocate(columns);
    cone.rootWeights = weighted ? Vector.allocate(rows) : null;
    cone.rounding = roundingBound(rows);
    return cone;
  }

  /** Weights and scales the generators. Returns false if an entry is not finite. */
  normalize(): bool {
    const roots = this.rootWeights;
    if (roots) {
      for (let i = 0; i < this.rows; i++) roots[i] = sqrt(roots[i]);
      this.weightExponent = normalize(roots, this.rows) + 1;
      for (let i = 0; i < this.rows; i++) roots[i] *= 0.5; // below 1, so that no product overflows
    }
    for (let j = 0; j < this.columns; j++) {
      const column = this.e.column(j);
      this.exponents[j] = this.normalizeVector(column, 1);
      if (this.exponents[j] == NOT_FINITE) return false;
      const length = norm(column, this.rows);
      this.lengths[j] = length;
      this.reciprocals[j] = length > 0 ? 1 / length : 0;
    }
    return true;
  }

  /** Weights and scales a generator or a point in place. Returns its exponent, or NOT_FINITE. */
  normalizeVector(x: Vector, sign: f64): i32 {
    const roots = this.rootWeights;
    if (roots) for (let i = 0; i < this.rows; i++) x[i] *= roots[i];
    const exponent = normalize(x, this.rows, sign);
    return exponent == NOT_FINITE ? exponent : exponent + this.weightExponent;
  }

  /** Empties the factors, so that a cold start does not depend on the points before it. */
  forgetFaces(): void {
    if (this.gram) this.gram!.factor.truncate(0);
    if (this.polarGram) this.polarGram!.factor.truncate(0);
    if (this.qr) this.qr!.factor.truncate(0);
    this.mirrored = false;
  }

  formGram(): void {
    if (this.gram) return;
    const system = GramSystem.allocate(this.columns, min(this.rows, this.columns));
    keep();
    gram(system.matrix, this.e);
    this.gram = system;
  }

  /** For a square cone with independent generators. */
  formPolarGram(): void {
    if (this.polarGram) return;
    const n = this.columns;
    const lu = this.factorLu();
    const system = GramSystem.allocate(n, n);
    keep();
    const scratch = mark();
    const inverse = Matrix.allocate(n, n);
    lu.invert(inverse, 0);
    gram(system.matrix, inverse.transposed());
    rewind(scratch);
    this.polarGram = system;
  }

  /** For a cone with no more generators than dimensions. */
  factorLu(): LuFactor {
    if (!this.lu) {
      this.lu = LuFactor.of(this.e);
      keep();
    }
    return this.lu!;
  }

  faceQr(): FaceQr {
    if (!this.qr) {
      this.qr = FaceQr.allocate(this.e);
      keep();
    }
    return this.qr!;
  }
}
