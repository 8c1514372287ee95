import { noteFastPath } from '../census';
import { FastPath } from '../codes';
import { boundOf, dotPanel, LARGEST_ENTRY, multiplyPanel, PANEL, PIECE, roundColumn, ROUNDER } from '../linalg/panels';
import { dotMagnitudes, largest } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { allocate, allocateRecord, hasRoom } from '../memory';
import { pulse } from '../pulse';
import { SPECK } from '../tolerances';
import { Generators } from './generators';

/** Columns whose products are summed as integers. The more they are, the fewer digits their factors can have. */
const STRIP: i32 = 512;

/**
 * The stored rows of dense generators as 16-bit integers, for products that hold about four digits. Those take a quarter of
 * the memory traffic of doubles, and a quarter of the multiplications. The members of a face are kept in the first places,
 * and short vectors are in the order of places. It lies in scratch.
 */
@unmanaged
export class RoughCopy {
  private e!: Generators;
  /** The panels of linalg/panels.ts, `stride` bytes apart. */
  private data: usize;
  private stride: usize;
  /** The rows, padded with zeros to whole panels. */
  private height: i32;
  /** The generator at each place, and what the integer 1 stands for in it. */
  order!: Indices;
  private units!: Vector;
  private size: i32;
  /** The operands of the kernels: a short vector as integers, a long one in float32, and the sums of inner products. */
  private factors: usize;
  private image: usize;
  private sums: usize;

  /** With this face first. Null for generators that are not dense, or if there is no room. */
  static of(e: Generators, members: Indices, size: i32, others: Indices): RoughCopy | null {
    const n = e.columns;
    const height = (e.rows + PANEL - 1) & -PANEL;
    const stride = <u64>PIECE * <u64>((n + 1) | 1); // odd, so that the panels do not share sets of the cache
    const bytes = stride * <u64>(height / PANEL);
    if (!e.dense || e.isGram || height == 0 || !hasRoom(<f64>bytes)) return null;
    noteFastPath(FastPath.RoughCopy);
    const rough = allocateRecord<RoughCopy>();
    rough.e = e;
    rough.height = height;
    rough.order = Indices.allocate(n);
    rough.units = Vector.filled(n + 1, 1);
    rough.factors = allocate(8 * <u64>n);
    rough.image = allocate(4 * <u64>height);
    rough.sums = allocate(16 * <u64>n);
    rough.stride = <usize>stride;
    rough.data = (allocate(bytes + 64) + 63) & ~63;
    for (let k = 0; k < n; k++) {
      const j = (rough.order[k] = k < size ? members[k] : others[k - size]);
      const column = e.dense!.column(j);
      // A generator whose length lies in a ridge or a sum must still have a unit like those of the others.
      const unit = max(boundOf(column, e.rows), 1 / (e.reciprocals[j] * sqrt(<f64>e.rows))) / LARGEST_ENTRY;
      roundColumn(rough.data + PIECE * <usize>k, rough.stride, 1 / (rough.units[k] = unit), column, e.rows);
      pulse(4 * <f64>e.rows);
    }
    return rough;
  }

  /** Each generator that has left the face changes places with one that has entered. */
  moveTo(inside: Flags, size: i32): void {
    this.size = size;
    for (let place = 0, other = size; place < size; place++) {
      if (inside[this.order[place]]) continue;
      while (!inside[this.order[other]]) other++;
      this.exchange(place, other);
    }
  }

  private exchange(i: i32, k: i32): void {
    const j = this.order[i];
    this.order[i] = this.order[k];
    this.order[k] = j;
    const unit = this.units[i];
    this.units[i] = this.units[k];
    this.units[k] = unit;
    for (let top = 0, panel = this.data; top < this.height; top += PANEL, panel += this.stride) {
      for (let at = panel; at < panel + PIECE; at += 16) {
        const eight = v128.load(at + PIECE * <usize>i);
        v128.store(at + PIECE * <usize>i, v128.load(at + PIECE * <usize>k));
        v128.store(at + PIECE * <usize>k, eight);
      }
    }
  }

  /** Rounds v in place, and then out ← E_IᵀE_I·v. */
  curve(out: Vector, v: Vector): void {
    this.sweep(out, this.round(v), this.size, 0, this.size);
  }

  /** Rounds v in place, and then r ← r − E_I·v. */
  subtractImage(r: Vector, v: Vector): void {
    const unit = this.round(v);
    this.sweep(v, unit, this.size, 0, 0);
    for (let i = 0; i < this.e.rows; i++) r[i] -= unit * <f64>load<f32>(this.image + 4 * <usize>i);
  }

  /** out ← Eᵀr, at the places from `first` to before `end`. */
  dot(out: Vector, first: i32, end: i32, r: Vector): void {
    const rows = this.e.rows;
    const unit = largest(r, rows) + SPECK;
    for (let i = 0; i < this.height; i++) store<f32>(this.image + 4 * <usize>i, i < rows ? <f32>(r[i] / unit) : 0);
    this.sweep(out, unit, 0, first, end);
  }

  /**
   * Makes the factors of v, clears the image, and returns their unit. So that no sum overflows they have only two or three digits. That costs
   * no accuracy, because v becomes what they stand for.
   */
  private round(v: Vector): f64 {
    const size = this.size;
    const units = this.units;
    const factors = this.factors;
    const rounder = f64x2.splat(ROUNDER);
    let most = SPECK;
    for (let k = 0; k < size; k += STRIP)
      most = max(most, dotMagnitudes(v.from(k), units.from(k), min(STRIP, size - k)));
    const unit = most / LARGEST_ENTRY;
    memory.fill(this.image, 0, 4 * <usize>this.height);
    const shrink = f64x2.splat(1 / unit);
    if (size & 1) v[size] = 0;
    for (let k = 0; k < size; k += 2) {
      const two = f64x2.add(rounder, f64x2.mul(shrink, f64x2.mul(v.pair(k), units.pair(k))));
      v128.store(factors + 8 * <usize>k, v128.shuffle<i16>(two, two, 0, 4, 0, 4, 0, 4, 0, 4));
      v.setPair(k, f64x2.div(f64x2.sub(two, rounder), f64x2.mul(shrink, units.pair(k))));
    }
    return unit;
  }

  /**
   * One pass over the copy. The first `count` factors add their share to the image, and `out` gets `unit` times its inner products
   * with the places from `first` to before `end`. A panel is still in the cache when it is read the second time.
   */
  private sweep(out: Vector, unit: f64, count: i32, first: i32, end: i32): void {
    const sums = this.sums;
    const units = this.units;
    memory.fill(sums, 0, 16 * <usize>(end - first));
    for (let top = 0, panel = this.data; top < this.height; top += PANEL, panel += this.stride) {
      const image = this.image + 4 * <usize>top;
      for (let k = 0; k < count; k += STRIP)
        multiplyPanel(image, panel + PIECE * <usize>k, this.factors + 8 * <usize>k, min(STRIP, count - k));
      if (first < end) dotPanel(sums, panel + PIECE * <usize>first, image, end - first);
    }
    for (let k = first, at = sums; k < end; k++, at += 16)
      out[k] = unit * units[k] * <f64>(load<f32>(at) + load<f32>(at, 4) + (load<f32>(at, 8) + load<f32>(at, 12)));
  }
}
