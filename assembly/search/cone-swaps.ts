// Swaps on the faces of a projection, by any route of its solver.

import { Reason, Route } from '../codes';
import { Solver } from '../face/solver';
import { Indices } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { swapSigns } from '../swap/loop';
import { offerIterate } from './best';

/** `stepsPerDigit` is the budget of conjugate gradients. */
export function swap(solver: Solver, route: Route, patience: i32, stepsPerDigit: f64): Reason {
  const scratch = mark();
  solver.open(route, stepsPerDigit);
  const faces = allocateRecord<ConeFaces>();
  faces.solver = solver;
  const reason = swapSigns(faces, solver.p.face.total, solver.p.tally, patience);
  rewind(scratch);
  return reason;
}

/**
 * Lists in `wrong` the members that are past a bound and the others whose slope points inward, and returns
 * their number. Signs count only beyond rounding: a point on a face has coefficients that are zero in theory.
 */
export function wrongSigns(wrong: Indices, solver: Solver): i32 {
  const p = solver.p;
  const inside = p.face.inside;
  const slack = p.slack(solver.size);
  let count = 0;
  for (let j = 0, n = p.face.total; j < n; j += 2) {
    const members = inside.bits(j);
    const bits = (p.areAstray(j, slack) & members) | (p.arePulled(j) & ~members);
    wrong[count] = j;
    count += bits & 1;
    wrong[count] = j + 1;
    count += (bits >> 1) & (<i32>(j + 1 < n));
  }
  return count;
}

@unmanaged
class ConeFaces {
  solver!: Solver;

  get isExact(): bool {
    return this.solver.isExact;
  }

  get mayRepeat(): bool {
    return !this.solver.isDirect;
  }

  solve(again: bool): bool {
    if (!this.solver.solveFace(again)) return false;
    offerIterate(this.solver);
    return true;
  }

  listWrong(wrong: Indices): i32 {
    return wrongSigns(wrong, this.solver);
  }

  noteBest(wrong: i32): void {
    const solver = this.solver;
    solver.outcome.fewestWrong = wrong;
    solver.bestFace.copy(solver.p.face.inside, solver.p.face.total);
    solver.bestAlpha.copy(solver.p.alpha, solver.p.face.total);
  }

  flip(wrong: Indices, count: i32): void {
    const p = this.solver.p;
    for (let i = 0; i < count; i++) {
      const j = wrong[i];
      p.face.inside[j] = !p.face.inside[j];
      p.alpha[j] = p.clamp(j, p.alpha[j]);
    }
    p.face.list();
  }

  digest(): u64 {
    return this.solver.p.digest();
  }
}
