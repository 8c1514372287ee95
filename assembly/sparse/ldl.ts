import { half } from '../linalg/blocks';
import { addColumns } from '../linalg/columns';
import { multiplyAdd } from '../linalg/product';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { addProduct, addScaled, scale } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, hasRoom, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { LOST_PIVOT, REPLACED_PIVOT, SPECK } from '../tolerances';
import { SparseMatrix } from './matrix';
import { Supernodes, triangle } from './supernodes';

/** A panel narrower than this, and an update of up to so many products, is worked on column by column. */
const NARROW: i32 = 4;
const SMALL_UPDATE: i32 = 128;

const NONE: i32 = -1;

/**
 * A + diagonal = LDLᵀ for a sparse symmetric A, with a unit L in dense panels and no pivoting. That factor exists in any
 * order if the matrix is quasi-definite, and each pivot then has a sign that is known beforehand. It lies in scratch.
 */
@unmanaged
export class SparseLdl {
  private upper!: SparseMatrix;
  private nodes!: Supernodes;
  private signs!: Vector;
  private values!: Vector;
  private pivots!: Vector;
  private reciprocals!: Vector;
  /** While it factors: the size of the terms of each pivot, and the place of each row in the panel at hand. */
  private terms!: Vector;
  private places!: Indices;
  /** The places of the rows of the update at hand. */
  private targets!: Indices;
  /** The panels that are factored once for all, and the values and terms that they leave, or null. */
  private isSteady!: Flags;
  private start: Vector | null;
  /** The pivots of the last factorization that had the wrong sign beyond rounding. */
  wrongSigns: i32;

  /** The panels are those of A's pattern. */
  static allocate(upper: SparseMatrix, nodes: Supernodes, signs: Vector): SparseLdl {
    const n = upper.columns;
    const factor = allocateRecord<SparseLdl>();
    factor.upper = upper;
    factor.nodes = nodes;
    factor.signs = signs;
    factor.values = Vector.allocate(nodes.entries + n);
    factor.pivots = Vector.allocate(n);
    factor.reciprocals = Vector.allocate(n);
    factor.terms = factor.values.from(nodes.entries);
    factor.places = Indices.allocate(n);
    factor.isSteady = Flags.allocate(nodes.count);
    factor.targets = Indices.allocate(nodes.tallest);
    return factor;
  }

  /**
   * Hears that the negative entries of this diagonal will be the same in every factorization. Those of their unknowns that no
   * other updates are eliminated now, if they are much of the factor. For the rows of least squares, that forms G only once.
   */
  eliminateSteady(diagonal: Vector): void {
    const nodes = this.nodes;
    const n = this.upper.columns;
    let entries = 0;
    for (let s = 0; s < nodes.count; s++) {
      let j = nodes.firsts[s];
      while (j < nodes.firsts[s + 1] && diagonal[j] < 0 && this.upper.lengthOf(j) == 0) j++;
      this.isSteady[s] = j == nodes.firsts[s + 1];
      if (this.isSteady[s]) entries += nodes.widthOf(s) * nodes.heightOf(s);
    }
    if (entries < nodes.entries / 4 || !hasRoom(24 * <f64>nodes.entries)) return this.isSteady.clear(nodes.count);
    this.factor(diagonal, true);
    this.start = Vector.copyOf(this.values, nodes.entries + n);
  }

