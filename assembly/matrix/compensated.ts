// Products with generators in twice the working precision, after Ogita, Rump and Oishi. The rounding error of every
// product and every addition is found exactly, and gathered in a second number, the remainder.

import { addProduct, sumOfLanes } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { pulse } from '../pulse';
import { Generators } from './generators';

/** The leading 26 bits of both lanes. A product of two such halves is exact. */
function leadingHalf(pair: v128): v128 {
  return v128.and(pair, i64x2.splat((<i64>-1) << 27));
}

/** a · b − product, where `product` is a · b rounded. */
export function errorOfProduct(a: v128, b: v128, product: v128): v128 {
  const highA = leadingHalf(a);
  const highB = leadingHalf(b);
  const leading = addProduct(f64x2.sub(f64x2.mul(highA, highB), product), highA, f64x2.sub(b, highB));
  const lowA = f64x2.sub(a, highA);
  return addProduct(addProduct(leading, lowA, highB), lowA, f64x2.sub(b, highB));
}

/** a + b − sum, where `sum` is a + b rounded. */
export function errorOfSum(a: v128, b: v128, sum: v128): v128 {
  const taken = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, taken)), f64x2.sub(b, taken));
}

/** Sums of products. Each has its rounded value, the remainder that rounding has left out, and the sum of the sizes of its terms. */
@unmanaged
export class CompensatedSums {
  values!: Vector;
  remainders!: Vector;
  terms!: Vector;

  static allocate(count: i32): CompensatedSums {
    const sums = allocateRecord<CompensatedSums>();
    sums.values = Vector.allocate(3 * count);
    sums.remainders = sums.values.from(count);
    sums.terms = sums.remainders.from(count);
    return sums;
  }

  /** Starts the first `count` sums at zero. They must be all that there are. */
  clear(count: i32): void {
    this.values.clear(3 * count);
  }

  /** Sum i, rounded once. */
  @inline
  total(i: i32): f64 {
    return this.values[i] + this.remainders[i];
  }

  /** Adds factor · x to the first `count` sums. */
  addScaled(factor: f64, x: Vector, count: i32): void {
    const a = f64x2.splat(factor);
    const values = this.values;
    const remainders = this.remainders;
    const terms = this.terms;
    for (let i = 0; i + 1 < count; i += 2) {
      const product = f64x2.mul(a, x.pair(i));
      const before = values.pair(i);
      const sum = f64x2.add(before, product);
      const lost = f64x2.add(inline.always(errorOfProduct(a, x.pair(i), product)), errorOfSum(before, product, sum));
      values.setPair(i, sum);
      remainders.setPair(i, f64x2.add(remainders.pair(i), lost));
      terms.setPair(i, f64x2.add(terms.pair(i), f64x2.abs(product)));
    }
    if (count & 1) this.add(count - 1, factor, x[count - 1]);
  }

  /** Adds a · b to sum i. */
  add(i: i32, a: f64, b: f64): void {
    const product = f64x2.splat(a * b);
    const before = this.values.twice(i);
    const sum = f64x2.add(before, product);
    const lost = f64x2.add(errorOfProduct(f64x2.splat(a), f64x2.splat(b), product), errorOfSum(before, product, sum));
    this.values[i] = f64x2.extract_lane(sum, 0);
    this.remainders[i] += f64x2.extract_lane(lost, 0);
    this.terms[i] += abs(a * b);
  }

  /** Multiplies each of the first `count` sums by its factor. */
  multiplyEntries(factors: Vector, count: i32): void {
    for (let i = 0; i < count; i++) {
      const value = this.values[i];
      this.values[i] = 0;
      this.remainders[i] *= factors[i];
      this.add(i, factors[i], value);
    }
  }

  /** Adds sign · Ex. */
  addImage(sign: f64, e: Generators, x: Vector): void {
    const a = e.sparse;
    pulse(64 * e.entries);
    for (let j = 0; j < e.columns; j++) {
      if (x[j] == 0) continue;
      if (!a) this.addScaled(sign * x[j], e.dense!.column(j), e.rows);
      else for (let at = a.starts[j]; at < a.starts[j + 1]; at++) this.add(a.indices[at], sign * x[j], a.values[at]);
    }
  }

  /** Makes sum j the product of generator j and x. */
  setProduct(j: i32, e: Generators, x: Vector): void {
    const a = e.sparse;
    const column = a ? a.valuesOf(j) : e.dense!.column(j);
    const count = a ? a.lengthOf(j) : e.rows;
    const rows = a ? a.indices.from(a.starts[j]) : null;
    let value = f64x2.splat(0);
    let remainder = value;
    let terms = value;
    for (let k = 0; k + 1 < count; k += 2) {
      const entries = rows ? f64x2(x[rows[k]], x[rows[k + 1]]) : x.pair(k);
      const product = f64x2.mul(column.pair(k), entries);
      const sum = f64x2.add(value, product);
      const lost = f64x2.add(
        inline.always(errorOfProduct(column.pair(k), entries, product)),
        errorOfSum(value, product, sum),
      );
      value = sum;
      remainder = f64x2.add(remainder, lost);
      terms = f64x2.add(terms, f64x2.abs(product));
    }
    this.values[j] = f64x2.extract_lane(value, 0);
    this.remainders[j] = sumOfLanes(remainder);
    this.add(j, 1, f64x2.extract_lane(value, 1));
    this.terms[j] = sumOfLanes(terms);
    if (count & 1) this.add(j, column[count - 1], x[rows ? rows[count - 1] : count - 1]);
  }
}
