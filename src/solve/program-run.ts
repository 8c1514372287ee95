import type { Proof, Reason } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import type { History } from '../core/workspace.js';
import type { Settings } from '../input/options.js';
import type { Program } from '../input/program.js';
import { Task, watchOver } from './driver.js';
import type { Run } from './run.js';

/** The matrices of a program in WebAssembly memory, with their factors. It may be cached. */
export interface LoadedProgram {
  core: Core;
  address: Address;
  program: Program;
  history: History;
  /** The entries that are not zero, once they have been counted. */
  entries?: number;
}

/** A program with its q and its limits taken up. */
export interface Posed {
  loaded: LoadedProgram;
  attempt: Address;
  tally: Address;
}

/** One solve of a program, as the driver and the stages see it. */
export class ProgramRun extends Task {
  readonly loaded: LoadedProgram;
  readonly attempt: Address;
  /** The rounds on the dual that have been posed, and the one in progress. */
  rounds = 0;
  round: Run | undefined;
  /** The program as a KKT system, and the problem of its violations, for each reading of the scale. 0 where there is none. */
  primals: Address[] = [];
  violations: Address[] = [];

  /** @param start - An earlier x and y in scratch, or 0. */
  constructor(
    { loaded, attempt, tally }: Posed,
    settings: Settings,
    readonly start: Address,
  ) {
    super(loaded.core, tally, settings.tolerance, watchOver(loaded.core, tally, settings));
    this.loaded = loaded;
    this.attempt = attempt;
    this.core.call.beginAttempt(attempt, settings.tolerance);
  }

  /** Adds the answer of the round in progress to the estimate. */
  finishRound(): void {
    this.core.call.finishRound(this.attempt, this.round!.w.solver, this.rounds === 1);
    this.round = undefined;
  }

  /** Each stage offers its own estimates to the proof. Only a round that the time has cut short is left to take up. */
  examine(reason: Reason): number {
    if (this.round) {
      this.round.examine(reason);
      this.round.finalize();
      this.finishRound();
    }
    return this.core.call.attemptError(this.attempt);
  }

  /** The best point is kept apart from the estimate, so no stage can spoil it. */
  hold(): void {}

  finalize(): number {
    return this.core.call.finalizeAttempt(this.attempt);
  }

  get proof(): Proof {
    return this.core.call.attemptProof(this.attempt);
  }
}
