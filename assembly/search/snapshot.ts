import { Flags, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Coefficients } from '../problem/coefficients';

/** A face and its coefficients, to go back to. */
@unmanaged
export class Snapshot {
  private state!: Coefficients;
  private inside!: Flags;
  alpha!: Vector;

  static allocate(state: Coefficients): Snapshot {
    const snapshot = allocateRecord<Snapshot>();
    snapshot.state = state;
    snapshot.inside = Flags.allocate(state.face.total);
    snapshot.alpha = Vector.allocate(state.face.total);
    return snapshot;
  }

  take(): void {
    this.inside.copy(this.state.face.inside, this.state.face.total);
    this.alpha.copy(this.state.alpha, this.state.face.total);
  }

  restore(): void {
    const face = this.state.face;
    face.inside.copy(this.inside, face.total);
    face.list();
    this.state.alpha.copy(this.alpha, face.total);
  }

  /** The generators that have since entered, left, or crossed from one bound to the other. */
  changes(): i32 {
    const inside = this.state.face.inside;
    let count = 0;
    for (let j = 0, n = this.state.face.total; j < n; j++) {
      count +=
        (<i32>(inside[j] != this.inside[j])) | ((<i32>!inside[j]) & (<i32>(this.state.alpha[j] != this.alpha[j])));
    }
    return count;
  }
}
