import { noteFastPath } from '../census';
import { FastPath } from '../codes';
import { largest } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocate, allocateRecord, hasRoom, mark, rewind } from '../memory';
import { FAINTEST } from '../tolerances';
import { Generators } from './generators';

/** Rows in a panel. Their part of Ev fills eight registers, so it is never stored. */
const PANEL: i32 = 32;
const PIECE: usize = 4 * PANEL;

/**
 * The dense generators of a face in float32, for rough products with their Gram matrix. Conjugate
 * gradients are bound by memory traffic, and this halves it. Panels of rows lie one after another, each
 * with the pieces of all members side by side, so that a product reads the copy once from start to end.
 */
@unmanaged
export class RoughFace {
  private e!: Matrix;
  private data: usize;
  private panelBytes: usize;
  private holds!: Flags;
  /** The generator at each place. */
  order!: Indices;
  private size: i32;

  /** Null for generators that are not dense, or if there is no room. */
  static of(e: Generators): RoughFace | null {
    const bytes = <u64>((e.rows + PANEL - 1) / PANEL) * <u64>PIECE * <u64>(e.rank | 1);
    if (!e.dense || e.isGram || !hasRoom(<f64>bytes)) return null;
    noteFastPath(FastPath.RoughCopy);
    const rough = allocateRecord<RoughFace>();
    rough.e = e.dense!;
    rough.holds = Flags.allocate(e.columns);
    rough.order = Indices.allocate(e.rank);
    rough.panelBytes = PIECE * <usize>(e.rank | 1);
    rough.data = (allocate(bytes + 64) + 63) & ~63;
    return rough;
  }

  /** Generators that enter take the places of those that leave, and the last ones fill what gaps remain. */
  moveTo(inside: Flags, members: Indices, size: i32): void {
    const order = this.order;
    let place = 0;
    for (let i = 0; i < size; i++) {
      const j = members[i];
      if (this.holds[j]) continue;
      while (place < this.size && inside[order[place]]) place++;
      this.size = max(this.size, place + 1);
      this.round((order[place] = j), place);
    }
    for (; place < size; place++) {
      if (inside[order[place]]) continue;
      while (!inside[order[--this.size]]);
      this.round((order[place] = order[this.size]), place);
    }
    this.size = size;
    this.holds.copy(inside, this.e.columns);
  }

  private round(j: i32, place: i32): void {
    const column = this.e.column(j);
    const rows = this.e.rows;
    let piece = this.data + PIECE * <usize>place;
    for (let top = 0; top < rows; top += PANEL, piece += this.panelBytes) {
      for (let i = 0; i < PANEL; i += 4) {
        let four = f32x4.splat(0);
        if (top + i < rows)
          four = v128.shuffle<f64>(narrow(column.pair(top + i)), narrow(column.nextPair(top + i)), 0, 2);
        v128.store(piece + 4 * <usize>i, four);
      }
    }
  }

  /** out ← E_IᵀE_I·v to about six digits, both in the order of places. */
  curve(out: Vector, v: Vector): void {
    const size = this.size;
    const scratch = mark();
    const factors = allocate(16 * <u64>size);
    const sums = allocate(16 * <u64>size);
    const unit = largest(v, size);
    const shrink = 1 / unit;
    for (let k = 0; k < size; k++) {
      v128.store(factors + 16 * <usize>k, f32x4.splat(<f32>(v[k] * shrink)));
      v128.store(sums + 16 * <usize>k, f32x4.splat(0));
    }
    for (let top = 0, panel = this.data; top < this.e.rows; top += PANEL, panel += this.panelBytes) {
      curvePanel(sums, factors, panel, 16 * <usize>size);
    }
    for (let k = 0; k < size; k++) {
      const at = sums + 16 * <usize>k;
      out[k] = unit * <f64>(load<f32>(at) + load<f32>(at, 4) + (load<f32>(at, 8) + load<f32>(at, 12)));
    }
    rewind(scratch);
  }
}

function narrow(pair: v128): v128 {
  return f32x4.demote_f64x2_zero(v128.andnot(pair, f64x2.lt(f64x2.abs(pair), f64x2.splat(FAINTEST))));
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** sums ← sums + PᵀP · factors for one panel P. Both have four lanes for each member, in `bytes`. */
function curvePanel(sums: usize, factors: usize, panel: usize, bytes: usize): void {
  let t0 = f32x4.splat(0);
  // prettier-ignore
  let t1 = t0, t2 = t0, t3 = t0, t4 = t0, t5 = t0, t6 = t0, t7 = t0;
  let piece = panel;
  for (let at: usize = 0; at < bytes; at += 16, piece += PIECE) {
    const factor = v128.load(factors + at);
    t0 = addProduct(t0, factor, v128.load(piece, 0));
    t1 = addProduct(t1, factor, v128.load(piece, 16));
    t2 = addProduct(t2, factor, v128.load(piece, 32));
    t3 = addProduct(t3, factor, v128.load(piece, 48));
    if (piece == 0) break; // never: it keeps the compiler from hoisting the later loads, which would spill the sums
    t4 = addProduct(t4, factor, v128.load(piece, 64));
    t5 = addProduct(t5, factor, v128.load(piece, 80));
    t6 = addProduct(t6, factor, v128.load(piece, 96));
    t7 = addProduct(t7, factor, v128.load(piece, 112));
  }
  piece = panel;
  for (let at: usize = 0; at < bytes; at += 16, piece += PIECE) {
    let even = addProduct(f32x4.mul(t0, v128.load(piece, 0)), t2, v128.load(piece, 32));
    let odd = addProduct(f32x4.mul(t1, v128.load(piece, 16)), t3, v128.load(piece, 48));
    if (piece == 0) break;
    even = addProduct(addProduct(even, t4, v128.load(piece, 64)), t6, v128.load(piece, 96));
    odd = addProduct(addProduct(odd, t5, v128.load(piece, 80)), t7, v128.load(piece, 112));
    v128.store(sums + at, f32x4.add(v128.load(sums + at), f32x4.add(even, odd)));
  }
}
