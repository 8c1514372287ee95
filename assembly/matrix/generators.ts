// The seam. Outside this folder and problem/, nothing knows how generators are stored.

import { Storage } from '../codes';
import { addColumns, dotColumns } from '../linalg/columns';
import { addInnerProducts } from '../linalg/inner-products';
import { addMagnitudes, dot, dotMagnitudes, largest, norm } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, copyRecord, hasRoom, mark, rewind } from '../memory';
import { addSparseColumns, addSparseMagnitudes, dotSparseColumns, dotSparseMagnitudes } from '../sparse/columns';
import { SparseMatrix } from '../sparse/matrix';
import { dependenceBound, LONGEST_SPARSE_SUM, roundingBound, SMALLEST_PIVOT, TRUSTED_PIVOT } from '../tolerances';
import { Operator } from './operator';

/** The most numbers in a Q that is larger than the generators themselves. */
const LARGEST_Q: f64 = 5e7;

/**
 * The columns of E: dense, sparse or an operator. Lists of generators follow the conventions of linalg/columns.ts.
 * Whatever reads single entries or columns is not for an operator.
 *
 * A ridge gives generator j one more entry, √ridgeⱼ in row `rows + j`. Those rows are never stored, but a
 * vector such as the residual has them all, and is `height` long.
 *
 * Where only G = EᵀE is known, it is stored in place of E. The point is then c = Eᵀx, and so the
 * "residual" c − Gα holds the slopes themselves.
 */
@unmanaged
export class Generators {
  rows: i32;
  columns: i32;
  height: i32;
  isGram: bool;
  dense: Matrix | null;
  /** Where each dense column is not zero. */
  spans!: Indices;
  sparse: SparseMatrix | null;
  operator: Operator | null;
  /** √ridge, or null. */
  roots: Vector | null;
  /** σ, where σᵀα is fixed, or null. A factor of a face counts σ as one more row, and so do the lengths. */
  shares: Vector | null;

  /** Generator j is the user's, weighted, over 2^exponents[j]. */
  exponents!: Indices;
  /** ‖eⱼ‖, and its reciprocal or 1. */
  lengths!: Vector;
  reciprocals!: Vector;
  /** The norms that pair with `measure`, so that |eⱼᵀr| ≤ widths[j] · measure(r). */
  widths!: Vector;
  rounding: f64;
  /** −1 if an entry is negative, 1 if none is, and 0 until that is asked. */
  private leastSign: i32;
  /** Whether scaling has made entries zero, because they were below SPECK. */
  hasSpecks: bool;

  /** `entries` may be a `Storage`. The caller writes the entries or gives them as a `matrix`, then scales them. */
  static allocate(rows: i32, columns: i32, entries: i32, isGram: bool, matrix: Matrix | null = null): Generators {
    const e = allocateRecord<Generators>();
    e.rows = e.height = rows;
    e.columns = columns;
    e.isGram = isGram;
    e.exponents = Indices.filled(columns, 0);
    e.lengths = Vector.allocate(columns);
    e.reciprocals = Vector.allocate(columns);
    e.widths = entries == Storage.Dense ? e.lengths : Vector.allocate(columns);
    e.rounding = roundingBound(entries < 0 ? rows : min(rows, LONGEST_SPARSE_SUM));
    if (entries == Storage.Operator) {
      e.operator = Operator.of(rows, columns, e.exponents);
    } else if (entries < 0) {
      e.spans = Indices.allocate(2 * columns);
      e.dense = matrix ? matrix : Matrix.allocate(rows, columns);
    } else {
      e.sparse = SparseMatrix.allocate(rows, columns, entries);
    }
    return e;
  }

  /** Whether rounding is judged entry by entry. An operator counts as sparse. */
  get isSparse(): bool {
    return this.dense == null;
  }

  /** Whether the slopes are those of the objective, to rounding. */
  get hasTrueSlopes(): bool {
    return !this.operator || this.operator!.isExact;
  }

  /** Whether x − Eα can be formed. If not, nothing is more exact than G, and a factor of G has the last word. */
  get hasResidual(): bool {
    return !this.isGram;
  }

  /** Whether the entries of each row of E can be read. */
  get hasRows(): bool {
    return !this.isGram && !this.operator;
  }

  /** Whether QR is a route at all: it needs E, and makes a sparse face dense. */
  get affordsQr(): bool {
    if (!this.hasRows) return false;
    return (!this.sparse && !this.roots) || <f64>this.height * <f64>this.rank <= LARGEST_Q;
  }

  /** The squared Cholesky pivot above which a generator joins a face unexamined. */
  smallestPivot(areIndependent: bool): f64 {
    return !this.isGram ? SMALLEST_PIVOT : areIndependent ? dependenceBound(1) : TRUSTED_PIVOT;
  }

