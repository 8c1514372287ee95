import { cholesky } from '../linalg/cholesky';
import { multiplyAdd } from '../linalg/product';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { addScaled } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { SparseMatrix } from './matrix';
import { Supernodes } from './supernodes';
import { EliminationTree } from './tree';

/** Columns of an update formed at a time. */
const STRIP: i32 = 96;

/** A panel narrower than this updates without packing. */
const NARROW: i32 = 4;

/** A + diagonal = LLᵀ for a sparse symmetric A, in dense panels. One analysis serves any diagonal. */
@unmanaged
export class SparseCholesky {
  private upper!: SparseMatrix;
  private nodes!: Supernodes;
  private values!: Vector;
  flops: f64;

  static analyse(upper: SparseMatrix): SparseCholesky {
    const factor = allocateRecord<SparseCholesky>();
    const tree = EliminationTree.of(upper, Infinity)!;
    factor.upper = upper;
    factor.flops = tree.flops;
    factor.nodes = Supernodes.of(upper, tree);
    factor.values = Vector.allocate(factor.nodes.entries);
    return factor;
  }

  /** Returns false at a pivot that is not positive. Each panel in turn is factored and taken from the later ones. */
  factor(diagonal: Vector): bool {
    const nodes = this.nodes;
    this.assemble(diagonal);
    for (let s = 0; s < nodes.count; s++) {
      const scratch = mark();
      const panel = nodes.panelOf(s, this.values);
      const positive = cholesky(panel, 0);
      for (let top = panel.columns; positive && top < panel.rows; top += STRIP) {
        const below = panel.block(top, 0, panel.rows - top, panel.columns);
        this.update(below, nodes.rowsOf(s).from(top));
      }
      rewind(scratch);
      if (!positive) return false;
    }
    return true;
  }

  /** x ← (LLᵀ)⁻¹x. */
  solve(x: Vector): void {
    const nodes = this.nodes;
    const scratch = mark();
    const part = Vector.allocate(nodes.tallest);
    const panel = Matrix.view(part, 0, 0, 1, 0);
    for (let step = -nodes.count; step < nodes.count; step++) {
      const s = step < 0 ? nodes.count + step : nodes.count - 1 - step; // down the panels, then up
      const width = nodes.widthOf(s);
      const height = nodes.heightOf(s);
      panel.data = nodes.valuesOf(s, this.values);
      panel.across = height;
      part.gather(x, nodes.rowsOf(s), height);
      if (step < 0) solveLower(panel, width, part, height);
      else solveLowerTransposed(panel, width, part, height);
      x.scatter(part, nodes.rowsOf(s), step < 0 ? height : width);
    }
    rewind(scratch);
  }

  private assemble(diagonal: Vector): void {
    const nodes = this.nodes;
    const upper = this.upper;
    const scratch = mark();
    const places = Indices.filled(nodes.count, 0); // of row i in each panel
    this.values.clear(nodes.entries);
    for (let i = 0; i < upper.columns; i++) {
      let first = 0;
      let end = 0;
      let height = 0;
      let row = this.values;
      for (let at = upper.starts[i], last = upper.starts[i + 1]; at <= last; at++) {
        const j = at < last ? upper.indices[at] : i;
        if (j < first || j >= end) {
          const s = nodes.owners[j];
          while (nodes.rowsOf(s)[places[s]] < i) places[s]++;
          first = nodes.firsts[s];
          end = nodes.firsts[s + 1];
          height = nodes.heightOf(s);
          row = nodes.valuesOf(s, this.values).from(places[s]);
        }
        row[(j - first) * height] += at < last ? upper.values[at] : diagonal[i];
      }
    }
    rewind(scratch);
  }

  /** Takes the first columns of BBᵀ, whose rows and columns are `rows`, from the panels that own them. */
  private update(b: Matrix, rows: Indices): void {
    const nodes = this.nodes;
    const scratch = mark();
    const height = b.rows;
    const product = outerProduct(b, min(STRIP, height));
    const places = Indices.allocate(height);
    for (let k = 0; k < product.columns;) {
      const s = nodes.owners[rows[k]];
      locate(places.from(k), rows.from(k), height - k, nodes.rowsOf(s), nodes.heightOf(s));
      for (; k < product.columns && rows[k] < nodes.firsts[s + 1]; k++) {
        const source = product.column(k);
        const target = nodes.valuesOf(s, this.values).from(places[k] * nodes.heightOf(s));
        if (places[height - 1] - places[k] == height - 1 - k) {
          addScaled(target.from(places[k]), target.from(places[k]), -1, source.from(k), height - k);
        } else {
          for (let i = k; i < height; i++) target[places[i]] -= source[i];
        }
      }
    }
    rewind(scratch);
  }
}

/** The first `count` columns of BBᵀ, from the diagonal down. */
function outerProduct(b: Matrix, count: i32): Matrix {
  const product = Matrix.allocate(b.rows, count);
  product.data.clear(product.across * count);
  if (b.columns >= NARROW) {
    multiplyAdd(product, 1, b, b.block(0, 0, count, b.columns).transposed(), true);
    return product;
  }
  for (let j = 0; j < b.columns; j++) {
    for (let k = 0; k < count; k++) addScaled(product.at(k, k), product.at(k, k), b.get(k, j), b.at(k, j), b.rows - k);
  }
  return product;
}

/** Finds the place of each of the ascending `rows` in the ascending list `among`, which holds them all. */
function locate(places: Indices, rows: Indices, count: i32, among: Indices, length: i32): void {
  for (let k = 0, low = 0; k < count; k++, low++) {
    for (let high = length - 1; among[low] != rows[k];) {
      const middle = (low + high + 1) >> 1;
      if (among[middle] <= rows[k]) low = middle;
      else high = middle - 1;
    }
    places[k] = low;
  }
}
