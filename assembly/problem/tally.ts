import { onIteration } from '../host';

/** The counts of one projection, through all its stages, and the limit on them. */
@unmanaged
export class Tally {
  iterations: i32;
  changes: f64;
  /** Iterations that made more changes than the one before. */
  increases: i32;
  /** The changes of the last iteration, or 0 at the start of a stage. */
  previous: i32;
  /** A rough count of the operations on faces, in flops at the pace of the micro-kernel. It is never reset. */
  work: f64;
  limit: i32;
  observed: bool;

  reset(limit: i32, observed: bool): void {
    this.iterations = this.increases = this.previous = 0;
    this.changes = 0;
    this.limit = limit;
    this.observed = observed;
  }

  get exhausted(): bool {
    return this.iterations >= this.limit;
  }

  /** Counts one iteration. An observer may throw, so the factors must be whole at this call. */
  record(changes: i32): void {
    this.iterations++;
    this.changes += changes;
    if (this.previous > 0 && changes > this.previous) this.increases++;
    this.previous = changes;
    if (this.observed) onIteration(this.iterations, changes);
  }
}
