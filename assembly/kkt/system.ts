import { addScaled, clamp, multiplyEntries } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Tally } from '../problem/tally';
import { SparseMatrix } from '../sparse/matrix';
import { addSymmetricWithCare, multiplySymmetric } from '../sparse/symmetric';
import { EPSILON } from '../tolerances';
import { Analysis } from './analysis';

/** Which of its limits a value rests on. */
export const enum Side {
  Lower = -1,
  Inside = 0,
  Upper = 1,
}

/**
 * The optimality conditions of any form, as a saddle point of one quasi-definite matrix:
 *
 *     w = [[H + ridge, Aᵀ], [A, −S]] · z + c, where z = (x, −y).
 *
 * Each unknown has a value between two limits, and a multiplier that is positive only on the lower one and negative
 * only on the upper one. For a column these are xⱼ and the gradient wⱼ. For a row they are wᵢ and yᵢ. A row with
 * S = 1 is soft: it may miss its limits by yᵢ, at a cost of ½yᵢ². That makes least squares.
 *
 * All is scaled so that x and y are about 1, and lies in scratch, in the order of the analysis.
 */
@unmanaged
export class KktSystem {
  analysis!: Analysis;
  /** K, with H in the units of this solve. */
  upper!: SparseMatrix;
  size: i32;
  signs!: Vector;
  /** The ridge of a column, or −S of a row. */
  diagonal!: Vector;
  c!: Vector;
  least!: Vector;
  most!: Vector;
  z!: Vector;
  w!: Vector;
  /** The face. */
  sides!: Indices;
  /** The size of the terms of each wₖ, as of the last call to `weigh`; and that which counts for each x and each y. */
  terms!: Vector;
  sizeOfX: f64;
  sizeOfY: f64;
  /** A sign counts beyond this share of its terms, in which each unknown is at least `termsFloor` times the largest of its kind. */
  rounding: f64;
  termsFloor: f64;
  /** What the terms of each wₖ count as more than that. */
  addedTerms!: Vector;
  /** Whether it has hard rows that may depend on each other. */
  isProgram: bool;
  tally!: Tally;

  /** The caller writes the diagonal, c and the limits. */
  static allocate(analysis: Analysis, tally: Tally, rounding: f64, termsFloor: f64): KktSystem {
    const size = analysis.upper.columns;
    const kkt = allocateRecord<KktSystem>();
    kkt.analysis = analysis;
    kkt.upper = analysis.upper;
    kkt.size = size;
    kkt.signs = analysis.signs;
    kkt.diagonal = Vector.zeros(size);
    kkt.c = Vector.zeros(size);
    kkt.least = Vector.allocate(size);
    kkt.most = Vector.allocate(size);
    kkt.z = Vector.zeros(size);
    kkt.w = Vector.allocate(size);
    kkt.sides = Indices.filled(size, Side.Inside);
    kkt.terms = Vector.allocate(size);
    kkt.addedTerms = Vector.zeros(size);
    kkt.tally = tally;
    kkt.rounding = rounding;
    kkt.termsFloor = termsFloor;
    return kkt;
  }

  /** Gives this solve its own copy of K, in which H is that of the analysis times a weight for each block. */
  weighHessian(weights: Vector): void {
    const given = this.analysis.upper;
    const upper = (this.upper = given.withValues(Vector.copyOf(given.values, given.entries)));
    for (let j = 0; j < this.size; j++) {
      for (let at = upper.starts[j]; !this.isRow(j) && at < upper.starts[j + 1]; at++) {
        if (!this.isRow(upper.indices[at])) upper.values[at] *= weights[j];
      }
    }
  }

  @inline
  isRow(k: i32): bool {
    return this.signs[k] < 0;
  }

  @inline
  value(k: i32): f64 {
    return this.isRow(k) ? this.w[k] : this.z[k];
  }

  @inline
  multiplier(k: i32): f64 {
    return this.isRow(k) ? -this.z[k] : this.w[k];
  }

  /** The multiplier on the face: zero inside the limits, and never of the wrong sign. */
  signedMultiplier(k: i32): f64 {
    const side = this.sides[k];
    const multiplier = this.multiplier(k);
    return this.least[k] == this.most[k] || <f64>side * multiplier < 0 ? multiplier : 0;
  }

  /** The limit that the value rests on. */
  @inline
  limit(k: i32): f64 {
    return this.sides[k] == Side.Upper ? this.most[k] : this.least[k];
  }

  /** How far an unknown of the face is from the nearest value that would be a wrong sign, up to 1. */
  room(k: i32): f64 {
    if (this.isRow(k)) return this.least[k] == this.most[k] ? 1 : min(1, abs(this.z[k]));
    return clamp(min(this.z[k] - this.least[k], this.most[k] - this.z[k]), 0, 1);
  }

  /** Whether the face has an equation for this unknown: a column inside its limits, or a row on one. */
  @inline
  isSolvedFor(k: i32): bool {
    return this.isRow(k) == (this.sides[k] != Side.Inside);
  }

  /** Finds w. */
  multiply(): void {
    const w = this.w;
    multiplySymmetric(w, this.upper, this.z);
    for (let k = 0; k < this.size; k++) w[k] += this.c[k] + this.diagonal[k] * this.z[k];
  }

  /** Finds w as exactly as its terms allow, and those terms. */
  weigh(): void {
    const z = this.z;
    let x: f64 = 0;
    let y: f64 = 0;
    let soft: f64 = 0;
    for (let k = 0; k < this.size; k++) {
      if (!this.isRow(k)) x = max(x, abs(z[k]));
      else y = max(y, abs(z[k]));
      soft = min(soft, this.diagonal[k]);
    }
    // Where all of x or all of y is rounding, so are its signs. A soft row hands the rounding of x on to y.
    const unitOfY = max(1, -soft * x);
    this.sizeOfX = x > EPSILON ? this.termsFloor * x : 1;
    this.sizeOfY = y > min(this.rounding, 32 * EPSILON) * unitOfY ? this.termsFloor * y : unitOfY;
    this.findTerms();
  }

  /** The same for the sizes of x and y as they are set. */
  findTerms(): void {
    const z = this.z;
    const scratch = mark();
    const sizes = Vector.allocate(this.size);
    for (let k = 0; k < this.size; k++) {
      sizes[k] = abs(z[k]) + (this.isRow(k) ? this.sizeOfY : this.sizeOfX);
      this.terms[k] = this.addedTerms[k] + abs(this.c[k]) + abs(this.diagonal[k]) * sizes[k];
    }
    multiplyEntries(this.w, this.diagonal, z, this.size);
    addScaled(this.w, this.w, 1, this.c, this.size);
    addSymmetricWithCare(this.w, this.terms, this.upper, z, sizes);
    rewind(scratch);
  }

  /** The diagonal of H. */
  curvatures(): Vector {
    const upper = this.upper;
    const curvatures = Vector.zeros(this.size);
    for (let j = 0; j < this.size; j++) {
      for (let at = upper.starts[j]; at < upper.starts[j + 1]; at++)
        if (upper.indices[at] == j) curvatures[j] = upper.values[at];
    }
    return curvatures;
  }
}
