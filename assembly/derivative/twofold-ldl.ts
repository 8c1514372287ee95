import { Indices, Vector } from '../linalg/views';
import { exactSum, minus, over, plus, rounded, times, twofold } from '../matrix/twofold';
import { allocateRecord, hasRoom, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from '../sparse/matrix';
import { EliminationTree } from '../sparse/tree';

/** The most flops of such a factor, which then takes some seconds; and what each costs in those of the micro-kernel. */
const MOST_FLOPS: f64 = 2e9;
const FLOP_WORK: f64 = 40;

/**
 * A + diagonal = LDLᵀ in twice the working precision, for the upper triangle of a quasi-definite A. Without pivoting a
 * factor squares the condition number of a face, and this one has the digits for that. It is made row by row (Davis).
 */
@unmanaged
export class TwofoldLdl {
  private upper!: SparseMatrix;
  private parents!: Indices;
  /** The columns of L below the diagonal. Each value is a pair, and so is each pivot. */
  private starts!: Indices;
  private rows!: Indices;
  private values!: Vector;
  private pivots!: Vector;

  /** Null if it has no room, or would take too long. */
  static allocate(upper: SparseMatrix): TwofoldLdl | null {
    const n = upper.columns;
    const tree = EliminationTree.of(upper, Infinity)!;
    if (tree.flops > MOST_FLOPS || !hasRoom(20 * tree.entries + 200 * <f64>n)) return null;
    const factor = allocateRecord<TwofoldLdl>();
    const starts = (factor.starts = Indices.filled(n + 1, 0));
    for (let j = 0; j < n; j++) starts[j + 1] = starts[j] + tree.counts[j];
    factor.upper = upper;
    factor.parents = tree.parents;
    factor.rows = Indices.allocate(starts[n]);
    factor.values = Vector.allocate(2 * starts[n]);
    factor.pivots = Vector.allocate(2 * n);
    return factor;
  }

  /** The diagonal comes in two parts, since the second may be below the rounding of the first. */
  factor(diagonal: Vector, shifts: Vector): void {
    const a = this.upper;
    const n = a.columns;
    const scratch = mark();
    const ends = Indices.copyOf(this.starts, n);
    const lastRow = Indices.allocate(n);
    const pattern = Indices.allocate(n);
    const row = Vector.zeros(2 * n);
    for (let i = 0; i < n; i++) {
      // The entries of row i of L lie on the paths up the tree from those of A. Each path is stacked, deepest entry on top.
      let top = n;
      lastRow[i] = i;
      for (let at = a.starts[i]; at < a.starts[i + 1]; at++) {
        let length = 0;
        row[2 * a.indices[at]] = a.values[at];
        for (let j = a.indices[at]; lastRow[j] != i; j = this.parents[j]) lastRow[(pattern[length++] = j)] = i;
        while (length > 0) pattern[--top] = pattern[--length];
      }
      let pivot = plus(row.pair(2 * i), exactSum(diagonal[i], shifts[i]));
      row.setPair(2 * i, twofold(0));
      for (; top < n; top++) {
        const j = pattern[top];
        const known = row.pair(2 * j);
        const entry = over(known, this.pivots.pair(2 * j));
        row.setPair(2 * j, twofold(0));
        this.subtractColumn(row, j, ends[j], known);
        pivot = minus(pivot, times(entry, known));
        this.rows[ends[j]] = i;
        this.values.setPair(2 * ends[j]++, entry);
      }
      this.pivots.setPair(2 * i, rounded(pivot) == 0 ? twofold(shifts[i]) : pivot);
    }
    rewind(scratch);
  }

  /** x ← (LDLᵀ)⁻¹x, rounded once. */
  solve(x: Vector): void {
    const n = this.upper.columns;
    const scratch = mark();
    const z = Vector.allocate(2 * n);
    for (let j = 0; j < n; j++) z.setPair(2 * j, twofold(x[j]));
    for (let j = 0; j < n; j++) this.subtractColumn(z, j, this.starts[j + 1], z.pair(2 * j));
    for (let j = n - 1; j >= 0; j--) {
      let sum = over(z.pair(2 * j), this.pivots.pair(2 * j));
      for (let at = this.starts[j]; at < this.starts[j + 1]; at++)
        sum = minus(sum, times(this.values.pair(2 * at), z.pair(2 * this.rows[at])));
      z.setPair(2 * j, sum);
      x[j] = rounded(sum);
    }
    rewind(scratch);
  }

  /** z ← z − multiple · column j of L, as far as the entry `end`. */
  private subtractColumn(z: Vector, j: i32, end: i32, multiple: v128): void {
    pulse(2 * FLOP_WORK * <f64>(end - this.starts[j]));
    for (let at = this.starts[j]; at < end; at++) {
      const place = 2 * this.rows[at];
      z.setPair(place, minus(z.pair(place), times(this.values.pair(2 * at), multiple)));
    }
  }
}
