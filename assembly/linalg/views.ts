// Typed views of raw memory. A Vector, Indices or Flags is a bare pointer and costs nothing; a Matrix
// is a small header on the scratch stack. Nothing here checks bounds.

import { allocate, allocateDoubles } from '../memory';

/** From this length on, the host clears a vector sooner than a loop does. */
const LONG: i32 = 2048;

@unmanaged
export class Vector {
  [key: number]: f64;

  static allocate(length: i32): Vector {
    return changetype<Vector>(allocateDoubles(length));
  }

  static zeros(length: i32): Vector {
    const vector = Vector.allocate(length);
    vector.clear(length);
    return vector;
  }

  static filled(length: i32, value: f64): Vector {
    const vector = Vector.allocate(length);
    vector.fill(length, value);
    return vector;
  }

  static copyOf(source: Vector, length: i32): Vector {
    const vector = Vector.allocate(length);
    vector.copy(source, length);
    return vector;
  }

  @inline
  @operator('[]')
  get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>i) << 3));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>i) << 3), value);
  }

  /** Adds to the first entry. */
  @inline
  increase(amount: f64): void {
    this[0] += amount;
  }

  /** Entries i and i + 1. */
  @inline
  pair(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>i) << 3));
  }

  /** The entries at the first two of these places. */
  @inline
  pairAt(places: Indices): v128 {
    return v128.load64_lane(
      changetype<usize>(this.from(places[1])),
      v128.load64_zero(changetype<usize>(this.from(places[0]))),
      1,
    );
  }

  /** The places must differ. */
  @inline
  setPairAt(places: Indices, value: v128): void {
    v128.store64_lane(changetype<usize>(this.from(places[0])), value, 0);
    v128.store64_lane(changetype<usize>(this.from(places[1])), value, 1);
  }

  /** Entry i, in both lanes. */
  @inline
  twice(i: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((<usize>i) << 3));
  }

  /** Entries i + 2 and i + 3, at no cost in address arithmetic beside `pair(i)`. */
  @inline
  nextPair(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>i) << 3), 16);
  }

  @inline
  setPair(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>i) << 3), value);
  }

  /** The tail that starts at entry i. */
  @inline
  from(i: i32): Vector {
    return changetype<Vector>(changetype<usize>(this) + ((<usize>i) << 3));
  }

  // Loops, because memory.fill and memory.copy leave WebAssembly, which short vectors cannot afford.

  clear(length: i32): void {
    if (length > LONG) memory.fill(changetype<usize>(this), 0, (<usize>length) << 3);
    else this.fill(length, 0);
  }

  fill(length: i32, value: f64): void {
    for (let i = 0; i + 1 < length; i += 2) this.setPair(i, f64x2.splat(value));
    if (length & 1) this[length - 1] = value;
  }

  /** this[k] ← source[order[k]]. */
  gather(source: Vector, order: Indices, count: i32): void {
    for (let k = 0; k + 1 < count; k += 2) this.setPair(k, source.pairAt(order.from(k)));
    if (count & 1) this[count - 1] = source[order[count - 1]];
  }

  /** this[order[k]] ← source[k]. */
  scatter(source: Vector, order: Indices, count: i32): void {
    for (let k = 0; k < count; k++) this[order[k]] = source[k];
  }

  /** The source may overlap this vector if it starts later. */
  copy(source: Vector, length: i32): void {
    for (let i = 0; i + 1 < length; i += 2) this.setPair(i, source.pair(i));
    if (length & 1) this[length - 1] = source[length - 1];
  }
}

@unmanaged
export class Indices {
  [key: number]: i32;

  static allocate(length: i32): Indices {
    return changetype<Indices>(allocate((<u64>length) << 2));
  }

  static copyOf(source: Indices, length: i32): Indices {
    const indices = Indices.allocate(length);
    indices.copy(source, length);
    return indices;
  }

