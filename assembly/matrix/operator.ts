// Generators that are known only by their products, which the host forms.
//
// The proof judges each slope by terms such as Σᵢ|eᵢⱼ|, which only the entries could tell. But no product with a vector of
// entries up to 1 exceeds them. So the largest of a few such products stands in, and the proof can only be the stricter.

import { applyOperator, notTransposes } from '../host';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { addMagnitudes, addScaled, clamp, dot, largest, multiplyEntries, norm, probe, scale } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { FAINT_GENERATOR, NO_TRANSPOSES, REPEATED, TRUE_PRODUCTS } from '../tolerances';

/** The random products from which the lengths of the generators are estimated. Few estimates are then off by a factor of 2. */
const PROBES: i32 = 16;

/** The products that are repeated to tell rounding from entries. It may repeat by chance, most often as zero. */
const REPEATS: i32 = 6;

/** E = diag(rootWeights) · A · diag(2^(offset − exponents)), for the user's A. */
@unmanaged
export class Operator {
  private rows: i32;
  private columns: i32;
  private exponents!: Indices;
  offset: i32;
  rootWeights: Vector | null;
  /** A generator counts as zero where this is zero, whatever rounding its products hold. Null if none does. */
  private present: Vector | null;
  /** Whether the two products are each other's transposes to the rounding of doubles. If not, no slope proves anything. */
  isExact: bool;

  static of(rows: i32, columns: i32, exponents: Indices): Operator {
    const operator = allocateRecord<Operator>();
    operator.rows = rows;
    operator.columns = columns;
    operator.exponents = exponents;
    return operator;
  }

  /** y ← y + sign · Σ α[j]·eⱼ over the chosen generators. */
  addTo(y: Vector, sign: f64, chosen: Indices | null, count: i32, alpha: Vector): void {
    if (count == 0) return;
    const scratch = mark();
    const v = Vector.allocate(max(this.rows, this.columns));
    v.clear(this.columns);
    this.copyScaled(v, chosen, count, alpha);
    applyOperator(changetype<usize>(v), false);
    if (this.rootWeights) multiplyEntries(v, v, this.rootWeights!, this.rows);
    addScaled(y, y, sign, v, this.rows);
    rewind(scratch);
  }

  /** out[j] ← eⱼᵀr for the chosen generators. */
  dot(out: Vector, chosen: Indices | null, count: i32, r: Vector): void {
    const scratch = mark();
    const v = Vector.allocate(max(this.rows, this.columns));
    if (this.rootWeights) multiplyEntries(v, r, this.rootWeights!, this.rows);
    else v.copy(r, this.rows);
    applyOperator(changetype<usize>(v), true);
    this.copyScaled(out, chosen, count, v);
    rewind(scratch);
  }

  private copyScaled(out: Vector, chosen: Indices | null, count: i32, v: Vector): void {
    const present = this.present;
    for (let place = 0; place < count; place++) {
      const j = chosen ? chosen[place] : place;
      out[j] = present && present[j] == 0 ? 0 : timesPowerOfTwo(v[j], this.offset - this.exponents[j]);
    }
  }

  /** y ← y + at most |E||α|: the mean of |Eα| and of the same with random signs, which undo what cancels in Eα. */
  addMagnitudes(y: Vector, alpha: Vector): void {
    const scratch = mark();
    const signed = Vector.allocate(this.columns);
    const image = Vector.allocate(this.rows);
    probe(signed, this.columns, 1);
    for (let j = 0; j < this.columns; j++) signed[j] = copysign(alpha[j], signed[j]);
    for (let turn = 0; turn < 2; turn++) {
      image.clear(this.rows);
      this.addTo(image, 1, null, this.columns, turn ? signed : alpha);
      addMagnitudes(y, 0.5, image, this.rows);
    }
    rewind(scratch);
  }