  /** vᵀGw, given the images of v and w. With the point in place of the second image it is vᵀc. */
  inner(v: Vector, imageOfV: Vector, imageOfW: Vector): f64 {
    return dot(this.isGram ? v : imageOfV, imageOfW, this.height);
  }

  /** vᵀGv for a v that is zero but for the chosen generators, and whose image is `factor` times the one given. */
  curvature(v: Vector, factor: f64, image: Vector, chosen: Indices, count: i32): f64 {
    if (!this.isGram) return factor * factor * dot(image, image, this.height);
    let sum: f64 = 0;
    for (let i = 0; i < count; i++) sum += v[chosen[i]] * image[chosen[i]];
    return factor * sum;
  }

  /**
   * Generators for many products with the chosen ones alone, which ascend. A few sparse ones lie scattered through E, where
   * each would be a miss in the cache, so they are copied side by side into scratch.
   */
  packed(chosen: Indices, count: i32): Generators {
    const a = this.sparse;
    if (!a || 3 * count > 2 * this.columns || !hasRoom(12 * this.entries)) return this;
    const twin = copyRecord(this);
    twin.sparse = a.only(chosen, count);
    return twin;
  }

  /** What a product with this many generators costs, with the passes over its vectors, in flops of the micro-kernel. */
  productWork(count: i32): f64 {
    const each = ((this.sparse ? 20 : 6) * this.entries) / <f64>max(this.columns, 1);
    return (each + 50) * <f64>count + 10 * <f64>this.height + 20 * <f64>this.columns;
  }

  /** The entries that are not zero, or for sparse generators those stored. */
  countEntries(): f64 {
    const a = this.dense;
    let count: f64 = a ? 0 : this.entries;
    for (let j = 0; a && j < this.columns; j++) for (let i = 0; i < this.rows; i++) count += <f64>(a.get(i, j) != 0);
    return count;
  }

  /** Adds the entries of generator j that are not zero, in the rows before `end`, to the last column of a sparse matrix. */
  appendTo(out: SparseMatrix, column: i32, j: i32, end: i32, factor: f64 = 1): void {
    const a = this.sparse;
    const values = a ? a.valuesOf(j) : this.dense!.column(j);
    for (let k = 0, count = a ? a.lengthOf(j) : end; k < count; k++) {
      const i = a ? a.indices[a.starts[j] + k] : k;
      if (i < end && values[k] != 0) out.push(column, i, factor * values[k]);
    }
  }

  /** Those that are stored for generator j. */
  entriesOf(j: i32): i32 {
    return this.sparse ? this.sparse!.lengthOf(j) : this.rows;
  }

  /** Whether no entry is negative. It is not for generators whose entries are still to change. */
  get isNonnegative(): bool {
    for (let j = 0; this.leastSign == 0 && j < this.columns; j++) {
      const values = this.valuesOf(j);
      for (let k = 0, count = this.entriesOf(j); k < count; k++) if (values[k] < 0) this.leastSign = -1;
    }
    if (this.leastSign == 0) this.leastSign = 1;
    return this.leastSign > 0;
  }

  /** Whether x is zero in every row where generator j has an entry of at least this. */
  liesOnZeros(j: i32, x: Vector, least: f64): bool {
    const values = this.valuesOf(j);
    const rows = this.sparse ? this.sparse!.indices.from(this.sparse!.starts[j]) : null;
    for (let k = 0, count = this.entriesOf(j); k < count; k++)
      if (values[k] >= least && x[rows ? rows[k] : k] != 0) return false;
    return true;
  }

  valuesOf(j: i32): Vector {
    return this.sparse ? this.sparse!.valuesOf(j) : this.dense!.column(j);
  }

  /** The stored numbers. */
  get entries(): f64 {
    return this.sparse ? <f64>this.sparse!.entries : this.dense ? <f64>this.rows * <f64>this.columns : 0;
  }

  /** The most generators that can be independent. */
  get rank(): i32 {
    return min(this.height + <i32>(this.shares != null), this.columns);
  }

  /** y ← y + sign · Σ α[j]·eⱼ over the chosen generators. */
  addTo(y: Vector, sign: f64, chosen: Indices | null, count: i32, alpha: Vector): void {
    if (this.dense) addColumns(y, sign, this.dense!, chosen, count, alpha);
    else if (this.sparse) addSparseColumns(y, sign, this.sparse!, chosen, count, alpha);
    else this.operator!.addTo(y, sign, chosen, count, alpha);
    const roots = this.roots;
    for (let place = 0; roots && place < count; place++) {
      const j = chosen ? chosen[place] : place;
      y[this.rows + j] += sign * roots[j] * alpha[j];
    }
  }

