import { Indices } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from './matrix';

/** A column of the factor is thin if it, and all below it in the tree, have at most this many entries below the diagonal. */
export const THIN: i32 = 24;

/** The elimination tree of a symmetric matrix, and the size of its Cholesky factor L. */
@unmanaged
export class EliminationTree {
  order: i32;
  /** The first row below the diagonal in each column of L, or −1. */
  parents!: Indices;
  /** The entries below the diagonal in each column of L. */
  counts!: Indices;
  /** All the entries of L, and the flops that it takes. */
  entries: f64;
  flops: f64;

  /** A forest of n roots. */
  static allocate(n: i32): EliminationTree {
    const tree = allocateRecord<EliminationTree>();
    tree.order = n;
    tree.parents = Indices.filled(n, -1);
    tree.counts = Indices.filled(n, 0);
    return tree;
  }

  /**
   * Row i of L has an entry in each column on the paths up the tree from the entries of row i of A.
   * Gives up, with null, as soon as L has more than `most` entries.
   */
  static of(upper: SparseMatrix, most: f64): EliminationTree | null {
    const n = upper.columns;
    const tree = EliminationTree.allocate(n);
    const parents = tree.parents;
    const counts = tree.counts;
    const scratch = mark();
    const lastRow = Indices.allocate(n);
    for (let i = 0; i < n && tree.entries <= most; i++) {
      let length = 1;
      lastRow[i] = i;
      for (let at = upper.starts[i], end = upper.starts[i + 1]; at < end; at++) {
        for (let j = upper.indices[at]; lastRow[j] != i; j = parents[j], length++) {
          if (parents[j] < 0) parents[j] = i;
          lastRow[j] = i;
          counts[j]++;
        }
      }
      tree.entries += length;
      pulse(64 * <f64>length);
    }
    rewind(scratch);
    for (let j = 0; j < n; j++) tree.flops += <f64>counts[j] * <f64>counts[j];
    return tree.entries <= most ? tree : null;
  }

  /** Writes the same tree to another, for an order that keeps children before their parents. */
  renumberInto(tree: EliminationTree, order: Indices): void {
    const scratch = mark();
    const places = Indices.allocate(this.order);
    for (let k = 0; k < this.order; k++) places[order[k]] = k;
    for (let k = 0; k < this.order; k++) {
      const parent = this.parents[order[k]];
      tree.parents[k] = parent < 0 ? parent : places[parent];
      tree.counts[k] = this.counts[order[k]];
    }
    tree.entries = this.entries;
    tree.flops = this.flops;
    rewind(scratch);
  }

  /**
   * A new order with the same fill. The thin columns go first, and leaves before the rest by their length, so that the
   * processor foresees where their loops end. The others are in postorder, which brings those of one panel together.
   */
  thinFirst(): Indices {
    const n = this.order;
    const order = Indices.allocate(n);
    const scratch = mark();
    const classes = Indices.filled(n, 0);
    const starts = Indices.filled(THIN + 4, 0);
    for (let j = 0; j < n; j++) {
      const own = (classes[j] = this.counts[j] > THIN ? THIN + 2 : max(classes[j], this.counts[j]));
      const parent = this.parents[j];
      if (parent >= 0) classes[parent] = max(classes[parent], max(own, THIN + 1));
      starts[own + 1]++;
    }
    for (let k = 0; k < THIN + 2; k++) starts[k + 1] += starts[k];
    const given = this.postorder();
    for (let k = 0; k < n; k++) order[starts[classes[given[k]]]++] = given[k];
    rewind(scratch);
    return order;
  }

  /** A new list of the nodes, in which each subtree is consecutive and ends in its root. */
  private postorder(): Indices {
    const n = this.order;
    const parents = this.parents;
    const order = Indices.allocate(n);
    const scratch = mark();
    const sizes = Indices.filled(n, 1);
    for (let j = 0; j < n; j++) if (parents[j] >= 0) sizes[parents[j]] += sizes[j];
    const ends = Indices.allocate(n + 1); // of the room left under each node; the last is for the roots
    ends[n] = n;
    for (let j = n - 1; j >= 0; j--) {
      const parent = parents[j] < 0 ? n : parents[j];
      ends[j] = ends[parent] - 1;
      order[ends[j]] = j;
      ends[parent] -= sizes[j];
    }
    rewind(scratch);
    return order;
  }
}
