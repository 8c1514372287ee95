import { Reason, Route, Start } from '../../assembly/codes.js';
import { readFaceList, type Workspace, writeFlags } from '../core/workspace.js';
import type { Settings } from '../input/options.js';
import { exhaustive, heuristic } from './paper.js';
import { chain } from './policy.js';
import { Run } from './run.js';
import type { Status } from './types.js';

/**
 * What is asked of the point: its projection onto the cone; onto the polar, whose face is the complement of the
 * one worked on; or a solution from G alone.
 */
type Question = 'cone' | 'polar' | 'gram';

/** Zeroes the counts, and starts from what the settings give. Returns whether that is anything. */
export function begin(
  w: Workspace,
  { method, maxIterations, warmStart, start, onIteration }: Settings,
  polar: boolean,
): boolean {
  const { core, solver } = w;
  const warm = (warmStart ?? start) !== undefined;
  core.observer =
    onIteration && ((iteration, changes) => onIteration({ iteration, face: readFaceList(w, polar), changes }));
  core.call.begin(
    solver,
    Math.min(maxIterations, 2 ** 31 - 1),
    !!onIteration,
    method !== 'auto' || maxIterations < Infinity,
    warm,
  );
  if (start) {
    const scratch = core.write(start);
    core.call.startAt(solver, scratch);
    core.call.rewind(scratch);
  } else if (warmStart) {
    writeFlags(w, warmStart, polar);
    core.call.startFrom(solver, Start.Given);
  }
  return warm;
}

/** Projects the workspace's point, and leaves the answer finalized. */
export function solve(w: Workspace, settings: Settings, question: Question, returnsCoefficients = true): Run {
  const { call } = w.core;
  const polar = question === 'polar';
  const run = new Run(w, settings.tolerance);
  const warm = begin(w, settings, polar);
  w.history.uses++;
  if (settings.method === 'heuristic') heuristic(run, settings, polar, question === 'gram');
  else if (settings.method === 'exhaustive') exhaustive(run, question === 'gram');
  else auto(run, warm, question === 'gram');

  if (run.error === Infinity) call.settle(w.solver);
  call.finalize(w.solver, polar, returnsCoefficients);
  if (polar && run.error === Infinity) call.giveApexToPolar(w.solver); // an unfinished residual is not yet in the polar
  return run;
}

/** A guessed face may hold nearly dependent generators. Where others could do, QR from the apex admits them only if it must. */
function auto(run: Run, warm: boolean, isGram: boolean): void {
  const { core, solver } = run.w;
  chain(run, warm);
  if (run.reason === Reason.Limit || run.reason === Reason.Unbounded) return;
  if (isGram && run.error === Infinity && run.w.entries === undefined) run.finish(Route.Cholesky, Start.Empty);
  if (!core.call.affordsQr(solver)) return;
  const { error } = run;
  if (error < Infinity) {
    if (!core.call.blurred(solver) || !core.call.mayBeDependent(solver)) return;
    core.call.holdAnswer(solver);
  }
  run.finish(Route.Orthogonal, Start.Empty);
  if (error === Infinity || run.error < Infinity) return;
  core.call.settle(solver);
  run.error = error;
}

/** The status of an answer that was finalized with this error. */
export function statusOf({ reason, error: proven }: Run, error: number, tolerance: number): Status {
  if (proven < Infinity && error <= tolerance) return 'optimal';
  return reason === Reason.Limit ? 'iteration-limit' : reason === Reason.Loop ? 'loop' : 'inaccurate';
}
