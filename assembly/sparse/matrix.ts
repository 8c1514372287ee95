import { Indices, Vector } from '../linalg/views';
import { allocateRecord, copyRecord, mark, rewind } from '../memory';

/** Compressed columns: column j has the entries from starts[j] up to starts[j + 1], in any order and with no row twice. */
@unmanaged
export class SparseMatrix {
  rows: i32;
  columns: i32;
  starts!: Indices;
  indices!: Indices;
  values!: Vector;

  /** Uninitialised, with room for this many entries. */
  static allocate(rows: i32, columns: i32, entries: i32): SparseMatrix {
    const a = allocateRecord<SparseMatrix>();
    a.rows = rows;
    a.columns = columns;
    a.starts = Indices.allocate(columns + 1);
    a.indices = Indices.allocate(entries);
    a.values = Vector.allocate(entries);
    a.starts[0] = 0;
    return a;
  }

  /** The same pattern with other values. */
  withValues(values: Vector): SparseMatrix {
    const twin = copyRecord(this);
    twin.values = values;
    return twin;
  }

  /** A new matrix in which all columns are empty but the chosen ones, which ascend. */
  only(chosen: Indices, count: i32): SparseMatrix {
    let entries = 4;
    for (let k = 0; k < count; k++) entries += this.lengthOf(chosen[k]);
    const part = SparseMatrix.allocate(this.rows, this.columns, entries);
    const starts = this.starts;
    const indices = this.indices;
    const values = this.values;
    const keptIndices = part.indices;
    const keptValues = part.values;
    for (let j = 0, k = 0, end = 0; j < this.columns; part.starts[++j] = end) {
      if (k == count || chosen[k] != j) continue;
      for (let at = starts[j], last = starts[j + 1]; at < last; at += 4) {
        // Four at a time. What is copied past the column's end is overwritten, or lies in the room to spare.
        const place = end + at - starts[j];
        v128.store(changetype<usize>(keptIndices.from(place)), v128.load(changetype<usize>(indices.from(at))));
        keptValues.setPair(place, values.pair(at));
        keptValues.setPair(place + 2, values.nextPair(at));
      }
      end += starts[j + 1] - starts[j];
      k++;
    }
    return part;
  }

  /** Adds an entry to column j, which must be the last that was begun. */
  @inline
  push(j: i32, row: i32, value: f64): void {
    const at = this.starts[j + 1]++;
    this.indices[at] = row;
    this.values[at] = value;
  }

  @inline
  beginColumn(j: i32): void {
    this.starts[j + 1] = this.starts[j];
  }

  get entries(): i32 {
    return this.starts[this.columns];
  }

  lengthOf(j: i32): i32 {
    return this.starts[j + 1] - this.starts[j];
  }

  valuesOf(j: i32): Vector {
    return this.values.from(this.starts[j]);
  }

  copy(source: SparseMatrix): void {
    this.starts.copy(source.starts, source.columns + 1);
    this.indices.copy(source.indices, source.entries);
    this.values.copy(source.values, source.entries);
  }

  /** Sets the starts from the length of each column, and turns those lengths into a copy of the starts. */
  layOut(lengths: Indices): void {
    for (let j = 0; j < this.columns; j++) {
      this.starts[j + 1] = this.starts[j] + lengths[j];
      lengths[j] = this.starts[j];
    }
  }

  /** A new matrix, whose columns are in ascending order of row. */
  transposed(): SparseMatrix {
    const indices = this.indices;
    const t = SparseMatrix.allocate(this.columns, this.rows, this.entries);
    const scratch = mark();
    const next = Indices.filled(this.rows, 0);
    for (let at = 0, end = this.entries; at < end; at++) next[indices[at]]++;
    t.layOut(next);
    for (let j = 0; j < this.columns; j++) {
      for (let at = this.starts[j], end = this.starts[j + 1]; at < end; at++) {
        const place = next[indices[at]]++;
        t.indices[place] = j;
        t.values[place] = this.values[at];
      }
    }
    rewind(scratch);
    return t;
  }
}
