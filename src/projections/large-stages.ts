// The stages for large faces: projected gradients, then an interior guess and swaps on one sparse factor.

import { Reason, Route, Start } from '../../assembly/codes.js';
import type { Address } from '../core/bridge.js';
import type { Loaded } from '../core/workspace.js';
import { descendOnQr, PATIENCE, STEPS } from './dense-stages.js';
import type { Run } from './run.js';

/** The interior method takes about this many factorizations. */
export const INTERIOR_STEPS = 25;

/** Ordering a system costs at least as much as this many steps of gradients. */
const ORDERING_STEPS = 50;

/** With its ordering, the interior method costs at least this many. Gradients that are nearer to their end go on. */
const LEAST_INTERIOR_STEPS = 300;

/** Descent on QR takes about this many times as long as on Cholesky. */
const QR_SLOWDOWN = 10;

/** Gradients often begin on a plateau, so they count as having gained at least this share of the digits. */
const LEAST_PROGRESS = 0.1;

/** Up to this order, a dense factor of the face is cheap enough to fall back on, however sparse the generators. */
export const DENSE_FACE = 4000;

export function rankOf({ rows, columns, hasRidge }: Loaded): number {
  return hasRidge ? columns : Math.min(rows, columns);
}

/** Whether a dense factor of the largest face is small enough, and has room beside the columns of G that it needs. */
function denseFits(loaded: Loaded): boolean {
  return rankOf(loaded) <= DENSE_FACE && Boolean(loaded.core.call.hasRoom(16 * rankOf(loaded) ** 2));
}

/** The flops of descent on a dense factor of a face like the present one, where that is a way at all. */
function denseWork({ core, w: { solver, loaded } }: Run): number {
  if (!denseFits(loaded)) return Infinity;
  const size = core.call.faceSize(solver) || rankOf(loaded);
  return size * (3 * size ** 2 + core.call.gradientWork(loaded.factors));
}

/** A point with holes has factors of its own, which are freed with it. Its order must be kept there. */
function factorWork({ core: { call }, w }: Run, orderingWork: number): number {
  return call.factorWork(call.factorsOf(w.solver), orderingWork);
}

/** The flops of the interior method. The system is ordered for it only where descent would cost more than that takes. */
function interiorWork(run: Run, orderingWork: number): number {
  const { core, loaded } = run.w;
  const pays = denseWork(run) > 4 * ORDERING_STEPS * core.call.gradientWork(loaded.factors);
  return INTERIOR_STEPS * factorWork(run, pays ? orderingWork : 0);
}

/**
 * Gives gradients work until they have the answer, or have spent what the other way would cost. So the chain is within
 * about twice the better of the two. That cost is known only once the system is ordered, which may itself take long. So
 * the gradients get ever longer turns, and after each the ordering may try for half as long as they have had.
 *
 * @param otherWork - The flops of the other way, after an ordering of at most so many flops.
 * @param spent - Work that counts as done by the gradients already.
 */
export function whileCheaper(
  gradients: (work: number) => Reason,
  otherWork: (orderingWork: number) => number,
  stepWork: number,
  spent = 0,
): Reason | undefined {
  let reason: Reason | undefined;
  for (let cost = otherWork(spent / 2); spent < cost; cost = otherWork(spent / 2)) {
    const turn = Math.min(cost - spent, Math.max(3 * spent, 2 * ORDERING_STEPS * stepWork));
    reason = gradients(turn);
    if (reason !== Reason.Spent) break;
    spent += turn;
  }
  return reason;
}

/** With a ridge, the face of a wide dense matrix needs a factor only as large as its rows. */
export function swapOnRows(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  if (loaded.entries !== undefined || !loaded.hasRidge) return undefined;
  if (!run.warm) core.call.startFrom(solver, Start.Acute);
  return run.swap(Route.Rows, PATIENCE, STEPS.ample);
}

/** Where those swaps stall, the face is often small. Descent may then spend what the interior method would. */
export function descendWhileCheaper(run: Run): Reason | undefined {
  const { rows, columns } = run.w.loaded;
  if (!run.hasSwapped || !denseFits(run.w.loaded)) return undefined;
  return run.descend(Route.Cholesky, Start.Empty, INTERIOR_STEPS * rows ** 2 * columns);
}

/** Whether upper bounds let far more generators share in the answer than there are rows. */
export function isWideAndBounded({ rows, columns, hasUpper }: Loaded): boolean {
  return hasUpper && columns > Math.max(2 * rows, DENSE_FACE / 4);
}

/**
 * Where few of those bounds bind, descent soon finds an answer with few entries. Gradients would spread it over all. If its
 * first steps take all that they admit to a bound, it ends there.
 */
