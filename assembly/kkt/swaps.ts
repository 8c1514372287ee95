// Swaps on the faces of a KKT system.

import { Reason } from '../codes';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { mix } from '../problem/coefficients';
import { swapSigns } from '../swap/loop';
import { KktFace } from './face';
import { KktSystem, Side } from './system';

/** The most faces that are tried. Each takes a factorization, and the interior method needs some twenty. */
const MOST_FACES: i32 = 12;
export const PATIENCE: i32 = 3;

/** Swaps from the system's face, and leaves the best one with its z. Each face is solved from the z at hand. */
export function swapOnKkt(kkt: KktSystem, patience: i32 = PATIENCE): Reason {
  const size = kkt.size;
  const scratch = mark();
  const faces = allocateRecord<KktFaces>();
  faces.kkt = kkt;
  faces.facesLeft = MOST_FACES;
  faces.start = Vector.copyOf(kkt.z, size);
  faces.bestZ = Vector.allocate(size);
  faces.bestSides = Indices.allocate(size);
  let reason = swapSigns(faces, size, kkt.tally, patience);
  if (reason == Reason.Loop || (reason == Reason.Settled && !faces.holds)) reason = Reason.Stalled;
  if (reason != Reason.Settled) {
    kkt.z.copy(faces.bestZ, size);
    kkt.sides.copy(faces.bestSides, size);
    kkt.weigh();
  }
  rewind(scratch);
  return reason;
}

@unmanaged
class KktFaces {
  kkt!: KktSystem;
  start!: Vector;
  bestZ!: Vector;
  bestSides!: Indices;
  /** Whether the equations of the last face hold. The signs of one that fails mean nothing, so the swaps end there. */
  holds: bool;
  private bestHolds: bool;
  facesLeft: i32;

  get isExact(): bool {
    return true;
  }

  get mayRepeat(): bool {
    return false;
  }

  solve(_again: bool): bool {
    if (this.facesLeft-- == 0) return false;
    const scratch = mark();
    const kkt = this.kkt;
    const wrong = Indices.allocate(kkt.size);
    kkt.z.copy(this.start, kkt.size);
    const face = KktFace.of(kkt);
    this.holds = face.solve();
    if (!this.holds) this.facesLeft = 0;
    else if (face.hasLeft) this.facesLeft = min(this.facesLeft, 1);
    // Where H is tiny, the last digits may lie far away, beyond a limit. The answer then does without them.
    if (this.holds && this.listWrong(wrong) == 0) {
      const z = Vector.copyOf(kkt.z, kkt.size);
      if (!face.polish() || this.listWrong(wrong) > 0) {
        kkt.z.copy(z, kkt.size);
        kkt.weigh();
      }
    }
    rewind(scratch);
    return true;
  }

  listWrong(wrong: Indices): i32 {
    let count = 0;
    for (let k = 0; k < this.kkt.size; k++) if (this.rightSide(k) != this.kkt.sides[k]) wrong[count++] = k;
    return count;
  }

  /** A value that is past a limit goes to it, and one whose multiplier has the wrong sign leaves its limit. */
  private rightSide(k: i32): Side {
    const s = this.kkt;
    const side = s.sides[k];
    if (s.least[k] == s.most[k]) return side;
    const terms = !s.isSolvedFor(k) ? s.terms[k] : s.isRow(k) ? s.sizeOfY : s.sizeOfX + abs(s.z[k]);
    const noise = s.rounding * terms;
    if (side != Side.Inside) return <f64>side * s.multiplier(k) > noise ? Side.Inside : side;
    return s.value(k) < s.least[k] - noise ? Side.Lower : s.value(k) > s.most[k] + noise ? Side.Upper : side;
  }

  noteBest(_wrong: i32): void {
    if (this.bestHolds && !this.holds) return;
    this.bestHolds = this.holds;
    this.bestZ.copy(this.kkt.z, this.kkt.size);
    this.bestSides.copy(this.kkt.sides, this.kkt.size);
  }

  flip(wrong: Indices, count: i32): void {
    for (let i = 0; i < count; i++) this.kkt.sides[wrong[i]] = this.rightSide(wrong[i]);
  }

  digest(): u64 {
    let digest: u64 = 0;
    for (let k = 0; k < this.kkt.size; k++) digest = mix(digest, this.kkt.sides[k] + 1);
    return digest;
  }
}
