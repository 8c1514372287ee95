import { cholesky } from '../linalg/cholesky';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { dot } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { SMALLEST_PIVOT } from '../tolerances';
import { FaceFactor } from './face-factor';

/** Up to this order a factor is never updated: factoring again is as quick. */
const TINY_ORDER: i32 = 8;

/** Fewer new rows than this are added one at a time, without packing. */
const FEW_ROWS: i32 = 4;

/** A Gram matrix, with the Cholesky factor of the principal block that was last used. */
@unmanaged
export class GramSystem {
  matrix!: Matrix;
  factor!: FaceFactor;

  static allocate(order: i32, rank: i32): GramSystem {
    const system = allocateRecord<GramSystem>();
    system.factor = FaceFactor.allocate(order, rank);
    system.matrix = Matrix.allocate(order, order);
    return system;
  }

  /**
   * Brings the factor to the `count` generators in `set`, which are those with flags[j] == wanted,
   * keeping what it can. Returns false if they are dependent or nearly so.
   */
  moveTo(set: Indices, count: i32, flags: Flags, wanted: bool): bool {
    const factor = this.factor;
    if (count > factor.capacity) return false;
    if (count <= TINY_ORDER) this.keepIfSame(set, count);
    else if (factor.worn) factor.truncate(0);
    else this.removeUnwanted(flags, wanted);
    const kept = factor.size;
    for (let i = 0; i < count; i++) if (!factor.holds[set[i]]) factor.push(set[i]);
    if (kept == count) return true;
    const positive = kept > 0 && count - kept < FEW_ROWS ? this.addRows(kept) : this.addBlock(kept);
    if (!positive) factor.truncate(kept);
    return positive;
  }

  /** out ← the solution of the factored block for right-hand side c, and zero off the block. */
  solve(out: Vector, c: Vector): void {
    const factor = this.factor;
    const work = factor.gather(c);
    solveLower(factor.l, factor.size, work);
    solveLowerTransposed(factor.l, factor.size, work);
    factor.scatter(out, this.matrix.rows);
  }

  private keepIfSame(set: Indices, count: i32): void {
    const factor = this.factor;
    let same = factor.size == count && factor.deletions == 0;
    for (let i = 0; same && i < count; i++) same = factor.order[i] == set[i];
    if (!same) factor.truncate(0);
  }

  /** Deletes the rows one by one, or drops all from the first of them on, whichever costs less. */
  private removeUnwanted(flags: Flags, wanted: bool): void {
    const factor = this.factor;
    let first = factor.size;
    let staying = 0;
    let deletionFlops: f64 = 0;
    for (let place = factor.size - 1; place >= 0; place--) {
      if (flags[factor.order[place]] == wanted) {
        staying++;
      } else {
        first = place;
        deletionFlops += <f64>staying * <f64>(3 * staying + 2 * place + 100);
      }
    }
    if (deletionFlops > choleskyFlops(staying) - choleskyFlops(first)) factor.truncate(first);
    for (let place = factor.size - 1; place >= first; place--) {
      if (flags[factor.order[place]] != wanted) factor.remove(place);
    }
  }

  private addRows(first: i32): bool {
    const factor = this.factor;
    const l = factor.l;
    for (let i = first; i < factor.size; i++) {
      const row = factor.gather(this.matrix.column(factor.order[i]));
      solveLower(l, i, row);
      const pivot = row[i] - dot(row, row, i);
      if (!(pivot > SMALLEST_PIVOT)) return false;
      row[i] = sqrt(pivot);
      for (let k = 0; k <= i; k++) l.set(i, k, row[k]);
    }
    return true;
  }

  private addBlock(first: i32): bool {
    const l = this.factor.l;
    const order = this.factor.order;
    const size = this.factor.size;
    for (let k = 0; k < size; k++) {
      const source = this.matrix.column(order[k]);
      const target = l.column(k);
      for (let i = max(k, first); i < size; i++) target[i] = source[order[i]];
    }
    const scratch = mark();
    const positive = cholesky(l.block(0, 0, size, size), SMALLEST_PIVOT, first);
    rewind(scratch);
    return positive;
  }
}

/** The cost of factoring, with a quadratic term for gathering, packing and short loops. */
export function choleskyFlops(order: i32): f64 {
  const k = <f64>order;
  return k * k * (k / 3 + 30);
}
