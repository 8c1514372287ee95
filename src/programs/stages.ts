// The stages of a program. With a factored P it is a projection, and takes the stages of one on its dual. Any other, and
// any that those cannot finish, goes to its KKT system: solve, prove, and if the proof fails solve for the correction.

import { Reason } from '../../assembly/codes.js';
import type { Address } from '../core/bridge.js';
import { drive, type Stage } from '../solve/driver.js';
import { checkConvex, entriesOf, gradientsOnDual, onDenseDual, onFewRows } from './dual-stages.js';
import type { ProgramRun } from './run.js';

const ON_KKT_SYSTEM = [guessOptimum, minimiseViolations, findRay, pivot, refine];

export const PROGRAM_STAGES: Stage<ProgramRun>[] = [
  examineMatrices,
  onFewRows,
  onDenseDual,
  gradientsOnDual,
  swapFromStart,
  ...ON_KKT_SYSTEM,
  tryOtherUnits,
  refuseIfTooFull,
];

function examineMatrices({ core, loaded, solve }: ProgramRun): Reason | undefined {
  checkConvex(loaded);
  return core.call.certifyZeroRow(solve) ? Reason.Settled : undefined;
}

/** The scale of the KKT system. It is 0 where the factor has no room. */
function scaleOf(task: ProgramRun): Address {
  return (task.scale ??= task.core.call.newScale(task.solve, true, task.isThorough));
}

/** Whether an optimum is still to be found, and the KKT system can look for it. */
function seeksOptimum(task: ProgramRun): boolean {
  return !task.core.call.hasOptimum(task.solve) && scaleOf(task) !== 0;
}

export function swapFromStart(task: ProgramRun): Reason | undefined {
  const { core, solve, start } = task;
  return start && seeksOptimum(task) ? core.call.swapFromEarlier(solve, scaleOf(task), start) : undefined;
}

export function guessOptimum(task: ProgramRun): Reason | undefined {
  return seeksOptimum(task) ? task.core.call.guessOptimum(task.solve, scaleOf(task)) : undefined;
}

function minimiseViolations({ core: { call }, solve, isThorough }: ProgramRun): Reason | undefined {
  const scale =
    (!call.hasPoint(solve) || (isThorough && !call.hasOptimum(solve))) && call.newScale(solve, false, isThorough);
  return scale ? call.minimiseViolations(solve, scale, isThorough) : undefined;
}

/** It runs after an optimum too, if that is so large that its rounding could hide a ray. */
function findRay(task: ProgramRun): Reason | undefined {
  const scale = task.core.call.mayHaveRay(task.solve) && scaleOf(task);
  return scale ? task.core.call.findProgramRay(task.solve, scale) : undefined;
}

/** The simplex method solves a linear program from the best point. Of any other it can tell whether the set is empty. */
function pivot({ core: { call }, loaded, solve }: ProgramRun): Reason | undefined {
  if (call.isLinear(loaded.address)) return call.hasOptimum(solve) ? undefined : call.solveByPivots(solve);
  return call.hasPoint(solve) ? undefined : call.seekCertificate(solve);
}

function refine(task: ProgramRun): Reason | undefined {
  return seeksOptimum(task) ? task.core.call.refine(task.solve, scaleOf(task)) : undefined;
}

/** Rounds see one scale each, but all keep the units of the rows and columns. A second attempt has others. */
function tryOtherUnits(task: ProgramRun): Reason | undefined {
  if (!seeksOptimum(task)) return undefined;
  task.isThorough = true;
  task.scale = undefined;
  drive(task, ON_KKT_SYSTEM);
  return task.reason;
}

/** Where the factor has no room, a program with a diagonal P has had its gradients, and any other cannot be solved. */
function refuseIfTooFull({ core: { call }, loaded, solve, isThorough }: ProgramRun): undefined {
  if (call.hasOptimum(solve) || isThorough || call.isDiagonal(loaded.address)) return;
  throw new RangeError(
    `p and matrix have ${entriesOf(loaded) - loaded.program.dimension} entries, and their factor fills in past the limit of WebAssembly memory`,
  );
}