export function descendBriefly(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  if (run.warm || loaded.entries === undefined || !isWideAndBounded(loaded) || !denseFits(loaded)) return undefined;
  const work = ORDERING_STEPS * core.call.gradientWork(loaded.factors);
  const reason = run.descend(Route.Cholesky, Start.Empty, work / 8);
  const goesOn = reason === Reason.Spent && core.call.faceSize(solver) > 1;
  return goesOn ? run.descend(Route.Cholesky, Start.Current, work) : reason;
}

/**
 * Gradients go on while their pace would finish sooner than the other way. Once it would not, they may spend only a
 * share of what that way costs. The share grows with the digits that they have gained, and is largest halfway. After that
 * it shrinks again, since swaps can often finish from a point so near the answer.
 * A warm start tries swaps first, if their factor is at hand and cheap.
 */
export function gradientsWhileCheaper(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  const { call } = core;
  const stepWork = call.gradientWork(loaded.factors);
  if (!run.warm) call.startFrom(solver, Start.Empty);
  else if (factorWork(run, 0) < ORDERING_STEPS * stepWork) return undefined;
  const otherWork = (orderingWork: number): number => Math.min(interiorWork(run, orderingWork), denseWork(run));
  const before = call.work(solver);
  const spent = (): number => call.work(solver) - before;
  // An ordering that has failed for so long promises a factor that costs several times as much.
  const leastWork = (): number => LEAST_INTERIOR_STEPS * stepWork + 4 * spent();
  return whileCheaper(
    (turn) => call.descendByGradients(solver, turn, Math.min(leastWork(), otherWork(0))),
    (orderingWork) => {
      const progress = call.gradientProgress(solver);
      const share = orderingWork > 0 ? Math.max(Math.min(progress, 1 - progress), LEAST_PROGRESS) : 1;
      const budget = share * otherWork(spent() / 2);
      return spent() < budget ? budget : 0;
    },
    stepWork / 4, // the turns can be short, since gradients that gain take more of them
  );
}

/**
 * Descent on a dense factor, where that should cost less than the interior method. If it spends more than was expected,
 * it goes on only until it has spent what that would.
 */
export function descendIfCheaper(run: Run): Reason | undefined {
  const { core, solver, loaded } = run.w;
  const expected = denseWork(run);
  if (expected === Infinity || interiorWork(run, expected) < expected) return undefined;
  if (!run.warm) core.call.startAtBest(solver);
  const descend = (work: number): Reason => run.descend(Route.Cholesky, Start.Current, work);
  const reason = descend(expected);
  if (reason !== Reason.Spent) return reason;
  const otherWork = (orderingWork: number): number => INTERIOR_STEPS * factorWork(run, orderingWork);
  return whileCheaper(descend, otherWork, core.call.gradientWork(loaded.factors), expected) ?? reason;
}

/** The problem as a KKT system, or 0 where its factor has no room, or no stage has given way to it and QR costs less. */
function largeFacesOf(run: Run): Address {
  const otherWork = run.reason === Reason.Spent ? Infinity : QR_SLOWDOWN * denseWork(run);
  if (INTERIOR_STEPS * factorWork(run, otherWork) < otherWork)
    run.largeFaces = run.core.call.newLargeFaces(run.w.solver);
  return run.largeFaces;
}

export function swapOnSparseFactor(run: Run): Reason | undefined {
  return largeFacesOf(run) ? run.core.call.swapLargeFaces(run.largeFaces, run.warm ? PATIENCE : 0) : undefined;
}

export function guessFromInside({ core, largeFaces }: Run): Reason | undefined {
  return largeFaces ? core.call.guessLargeFace(largeFaces) : undefined;
}

/** It has no budget. Only gradients come next, and they have shown by now that they would take longer or stall. */
export function descendOnQrIfItFits(run: Run): Reason | undefined {
  if (!denseFits(run.w.loaded)) return undefined;
  if (run.largeFaces) run.core.call.startAtBest(run.w.solver);
  return descendOnQr(run);
}

/** Least squares always has a minimum, but a complementarity problem may have no solution. */
export function findRay({ core, largeFaces, w }: Run): Reason | undefined {
  return largeFaces && !core.call.hasResidual(w.solver) ? core.call.findLargeRay(largeFaces) : undefined;
}

/** From the best point so far, or where no stage came before from a warm start. */
export function gradientsToTheEnd({ core, w, warm }: Run): Reason {
  if (!(warm && w.loaded.isOperator)) core.call.startAtBest(w.solver);
  return core.call.descendByGradients(w.solver, Infinity, 0);
}
