import { Flags, Indices } from '../linalg/views';
import { allocateRecord } from '../memory';

/** A set I of generators, as flags and as two ascending lists: I and its complement J. */
@unmanaged
export class Face {
  /** The number of generators, inside or not. */
  total: i32;
  inside!: Flags;
  /** The lists and their lengths are as of the last call to `list`. */
  members!: Indices;
  size: i32;
  others!: Indices;

  static allocate(total: i32): Face {
    const face = allocateRecord<Face>();
    face.total = total;
    face.inside = Flags.allocate(total);
    face.members = Indices.allocate(total);
    face.others = Indices.allocate(total);
    return face;
  }

  get outside(): i32 {
    return this.total - this.size;
  }

  /** Brings the lists up to date with the flags. */
  list(): void {
    const inside = this.inside;
    const members = this.members;
    const others = this.others;
    let size = 0;
    for (let j = 0, total = this.total; j < total; j++) {
      members[size] = j; // both are written and one is kept: the flags are too random for a branch
      others[j - size] = j;
      size += <i32>inside[j];
    }
    this.size = size;
  }
}
