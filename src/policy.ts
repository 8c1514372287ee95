// Which route a projection takes, and what follows when a stage ends. The stages run in WebAssembly
// and come back with a reason. No choice made here can change the answer, only the time.

import { Reason, Route, Start } from '../assembly/codes.js';
import { MOST_EXHAUSTIVE_GENERATORS } from './core/limits.js';
import type { Workspace } from './core/workspace.js';
import type { Settings } from './input/options.js';
import { scramble, uniformSource } from './random.js';
import type { Status } from './types.js';

/** Swaps are given up after this many solves without a new record of few wrong signs. */
export const PATIENCE = 4;

/** A projection without G costs about as much as forming G for this many generators. */
const GENERATORS_PER_USE = 200;

/** Above this many, O(n²) conjugate gradients beat O(n³) Cholesky from a cold start even when G is at hand. */
const MANY_GENERATORS = 1800;

/** Up to this many generators, swaps on G are too cheap for any choice to matter. */
const FEW_GENERATORS = 64;

/** With more generators than this for each dimension, half of them are nearly dependent: swaps break down. */
const WIDE = 1.6;

/** Generators bunched beyond this share of their number mostly end on a small face, which the finisher reaches first. */
const BUNCHED = 0.04;

/** Bunching beyond this share tells of one common direction, as in positive data, which swaps can cope with. */
const ONE_DIRECTION = 0.3;

/** By the time that its face has this share of the generators, the finisher has cost as much as swaps on G. */
const SMALL_FACE = 0.3;

/** Bunching beyond this tells of a spread of singular values under which swaps on G mostly wander. */
const SKEWED = 4;

/** A face with wrong signs on more than this share of the generators is a worse start than the apex. */
const MOST_WRONG = 0.1;

/** After this many failures in a row, a cone tries swaps on only one cold start in so many. */
const MOST_FAILURES = 2;
const RETRY_EVERY = 16;

/** A face with this share of the generators suggests that x is inside the cone. */
const NEARLY_ALL = 0.65;

/** LU, the inverse and its Gram matrix cost this many times n³ flops. */
const POLAR_GRAM_COST = 3.7;

/** The largest ‖E⁻¹‖ whose square leaves a Gram solve enough digits to find signs. */
const WELL_CONDITIONED = 1e5;

export interface Outcome {
  status: Status;
  restarts: number;
  usedFinisher: boolean;
}

/**
 * Projects the workspace's point. With `polar` the user asked about the polar cone, whose face is the
 * complement of the one worked on.
 */
export function solve(w: Workspace, settings: Settings, polar: boolean, returnsCoefficients = true): Outcome {
  const { method, maxIterations, warmStart, onIteration } = settings;
  const outcome: Outcome = { status: 'inaccurate', restarts: 0, usedFinisher: false };
  if (method !== 'auto') checkMethodApplies(w, method);
  w.core.observer = onIteration && ((iteration, changes) => onIteration({ iteration, face: w.face(polar), changes }));
  w.begin(maxIterations, method !== 'auto' || maxIterations < Infinity, warmStart !== undefined);
  w.uses++;

  const reason = METHODS[method](w, settings, polar, outcome);
  if (reason !== Reason.Done) w.settle();
  w.finalize(returnsCoefficients);
  if (polar && reason !== Reason.Done) w.zeroResidual(); // an unfinished residual is not yet in the polar
  if (reason === Reason.Done && w.error <= settings.tolerance) outcome.status = 'optimal';
  else if (reason === Reason.Limit) outcome.status = 'iteration-limit';
  else if (reason === Reason.Loop) outcome.status = 'loop';
  return outcome;
}

const METHODS = { auto, heuristic, exhaustive };

/** Swap while that makes progress, then finish. */
function auto(w: Workspace, { warmStart, tolerance }: Settings, polar: boolean, outcome: Outcome): Reason {
  const solved = (reason: Reason | undefined): boolean => reason === Reason.Done && w.error <= tolerance;
  const finishFrom = (start: Start): Reason => {
    outcome.usedFinisher = true;
    w.startFrom(start);
    return w.finish();
  };

  if (warmStart) w.startFromFlags(warmStart, polar);
  else if (w.hasLu && w.rows === w.columns && w.liesInside() && solved(Reason.Done)) return Reason.Done;
  else w.startFrom(Start.Acute);

  let reason = swapIfPromising(w, warmStart !== undefined, outcome);
  if (reason === undefined) {
    if (!warmStart) return finishFrom(Start.Empty);
    w.startFromFlags(warmStart, polar);
    reason = finishFrom(Start.Given);
  } else if (reason !== Reason.Limit && !solved(reason)) {
    reason = finishFrom(Start.Best);
  }
  // A guessed face may hold nearly dependent generators. From an empty one they enter only if they must.
  return reason === Reason.Limit || (solved(reason) && !isNeedlesslyBlurred(w)) ? reason : finishFrom(Start.Empty);
}

/** Swaps by the cheapest route. Returns undefined where swaps have nothing to offer, not even a face. */
function swapIfPromising(w: Workspace, warm: boolean, outcome: Outcome): Reason | undefined {
  if (w.columns > WIDE * w.rows || (!warm && swapsKeepFailing(w))) return undefined;
  if (usesGram(w, warm)) {
    const firstLook = w.uses === 1 && !warm && w.columns > FEW_GENERATORS;
    const bunching = firstLook ? w.bunching() : 0;
    return bunching > SKEWED ? swapIfFaceGrows(w, bunching, outcome) : swapOnGram(w, warm);
  }
  const bunching = w.bunching();
  if (bunching > Math.max(SKEWED, BUNCHED * w.faceSize))
    return warm ? undefined : swapIfFaceGrows(w, bunching, outcome);

  const reason = w.swap(Route.ConjugateGradient, PATIENCE, stepsPerDigit(w));
  if (reason === Reason.Done || reason === Reason.Limit) return reason;
  w.gradientsFailed = true;
  if (bunching > SKEWED || !w.hasRoomFor(3)) return undefined;

  w.startFrom(Start.Best);
  if (w.rows === w.columns && w.faceSize > NEARLY_ALL * w.columns && w.liesInside()) return Reason.Done;
  w.startFrom(Start.Best);
  return swapOnGram(w, warm);
}