  /**
   * An infinite entry of the diagonal leaves that unknown out. A pivot that is lost in rounding is replaced, so the
   * factor is then that of a nearby matrix. Each panel in turn collects the updates of earlier ones, and is factored.
   */
  factor(diagonal: Vector, steady: bool = false): void {
    const nodes = this.nodes;
    const scratch = mark();
    // Each finished panel waits in the list of the next panel that it updates, with the first row that it has left.
    const heads = Indices.filled(nodes.count, NONE);
    const next = Indices.allocate(nodes.count);
    const tops = Indices.allocate(nodes.count);
    const places = this.places;
    this.assemble(diagonal, steady);
    this.wrongSigns = 0;
    this.factorThin(steady);
    for (let s = nodes.thin; s < nodes.count; s++) {
      const rows = nodes.rowsOf(s);
      const height = nodes.heightOf(s);
      for (let i = 0; heads[s] != NONE && i < height; i++) places[rows[i]] = i;
      for (let source = heads[s], following = NONE; ; source = following) {
        const isOwn = source == NONE;
        if (isOwn && this.isSteady[s] != steady) break;
        if (isOwn) this.factorPanel((source = s), 0, nodes.widthOf(s));
        else following = next[source];
        const top = (tops[source] = isOwn ? nodes.widthOf(s) : this.update(s, source, tops[source]));
        if (top < nodes.heightOf(source)) {
          const owner = nodes.owners[nodes.rowsOf(source)[top]];
          next[source] = heads[owner];
          heads[owner] = source;
        }
        if (isOwn) break;
      }
      pulse(<f64>height * <f64>(height + 100));
    }
    rewind(scratch);
  }

  /** Each thin column is finished, and at once taken from the later ones. Its values and its rows begin at the same number. */
  private factorThin(steady: bool): void {
    const nodes = this.nodes;
    const values = this.values;
    const starts = nodes.rowStarts;
    const rows = nodes.rows;
    let landings = nodes.landings;
    for (let j = 0, thin = nodes.thin; j < thin; j++) {
      const count = starts[j + 1] - starts[j] - 1;
      if (this.isSteady[j] != steady) {
        landings = landings.from(triangle(count));
        continue;
      }
      this.finishColumn(values.from(starts[j]), rows.from(starts[j]), count + 1);
      const column = values.from(starts[j] + 1);
      const pivot = -this.pivots[j];
      for (let i = 0; i < count; landings = landings.from(++i)) {
        const factor = f64x2.splat(pivot * column[i]);
        let k = 0;
        for (; k < i; k += 2)
          values.setPairAt(landings.from(k), addProduct(values.pairAt(landings.from(k)), factor, column.pair(k)));
        if (k == i) values.from(landings[k]).increase(pivot * column[i] * column[i]);
      }
      if (j % 64 == 0) pulse(64 * 16 * <f64>(count * count + 10));
    }
  }

  /** x ← (LDLᵀ)⁻¹x. */
  solve(x: Vector): void {
    const nodes = this.nodes;
    const reciprocals = this.reciprocals;
    const scratch = mark();
    const part = Vector.allocate(nodes.tallest);
    const panel = Matrix.view(part, 0, 0, 1, 0);
    pulse(32 * <f64>nodes.entries);
    const starts = nodes.rowStarts;
    const indices = nodes.rows;
    const entries = this.values;
    const thin = nodes.thin;
    for (let j = 0; j < thin; j++) {
      const known = x[j];
      x[j] = known * reciprocals[j];
      for (let at = starts[j] + 1, end = starts[j + 1]; at < end; at++)
        x.from(indices[at]).increase(-known * entries[at]);
    }
    for (let s = thin; s < nodes.count; s++) {
      const rows = nodes.rowsOf(s);
      const width = nodes.widthOf(s);
      const height = (panel.across = nodes.heightOf(s));
      let column = (panel.data = nodes.valuesOf(s, this.values));
      if (width >= NARROW) {
        part.gather(x, rows, height);
        solveLower(panel, width, part, height);
        for (let k = 0; k < width; k++) part[k] *= reciprocals[rows[k]];
        x.scatter(part, rows, height);
        continue;
      }
      for (let k = 0; k < width; k++, column = column.from(height)) {
        const known = x[rows[k]];
        x[rows[k]] = known * reciprocals[rows[k]];
        for (let i = k + 1; i < height; i++) x[rows[i]] -= known * column[i];
      }
    }
    for (let s = nodes.count - 1; s >= thin; s--) {
      const rows = nodes.rowsOf(s);
      const width = nodes.widthOf(s);
      const height = (panel.across = nodes.heightOf(s));
      const values = (panel.data = nodes.valuesOf(s, this.values));
      if (width >= NARROW) {
        part.gather(x, rows, height);
        solveLowerTransposed(panel, width, part, height);
        x.scatter(part, rows, width);
        continue;
      }
      for (let k = width - 1; k >= 0; k--) {
        const column = values.from(k * height);
        let sum = x[rows[k]];
        for (let i = height - 1; i > k; i--) sum -= column[i] * x[rows[i]];
        x[rows[k]] = sum;
      }
    }
    for (let j = thin - 1; j >= 0; j--) {
      let sum = x[j];
      for (let at = starts[j + 1] - 1, first = starts[j]; at > first; at--) sum -= entries[at] * x[indices[at]];
      x[j] = sum;
    }
    rewind(scratch);
  }

