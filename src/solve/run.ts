import { Reason, type Route, type Start } from '../../assembly/codes.js';
import type { Workspace } from '../core/workspace.js';

/** The stages of one projection, each followed by the proof if it settles. Each says whether the search is over. */
export class Run {
  reason = Reason.Stalled;
  /** That of the last stage's answer, or Infinity if it has no proof. */
  error = Infinity;
  restarts = 0;
  usedFinisher = false;

  constructor(
    readonly w: Workspace,
    private readonly tolerance: number,
  ) {}

  swap(route: Route, patience: number, stepsPerDigit = 0, most = -1): boolean {
    return this.ends(this.w.core.call.swap(this.w.solver, route, patience, most, stepsPerDigit));
  }

  finish(route: Route, start: Start, mostWork = 0, stepsPerDigit = 0): boolean {
    const { core, solver } = this.w;
    this.usedFinisher = true;
    core.call.startFrom(solver, start);
    return this.ends(core.call.finish(solver, route, mostWork, stepsPerDigit));
  }

  ends(reason: Reason): boolean {
    this.reason = reason;
    this.error = reason === Reason.Settled ? this.w.core.call.provenError(this.w.solver) : Infinity;
    return this.error <= this.tolerance || reason === Reason.Limit || reason === Reason.Unbounded;
  }
}
