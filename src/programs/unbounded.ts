import type { Doubles } from '../solve/types.js';

/** What a program throws if its objective has no floor. */
export class UnboundedError extends RangeError {
  /** @param direction - Along it x stays feasible, and the objective falls without end. */
  constructor(readonly direction: Doubles) {
    super(
      "the program is unbounded: p is singular, and along this error's direction x stays feasible while the objective " +
        'falls without end. Add a limit that stops it',
    );
  }
}
