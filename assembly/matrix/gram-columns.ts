import { addColumns, dotColumns } from '../linalg/columns';
import { copySymmetric, gatherMatrix } from '../linalg/copy';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, hasRoom, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { Generators } from './generators';
import { RoughGram } from './rough-gram';

/** With more generators than this for each row, a column of G costs more to form than it will ever save. */
const WIDEST: i32 = 2;

/** But the points of a batch share the G of up to this many, however few the rows. */
const MOST_SHARED: i32 = 128;

/** Up to this many columns are all formed at once: choosing among them would take longer. */
const FEW_COLUMNS: i32 = 40;

/** Exact products skip the zeros at both ends of a column, so rough ones pay only if this share of E lies between those. */
const LEAST_SPANNED: f64 = 0.7;

/** Columns formed at a time, which bounds the scratch. */
const MOST_AT_ONCE: i32 = 256;

/**
 * G = EᵀE. A column is formed when its generator first enters a face, and kept. So small faces never
 * pay for G, and large ones pay once. Where G is not worth keeping, its entries come from E each time.
 */
@unmanaged
export class GramColumns {
  private e!: Generators;
  private kept: Matrix | null;
  private formed!: Flags;
  /** The number of columns not yet formed. */
  missing: i32;
  /** Where E is another matrix with some rows made zero: the columns of its G, and those rows as columns. */
  private whole: GramColumns | null;
  removed: Matrix | null;
  /** While this is set, columns are formed from it and hold about four digits. */
  private rough: RoughGram | null;

  /** `reserve` is the memory that must be left for the factors. */
  static of(e: Generators, reserve: f64, isShared: bool = false): GramColumns {
    const n = e.columns;
    const gram = allocateRecord<GramColumns>();
    gram.e = e;
    gram.formed = Flags.allocate(n);
    gram.missing = e.isGram ? 0 : n;
    const isWorthKeeping = GramColumns.suits(e) || (isShared && !e.isSparse && n <= MOST_SHARED);
    if (e.isGram) gram.kept = e.dense;
    else if (isWorthKeeping && hasRoom(8 * <f64>n * <f64>n + reserve)) gram.kept = Matrix.allocate(n, (n + 1) & ~1);
    return gram;
  }

  /** Whether their G is formed and kept, where there is room. */
  static suits(e: Generators): bool {
    return e.dense != null && !e.isGram && e.columns / WIDEST <= e.rows;
  }

  /** Whether they are dense, and so many for their rows that it is not. */
  static isTooWide(e: Generators): bool {
    return e.dense != null && e.rows > 0 && e.columns / WIDEST > e.rows;
  }

  get isKept(): bool {
    return this.kept != null;
  }

  get isRough(): bool {
    return this.rough != null;
  }

  /** Has the columns formed from a 16-bit copy of E, which lies in scratch. False if some are formed, or that would not pay. */
  roughen(): bool {
    const e = this.e;
    if (!this.kept || this.whole || this.missing < e.columns || !hasRoom(3 * e.entries)) return false;
    let spanned: f64 = 0;
    for (let j = 0; j < e.columns; j++) spanned += e.spans[2 * j + 1] - e.spans[2 * j];
    if (spanned >= LEAST_SPANNED * e.entries) this.rough = RoughGram.of(e.dense!);
    return this.isRough;
  }

  /** Forgets the rough columns. */
  sharpen(): void {
    this.rough = null;
    this.formed.clear((this.missing = this.e.columns));
  }

  /** The G that is kept, with at least the chosen columns formed. */
  columns(chosen: Indices, count: i32): Matrix {
    this.require(chosen, count);
    return this.kept!;
  }

  /** For generators made by `withoutRows`: G is the one that `whole` keeps, less an outer product for each row. */
  deriveFrom(whole: GramColumns, removed: Matrix): void {
    this.whole = whole;
    this.removed = removed;
  }

  /** out(i, k) ← G(left[i], right[k]). With `lowerOnly`, entries above the diagonal are not to be read. */
  block(out: Matrix, left: Indices, right: Indices, lowerOnly: bool): void {
    const rows = out.rows;
    const kept = this.kept;
    if (kept) {
      this.require(right, out.columns);
      return gatherMatrix(out, kept, left, right, lowerOnly);
    }
    const roots = this.e.roots;
    for (let first = 0; first < out.columns; first += MOST_AT_ONCE) {
      const scratch = mark();
      const top = lowerOnly ? first : 0;
      const count = min(MOST_AT_ONCE, out.columns - first);
      const products = this.e.products(left.from(top), rows - top, right.from(first), count, lowerOnly);
      for (let k = first; k < first + count; k++) {
        out.at(top, k).copy(products.column(k - first), rows - top);
        if (roots && lowerOnly) out.at(k, k)[0] += roots[right[k]] * roots[right[k]]; // other blocks miss the diagonal
      }
      rewind(scratch);
    }
  }

  /** out[i] ← G(others[i], j), for generators other than j. */
  partOfColumn(out: Vector, j: i32, others: Indices, count: i32): void {
    if (this.formed[j]) return out.gather(this.kept!.column(j), others, count);
    const scratch = mark();
    const a = this.e.dense!;
    const column = this.kept ? this.columns(Indices.filled(1, j), 1).column(j) : Vector.allocate(a.columns);
    if (!this.kept) dotColumns(column, a, others, count, a.column(j));
    out.gather(column, others, count);
    rewind(scratch);
  }