  static filled(length: i32, value: i32): Indices {
    const indices = Indices.allocate(length);
    for (let i = 0; i < length; i++) indices[i] = value;
    return indices;
  }

  /** 0, 1, 2, … */
  static range(length: i32): Indices {
    const indices = Indices.allocate(length);
    for (let i = 0; i < length; i++) indices[i] = i;
    return indices;
  }

  copy(source: Indices, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>length) << 2);
  }

  @inline
  @operator('[]')
  get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>i) << 2));
  }

  @inline
  @operator('[]=')
  set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>i) << 2), value);
  }

  @inline
  from(i: i32): Indices {
    return changetype<Indices>(changetype<usize>(this) + ((<usize>i) << 2));
  }
}

@unmanaged
export class Flags {
  [key: number]: bool;

  /** All false. */
  static allocate(length: i32): Flags {
    const flags = changetype<Flags>(allocate(length));
    flags.clear(length);
    return flags;
  }

  @inline
  @operator('[]')
  get(i: i32): bool {
    return load<bool>(changetype<usize>(this) + <usize>i);
  }

  @inline
  @operator('[]=')
  set(i: i32, value: bool): void {
    store<bool>(changetype<usize>(this) + <usize>i, value);
  }

  /** Flags i and i + 1, as two bits. */
  @inline
  bits(i: i32): i32 {
    const both = <i32>load<u16>(changetype<usize>(this) + <usize>i);
    return (both | (both >> 7)) & 3;
  }

  @inline
  setBits(i: i32, bits: i32): void {
    store<u16>(changetype<usize>(this) + <usize>i, (bits | (bits << 7)) & 0x101);
  }

  // These work in whole blocks of 16, to which every allocation is padded.

  copy(source: Flags, length: i32): void {
    for (let i: usize = 0; i < <usize>length; i += 16) {
      v128.store(changetype<usize>(this) + i, v128.load(changetype<usize>(source) + i));
    }
  }

  clear(length: i32): void {
    for (let i = 0; i < length; i += 16) v128.store(changetype<usize>(this) + <usize>i, i64x2.splat(0));
  }
}

/** Entry (i, j) is data[i · down + j · across]. A new matrix is column-major: down = 1. */
@unmanaged
export class Matrix {
  data!: Vector;
  rows: i32;
  columns: i32;
  down: i32;
  across: i32;

  static view(data: Vector, rows: i32, columns: i32, down: i32, across: i32): Matrix {
    const view = changetype<Matrix>(allocate(offsetof<Matrix>()));
    view.data = data;
    view.rows = rows;
    view.columns = columns;
    view.down = down;
    view.across = across;
    return view;
  }

  /** Uninitialised. Columns are padded to whole fours, and kept off the strides that map to few cache sets. */
  static allocate(rows: i32, columns: i32): Matrix {
    const whole = (rows + 3) & ~3;
    const across = whole > 0 && whole % 128 == 0 ? whole + 8 : whole;
    const data = changetype<Vector>(allocate((<u64>across * <u64>columns) << 3));
    return Matrix.view(data, rows, columns, 1, across);
  }

  @inline
  at(i: i32, j: i32): Vector {
    return this.data.from(i * this.down + j * this.across);
  }

  @inline
  get(i: i32, j: i32): f64 {
    return this.at(i, j)[0];
  }

  @inline
  set(i: i32, j: i32, value: f64): void {
    this.at(i, j)[0] = value;
  }

  /** For a column-major matrix. */
  @inline
  column(j: i32): Vector {
    return this.data.from(j * this.across);
  }

  block(i: i32, j: i32, rows: i32, columns: i32): Matrix {
    return Matrix.view(this.at(i, j), rows, columns, this.down, this.across);
  }

  transposed(): Matrix {
    return Matrix.view(this.data, this.columns, this.rows, this.across, this.down);
  }

  /** For a column-major matrix. */
  clear(): void {
    for (let j = 0; j < this.columns; j++) this.column(j).clear(this.rows);
  }
}
