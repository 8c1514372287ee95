import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { SparseMatrix } from './matrix';

/** In an elimination, an entry that has cancelled to this share of its terms is taken for zero. */
export const CANCELLED: f64 = 1e-12;

/** Zero for a sum that has cancelled, and else the sum. */
export function unlessCancelled(sum: f64, term: f64): f64 {
  return abs(sum) <= CANCELLED * abs(term) ? 0 : sum;
}

/** A sparse vector that is being summed. It is written out, and lists the entries that have been touched. */
@unmanaged
export class Accumulator {
  values!: Vector;
  /** The size of the terms of each entry. It is 0 only for those that are not listed. */
  private terms!: Vector;
  pattern!: Indices;
  count: i32;

  static allocate(length: i32): Accumulator {
    const accumulator = allocateRecord<Accumulator>();
    accumulator.values = Vector.zeros(length);
    accumulator.terms = Vector.zeros(length);
    accumulator.pattern = Indices.allocate(length + 1);
    return accumulator;
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) this.values[this.pattern[k]] = this.terms[this.pattern[k]] = 0;
    this.count = 0;
  }

  /** Adds a multiple of the sparse vector that has these entries. */
  add(factor: f64, indices: Indices, entries: Vector, length: i32): void {
    const values = this.values;
    const terms = this.terms;
    const pattern = this.pattern;
    let count = this.count;
    for (let k = 0; k < length; k++) {
      const i = indices[k];
      const term = factor * entries[k];
      pattern[count] = i;
      count += <i32>(terms[i] == 0);
      terms[i] += abs(term) + f64.MIN_NORMAL_VALUE;
      values[i] += term;
    }
    this.count = count;
  }

  set(i: i32, value: f64): void {
    if (this.terms[i] == 0) this.pattern[this.count++] = i;
    this.terms[i] = abs(value) + f64.MIN_NORMAL_VALUE;
    this.values[i] = value;
  }

  /** Becomes column j of A. */
  load(a: SparseMatrix, j: i32): void {
    this.clear();
    this.add(1, a.indices.from(a.starts[j]), a.valuesOf(j), a.lengthOf(j));
  }

  /** Ends the sum of entry i, divides it, and returns it. */
  @inline
  settle(i: i32, divisor: f64): f64 {
    if (this.values[i] == 0) return 0;
    const value = (this.values[i] = unlessCancelled(this.values[i], this.terms[i]) / divisor);
    this.terms[i] = abs(value) + f64.MIN_NORMAL_VALUE;
    return value;
  }

  /** Ends all sums, and returns the largest entry. */
  settleAll(): f64 {
    let most: f64 = 0;
    for (let k = 0; k < this.count; k++) most = max(most, abs(this.settle(this.pattern[k], 1)));
    return most;
  }
}
