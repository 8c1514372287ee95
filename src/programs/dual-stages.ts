// The stages of a program with a factored P, whose dual is a projection.

import { Reason, Start, Verdict } from '../../assembly/codes.js';
import type { Address } from '../core/bridge.js';
import { INTERIOR_STEPS, whileCheaper } from '../projections/large-stages.js';
import { DENSE } from '../projections/policy.js';
import { Run } from '../projections/run.js';
import { drive, type Stage } from '../solve/driver.js';
import type { LoadedProgram, ProgramRun } from './run.js';

/** Refinement on the dual goes on while there is no proof or the error is falling, for at most this many rounds. */
const MOST_ROUNDS = 6;

/** A round needs a proof of its own, but only the error of the program counts. */
const ROUND_TOLERANCE = 1e-12;

/** What the interior method costs at least for each entry and each unknown, and a step of gradients, in flops of a dense factor. */
const INTERIOR_WORK = 3e4;
const GRADIENT_WORK = 100;

/** The interior method is the surer way, so gradients are tried only where it costs more than this many of their steps. */
const HEAD_START = 1000;

/** What Newton's method on the rows costs in all, for each entry and each row. */
const NEWTON_WORK = 300;

/** For each entry of a sparse program, the interior method may cost as little as this. A dense factor that is used once must beat that. */
const LEAST_INTERIOR_WORK = 2e3;

export function entriesOf(loaded: LoadedProgram): number {
  return (loaded.entries ??= loaded.core.call.programEntries(loaded.address) + loaded.program.dimension);
}

/** Whether dense work of so many flops costs less than the interior method would. */
function isCheap(work: number, loaded: LoadedProgram): boolean {
  return work <= INTERIOR_WORK * loaded.program.dimension || work <= INTERIOR_WORK * entriesOf(loaded);
}

/** A dense factor of P makes every normal dense. A prepared program spreads that cost over many solves. */
function paysDenseFactor(loaded: LoadedProgram): boolean {
  const { dimension: n, normals, metric, isPrepared } = loaded.program;
  const work = n * n * (n + normals.columns);
  return metric?.sparse && !isPrepared
    ? work + n ** 3 <= LEAST_INTERIOR_WORK * entriesOf(loaded)
    : isCheap(work, loaded);
}

function paysDenseDual(loaded: LoadedProgram, limits: number): boolean {
  const n = loaded.program.dimension;
  return isCheap(n * limits * Math.min(n, limits), loaded);
}

/** Factors P where that pays, and refuses it if it is indefinite. */
export function checkConvex(loaded: LoadedProgram): void {
  if (loaded.core.call.examineMetric(loaded.address, paysDenseFactor(loaded))) return;
  throw new RangeError(
    'p must be positive semidefinite, but is indefinite: it has a negative eigenvalue, so the program is not convex. ' +
      'Check its signs, or shift its diagonal',
  );
}

/** Rounds of these stages on the dual, each about the estimate that the last one left. */
function onDual(task: ProgramRun, stages: Stage<Run>[]): Reason {
  const { core, solve, loaded } = task;
  const { call } = core;
  for (let count = 0, error = Infinity; count < MOST_ROUNDS; count++) {
    const isFirst = task.rounds++ === 0;
    const solver = call.poseRound(solve, isFirst);
    if (!solver) return Reason.Stalled;
    const run = (task.round = roundOn(task, solver));
    run.warm = !isFirst || task.start !== 0;
    call.begin(solver, run.warm);
    if (isFirst && task.start) call.flagMultipliers(solve, solver, task.start + 8 * loaded.program.dimension);
    if (run.warm || task.watch) call.startFrom(solver, Start.Given);
    const verdict = drive(run, stages);
    task.usedFinisher ||= run.usedFinisher;
    if (verdict === Verdict.Unbounded) {
      task.round = undefined;
      call.offerDualRay(solve, solver);
      return Reason.Stalled;
    }
    task.finishRound();
    if (call.hasEnough(task.tally)) return Reason.Limit;
    if (run.reason === Reason.Limit || run.reason === Reason.Spent) return run.reason;
    const next = call.roundError(solve);
    if (call.hasOptimum(solve) ? !(next > 0 && next < error / 2) : run.reason === Reason.Stalled) break;
    error = next;
  }
  return Reason.Settled;
}

function roundOn({ core, loaded: { program, history }, tally, tolerance }: ProgramRun, solver: Address): Run {
  const factors = core.call.factorsOf(solver);
  const entries = core.call.sparseEntries(factors);
  const loaded = {
    core,
    factors,
    rows: program.dimension,
    columns: core.call.columnsOf(solver),
    entries: entries < 0 ? undefined : entries,
    hasRidge: false,
    hasUpper: false,
    history,
  };
  return new Run(
    { core, loaded, solver },
    { polar: false, returnsCoefficients: false },
    tally,
    Math.max(tolerance, ROUND_TOLERANCE),
  );
}

/** With a diagonal P, the bounds need no multipliers of their own, and the dual is only as large as the rows. */
export function onFewRows({ core: { call }, loaded, solve, start }: ProgramRun): Reason | undefined {
  const { dimension: n, normals } = loaded.program;
  const rows = normals.columns;
  if (NEWTON_WORK * rows > INTERIOR_WORK || !call.isDiagonal(loaded.address)) return undefined;
  // With hardly any bounds the dense dual is as small, and keeps its factor. With too few unknowns for each row, Newton's steps are short.
  const limits = call.countLimits(solve);
  if (limits <= 2 * rows || (rows ** 2 > n && (4 * rows > n || paysDenseDual(loaded, limits)))) return undefined;
  return call.solveOnFewRows(solve, start && start + 8 * n);
}

export function onDenseDual(task: ProgramRun): Reason | undefined {
  if (task.core.call.hasOptimum(task.solve)) return undefined;
  const { core, loaded, solve } = task;
  return core.call.isFactored(loaded.address) && paysDenseDual(loaded, core.call.countLimits(solve))
    ? onDual(task, DENSE)
    : undefined;
}

function gradients(task: ProgramRun, work: number): Reason {
  return onDual(task, [
    ({ core, w }) => (core.call.startFrom(w.solver, Start.Empty), core.call.descendByGradients(w.solver, work, 0)),
  ]);
}

/** With a diagonal P the dual is as sparse as the matrix, so its gradients need no factor. */
export function gradientsOnDual(task: ProgramRun): Reason | undefined {
  const { core, loaded } = task;
  if (task.rounds > 0 || core.call.hasOptimum(task.solve) || !core.call.isDiagonal(loaded.address)) return undefined;
  const stepWork = GRADIENT_WORK * (entriesOf(loaded) + 3 * loaded.program.dimension);
  return whileCheaper(
    (work) => gradients(task, work),
    (orderingWork) => INTERIOR_STEPS * core.call.programFactorWork(loaded.address, orderingWork),
    stepWork,
    HEAD_START * stepWork,
  );
}
