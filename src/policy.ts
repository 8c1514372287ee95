// Which route a projection takes, and what follows when a stage ends. The stages run in WebAssembly
// and come back with a reason. No choice made here can change the answer, only the time.

import { Reason, Route, Start } from './core/codes.js';
import { MOST_EXHAUSTIVE_GENERATORS } from './core/limits.js';
import type { Workspace } from './core/workspace.js';
import type { Settings } from './input/options.js';
import { randomFace, uniformSource } from './random.js';
import type { Status } from './types.js';

/** Swaps are given up after this many solves without a new record of few wrong signs. */
export const PATIENCE = 4;

/** A projection without G costs about as much as forming G for this many generators. */
const GENERATORS_PER_USE = 200;

/** Below this many generators, G is too cheap to be worth a thought. */
const FEW_GENERATORS = 64;

/** With more generators than this for each dimension, half of them are nearly dependent: swaps break down. */
const WIDE = 1.6;

/** Generators bunched beyond this share of their number end on a small face, which the finisher reaches first. */
const BUNCHED = 0.04;

/** A face with this share of the generators suggests that x is inside the cone. */
const NEARLY_ALL = 0.65;

/** LU, the inverse and its Gram matrix cost this many times n³ flops. */
const POLAR_GRAM_COST = 3.7;

/** The largest ‖E⁻¹‖ whose square leaves a Gram solve enough digits to find signs. */
const WELL_CONDITIONED = 1e5;

/** Where Σ|αⱼ|‖eⱼ‖ passes this many times ‖x‖, rounding blurs the point; other coefficients might not. */
export const MOST_CANCELLATION = 1e4;

export interface Outcome {
  status: Status;
  restarts: number;
  usedFinisher: boolean;
}

/**
 * Projects the workspace's point. With `polar` the user asked about the polar cone, whose face is the
 * complement of the one worked on.
 */
export function solve(w: Workspace, settings: Settings, polar: boolean): Outcome {
  const { method, maxIterations, warmStart, onIteration } = settings;
  const outcome: Outcome = { status: 'inaccurate', restarts: 0, usedFinisher: false };
  if (method !== 'auto') checkMethodApplies(w, method);
  w.core.observer = onIteration && ((iteration, changes) => onIteration({ iteration, face: w.face(polar), changes }));
  w.begin(maxIterations, method !== 'auto' || maxIterations < Infinity, warmStart !== undefined);
  w.uses++;

  const reason = METHODS[method](w, settings, polar, outcome);
  if (reason !== Reason.Done) w.settle();
  w.finalize();
  if (reason === Reason.Done && w.error <= settings.tolerance) outcome.status = 'optimal';
  else if (reason === Reason.Limit) outcome.status = 'iteration-limit';
  else if (reason === Reason.Loop) outcome.status = 'loop';
  return outcome;
}

const METHODS = { auto, heuristic, exhaustive };

/** Swap while that makes progress, then finish. */
function auto(w: Workspace, { warmStart, tolerance }: Settings, polar: boolean, outcome: Outcome): Reason {
  if (warmStart) w.startFromFlags(warmStart, polar);
  else if (w.hasLu && w.rows === w.columns && w.liesInside() && w.error <= tolerance) return Reason.Done;
  else w.startFrom(Start.Acute);

  const swaps = w.hasGram || gramPays(w) || (w.columns <= WIDE * w.rows && w.bunching() <= 2 + BUNCHED * w.faceSize);
  if (swaps || warmStart) {
    let reason = swaps ? swapByBestRoute(w, warmStart !== undefined) : Reason.Stalled;
    if (reason !== Reason.Limit && !(reason === Reason.Done && w.error <= tolerance)) {
      if (swaps) w.startFrom(Start.Best);
      outcome.usedFinisher = true;
      reason = w.finish();
    }
    if (reason === Reason.Limit || (reason === Reason.Done && w.error <= tolerance && !isNeedlesslyBlurred(w)))
      return reason;
  }
  // From the apex the finisher takes the steepest generators first, and the nearly dependent only if it must.
  outcome.usedFinisher = true;
  w.startFrom(Start.Apex);
  return w.finish();
}

function swapByBestRoute(w: Workspace, warm: boolean): Reason {
  if (w.hasGram ? !warm && w.columns > 3 * GENERATORS_PER_USE && false : !gramPays(w)) {
    const reason = w.swap(Route.ConjugateGradient, PATIENCE);
    if (reason === Reason.Done || reason === Reason.Limit || !w.hasRoomFor(3)) return reason;
    if (w.rows === w.columns && w.faceSize > NEARLY_ALL * w.columns && w.liesInside()) return Reason.Done;
    w.startFrom(Start.Best);
  }
  prepareGram(w);
  return w.swap(Route.Gram, PATIENCE);
}

/** Rent or buy: G is formed once the projections without it have cost about as much. */
function gramPays(w: Workspace): boolean {
  const small = w.columns <= FEW_GENERATORS;
  return w.columns <= WIDE * w.rows && (small || (w.uses * GENERATORS_PER_USE >= w.columns && w.hasRoomFor(2)));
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
  return w.cancellation > MOST_CANCELLATION && !((w.hasLu || w.hasRoomFor(1)) && w.inverseNorm() < Infinity);
}

/** Whether a batch can stay inside WebAssembly, swapping on the Gram route. If so, prepares for that. */
export function prepareBatch(w: Workspace, { method, warmStart, maxIterations, onIteration }: Settings): boolean {
  const plain = method === 'auto' && !warmStart && maxIterations === Infinity && !onIteration;
  if (!plain || !(w.hasGram || gramPays(w))) return false;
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
      outcome.restarts++;
      w.startFromFlags(randomFace(w.columns, uniform), polar);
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
