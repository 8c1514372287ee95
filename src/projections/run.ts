import { Proof, Reason, type Route, type Start } from '../../assembly/codes.js';
import type { Address } from '../core/bridge.js';
import type { Watch } from '../core/watch.js';
import type { Workspace } from '../core/workspace.js';
import { Task } from '../solve/driver.js';

/**
 * What is asked of a point: the coefficients of its projection onto the cone or onto the polar, whose face is the
 * complement of the one worked on.
 */
export interface Question {
  polar: boolean;
  /** If not, coefficients that overflow do no harm. */
  returnsCoefficients: boolean;
}

/** One projection, as the driver and the stages see it. */
export class Run extends Task {
  /** Whether the solver holds a face to start from, and whether swaps have left a best face since. */
  warm = false;
  hasSwapped = false;
  /** The problem as a KKT system, once a stage has needed the sparse factor. */
  largeFaces: Address = 0;

  constructor(
    readonly w: Workspace,
    readonly question: Question,
    tally: Address,
    tolerance: number,
    watch?: Watch,
  ) {
    super(w.core, tally, tolerance, watch);
  }

  swap(route: Route, patience: number, stepsPerDigit = 0): Reason {
    this.hasSwapped = true;
    return this.core.call.swap(this.w.solver, route, patience, stepsPerDigit);
  }

  descend(route: Route, start: Start, mostWork = Infinity): Reason {
    this.usedFinisher = true;
    this.core.call.startFrom(this.w.solver, start);
    return this.core.call.finish(this.w.solver, route, mostWork);
  }

  examine(reason: Reason): number {
    this.core.call.examine(this.w.solver, reason);
    return this.core.call.provenError(this.w.solver);
  }

  hold(): void {
    this.core.call.holdAnswer(this.w.solver);
  }

  finalize(): number {
    return this.core.call.finalize(this.w.solver, this.question.polar, this.question.returnsCoefficients, true);
  }

  /** Where the search for smaller coefficients is cut short, the rounding of the first answer may hide a far better point. */
  get proof(): Proof {
    const { call } = this.core;
    return this.reason === Reason.Limit && call.cancelsDigits(this.w.solver) ? Proof.None : call.proofOf(this.w.solver);
  }
}
