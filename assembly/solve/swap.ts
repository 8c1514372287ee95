import { Reason, Route } from '../codes';
import { Indices } from '../linalg/views';
import { mark, rewind } from '../memory';
import { offer } from './incumbent';
import { Projection } from './projection';
import { isExact, openRoute, prove, solveFace, wrongSigns } from './routes';

/** Faces remembered. A longer loop counts as wandering. */
const HISTORY: i32 = 256;
const history = memory.data(8 * HISTORY, 8);

/**
 * The heuristic of Ekárt, Németh and Németh, from the current face: solve, move every index with a
 * negative coefficient to the other side, and repeat. It stalls when more than `patience` solves in
 * a row fail to lower the record of wrong signs. `stepsPerDigit` is the budget of conjugate gradients.
 */
export function swap(p: Projection, route: Route, patience: i32, stepsPerDigit: i32): Reason {
  p.stepsPerDigit = stepsPerDigit;
  openRoute(p, route);
  const scratch = mark();
  const reason = swapLoop(p, route, patience, Indices.allocate(p.face.total));
  rewind(scratch);
  return reason;
}

function swapLoop(p: Projection, route: Route, patience: i32, wrong: Indices): Reason {
  const face = p.face;
  let fruitless = 0;
  let changes = -1;
  let swaps = 0;
  noteBestFace(p, face.total + 1);
  isRepeated(face.digest(), swaps);
  while (solveFace(p, route, changes == 0)) {
    offer(p);
    changes = wrongSigns(wrong, p, route);
    if (changes == 0) {
      if (!isExact(p, route)) continue;
      noteBestFace(p, 0);
      return prove(p, route) ? Reason.Done : Reason.Unproved;
    }
    if (changes < p.fewestWrong) {
      fruitless = 0;
      noteBestFace(p, changes);
    } else if (++fruitless > patience) {
      return Reason.Stalled;
    }
    if (p.tally.exhausted) return Reason.Limit;

    for (let i = 0; i < changes; i++) face.inside[wrong[i]] = !face.inside[wrong[i]];
    face.list();
    p.tally.record(changes);
    // Inexact solves sharpen as they go, so for them a face may come back and then hold.
    if (route != Route.ConjugateGradient && isRepeated(face.digest(), ++swaps)) return Reason.Loop;
  }
  return Reason.Singular;
}

function noteBestFace(p: Projection, wrong: i32): void {
  p.fewestWrong = wrong;
  p.bestFace.copy(p.face.inside, p.face.total);
}

/** Remembers the face reached after this many swaps, and says whether it was met before. */
function isRepeated(digest: u64, swaps: i32): bool {
  for (let i = 0; i < min(swaps, HISTORY); i++) if (load<u64>(history + 8 * i) == digest) return true;
  store<u64>(history + 8 * (swaps % HISTORY), digest);
  return false;
}
