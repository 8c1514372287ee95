// The chain of 'auto': swap, then descend on the same factor, then on QR if the proof still fails. A stage ends
// when it has spent its budget of work, and nothing here looks at the entries of a matrix. No choice made
// here can change the answer, only the time.

import { Reason, Route, Start } from '../../assembly/codes.js';
import type { Workspace } from '../core/workspace.js';
import type { Run } from './run.js';

/** Swaps are given up after this many solves without a new record of few wrong signs. */
export const PATIENCE = 3;

/** A face with wrong signs on more than this share of the generators is a worse start than the apex. */
const MOST_WRONG = 0.1;

/** Swaps that failed are tried on a cone again once descent has done this many times the work that they wasted. */
const INTEREST = 20;

/** A whole run of conjugate gradients gains about this many digits, over about this many faces. */
const DIGITS = 20;
const FACES = 6;

/** The steps that conjugate gradients may take for a digit: too few to be worth trying, ample, and as a last resort. */
export const STEPS = { fewest: 12, ample: 30, last: 3000 };

/** Up to this order, a dense factor of the face is cheap enough to fall back on, however sparse the generators. */
const DENSE_FACE = 4000;

/** Finds the face, from the one that is set if `warm`. */
export function chain(run: Run, warm: boolean): void {
  const { w } = run;
  const { call } = w.core;
  const { solver, history } = w;
  const isPromising = (): boolean => warm || call.fewestWrong(solver) <= MOST_WRONG * w.columns;
  const entries = call.sparseEntries(solver);
  const rank = w.hasRidge ? w.columns : Math.min(w.rows, w.columns);
  const isWide = w.hasRidge && w.columns > 2 * w.rows + 200 && (entries < 0 || w.rows ** 3 < entries * w.columns);
  const swaps = warm || history.debt <= 0 || entries >= 0 || isWide;
  const before = call.work(solver);

  if (swaps) {
    if (!warm) call.startFrom(solver, Start.Acute);
    const steps = entries < 0 ? gradientSteps(w, warm, call.faceSize(solver)) : STEPS.ample;
    const byGradients = steps >= STEPS.fewest && !isWide;
    if (byGradients && run.swap(Route.Gradients, PATIENCE, steps)) return;
    if (byGradients) call.startFrom(solver, Start.Best);
    if (isWide && largeFaces(run, 0, 0)) return;
    if (!isWide && entries >= 0 && rank ** 3 > (DIGITS * STEPS.last * entries) / FACES) {
      const flops = call.sparseFlops(solver);
      const fallsBack = rank <= DENSE_FACE;
      if ((!fallsBack || DIGITS * flops < rank ** 3) && (largeFaces(run, flops, entries) || !fallsBack)) return;
    }
    if ((!byGradients || isPromising()) && !isWide && run.swap(Route.Cholesky, PATIENCE, 0)) return;
    if (!warm) history.debt = INTEREST * (call.work(solver) - before);
  }

  const wasted = call.work(solver);
  const ended = run.finish(Route.Cholesky, swaps && isPromising() ? Start.Best : Start.Empty, 0);
  history.debt -= call.work(solver) - wasted;
  if (!ended && call.affordsQr(solver)) run.finish(Route.Orthogonal, Start.Current, 0);
}

/** Faces too large for a dense factor, or for descent. An interior guess stands in for that. */
function largeFaces(run: Run, flops: number, entries: number): boolean {
  const { call } = run.w.core;
  const { solver } = run.w;
  const steps = flops < Infinity ? STEPS.ample : STEPS.last;
  const instead = Math.min((FACES * flops) / (DIGITS * 16 * entries), STEPS.last);
  if (instead > 2 * STEPS.ample) {
    if (run.swap(Route.Gradients, 2 * PATIENCE, instead)) return true;
    call.startFrom(solver, Start.Best);
  }
  if (flops < Infinity && run.swap(Route.Preconditioned, PATIENCE, steps)) return true;
  if (run.ends(call.guessFace(solver, steps))) return true;
  if (call.findRay(solver, PATIENCE, steps)) return run.ends(Reason.Unbounded);
  return run.swap(Route.Preconditioned, 4 * PATIENCE, steps) || run.finish(Route.Preconditioned, Start.Best, steps);
}

/**
 * The steps for each digit at which conjugate gradients on a dense face of this size would cost as much as
 * Cholesky. What is missing of G is shared among all the points that the cone has seen.
 */
export function gradientSteps(
  { core, solver, rows, columns, history }: Workspace,
  warm: boolean,
  size: number,
): number {
  const gram = (core.call.missingColumns(solver) * columns * rows) / history.uses;
  const factors = warm ? 0 : (FACES * size ** 3) / 3;
  return Math.min((gram + factors) / (DIGITS * 2 * rows * size), STEPS.ample);
}
