// Posing one projection for the driver.

import { Reason, Start, Verdict } from '../../assembly/codes.js';
import { readFaceList, type Workspace, writeFlags } from '../core/workspace.js';
import type { Settings } from '../input/options.js';
import { drive, type Stage, watchOver } from '../solve/driver.js';
import { descendAfresh } from './dense-stages.js';
import { paperStages } from './paper.js';
import { hasLargeFaces, stagesFor } from './policy.js';
import { type Question, Run } from './run.js';

export const ONTO_CONE: Question = { polar: false, returnsCoefficients: true };
export const ONTO_POLAR: Question = { polar: true, returnsCoefficients: true };

/** Starts a run on the workspace's point, from what the settings give. */
export function begin(w: Workspace, settings: Settings, question: Question): Run {
  const { core, solver } = w;
  const { warmStart, start, onIteration } = settings;
  const warm = (warmStart ?? start) !== undefined;
  const tally = core.call.begin(solver, warm);
  const observer =
    onIteration &&
    ((iteration: number, changes: number): void =>
      onIteration({ iteration, face: readFaceList(w, question.polar), changes }));
  const run = new Run(w, question, tally, settings.tolerance, watchOver(core, tally, settings, observer));
  run.warm = warm;
  if (start) {
    const scratch = core.write(start);
    core.call.startAt(solver, scratch);
    core.call.rewind(scratch);
  } else {
    if (warmStart) writeFlags(w, warmStart, question.polar);
    if (warmStart || run.watch) core.call.startFrom(solver, warmStart ? Start.Given : Start.Empty);
  }
  w.loaded.history.uses++;
  return run;
}

/** Projects the point, and leaves the answer finalized. A check of the matrix that may take long goes `first`. */
export function solve(run: Run, settings: Settings, first?: Stage<Run>): Verdict {
  const { call } = run.core;
  const { solver } = run.w;
  const stages = settings.method === 'auto' ? stagesFor(run.w.loaded) : paperStages(settings);
  const verdict = drive(run, first ? [first, ...stages] : stages);
  if (verdict !== Verdict.Optimal || settings.method !== 'auto' || !call.cancels(solver) || !call.affordsQr(solver))
    return verdict;
  if (hasLargeFaces(run.w.loaded) && !run.usedFinisher) return verdict;
  return drive(run, [seekSmallerCoefficients]);
}

/** A guessed face may hold nearly dependent generators. Where others could do, QR from the apex admits them only if it must. */
function seekSmallerCoefficients(run: Run): Reason | undefined {
  const { call } = run.core;
  if (!call.mayBeDependent(run.w.solver)) return undefined;
  run.hold();
  return descendAfresh(run);
}
