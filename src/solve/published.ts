import { Summary } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import type { Task } from './driver.js';
import type { Doubles, Integers, Stats } from './types.js';

/** The part of `stats` that the core does not know. */
export type Counts = Pick<Task, 'restarts' | 'usedFinisher'>;

/** What the core has published: a Summary, and then its vectors. It must be read before the core is let go. */
export class Published {
  constructor(
    private readonly core: Core,
    private readonly address: Address,
  ) {}

  get error(): number {
    return this.summary(Summary.Error);
  }

  get value(): number {
    return this.summary(Summary.Value);
  }

  /** Some of the numbers, in a new array or in one of that length. */
  part(first: number, length: number, into?: Doubles): Doubles {
    const start = this.address + 8 * (Summary.Length + first);
    return into ? this.core.readInto(into, start) : this.core.read(start, length);
  }

  /** The face of a projection. It is written to `room` if that is just as long. */
  face(room?: Integers): Integers {
    return this.core.readIndices(this.summary(Summary.Face), this.summary(Summary.FaceSize), room);
  }

  stats({ restarts, usedFinisher }: Counts): Stats {
    const iterations = this.summary(Summary.Iterations);
    return {
      iterations,
      changes: this.summary(Summary.Changes),
      increases: this.summary(Summary.Increases),
      restarts,
      usedFinisher,
    };
  }

  /** Writes what every result has to an earlier one. This goes first: it throws if that is frozen. */
  overwrite<S>(into: { status: S; error: number; stats: Stats }, status: S, task: Counts): void {
    const { stats } = into;
    into.status = status;
    into.error = this.error;
    stats.iterations = this.summary(Summary.Iterations);
    stats.changes = this.summary(Summary.Changes);
    stats.increases = this.summary(Summary.Increases);
    stats.restarts = task.restarts;
    stats.usedFinisher = task.usedFinisher;
  }

  private summary(entry: Summary): number {
    return this.core.doubles[(this.address >>> 3) + entry];
  }
}