  private assemble(diagonal: Vector, steady: bool): void {
    const nodes = this.nodes;
    const values = this.values;
    const given = this.upper.values;
    const slots = nodes.slots;
    const start = this.start;
    if (start) values.copy(start, nodes.entries + this.upper.columns);
    else values.clear(nodes.entries + this.upper.columns);
    for (let at = 0, end = start ? 0 : this.upper.entries; at < end; at++) values[slots[at]] = given[at];
    const starts = nodes.rowStarts;
    const terms = this.terms;
    for (let j = 0, thin = nodes.thin; j < thin; j++) {
      if (this.isSteady[j] != steady) continue;
      const entry = values[starts[j]] + diagonal[j];
      values[starts[j]] = entry;
      terms[j] += abs(entry);
    }
    for (let s = nodes.thin; s < nodes.count; s++) {
      if (this.isSteady[s] != steady) continue;
      let entry = nodes.valuesOf(s, values);
      for (let j = nodes.firsts[s]; j < nodes.firsts[s + 1]; j++, entry = entry.from(nodes.heightOf(s) + 1)) {
        entry[0] += diagonal[j];
        this.terms[j] += abs(entry[0]);
      }
    }
  }

  /** Takes from panel s its share of LDLᵀ of the panel `source`, whose rows from `top` on are left. Returns the next top. */
  @inline
  private update(s: i32, source: i32, top: i32): i32 {
    const nodes = this.nodes;
    const places = this.places;
    const rows = nodes.rowsOf(source);
    const height = nodes.heightOf(source);
    const width = nodes.widthOf(source);
    const values = nodes.valuesOf(source, this.values);
    const pivots = this.pivots.from(rows[0]);
    const panel = nodes.valuesOf(s, this.values);
    const across = nodes.heightOf(s);
    const end = nodes.firsts[s + 1];
    let bottom = top + 1;
    while (bottom < height && rows[bottom] < end) bottom++;
    if (width > 1 && width * (bottom - top) * (height - top) > SMALL_UPDATE) {
      this.updateFromPanel(s, source, top, bottom - top);
      return bottom;
    }
    // Columns are updated in pairs, and from the same row on. What lands above the diagonal is never read.
    const targets = this.targets;
    for (let i = top; i < height; i++) targets[i] = places[rows[i]];
    const isRun = targets[height - 1] - targets[top] == height - 1 - top;
    for (let j = 0, column = values; j < width; j++, column = column.from(height)) {
      for (let k = top; k < bottom; k += 2) {
        const hasSecond = k + 1 < bottom;
        const first = panel.from(targets[k] * across);
        const second = hasSecond ? panel.from(targets[k + 1] * across) : first;
        const a = -pivots[j] * column[k];
        const b = hasSecond ? -pivots[j] * column[k + 1] : 0;
        let i = k;
        for (let at = targets[k]; isRun && i + 1 < height; i += 2, at += 2) {
          const entries = column.pair(i);
          first.setPair(at, addProduct(first.pair(at), f64x2.splat(a), entries));
          second.setPair(at, addProduct(second.pair(at), f64x2.splat(b), entries));
        }
        for (; i < height; i++) {
          const at = targets[i];
          const entry = column[i];
          first[at] += a * entry;
          second[at] += b * entry;
        }
      }
    }
    return bottom;
  }

