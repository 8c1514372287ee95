import { Indices, Vector } from '../linalg/views';
import { allocateRecord, hasRoom, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from './matrix';
import { EliminationTree, THIN } from './tree';

/** A supernode is at most this wide, and stores at most this share of zeros for the sake of its width. */
const WIDEST: i32 = 96;
const MOST_ZEROS: f64 = 0.15;

/** What each entry of the factor and each unknown cost beside the flops, for indices, solves and short loops. */
const ENTRY_WORK: f64 = 250;
const NODE_WORK: f64 = 2000;

/** The list of landings may take a quarter of the room that is left. */
const BYTES_PER_LANDING: f64 = 16;

/** The layout of a sparse triangular factor, as runs of columns that share their rows and so form dense panels. */
@unmanaged
export class Supernodes {
  count: i32;
  /** Supernode s has the columns from firsts[s] up to firsts[s + 1]. */
  firsts!: Indices;
  /** The supernode of each column. */
  owners!: Indices;
  /** The rows of all panels, ascending in each. A panel's own columns come first. */
  rows!: Indices;
  rowStarts!: Indices;
  private valueStarts!: Indices;
  /**
   * So many first columns are thin, and are panels by themselves. Finding where their updates land would cost more than the
   * arithmetic, so those places are listed once: for each such column, the lower triangle of its update by rows.
   */
  thin: i32;
  landings!: Indices;
  /** The most rows of any panel. */
  tallest: i32;
  /** Where each entry of the matrix belongs among the numbers of the panels. */
  slots!: Indices;
  /** About what one factorization and a few solves cost, in flops at the pace of the micro-kernel. */
  work: f64;

  static of(upper: SparseMatrix, tree: EliminationTree): Supernodes {
    const n = upper.columns;
    const nodes = allocateRecord<Supernodes>();
    nodes.firsts = Indices.allocate(n + 1);
    nodes.owners = Indices.allocate(n);
    nodes.rowStarts = Indices.allocate(n + 1);
    nodes.valueStarts = Indices.allocate(n + 1);
    nodes.countThin(tree);
    nodes.partition(tree);
    nodes.rows = Indices.allocate(nodes.rowStarts[nodes.count]);
    nodes.slots = Indices.allocate(upper.entries);
    nodes.work = tree.flops + ENTRY_WORK * tree.entries + NODE_WORK * <f64>n;
    nodes.listRows(upper, tree.parents);
    return nodes;
  }

  /** The numbers in all panels. */
  get entries(): i32 {
    return this.valueStarts[this.count];
  }

  widthOf(s: i32): i32 {
    return this.firsts[s + 1] - this.firsts[s];
  }

  heightOf(s: i32): i32 {
    return this.rowStarts[s + 1] - this.rowStarts[s];
  }

  rowsOf(s: i32): Indices {
    return this.rows.from(this.rowStarts[s]);
  }

  /** Where the column-major panel of supernode s begins. */
  valuesOf(s: i32, values: Vector): Vector {
    return values.from(this.valueStarts[s]);
  }

  private countThin(tree: EliminationTree): void {
    let products: f64 = 0;
    for (; this.thin < tree.order && tree.counts[this.thin] <= THIN; this.thin++)
      products += triangle(tree.counts[this.thin]);
    if (!hasRoom(BYTES_PER_LANDING * products)) products = this.thin = 0;
    this.landings = Indices.allocate(<i32>products);
  }

  /**
   * A column's rows are among those of its parent, so any chain in the tree can share the rows of its last column.
   * So can siblings that have all the rows of their parent, as the columns of a dense block do.
   */
  private partition(tree: EliminationTree): void {
    const counts = tree.counts;
    this.firsts[0] = this.rowStarts[0] = this.valueStarts[0] = 0;
    for (let first = 0, s = 0; first < tree.order; first = this.firsts[++s]) {
      const widest = first < this.thin ? 1 : WIDEST;
      let last = first;
      for (let entries = <f64>counts[first]; tree.parents[last] == last + 1 && last + 1 - first < widest; last++) {
        const width = <f64>(last + 2 - first);
        entries += counts[last + 1];
        if (entries < (1 - MOST_ZEROS) * width * (<f64>counts[last + 1] + (width - 1) / 2)) break;
      }
      const parent = tree.parents[first];
      const isFull = last == first && parent >= 0 && counts[first] == counts[parent] + 1;
      const most = first + min(widest, <i32>(2 * MOST_ZEROS * <f64>counts[first]));
      while (isFull && last + 1 < most && tree.parents[last + 1] == parent && counts[last + 1] == counts[first]) last++;
      const width = last + 1 - first;
      for (let j = first; j <= last; j++) this.owners[j] = s;
      this.firsts[s + 1] = last + 1;
      this.rowStarts[s + 1] = this.rowStarts[s] + width + counts[last];
      this.valueStarts[s + 1] = this.valueStarts[s] + width * (width + counts[last]);
      this.tallest = max(this.tallest, width + counts[last]);
      this.count = s + 1;
    }
  }

  /** Goes through the rows of L in order, so that the place of row i is the last one in each panel that has it. */
  private listRows(upper: SparseMatrix, parents: Indices): void {
    const scratch = mark();
    const owners = this.owners;
    const rows = this.rows;
    const thin = this.thin;
    const next = Indices.copyOf(this.rowStarts, this.count);
    const lastRow = Indices.allocate(this.count);
    const above = Indices.allocate(this.count);
    const reached = Indices.allocate(thin);
    const nextLanding = Indices.allocate(thin);
    // The entry of column j in the row at hand is number bases[j] + next[owners[j]].
    const bases = Indices.allocate(upper.columns);
    for (let s = 0, landings = 0; s < this.count; s++) {
      const parent = parents[this.firsts[s + 1] - 1];
      above[s] = parent < 0 ? s : owners[parent];
      for (let j = this.firsts[s]; j < this.firsts[s + 1]; j++)
        bases[j] = this.valueStarts[s] + (j - this.firsts[s]) * this.heightOf(s) - 1 - this.rowStarts[s];
      if (s >= thin) continue;
      nextLanding[s] = landings;
      landings += triangle(this.heightOf(s) - 1);
    }
    for (let i = 0; i < upper.columns; i++) {
      let count = 0;
      pulse(64 * <f64>upper.lengthOf(i));
      rows[next[owners[i]]++] = lastRow[owners[i]] = i;
      for (let at = upper.starts[i], end = upper.starts[i + 1]; at < end; at++) {
        const j = upper.indices[at];
        for (let s = owners[j]; lastRow[s] != i; s = above[s]) {
          rows[next[s]++] = lastRow[s] = i;
          if (s < thin) reached[count++] = s;
        }
        this.slots[at] = bases[j] + next[owners[j]];
      }
      for (let k = 0; k < count; k++) {
        const s = reached[k];
        let landing = this.landings.from(nextLanding[s]);
        for (let at = this.rowStarts[s] + 1, end = next[s]; at < end; at++, landing = landing.from(1))
          landing[0] = bases[rows[at]] + next[owners[rows[at]]];
        nextLanding[s] += next[s] - this.rowStarts[s] - 1;
      }
    }
    rewind(scratch);
  }
}

/** The entries in the lower triangle of a matrix of order n. */
export function triangle(n: i32): i32 {
  return (n * (n + 1)) >> 1;
}
