// Posing one projection for the driver.

import { Proof, Reason, Start, Verdict } from '../../assembly/codes.js';
import { readFaceList, type Workspace, writeFlags } from '../core/workspace.js';
import type { Settings } from '../input/options.js';
import { conclude, drive, type Stage, watchOver } from '../solve/driver.js';
import { descendAfresh } from './dense-stages.js';
import { paperStages } from './paper.js';
import { hasLargeFaces, stagesFor } from './policy.js';
import { type Question, Run } from './run.js';

export const ONTO_CONE: Question = { polar: false, returnsCoefficients: true };
export const ONTO_POLAR: Question = { polar: true, returnsCoefficients: true };

const CHANGE: Question = { polar: false, returnsCoefficients: false };

/** Each correction reaches rows that are eight digits lighter than the last did, or more. These span the range of doubles. */
const MOST_CORRECTIONS = 40;

/** Starts a run on the workspace's point, from what the settings give. */
export function begin(w: Workspace, settings: Settings, question: Question): Run {
  const { core, solver } = w;
  const { warmStart, start, onIteration } = settings;
  const warm = (warmStart ?? start) !== undefined;
  const tally = core.call.begin(solver, warm);
  if (question.polar) core.call.askForPolar(solver);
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
  const stages = settings.method === 'auto' ? stagesFor(run.w.loaded) : paperStages(settings);
  let verdict = drive(run, first ? [first, ...stages] : stages);
  if (verdict !== Verdict.Optimal || settings.method !== 'auto') return verdict;
  if (mayShrink(run)) verdict = drive(run, [seekSmallerCoefficients]);
  return verdict === Verdict.Optimal ? fitLightRows(run) : verdict;
}

function mayShrink({ core: { call }, w, usedFinisher }: Run): boolean {
  return Boolean(call.cancels(w.solver) && call.affordsQr(w.solver)) && (usedFinisher || !hasLargeFaces(w.loaded));
}

/** A guessed face may hold nearly dependent generators. Where others could do, QR from the apex admits them only if it must. */
function seekSmallerCoefficients(run: Run): Reason | undefined {
  const { call } = run.core;
  if (!call.mayBeDependent(run.w.solver)) return undefined;
  run.hold();
  return descendAfresh(run);
}

/** Corrects an optimum that light rows may decide, until it keeps half its digits. Each correction needs its own proof. */
function fitLightRows(run: Run, round = 0): Verdict {
  const { core, w, tally, watch } = run;
  const { call } = core;
  const scratch = call.mark();
  const correction = call.newLightCorrection(w.solver);
  if (!correction) {
    call.rewind(scratch);
    return round === 0 && run.proof === Proof.Optimal ? Verdict.Optimal : conclude(run);
  }
  const change = new Run({ ...w, solver: call.solverOfCorrection(correction) }, CHANGE, tally, 1, watch);
  change.warm = true;
  const isProved = round < MOST_CORRECTIONS && drive(change, stagesFor(w.loaded)) === Verdict.Optimal;
  const isOver = !isProved || call.takeCorrection(correction);
  if (!isProved) call.withdrawProof(w.solver);
  run.reason = change.reason;
  call.rewind(scratch);
  return isOver ? conclude(run) : fitLightRows(run, round + 1);
}