/** Gives the finisher the first turn, and swaps only from a face that will not stay small. */
function swapIfFaceGrows(w: Workspace, bunching: number, outcome: Outcome): Reason | undefined {
  if (w.columns > w.rows || bunching < ONE_DIRECTION * w.faceSize || !w.hasRoomFor(2)) return undefined;
  outcome.usedFinisher = true;
  w.startFrom(Start.Empty);
  const reason = w.finish(Math.ceil(SMALL_FACE * w.columns));
  if (reason !== Reason.Outgrown) return reason === Reason.Stalled ? undefined : reason;
  w.startFrom(Start.Given);
  return swapOnGram(w, false);
}

function swapOnGram(w: Workspace, warm: boolean): Reason | undefined {
  prepareGram(w);
  const reason = w.swap(Route.Gram, PATIENCE);
  if (warm || reason === Reason.Limit) return reason;
  const failed = reason !== Reason.Done && w.fewestWrong > 2 + MOST_WRONG * w.columns;
  w.swapFailures = failed ? w.swapFailures + 1 : 0;
  return failed ? undefined : reason;
}

function swapsKeepFailing(w: Workspace): boolean {
  return w.swapFailures >= MOST_FAILURES && w.columns > FEW_GENERATORS && w.uses % RETRY_EVERY !== 0;
}

/** The rate at which conjugate gradients, over the twenty or so digits of a run, cost as much as G. */
function stepsPerDigit(w: Workspace): number {
  return 3 + Math.round(w.columns ** 2 / (80 * Math.max(w.faceSize, w.columns / 2)));
}

/** Rent or buy: G is formed once the projections without it have cost about as much. */
function usesGram(w: Workspace, warm: boolean): boolean {
  if (w.columns > WIDE * w.rows || (w.columns > MANY_GENERATORS && !warm && !w.gradientsFailed)) return false;
  return w.hasGram || (w.uses * GENERATORS_PER_USE >= w.columns && w.hasRoomFor(2));
}

/** Forms G, and the polar's Gram matrix once large faces have cost as much as that does. */
function prepareGram(w: Workspace): void {
  if (!w.hasGram) return w.formGram();
  const candidate = !w.hasPolarGram && w.rows === w.columns && w.columns > FEW_GENERATORS;
  if (candidate && w.polarSavings > POLAR_GRAM_COST * w.columns ** 3 && w.hasRoomFor(4)) {
    if (w.inverseNorm() < WELL_CONDITIONED) w.formPolarGram();
  }
}

/** Whether the coefficients are huge and, the generators being dependent, smaller ones might do. */
function isNeedlesslyBlurred(w: Workspace): boolean {
  return w.isBlurred() && !((w.hasLu || w.hasRoomFor(0, 1)) && w.inverseNorm() < Infinity);
}

/** Whether a batch can stay inside WebAssembly, swapping on the Gram route. If so, prepares for that. */
export function prepareBatch(w: Workspace, { method, warmStart, maxIterations, onIteration }: Settings): boolean {
  const plain = method === 'auto' && !warmStart && maxIterations === Infinity && !onIteration;
  if (!plain || !usesGram(w, false) || w.swapFailures >= MOST_FAILURES) return false;
  prepareGram(w);
  return true;
}

/** The published method: from all generators, with random restarts after a loop. */
function heuristic(w: Workspace, { warmStart, restarts, seed }: Settings, polar: boolean, outcome: Outcome): Reason {
  if (warmStart) w.startFromFlags(warmStart, polar);
  else if (!polar && w.rows === w.columns && w.liesInside()) return Reason.Done;
  else w.startFrom(polar ? Start.Apex : Start.All);

  let route = w.inverseNorm() < 10 * WELL_CONDITIONED && (w.hasGram || w.hasRoomFor(2)) ? Route.Gram : Route.Orthogonal;
  if (route === Route.Gram) prepareGram(w);
  const uniform = uniformSource(seed);
  for (;;) {
    const reason = w.swap(route, Infinity);
    if (route === Route.Gram && (reason === Reason.Singular || reason === Reason.Unproved)) {
      route = Route.Orthogonal; // the same steps from the same face, with more digits
    } else if (reason === Reason.Loop && outcome.restarts < restarts) {
      w.startFromFlags(scramble(w.flags(), ++outcome.restarts, uniform), false);
    } else {
      return reason;
    }
  }
}

/** The search begins at the apex, which is the shortcut for x in the polar. */
function exhaustive(w: Workspace): Reason {
  return w.rows === w.columns && w.liesInside() ? Reason.Done : w.exhaust();
}

function checkMethodApplies(w: Workspace, method: Settings['method']): void {
  if (method === 'exhaustive' && w.columns > MOST_EXHAUSTIVE_GENERATORS) {
    throw new RangeError(
      `method 'exhaustive' has a limit of ${MOST_EXHAUSTIVE_GENERATORS} generators, but there are ${w.columns}`,
    );
  }
  if (w.inverseNorm() === Infinity) {
    const cause = `these ${w.columns} in ${w.rows} dimensions are linearly dependent`;
    throw new RangeError(`method '${method}' needs independent generators, but ${cause}; method 'auto' takes any`);
  }
}
