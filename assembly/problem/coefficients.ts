import { clamp } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Face } from './face';
import { Tally } from './tally';

/**
 * What a search moves: α between its bounds, and the face that is solved for. Off the face a coefficient
 * stays where it is. That is at a bound, but for one that the face has no room for.
 */
@unmanaged
export class Coefficients {
  face!: Face;
  alpha!: Vector;
  lower!: Vector;
  upper!: Vector;
  /** Whether a sum is fixed. The face then keeps one member at least, to take up what the others leave. */
  hasSum: bool;
  tally!: Tally;

  /** For α ≥ 0. */
  initialize(count: i32): void {
    this.face = Face.allocate(count);
    this.alpha = Vector.zeros(count);
    this.lower = Vector.zeros(count);
    this.upper = Vector.filled(count, Infinity);
    this.tally = allocateRecord<Tally>();
  }

  /** The nearest value that coefficient j may take. */
  @inline
  clamp(j: i32, value: f64): f64 {
    return clamp(value, this.lower[j], this.upper[j]);
  }

  @inline
  isBetweenBounds(j: i32): bool {
    return <bool>((<i32>(this.alpha[j] > this.lower[j])) & (<i32>(this.alpha[j] < this.upper[j])));
  }

  /** The same for coefficients j and j + 1, as two bits. */
  @inline
  areBetweenBounds(j: i32): i32 {
    const alpha = this.alpha.pair(j);
    return i64x2.bitmask(v128.and(f64x2.gt(alpha, this.lower.pair(j)), f64x2.lt(alpha, this.upper.pair(j))));
  }

  /** Whether each bound is 0 or infinite, as those of a cone are. */
  get hasConicBounds(): bool {
    for (let j = 0; j < this.face.total; j++)
      if ((this.lower[j] != 0 && this.lower[j] > -Infinity) || this.upper[j] < Infinity) return false;
    return true;
  }

  /** Makes the face the coefficients that are strictly between their bounds. */
  findFace(): void {
    const face = this.face;
    for (let j = 0; j < face.total; j += 2) face.inside.setBits(j, this.areBetweenBounds(j));
    face.list();
  }

  /** A 64-bit digest of the members, and of where the others rest: at zero, or at which bound. */
  digest(): u64 {
    const face = this.face;
    let digest: u64 = 0;
    for (let i = 0; i < face.size; i++) digest = mix(digest, face.members[i]);
    for (let i = 0; i < face.outside; i++) {
      const j = face.others[i];
      if (this.alpha[j] != 0) digest = mix(digest, (this.alpha[j] == this.upper[j] ? 1 : 2) * face.total + j);
    }
    return digest;
  }
}

export function mix(digest: u64, index: i32): u64 {
  return rotl<u64>((digest + <u64>index + 1) * 0x9e3779b97f4a7c15, 29);
}