  /** out ← out − Σ α[j]·gⱼ over the chosen columns. It forms none, and returns the flops. */
  subtract(out: Vector, chosen: Indices, count: i32, alpha: Vector): f64 {
    const e = this.e;
    const ready = this.kept != null && this.areFormed(chosen, count);
    if (ready || count == 0) {
      if (ready) addColumns(out, -1, this.kept!, chosen, count, alpha);
      return 4 * <f64>count * <f64>e.columns;
    }
    const scratch = mark();
    const image = Vector.zeros(e.height);
    const product = Vector.allocate(e.columns);
    e.addTo(image, 1, chosen, count, alpha);
    e.dot(product, null, e.columns, image);
    for (let j = 0; j < e.columns; j++) out[j] -= product[j];
    rewind(scratch);
    return 4 * e.entries;
  }

  private areFormed(chosen: Indices, count: i32): bool {
    for (let place = 0; this.missing > 0 && place < count; place++) if (!this.formed[chosen[place]]) return false;
    return true;
  }

  private require(chosen: Indices, count: i32): void {
    if (this.areFormed(chosen, count)) return;
    if (this.whole) this.downdate(chosen, count);
    else if (this.e.columns <= FEW_COLUMNS || (this.rough && min(count, this.missing) == this.e.columns))
      this.formAll();
    else if (count == 1 && !this.e.roots && !this.rough) this.formOne(chosen[0]);
    else this.form(chosen, count);
  }

  private formOne(j: i32): void {
    pulse(4 * this.e.entries);
    dotColumns(this.kept!.column(j), this.e.dense!, null, this.e.columns, this.e.dense!.column(j));
    this.formed[j] = true;
    this.missing--;
  }

  private downdate(chosen: Indices, count: i32): void {
    const whole = this.whole!;
    const removed = this.removed!;
    whole.require(chosen, count);
    const scratch = mark();
    const entries = Vector.allocate(removed.columns);
    for (let place = 0; place < count; place++) {
      const j = chosen[place];
      if (this.formed[j]) continue;
      pulse(4 * <f64>removed.rows * <f64>removed.columns);
      const column = this.kept!.column(j);
      column.copy(whole.kept!.column(j), removed.rows);
      for (let k = 0; k < removed.columns; k++) entries[k] = removed.get(j, k);
      addColumns(column, -1, removed, null, removed.columns, entries);
      this.formed[j] = true;
      this.missing--;
    }
    rewind(scratch);
  }

  private formAll(): void {
    const n = this.e.columns;
    const scratch = mark();
    const all = Indices.range(n);
    const g = this.kept!;
    const roots = this.e.roots;
    copySymmetric(g, this.lowerProducts(all, n, n));
    for (let j = 0; roots && j < n; j++) g.at(j, j)[0] += roots[j] * roots[j];
    this.missing = 0;
    rewind(scratch);
  }

  private form(chosen: Indices, count: i32): void {
    const scratch = mark();
    const formed = this.formed;
    const wanted = Flags.allocate(this.e.columns);
    for (let place = 0; place < count; place++) wanted[chosen[place]] = true;
    // The new columns go first, so that of their products with each other only half are computed.
    const order = Indices.allocate(this.missing);
    const all = this.missing;
    const earlier = Indices.allocate(this.e.columns);
    const later = Indices.allocate(all);
    let fresh = 0;
    let known = 0;
    for (let j = 0; j < this.e.columns; j++) {
      if (formed[j]) earlier[known++] = j;
      else if (wanted[j]) order[fresh++] = j;
      else later[j - known - fresh] = j;
    }
    for (let place = fresh; place < all; place++) order[place] = later[place - fresh];
    for (let first = 0; first < fresh; first += MOST_AT_ONCE) {
      const part = min(MOST_AT_ONCE, fresh - first);
      this.compute(order.from(first), part, all - first);
      this.mirror(order.from(first), part, earlier, known);
      for (let k = first; k < first + part; k++) formed[(earlier[known++] = order[k])] = true;
      this.missing -= part;
    }
    rewind(scratch);
  }

  /** Writes the first `count` columns of the list in all `rows` of the list. */
  private compute(list: Indices, count: i32, rows: i32): void {
    const scratch = mark();
    const roots = this.e.roots;
    const products = this.lowerProducts(list, rows, count);
    for (let k = 0; k < count; k++) {
      const column = this.kept!.column(list[k]);
      const row = products.at(k, 0);
      for (let i = 0, across = products.across; i < k; i++) column[list[i]] = row[i * across];
      column.scatter(products.at(k, k), list.from(k), rows - k);
      if (roots) column[list[k]] += roots[list[k]] * roots[list[k]];
    }
    rewind(scratch);
  }

  /** A new matrix of the products of `rows` listed generators with the first `count` of them, on and below its diagonal. */
  private lowerProducts(list: Indices, rows: i32, count: i32): Matrix {
    const rough = this.rough;
    return rough ? rough.products(list, rows, list, count) : this.e.products(list, rows, list, count, true);
  }

  /** Completes new columns from the earlier ones, by symmetry. */
  private mirror(fresh: Indices, count: i32, earlier: Indices, known: i32): void {
    const g = this.kept!;
    for (let k = 0; k < count; k++) {
      const column = g.column(fresh[k]);
      const row = g.data.from(fresh[k]);
      for (let place = 0, across = g.across; place < known; place++)
        column[earlier[place]] = row[earlier[place] * across];
    }
  }
}
