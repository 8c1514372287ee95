// What the swap loop and the exhaustive search ask of a route.

import { Route } from '../codes';
import { Indices } from '../linalg/views';
import { isConverged, proveByResidual, resetGradients, solveByGradients } from './gradient-route';
import { proveByGram, solveByGram } from './gram-route';
import { reachesX } from './optimality';
import { solveByQr } from './orthogonal-route';
import { Projection } from './projection';

/** Digits gained by an inexact solve after a swap, and by each further one while no sign is wrong. */
const ROUGH_DIGITS: i32 = 1;
const FURTHER_DIGITS: i32 = 4;

/** To be called before any scratch is taken. The Gram route's matrix is the caller's choice to form. */
export function openRoute(p: Projection, route: Route): void {
  if (route == Route.ConjugateGradient) resetGradients(p);
  if (route == Route.Orthogonal) p.cone.faceQr();
}

/** Finds α on the face and the slopes, −β, off it. `again` says that the face is that of the last call. */
export function solveFace(p: Projection, route: Route, again: bool): bool {
  if (route == Route.Gram) return solveByGram(p);
  if (route == Route.ConjugateGradient) return solveByGradients(p, again ? FURTHER_DIGITS : ROUGH_DIGITS);
  const independent = solveByQr(p, 0);
  p.findSlopes();
  return independent;
}

/** Whether solving again would change nothing. */
export function isExact(p: Projection, route: Route): bool {
  return route != Route.ConjugateGradient || isConverged(p);
}

/** Proves and evaluates an exact solve that shows no wrong sign, or returns false. */
export function prove(p: Projection, route: Route): bool {
  return route == Route.Gram ? proveByGram(p) : proveByResidual(p);
}

/**
 * Lists in `wrong` the generators whose α or β is negative beyond rounding, and returns their number.
 * A point on a face has coefficients that are zero in theory, and their signs mean nothing.
 */
export function wrongSigns(wrong: Indices, p: Projection, route: Route): i32 {
  const cone = p.cone;
  const face = p.face;
  const alphaBound = cone.rounding * p.scale();
  // Only the Gram route forms slopes by cancellation; the others have them from a corrected residual.
  const slopeBound = route == Route.Gram || reachesX(p) ? alphaBound : cone.rounding * p.distance;
  let count = 0;
  for (let i = 0; i < face.size; i++) {
    const j = face.members[i];
    wrong[count] = j;
    count += (<i32>(p.alpha[j] * cone.lengths[j] < -alphaBound)) & (<i32>!cone.free[j]);
  }
  for (let i = 0; i < face.outside; i++) {
    const j = face.others[i];
    wrong[count] = j;
    count += <i32>(p.slope[j] * cone.reciprocals[j] > slopeBound);
  }
  return count;
}
