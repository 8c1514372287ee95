// Searching on a rough G. Swaps and descent run on it as they would on the exact one. Their answer is then anchored: the right
// side is moved so that the slopes at α are those of E itself, and descent goes on from there until the face stays. Refinement
// on that face alone then brings α near enough for the proof.

import { Reason, Route } from '../codes';
import { Solver } from '../face/solver';
import { addScaled, dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { closeGap } from '../problem/sum';
import { pulse } from '../pulse';
import { finishOpened } from './finisher';

/** A round must shrink the step to this share, or it has gained all that a rough G can. */
const SLOWEST: f64 = 0.25;

/** Makes G rough, if none of it is formed yet, and says whether it did. That takes scratch, which is free after `sharpen`. */
export function roughen(solver: Solver): bool {
  solver.factors.faceFactor(Route.Cholesky);
  return solver.factors.gram!.roughen();
}

/** Gives up the rough G. Its factor can still serve the proof, but no later face. This face is the best for later stages. */
export function sharpen(solver: Solver): void {
  const p = solver.p;
  solver.factors.gram!.sharpen();
  solver.factor.retire();
  solver.outcome.fewestWrong = 0;
  solver.bestFace.copy(p.face.inside, p.face.total);
  solver.bestAlpha.copy(p.alpha, p.face.total);
}

/** Goes on from an α that has settled on a rough G. */
export function anchor(solver: Solver): Reason {
  const p = solver.p;
  const e = p.e;
  const n = e.columns;
  const scratch = mark();
  const step = Vector.allocate(n);
  const products = Vector.zeros(n);
  let reason = Reason.Settled;
  let hasStayed = false;
  let last = solver.size;
  while (reason == Reason.Settled) {
    pulse(8 * e.entries);
    p.combine();
    e.dot(products, hasStayed ? p.face.members : null, hasStayed ? p.face.size : n, p.residual);
    p.slope.copy(products, n);
    p.completeSlopes();
    solver.correct(step);
    const move = sqrt(abs(dot(step, p.slope, n)));
    if (hasStayed) {
      addScaled(p.alpha, p.alpha, 1, step, n);
      closeGap(p, p.alpha);
    } else {
      const face = p.digest();
      solver.open(Route.Cholesky, 0);
      solver.cholesky.anchor(products);
      reason = finishOpened(solver, Infinity);
      hasStayed = p.digest() == face;
    }
    // The next step would shrink as this one has.
    if (!(move < SLOWEST * last) || (hasStayed && (move * move) / last < 0.25 * e.rounding * solver.size)) break;
    last = move;
  }
  rewind(scratch);
  return reason;
}