  private updateFromPanel(s: i32, source: i32, top: i32, count: i32): void {
    const nodes = this.nodes;
    const scratch = mark();
    const rows = nodes.rowsOf(source).from(top);
    const height = nodes.heightOf(source);
    const b = Matrix.view(
      nodes.valuesOf(source, this.values).from(top),
      height - top,
      nodes.widthOf(source),
      1,
      height,
    );
    const product = Matrix.allocate(b.rows, count);
    product.data.clear(product.across * count);
    addOuterProduct(product, 1, b, this.pivots.from(nodes.firsts[source]));
    for (let k = 0; k < count; k++) {
      const target = nodes.valuesOf(s, this.values).from(this.places[rows[k]] * nodes.heightOf(s));
      this.subtract(target, product.at(k, k), rows.from(k), b.rows - k);
    }
    rewind(scratch);
  }

  /** Takes entries from a column of the panel at hand, in the given rows. */
  @inline
  private subtract(target: Vector, entries: Vector, rows: Indices, count: i32): void {
    const places = this.places;
    if (count > 2 * NARROW && places[rows[count - 1]] - places[rows[0]] == count - 1) {
      addScaled(target.from(places[rows[0]]), target.from(places[rows[0]]), -1, entries, count);
    } else {
      for (let i = 0; i < count; i++) target[places[rows[i]]] -= entries[i];
    }
  }

  /** Factors `width` columns of panel s from column `first` on, by halves. */
  private factorPanel(s: i32, first: i32, width: i32): void {
    const nodes = this.nodes;
    const height = nodes.heightOf(s);
    const corner = nodes.valuesOf(s, this.values).from(first * (height + 1));
    if (width <= NARROW) {
      for (let j = 0, column = corner; j < width; j++, column = column.from(height + 1)) {
        const count = height - first - j;
        this.finishColumn(column, nodes.rowsOf(s).from(first + j), count);
        for (let k = 1; j + k < width; k++) {
          const later = column.from(k * (height + 1));
          addScaled(later, later, -column[k] * this.pivots[nodes.firsts[s] + first + j], column.from(k), count - k);
        }
      }
      return;
    }
    const scratch = mark();
    const h = half(width);
    const below = height - first - h;
    this.factorPanel(s, first, h);
    const rest = Matrix.view(corner.from(h * (height + 1)), below, width - h, 1, height);
    addOuterProduct(
      rest,
      -1,
      Matrix.view(corner.from(h), below, h, 1, height),
      this.pivots.from(nodes.firsts[s] + first),
    );
    this.factorPanel(s, first + h, width - h);
    rewind(scratch);
  }

  @inline
  private finishColumn(column: Vector, rows: Indices, count: i32): void {
    const terms = this.terms;
    const j = rows[0];
    let pivot = column[0];
    if (!(abs(pivot) > LOST_PIVOT * terms[j])) pivot = this.signs[j] * REPLACED_PIVOT * terms[j];
    this.wrongSigns += <i32>(pivot * this.signs[j] < 0);
    const reciprocal = pivot == 0 ? 0 : 1 / pivot;
    this.pivots[j] = reciprocal == 0 ? 0 : pivot;
    this.reciprocals[j] = reciprocal;
    column[0] = 1;
    for (let i = 1; i < count; i++) {
      const entry = column[i] * reciprocal;
      terms[rows[i]] += abs(entry * column[i]);
      column[i] = abs(entry) < SPECK ? 0 : entry;
    }
  }
}

/** C ← C + sign · (the first columns of BDBᵀ), from the diagonal down. */
function addOuterProduct(c: Matrix, sign: f64, b: Matrix, d: Vector): void {
  if (b.columns >= 2 * NARROW && c.columns >= NARROW) {
    const scaled = Matrix.allocate(c.columns, b.columns);
    for (let j = 0; j < b.columns; j++) scale(scaled.column(j), d[j], b.column(j), c.columns);
    return multiplyAdd(c, sign, b, scaled.transposed(), true);
  }
  const row = Vector.allocate(b.columns);
  const lower = b.block(0, 0, b.rows, b.columns);
  for (let k = 0; k < c.columns; k++, lower.rows--, lower.data = lower.data.from(1)) {
    for (let j = 0; j < b.columns; j++) row[j] = d[j] * b.get(k, j);
    if (b.columns == 1) addScaled(c.at(k, k), c.at(k, k), sign * row[0], lower.data, lower.rows);
    else addColumns(c.at(k, k), sign, lower, null, b.columns, row);
  }
}
