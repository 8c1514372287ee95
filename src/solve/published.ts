import { Summary } from '../../assembly/codes.js';
import { type Address, type Core, FEW_NUMBERS } from '../core/bridge.js';
import type { Task } from './driver.js';
import type { Doubles, Stats } from './types.js';

/**
 * Up to this many numbers, the arrays of a result share one buffer: allocating one each takes longer
 * than a 10-dimensional projection.
 */
const SHARED_NUMBERS = 128;

/** The part of `stats` that the core does not know. */
export type Counts = Pick<Task, 'restarts' | 'usedFinisher'>;

/** What the core has published: a Summary, and then `total` numbers. It must be read before the core is let go. */
export class Published {
  private shared: ArrayBuffer | undefined;

  constructor(
    private readonly core: Core,
    private readonly address: Address,
    private readonly total: number,
  ) {}

  get error(): number {
    return this.summary(Summary.Error);
  }

  get value(): number {
    return this.summary(Summary.Value);
  }

  /** Some of the numbers, in a new array or in one of that length. */
  part(first: number, length: number, into?: Doubles): Doubles {
    const { core, total } = this;
    const start = this.address + 8 * Summary.Length;
    if (into) return core.readInto(into, start + 8 * first);
    if (length <= FEW_NUMBERS || total > SHARED_NUMBERS) return core.read(start + 8 * first, length);
    return new Float64Array((this.shared ??= core.read(start, total).buffer), 8 * first, length);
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
