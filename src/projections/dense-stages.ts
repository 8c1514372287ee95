// The stages for faces that a dense factor can hold: swap, then descend on the same factor, then on QR.

import { Reason, Route, Start } from '../../assembly/codes.js';
import type { Loaded } from '../core/workspace.js';
import type { Run } from './run.js';
import { FEW_GENERATORS } from './tableau.js';

/** Swaps are given up after this many solves without a new record of few wrong signs. */
export const PATIENCE = 3;

/** The same for swaps by gradients, which may need a solve for each digit. They stop sooner if the wrong signs stop shrinking. */
const ROUGH_PATIENCE = 20;

/** The same on a rough G, where a factor is a larger share of the work, until few signs are wrong. */
const FIRST_PATIENCE = 1;

/** The share of the work of G that a short descent may do, and for each generator the least that admits a few blocks. */
const SHORT_DESCENT = { share: 1 / 200, least: 380 };

/** The flops of G below which a rough one saves less than anchoring costs. */
const LEAST_ROUGH_WORK = 4e5;

const NEARLY_ALL = 0.9;

/** A face with wrong signs on more than this share of the generators is a worse start than the apex. */
const MOST_WRONG = 0.1;

/** Swaps that failed are tried on a cone again once descent has done this many times the work that they wasted. */
const SWAP_DELAY = 20;

/** A run of swaps visits about this many faces, and gains this many digits. */
const RUN = { faces: 6, digits: 20 };

/** What a step of conjugate gradients costs for each entry of the face, in flops of the micro-kernel. */
const STEP_FLOPS = 1.45;

/** The steps that conjugate gradients may take for a digit: too few to be worth trying, and ample. */
export const STEPS = { fewest: 11, ample: 30 };

function triesSwaps({ warm, usedFinisher, w: { loaded } }: Run): boolean {
  return !usedFinisher && (warm || loaded.history.swapDelay <= 0);
}

/**
 * Where it is spent or fails, descent goes on from its face as it would from the best of a run of swaps. But a ridge keeps
 * a large face independent, so there swaps have their turn.
 */
export function descendOnWorkingSet(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  if (run.hasSwapped || !core.call.suitsSet(solver, run.warm)) return undefined;
  const reason = core.call.descendOnSet(solver, run.warm);
  run.hasSwapped = run.usedFinisher = !(reason === Reason.Spent && loaded.hasRidge);
  return reason;
}

/** Cold swaps start from the generators at an acute angle to x. */
export function swapByGradients(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  if (!triesSwaps(run)) return undefined;
  if (!run.warm) core.call.startFrom(solver, Start.Acute);
  const steps = gradientSteps(loaded, run.warm, core.call.faceSize(solver));
  return steps >= STEPS.fewest ? run.swap(Route.Gradients, ROUGH_PATIENCE, steps) : undefined;
}

/**
 * The next two stages, on a rough G. Where that is too rough for the face, descent goes on from it on the exact one. It would
 * take a good warm face apart, so it is for cold starts.
 */
export function searchOnRoughGram(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  const { call } = core;
  if (!loaded.isForOnePoint || run.warm || run.usedFinisher || loaded.columns <= FEW_GENERATORS) return undefined;
  if (loaded.rows * loaded.columns ** 2 < LEAST_ROUGH_WORK) return undefined;
  const scratch = call.mark();
  if (!call.roughen(solver)) return undefined;
  let reason = descendIfAllAreAcute(run) ?? swapOnCholesky(run, FIRST_PATIENCE);
  if (reason === Reason.Stalled && isPromising(run)) reason = run.swap(Route.Cholesky, PATIENCE);
  if (reason !== Reason.Settled && reason !== Reason.Limit) reason = descendOnCholesky(run);
  if (reason === Reason.Settled) reason = call.anchor(solver);
  call.sharpen(solver);
  call.rewind(scratch);
  run.hasSwapped = true;
  return reason;
}

/**
 * Where nearly all generators are at an acute angle to x, the first swap forms all of G, though the answer may need only a few
 * columns. So descent has a short turn first. Nothing if it is spent, or too short to try.
 */
function descendIfAllAreAcute(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  const { rows, columns } = loaded;
  const work = SHORT_DESCENT.share * rows * columns * columns;
  if (run.warm || run.hasSwapped || work < SHORT_DESCENT.least * columns) return undefined;
  if (core.call.faceSize(solver) <= NEARLY_ALL * columns) return undefined;
  const reason = run.descend(Route.Cholesky, Start.Empty, work);
  if (reason !== Reason.Spent) return reason;
  run.usedFinisher = false;
  core.call.startFrom(solver, Start.Acute);
  return undefined;
}

/** Where swaps by gradients have failed from a cold start, these would most likely fail too. */
export function swapOnCholesky(run: Run, patience = PATIENCE): Reason | undefined {
  if (!triesSwaps(run) || (run.hasSwapped && !run.warm)) return undefined;
  if (run.hasSwapped) run.core.call.startFrom(run.w.solver, Start.Best);
  if (!run.warm) run.core.call.relax(run.w.solver);
  return run.swap(Route.Cholesky, patience);
}

/** Whether the best face of the last swaps is a better start than the apex. */
function isPromising({ warm, w: { core, solver, loaded } }: Run): boolean {
  return warm || core.call.fewestWrong(solver) <= MOST_WRONG * loaded.columns;
}

export function descendOnCholesky(run: Run): Reason {
  const { core, solver, loaded } = run.w;
  const before = core.call.work(solver);
  if (run.hasSwapped && !run.warm) loaded.history.swapDelay = SWAP_DELAY * before;
  const reason = run.descend(Route.Cholesky, run.hasSwapped && isPromising(run) ? Start.Best : Start.Empty);
  loaded.history.swapDelay -= core.call.work(solver) - before;
  return reason;
}

export function descendOnQr(run: Run): Reason | undefined {
  return run.core.call.affordsQr(run.w.solver) ? run.descend(Route.Orthogonal, Start.Current) : undefined;
}

/** From the apex, on the most exact route there is, so that nothing of a bad start is left. */
export function descendAfresh(run: Run): Reason {
  return run.descend(run.core.call.affordsQr(run.w.solver) ? Route.Orthogonal : Route.Cholesky, Start.Empty);
}

/**
 * The budget of conjugate gradients. On a face of this size it is half of what Cholesky would cost, with what is
 * missing of G shared among all the points that the cone has seen.
 */
export function gradientSteps(
  { core, factors, rows, columns, entries, history }: Loaded,
  warm: boolean,
  size: number,
): number {
  if (size === 0 || entries !== undefined) return 0;
  const gram = (core.call.missingColumns(factors) * columns * rows) / history.uses;
  const cholesky = warm ? 0 : (RUN.faces * size * size * size) / 3;
  return Math.min((gram + cholesky) / 2 / (RUN.digits * STEP_FLOPS * rows * size), STEPS.ample);
}
