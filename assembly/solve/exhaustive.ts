import { Reason, Route, Start } from '../codes';
import { Indices } from '../linalg/views';
import { mark, rewind } from '../memory';
import { offer } from './incumbent';
import { isFeasible } from './optimality';
import { solveByQr } from './orthogonal-route';
import { Projection } from './projection';
import { openRoute, prove, wrongSigns } from './routes';

/**
 * Tries the faces one after another until one has no negative coefficient. They come in Gray-code
 * order, so each iteration makes one change, and the QR factorization is updated, not rebuilt.
 * In a subdual cone, a generator at an obtuse angle to x is in no face that is tried.
 */
export function exhaust(p: Projection, subdual: bool): Reason {
  openRoute(p, Route.Orthogonal);
  const scratch = mark();
  const candidates = Indices.allocate(p.face.total);
  let count = 0;
  for (let j = 0; j < p.face.total; j++) if (!p.cone.free[j] && !(subdual && p.c[j] < 0)) candidates[count++] = j;
  p.startFrom(Start.Apex);
  const reason = search(p, candidates, count, Indices.allocate(p.face.total));
  rewind(scratch);
  return reason;
}

function search(p: Projection, candidates: Indices, count: i32, wrong: Indices): Reason {
  for (let tried = 1; !isAnswer(p, wrong); tried++) {
    if (tried == 1 << count) return Reason.Unproved;
    if (p.tally.exhausted) return Reason.Limit;
    const j = candidates[ctz(tried)];
    p.face.inside[j] = !p.face.inside[j];
    p.face.list();
    p.tally.record(1);
  }
  return Reason.Done;
}

/** β is found only where α ≥ 0. */
function isAnswer(p: Projection, wrong: Indices): bool {
  if (!solveByQr(p, 0) || !isFeasible(p)) return false;
  offer(p);
  p.findSlopes();
  return wrongSigns(wrong, p, Route.Orthogonal) == 0 && prove(p, Route.Orthogonal);
}