  /** out[j] ← eⱼᵀr for the chosen generators. */
  dot(out: Vector, chosen: Indices | null, count: i32, r: Vector): void {
    const roots = this.roots;
    if (!this.isGram) {
      if (this.dense) dotColumns(out, this.dense!, chosen, count, r);
      else if (this.sparse) dotSparseColumns(out, this.sparse!, chosen, count, r);
      else this.operator!.dot(out, chosen, count, r);
      if (!roots) return;
    }
    for (let place = 0; place < count; place++) {
      const j = chosen ? chosen[place] : place;
      out[j] = roots ? out[j] + roots[j] * r[this.rows + j] : r[j];
    }
  }

  /** out ← Eᵀr, in the stored rows. */
  dotStored(out: Vector, r: Vector): void {
    if (this.dense) dotColumns(out, this.dense!, null, this.columns, r);
    else dotSparseColumns(out, this.sparse!, null, this.columns, r);
  }

  /** out ← factor · eⱼ, in the stored rows. */
  column(out: Vector, j: i32, factor: f64): void {
    const a = this.sparse;
    if (a) {
      out.clear(this.rows);
      for (let at = a.starts[j]; at < a.starts[j + 1]; at++) out[a.indices[at]] = factor * a.values[at];
    } else {
      const column = this.dense!.column(j);
      for (let i = 0, rows = this.rows; i < rows; i++) out[i] = factor * column[i];
    }
  }

  /** A new dense copy of the stored rows. */
  toMatrix(): Matrix {
    const copy = Matrix.allocate(this.rows, this.columns);
    for (let j = 0; j < this.columns; j++) this.column(copy.column(j), j, 1);
    return copy;
  }

  /** y ← y + |E||α|, in the stored rows. An operator may add less. */
  addMagnitudes(y: Vector, alpha: Vector): void {
    if (this.operator) return this.operator!.addMagnitudes(y, alpha);
    for (let j = 0; j < this.columns; j++) {
      if (alpha[j] == 0) continue;
      if (this.dense) addMagnitudes(y, alpha[j], this.dense!.column(j), this.rows);
      else addSparseMagnitudes(y, alpha[j], this.sparse!, j);
    }
  }

  /** |eⱼ|ᵀ|r|, in the stored rows. */
  dotMagnitudes(j: i32, r: Vector): f64 {
    return this.dense ? dotMagnitudes(this.dense!.column(j), r, this.rows) : dotSparseMagnitudes(this.sparse!, j, r);
  }

  /**
   * A new matrix of the entries of G in the rows `left` and the columns `right`, without the ridge.
   * With `lowerOnly`, entries above its diagonal are not to be read.
   */
  products(left: Indices, rows: i32, right: Indices, columns: i32, lowerOnly: bool): Matrix {
    const out = Matrix.allocate(rows, columns + 1);
    out.data.clear(out.across * out.columns--);
    if (this.dense && !this.isGram) {
      addInnerProducts(out, this.dense!, this.spans, left, right, lowerOnly);
      return out;
    }
    const scratch = mark();
    const column = Vector.allocate(this.rows);
    const slopes = this.isGram ? column : Vector.allocate(this.columns);
    for (let k = 0; k < columns; k++) {
      this.column(column, right[k], 1);
      if (!this.isGram) dotSparseColumns(slopes, this.sparse!, left, rows, column);
      out.column(k).gather(slopes, left, rows);
    }
    rewind(scratch);
    return out;
  }

  /** The size of a residual: its length, or for sparse generators its largest entry, which hides no other. */
  measure(r: Vector): f64 {
    return this.dense ? norm(r, this.height) : largest(r, this.height);
  }

  /** s, the size of the terms that cancel in x − Eα: ‖x‖ + Σ|αⱼ|‖eⱼ‖, or the largest entry of |x| + |E||α|. */
  sizeOfTerms(x: Vector, length: f64, alpha: Vector): f64 {
    if (this.dense) return length + dotMagnitudes(alpha, this.lengths, this.columns);
    const scratch = mark();
    const terms = Vector.zeros(this.rows);
    addMagnitudes(terms, 1, x, this.rows);
    this.addMagnitudes(terms, alpha);
    let size = largest(terms, this.rows);
    const roots = this.roots;
    const shares = this.shares;
    for (let j = 0; roots && j < this.columns; j++) size = max(size, abs(roots[j] * alpha[j]));
    for (let j = 0; shares && j < this.columns; j++) size = max(size, abs(shares[j] * alpha[j]));
    rewind(scratch);
    return size;
  }
}
