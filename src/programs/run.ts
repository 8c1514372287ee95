import { Proof, Reason } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import type { Watch } from '../core/watch.js';
import type { History } from '../core/workspace.js';
import type { Sizes } from '../input/program.js';
import type { Run } from '../projections/run.js';
import { Task } from '../solve/driver.js';

/** The matrices of a program in WebAssembly memory, with their factors. It may be cached. */
export interface LoadedProgram {
  core: Core;
  address: Address;
  program: Sizes;
  history: History;
  /** The entries that are not zero, once they have been counted. */
  entries?: number;
}

/** A program with its q and its limits taken up. */
export interface Posed {
  loaded: LoadedProgram;
  solve: Address;
  tally: Address;
}

/** One solve of a program, as the driver and the stages see it. */
export class ProgramRun extends Task {
  readonly loaded: LoadedProgram;
  readonly solve: Address;
  /** The rounds on the dual that have been posed, and the one in progress. */
  rounds = 0;
  round: Run | undefined;
  /** Whether the KKT system is equilibrated thoroughly, as it is for a second attempt; and its scale, or 0 if it has no room. */
  isThorough = false;
  scale: Address | undefined;
  /** Whether the steps that follow an optimum have come to their end. */
  isFinished = false;

  /**
   * @param start - An earlier x and y in scratch, or 0.
   * @param ending - What follows each stage. A program that only serves another has none.
   */
  constructor(
    { loaded, solve, tally }: Posed,
    tolerance: number,
    watch: Watch | undefined,
    readonly start: Address,
    private readonly ending?: (task: ProgramRun) => void,
  ) {
    super(loaded.core, tally, tolerance, watch);
    this.loaded = loaded;
    this.solve = solve;
    this.core.call.beginProgram(solve, tolerance);
  }

  /** Adds the answer of the round in progress to the estimate. */
  finishRound(): void {
    const { solver } = this.round!.w;
    this.round = undefined;
    this.core.call.finishRound(this.solve, solver);
  }

  override finish(): void {
    this.ending?.(this);
  }

  /** Each stage offers its own estimates to the proof. Only a round that the time has cut short is left to take up. */
  examine(reason: Reason): number {
    if (this.round) {
      this.round.examine(reason);
      this.round.finalize();
      this.finishRound();
    }
    return this.core.call.settledError(this.solve);
  }

  /** The best point is kept apart from the estimate, so no stage can spoil it. */
  hold(): void {}

  finalize(): number {
    return this.core.call.finalizeProgram(this.solve);
  }

  /** An optimum is no claim if a limit has cut short its last steps, or the search for a ray that its rounding may hide. */
  get proof(): Proof {
    const { call } = this.core;
    const proof = call.programProof(this.solve);
    const isCutShort = this.reason === Reason.Limit || this.reason === Reason.Enough;
    if (proof !== Proof.Optimal || !isCutShort) return proof;
    return this.isFinished && call.settledError(this.solve) < Infinity ? proof : Proof.None;
  }
}