  /**
   * Takes up the weights, and sets the exponents, which must be zero. Writes widths that are at most Σᵢ|eᵢⱼ|, and estimates
   * of the lengths, which only steer the search.
   */
  prepare(lengths: Vector, widths: Vector, rootWeights: Vector | null, offset: i32): void {
    const n = this.columns;
    this.rootWeights = rootWeights;
    this.sample(lengths, widths);
    const typical = geometricMean(lengths, n);
    const longest = largest(lengths, n);
    // The rounding of a product by Fourier transform drowns a faint generator, and grows with it if that is scaled up.
    this.offset = -exponentOf(longest > 0 ? longest : 1);
    if (!(this.mismatch() <= NO_TRANSPOSES)) notTransposes();
    // Noise in the lengths would spoil the condition, so each is as near to the typical one as its estimate allows.
    for (let j = 0; j < n; j++) lengths[j] = lengths[j] > 0 ? clamp(typical, lengths[j] / 2, 2 * lengths[j]) : typical;
    this.offset = offset;
    this.setExponents(lengths, 0);
    if (!(this.mismatch() <= NO_TRANSPOSES)) {
      for (let j = 0; j < n; j++) this.exponents[j] = offset; // the units of the widths
      this.dropRounding(widths, FAINT_GENERATOR * longest);
      this.setExponents(lengths, FAINT_GENERATOR * longest);
    }
    for (let j = 0; j < n; j++) {
      lengths[j] = timesPowerOfTwo(lengths[j], offset - this.exponents[j]);
      widths[j] = timesPowerOfTwo(widths[j], offset - this.exponents[j]);
    }
  }

  /** Makes zero each faint generator whose products are only rounding, which unlike an entry does not scale with the input. */
  private dropRounding(widths: Vector, faint: f64): void {
    const present = Vector.copyOf(widths, this.columns);
    const scratch = mark();
    const z = Vector.allocate(this.rows);
    const products = Vector.allocate(this.columns);
    const again = Vector.allocate(this.columns);
    for (let k = 1; k <= REPEATS; k++) {
      probe(z, this.rows, k);
      this.dot(products, null, this.columns, z);
      scale(z, Math.LN2, z, this.rows);
      this.dot(again, null, this.columns, z);
      for (let j = 0; j < this.columns; j++)
        if (widths[j] < faint && abs(again[j] / Math.LN2 - products[j]) > REPEATED * widths[j]) present[j] = 0;
    }
    rewind(scratch);
    this.present = present;
  }

  private setExponents(lengths: Vector, least: f64): void {
    for (let j = 0; j < this.columns; j++) {
      lengths[j] = max(lengths[j], least);
      this.exponents[j] = exponentOf(lengths[j]) + 1 + this.offset;
    }
  }

  /** To be called once the exponents are final, so that each generator counts as it will in the proof. */
  verify(): void {
    this.isExact = this.mismatch() <= TRUE_PRODUCTS;
  }

  /** The mean and the largest size of each generator's products. The last is with ones, which suits entries of one sign. */
  private sample(means: Vector, most: Vector): void {
    const scratch = mark();
    const z = Vector.allocate(this.rows);
    const products = Vector.allocate(this.columns);
    means.clear(this.columns);
    most.clear(this.columns);
    for (let k = 0, seed: u32 = 1; k <= PROBES; k++) {
      probe(z, this.rows, (seed = rotl<u32>(seed * 0x2545f491, 13))); // seeds in a row would give related vectors
      scale(z, 2.0 / 3, z, this.rows);
      if (k == PROBES) z.fill(this.rows, 1);
      this.dot(products, null, this.columns, z);
      if (k < PROBES) addMagnitudes(means, 2.0 / PROBES, products, this.columns);
      for (let j = 0; j < this.columns; j++) most[j] = max(most[j], abs(products[j]));
    }
    rewind(scratch);
  }

  /** For random u and v, uᵀ(Ev) = (Eᵀu)ᵀv holds only for a linear map and its transpose. Returns their relative gap. */
  private mismatch(): f64 {
    const scratch = mark();
    const u = Vector.allocate(this.rows);
    const v = Vector.allocate(this.columns);
    const image = Vector.zeros(this.rows);
    const products = Vector.allocate(this.columns);
    probe(u, this.rows, PROBES + 2);
    probe(v, this.columns, PROBES + 3);
    this.addTo(image, 1, null, this.columns, v);
    this.dot(products, null, this.columns, u);
    const size = norm(image, this.rows) + norm(products, this.columns);
    const gap = abs(dot(u, image, this.rows) - dot(v, products, this.columns));
    rewind(scratch);
    return gap == 0 ? 0 : gap / size;
  }
}

/** Of the positive entries, to within a factor of 2; or 1 if there are none. */
function geometricMean(x: Vector, n: i32): f64 {
  let total: f64 = 0;
  let count: f64 = 0;
  for (let j = 0; j < n; j++) {
    if (x[j] == 0) continue;
    total += exponentOf(x[j]);
    count++;
  }
  return timesPowerOfTwo(1, <i32>ceil(total / max(count, 1)));
}
