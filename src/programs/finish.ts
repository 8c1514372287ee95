// How every solve of a program ends. Its proof holds for data within rounding of the user's. That does not say which optimum
// is returned, and says too little where x is large.

import type { Address } from '../core/bridge.js';
import { drive, type Stage } from '../solve/driver.js';
import { onDenseDual, onFewRows } from './dual-stages.js';
import { ProgramRun } from './run.js';
import { guessOptimum, swapFromStart } from './stages.js';

/** Takes up whatever a stage has newly proved. */
export function finish(task: ProgramRun): void {
  const { core, loaded, solve } = task;
  if (core.call.beginFinish(solve)) {
    if (core.call.isLinear(loaded.address)) core.call.endAtVertex(solve);
    else finishQuadratic(task);
    task.isFinished = true;
  }
  core.call.confirmFeasible(solve);
}

function finishQuadratic(task: ProgramRun): void {
  const { call } = task.core;
  for (const pose of ['poseNearer', 'poseAboutX'] as const) {
    const moved = call[pose](task.solve);
    if (moved)
      call.takeMoved(
        task.solve,
        solveRelated(task, moved, [onFewRows, onDenseDual, ...(task.scale ? [guessOptimum] : [])], 0),
      );
    if (!call.hasOptimum(task.solve)) return;
  }
  if (call.needsLastDigit(task.solve)) refineLastDigit(task);
  call.refuseIfDrowned(task.solve);
}

function refineLastDigit(task: ProgramRun): void {
  const { call } = task.core;
  const correction = call.poseLastDigit(task.solve);
  const solved = task.scale
    ? solveRelated(task, correction, [swapFromStart], call.bestOf(correction))
    : solveRelated(task, correction, [onFewRows, onDenseDual], 0);
  call.takeLastDigit(task.solve, solved);
}

function solveRelated(task: ProgramRun, solve: Address, stages: Stage<ProgramRun>[], start: Address): Address {
  const posed = { loaded: task.loaded, solve, tally: task.core.call.programTally(solve) };
  drive(new ProgramRun(posed, 1e-12, undefined, start), stages);
  return solve;
}
