import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { pulse } from '../pulse';
import { Accumulator, unlessCancelled } from './accumulator';

/** What a visit to one entry costs, in flops of the micro-kernel. */
export const ENTRY_WORK: f64 = 40;

/**
 * B = LU for a sparse square B that is given column by column, as Gilbert and Peierls did it. Each column is known by its
 * pivot row, so a solution has the coefficient of that column at that row. Columns that are replaced afterwards are
 * kept in product form. It lies in scratch, and grows there.
 */
@unmanaged
export class SparseLu {
  private size: i32;
  /** The columns so far, and for each row the step at which it became a pivot, or −1. */
  rank: i32;
  private steps!: Indices;
  /** The eliminations of L and of U for each step, and those of the replacements. Where L has none, it has null. */
  private lower!: Indices;
  private upper!: Indices;
  private updates!: Indices;
  replacements: i32;
  private pending!: Queue;
  /** The entries that are stored, and those that have been visited since the caller last reset this count. */
  entries: f64;
  visits: f64;

  /** It may take as many replacements as it has rows, and one more. */
  static allocate(size: i32): SparseLu {
    const lu = allocateRecord<SparseLu>();
    lu.size = size;
    lu.steps = Indices.filled(size, -1);
    lu.lower = Indices.allocate(size);
    lu.upper = Indices.allocate(size);
    lu.updates = Indices.allocate(size + 1);
    lu.pending = Queue.allocate(size);
    return lu;
  }

  @inline
  hasPivot(row: i32): bool {
    return this.steps[row] >= 0;
  }

  /** w ← L⁻¹w. What is then left in the rows without a pivot is the part of w outside the span of the columns so far. */
  eliminate(w: Accumulator): void {
    this.sweep(w, false);
  }

  /** Adds a column that has been eliminated and settled, with its pivot in this row. */
  append(w: Accumulator, row: i32): void {
    const lower = this.eliminationOf(w, row, false);
    this.upper[this.rank] = changetype<i32>(this.eliminationOf(w, row, true));
    for (let k = 0; k < lower.count; k++) lower.values[k] /= lower.pivot;
    lower.pivot = 1;
    this.lower[this.rank] = lower.count > 0 ? changetype<i32>(lower) : 0;
    this.steps[row] = this.rank++;
  }

  /** Replaces the column of this row by one for which `solve` has given w. */
  replace(w: Accumulator, row: i32): void {
    this.updates[this.replacements++] = changetype<i32>(this.eliminationOf(w, row, true));
  }

  /** w ← B⁻¹w, in a time that goes with the entries that are not zero. Returns the largest. */
  solve(w: Accumulator): f64 {
    this.sweep(w, false);
    this.sweep(w, true);
    let visits = 0;
    for (let k = 0; k < this.replacements; k++) visits += changetype<Elimination>(this.updates[k]).apply(w);
    this.visits += visits;
    pulse(ENTRY_WORK * visits);
    return w.settleAll();
  }

  /** y ← B⁻ᵀy. */
  solveTransposed(y: Vector): void {
    for (let k = this.replacements - 1; k >= 0; k--) changetype<Elimination>(this.updates[k]).applyTransposed(y);
    for (let k = 0; k < this.size; k++) changetype<Elimination>(this.upper[k]).applyTransposed(y);
    for (let k = this.size - 1; k >= 0; k--)
      if (this.lower[k]) changetype<Elimination>(this.lower[k]).applyTransposed(y);
    pulse(ENTRY_WORK * this.entries);
  }

  /** Applies those eliminations of L, or backward of U, whose rows w reaches. */
  private sweep(w: Accumulator, isUpper: bool): void {
    const last = this.size - 1;
    const eliminations = isUpper ? this.upper : this.lower;
    let visits = 0;
    for (let seen = 0; ;) {
      for (; seen < w.count; seen++) {
        const step = this.steps[w.pattern[seen]];
        if (step >= 0 && eliminations[step]) this.pending.add(isUpper ? last - step : step);
      }
      if (this.pending.count == 0) break;
      const next = this.pending.takeLeast();
      visits += changetype<Elimination>(eliminations[isUpper ? last - next : next]).apply(w);
    }
    if (this.rank < this.size) this.visits += visits;
    pulse(ENTRY_WORK * visits);
  }

  /** The entries of w in the other rows that have a pivot, or in those that have none. */
  private eliminationOf(w: Accumulator, row: i32, inPivotRows: bool): Elimination {
    let count = 0;
    for (let k = 0; k < w.count; k++) count += <i32>this.belongs(w, w.pattern[k], row, inPivotRows);
    const elimination = allocateRecord<Elimination>();
    elimination.row = row;
    elimination.pivot = w.values[row];
    elimination.indices = Indices.allocate(count);
    elimination.values = Vector.allocate(count);
    for (let k = 0; elimination.count < count; k++) {
      const i = w.pattern[k];
      if (!this.belongs(w, i, row, inPivotRows)) continue;
      elimination.indices[elimination.count] = i;
      elimination.values[elimination.count++] = w.values[i];
    }
    this.entries += count + 1;
    return elimination;
  }

  @inline
  private belongs(w: Accumulator, i: i32, row: i32, inPivotRows: bool): bool {
    return i != row && w.values[i] != 0 && this.hasPivot(i) == inPivotRows;
  }
}

/** The inverse of a matrix that differs from the identity in one column. */
@unmanaged
class Elimination {
  row: i32;
  count: i32;
  pivot: f64;
  /** The other entries of that column. */
  indices!: Indices;
  values!: Vector;

  /** Returns the entries that it has visited. */
  apply(w: Accumulator): i32 {
    const factor = -w.settle(this.row, this.pivot);
    if (factor == 0) return 1;
    w.add(factor, this.indices, this.values, this.count);
    return this.count + 1;
  }

  applyTransposed(y: Vector): void {
    let sum = y[this.row];
    let terms: f64 = 0;
    for (let k = 0; k < this.count; k++) {
      const term = this.values[k] * y[this.indices[k]];
      sum -= term;
      terms += abs(term);
    }
    y[this.row] = unlessCancelled(sum, terms) / this.pivot;
  }
}

/** A set of small whole numbers, as bits, from which the least is taken. */
@unmanaged
class Queue {
  private words!: Indices;
  private first: i32;
  count: i32;

  static allocate(size: i32): Queue {
    const queue = allocateRecord<Queue>();
    queue.words = Indices.filled((size >> 5) + 1, 0);
    return queue;
  }

  /** It must not be in the set. */
  @inline
  add(number: i32): void {
    if (this.count++ == 0 || number >> 5 < this.first) this.first = number >> 5;
    this.words[number >> 5] |= 1 << (number & 31);
  }

  @inline
  takeLeast(): i32 {
    while (this.words[this.first] == 0) this.first++;
    const word = this.words[this.first];
    this.words[this.first] = word & (word - 1);
    this.count--;
    return (this.first << 5) + ctz(word);
  }
}
