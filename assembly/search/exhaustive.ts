import { Reason, Route, Start } from '../codes';
import { Solver } from '../face/solver';
import { Indices } from '../linalg/views';
import { mark, rewind } from '../memory';
import { offerIterate } from './best';
import { wrongSigns } from './cone-swaps';
import { startFrom } from './start';

/**
 * Tries the faces of a cone one after another until one has no wrong sign. They come in Gray-code
 * order, so each iteration makes one change, and the factorization is updated, not rebuilt.
 * The face of all generators comes first, as the shortcut for x in the cone, and then the apex.
 * In a subdual cone, a generator at an obtuse angle to x is in no face that is tried.
 */
export function exhaust(solver: Solver, route: Route, subdual: bool): Reason {
  const p = solver.p;
  solver.open(route, 0);
  const scratch = mark();
  const candidates = Indices.allocate(p.face.total);
  let count = 0;
  for (let j = 0; j < p.face.total; j++) if (p.lower[j] == 0 && !(subdual && p.c[j] < 0)) candidates[count++] = j;
  const wrong = Indices.allocate(p.face.total + 1);
  startFrom(solver, Start.All);
  let reason = Reason.Settled;
  if (!solver.solveFace(false) || wrongSigns(wrong, solver) > 0) {
    startFrom(solver, Start.Apex);
    reason = search(solver, candidates, count, wrong);
  }
  rewind(scratch);
  return reason;
}

function search(solver: Solver, candidates: Indices, count: i32, wrong: Indices): Reason {
  const p = solver.p;
  let tried = 1;
  while (true) {
    if (solver.solveFace(false)) {
      offerIterate(solver);
      if (wrongSigns(wrong, solver) == 0) return Reason.Settled;
    }
    if (tried == 1 << count) return Reason.Stalled;
    if (p.tally.exhausted) return Reason.Limit;
    const j = candidates[ctz(tried++)];
    p.face.inside[j] = !p.face.inside[j];
    p.alpha[j] = 0;
    p.face.list();
    p.tally.record(1);
  }
}
