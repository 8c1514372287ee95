// Least squares under constraints, as a program in x and the residuals.

import { Watch } from '../core/watch.js';
import type { Workspace } from '../core/workspace.js';
import type { ProgramStart } from '../input/earlier.js';
import type { Settings } from '../input/options.js';
import type { Program } from '../input/program.js';
import type { Doubles, ProgramResult } from '../solve/types.js';
import { loadProgram, pose, solveFrom, writeStart } from './solve.js';

/** The workspace holds A and b. A dense A is reduced to its triangular factor, if the time allows. */
export function solveFit(
  { core, solver, loaded: { entries } }: Workspace,
  set: Program,
  settings: Settings,
  start: ProgramStart | undefined,
): ProgramResult & { x: Doubles; residualNorm: number } {
  const { call } = core;
  const [n, m] = [set.dimension, set.normals.columns];
  const posedSet = pose(loadProgram(core, set), set.limits, 'q', new Float64Array(n), 1);
  const earlier = start && writeStart(posedSet, 'warmStart', start);
  let reduced = 0;
  if (entries === undefined) core.inTime(new Watch(settings.deadline), () => (reduced = call.reduceFit(solver)));
  const solve = call.newFit(solver, reduced, posedSet.solve);
  const count = call.countResiduals(solve);
  const program = { dimension: n + count, reason: '', normals: { columns: m + count } };
  const loaded = { core, address: call.programOf(solve), program, history: { uses: 0, swapDelay: 0 } };
  const posed = { loaded, solve, tally: call.programTally(solve) };
  const { out, status, task } = solveFrom(posed, settings, earlier ? call.startOfFit(solve, earlier) : 0);
  const x = out.part(0, n);
  const [multipliers, boundMultipliers] = [out.part(n + count, m), out.part(n + m + 2 * count, n)];
  const [error, stats] = [out.error, out.stats(task)];
  return { x, residualNorm: call.residualNormOf(solve), multipliers, boundMultipliers, status, error, stats };
}
