import { normalize, NOT_FINITE, timesPowerOfTwo } from '../linalg/scaling';
import { multiplyEntries } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { copyOf } from '../matrix/derived';
import { Generators } from '../matrix/generators';
import { addRidge, addSum, scaleColumns, scaleGram } from '../matrix/scaling';
import { allocateRecord, hasRoom } from '../memory';

/**
 * All of the problem but its point x:
 *
 *     minimise ½‖√weights · (Eα − x)‖² + ½ Σ ridgeⱼαⱼ² + dᵀα over lower ≤ α ≤ upper, perhaps with Σα fixed.
 *
 * The caller writes the generators and the terms, in the user's units, and then calls `prepare`.
 */
@unmanaged
export class Cone {
  e!: Generators;
  /** Null stands for 1, 0, infinity, 0 and 0. */
  weights: Vector | null;
  lower: Vector | null;
  upper: Vector | null;
  ridge: Vector | null;
  d: Vector | null;
  /** The size of the terms that each dⱼ was formed from, where that is more than |dⱼ|. */
  dTerms: Vector | null;
  /** NaN if the sum is not fixed. */
  sum: f64;
  /** Whether the generators were read from an operator, whose own products have the last word. */
  isRead: bool;

  /** √weights over 2^weightExponent. */
  rootWeights: Vector | null;
  weightExponent: i32;
  sumExponent: i32;
  /** Whether a point may lack some rows. */
  skipsMissing: bool;
  /** Whether the generators are the triangular factor of the user's, whose rows they no longer tell apart. */
  isReduced: bool;
  /** The generators before weights and scaling. They are kept for such points, and where there is room for exact slopes. */
  original: Generators | null;

  static of(e: Generators): Cone {
    const cone = allocateRecord<Cone>();
    cone.e = e;
    cone.sum = NaN;
    return cone;
  }

  /** The same bounds, penalties and sum on other generators. */
  on(e: Generators): Cone {
    const cone = Cone.of(e);
    cone.lower = this.lower;
    cone.upper = this.upper;
    cone.ridge = this.ridge;
    cone.d = this.d;
    cone.sum = this.sum;
    cone.isRead = this.isRead;
    return cone;
  }

  /** Weights and scales the generators. Returns false if an entry is not finite. */
  prepare(skipsMissing: bool): bool {
    const e = this.e;
    if (e.isGram) return scaleGram(e);
    const weights = this.weights;
    this.skipsMissing = skipsMissing;
    if (skipsMissing || (weights && hasRoom(48 * e.entries))) this.original = copyOf(e);
    if (weights) {
      const roots = (this.rootWeights = Vector.allocate(e.rows));
      for (let i = 0; i < e.rows; i++) roots[i] = sqrt(weights[i]);
      this.weightExponent = normalize(roots, e.rows, 0.5) + 1; // below 1, so that no product overflows
    }
    if (!scaleColumns(e, this.rootWeights, this.weightExponent)) return false;
    if (this.ridge) addRidge(e, this.ridge!);
    if (!isNaN(this.sum)) this.sumExponent = addSum(e);
    if (e.operator) e.operator!.verify();
    return true;
  }

  /**
   * New sums with Eᵀv in twice the precision, for such a v, which is overwritten. Weighting has rounded each entry of E, and
   * heavy rows that cancel would magnify that. So the weights go into v, and the user's own entries multiply it.
   */
  multiplyTransposed(v: CompensatedSums): CompensatedSums {
    const e = this.e;
    const isWeighted = this.rootWeights != null && this.original != null;
    const a = isWeighted ? this.original! : e;
    const sums = CompensatedSums.allocate(e.columns);
    const rest = Vector.allocate(e.columns);
    if (isWeighted) v.multiplyEntries(this.rootWeights!, e.rows);
    for (let j = 0; j < e.columns; j++) sums.setProduct(j, a, v.values);
    a.dotStored(rest, v.remainders);
    for (let j = 0; j < e.columns; j++) {
      const exponent = isWeighted ? this.weightExponent - e.exponents[j] : 0;
      sums.values[j] = timesPowerOfTwo(sums.values[j], exponent);
      sums.remainders[j] = timesPowerOfTwo(sums.remainders[j] + rest[j], exponent);
      sums.terms[j] = timesPowerOfTwo(sums.terms[j], exponent);
    }
    return sums;
  }

  /** Weights and scales a point in place. Returns its exponent, or NOT_FINITE. */
  scalePoint(x: Vector, sign: f64): i32 {
    if (this.rootWeights) multiplyEntries(x, x, this.rootWeights!, this.e.rows);
    const exponent = normalize(x, this.e.rows, sign);
    return exponent == NOT_FINITE ? exponent : exponent + this.weightExponent;
  }
}
