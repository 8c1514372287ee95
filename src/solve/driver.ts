// The one driver. Every solve runs its stages here, and gets its status here.

import { Proof, Reason, Verdict, verdictOf } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import { Watch } from '../core/watch.js';
import type { Settings } from '../input/options.js';
import type { ProjectionStatus, Status } from './types.js';

/** One way to search. It returns why it ended, or nothing if it does not suit the problem. */
export type Stage<T> = (task: T) => Reason | undefined;

/** A problem that is posed and being solved: a projection or a program. It starts with no proof and no best point. */
export abstract class Task {
  /** Why the last stage ended. */
  reason = Reason.Stalled;
  restarts = 0;
  usedFinisher = false;

  constructor(
    readonly core: Core,
    readonly tally: Address,
    readonly tolerance: number,
    /** Nothing if the task has no time limit and no observer, or is part of another task. */
    readonly watch: Watch | undefined,
  ) {}

  /** Work on what a stage has proved, which counts against the time limit as a stage does. */
  finish?(): void;

  /** Tries to prove what a stage has ended with, and keeps it if it is the best so far. Returns the error of a proof, or Infinity. */
  abstract examine(reason: Reason): number;

  /** Keeps a proved answer safe from the stages that follow. */
  abstract hold(): void;

  /** Makes the proved answer final, or else the best point, and returns its error. */
  abstract finalize(): number;

  abstract get proof(): Proof;
}

/** Runs the stages in order, until one ends with a proof or the caller's limits are reached. */
export function drive<T extends Task>(task: T, stages: readonly Stage<T>[]): Verdict {
  const isInTime = task.core.inTime(task.watch, () => {
    for (const stage of stages) {
      const reason = stage(task);
      if (reason === undefined) continue;
      task.reason = reason;
      task.finish?.();
      if (task.examine(reason) <= task.tolerance || task.proof > Proof.Optimal) return;
      if (reason === Reason.Limit) return;
      task.hold();
    }
  });
  if (!isInTime) task.examine((task.reason = Reason.Limit));
  return conclude(task);
}

/** Makes the answer final, and gives its verdict. */
export function conclude(task: Task): Verdict {
  if (task.reason === Reason.Limit && task.core.call.hasEnough(task.tally)) task.reason = Reason.Enough;
  const error = task.finalize();
  return verdictOf(task.proof, error, task.tolerance, task.reason);
}

/** Sets the limits of a tally, and returns the watch that they need, if any. */
export function watchOver(
  core: Core,
  tally: Address,
  { method, maxIterations, deadline, stopAtError }: Settings,
  observer?: (iteration: number, changes: number) => void,
): Watch | undefined {
  const watch = observer || deadline < Infinity ? new Watch(deadline, observer) : undefined;
  const mayEndEarly = maxIterations < Infinity || stopAtError > 0 || method !== 'auto';
  core.call.allow(tally, Math.min(maxIterations, 2 ** 31 - 1), stopAtError, watch !== undefined || mayEndEarly);
  return watch;
}

const STATUSES = ['optimal', 'infeasible', undefined, 'inaccurate', 'iteration-limit', 'loop'];

/** The name of a verdict, among those that the caller's form of problem can have. An unbounded one is thrown instead. */
export function statusOf<S extends Status = ProjectionStatus>(verdict: Verdict): S {
  return STATUSES[verdict] as S;
}
