// The finisher: the descent of descent.ts on the faces of a projection, by Cholesky or by QR.

import { Reason, Route, Start } from '../codes';
import { Solver } from '../face/solver';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { fillGap, gapOf } from '../problem/sum';
import { CLEARLY_OUTSIDE } from '../tolerances';
import { admitAlone, Entry } from './admit-alone';
import { admitBlock, listSteepest } from './admit-block';
import { offerIterate } from './best';
import { descend, dropAstray, walk } from './descent';
import { Snapshot } from './snapshot';
import { findFirstSlopes, startFrom } from './start';

/** The candidates for a block. Their number doubles while most of them stay, and halves while few do. */
const FEWEST_CANDIDATES: i32 = 8;
const MOST_CANDIDATES: i32 = 32;

/** What the passes over all coefficients cost for each, at each new α. On a wide matrix that is most of the work. */
export const PASS_WORK: f64 = 200;

/** Finishes from the current face, whatever its signs, in at most about `mostWork` flops. */
export function finish(solver: Solver, route: Route, mostWork: f64): Reason {
  solver.open(route, 0);
  return finishOpened(solver, mostWork);
}

/** The same, on the route that the solver has opened. */
export function finishOpened(solver: Solver, mostWork: f64): Reason {
  const scratch = mark();
  const finisher = Finisher.allocate(solver);
  finisher.workLimit = solver.p.tally.work + mostWork;
  const reason = finisher.becomeFeasible() ? descend(finisher, solver.p) : finisher.ending;
  rewind(scratch);
  return reason;
}

@unmanaged
class Finisher {
  ending: Reason;
  dropsAtOnce: bool;
  workLimit: f64;
  private solver!: Solver;
  private p!: ConeProblem;
  private candidates!: Indices;
  private wanted: i32;
  private entered: i32;
  /** α and its slopes before the last admission. */
  private start!: Snapshot;
  private slopes!: Vector;

  static allocate(solver: Solver): Finisher {
    const n = solver.p.e.columns;
    const finisher = allocateRecord<Finisher>();
    finisher.solver = solver;
    finisher.p = solver.p;
    finisher.candidates = Indices.allocate(n);
    finisher.wanted = solver.route == Route.Cholesky ? FEWEST_CANDIDATES : 1;
    finisher.start = Snapshot.allocate(solver.p);
    finisher.slopes = Vector.allocate(n);
    return finisher;
  }

  /** Drops dependent generators, then those astray until none is. That is one iteration, if it changes anything. */
  becomeFeasible(): bool {
    const p = this.p;
    const solver = this.solver;
    const target = this.slopes;
    this.start.take();
    if (solver.route == Route.Cholesky) solver.cholesky.moveTo(solver.cholesky.smallestPivot, true);
    else solver.qr.moveTo(CLEARLY_OUTSIDE);
    for (let j = 0; j < p.face.total; j++) if (p.face.inside[j] && !solver.factor.holds[j]) p.alpha[j] = p.clamp(j, 0);
    p.face.inside.copy(solver.factor.holds, p.face.total);
    p.face.list();
    this.ending = Reason.Singular;
    if (!(this.solve(target) && dropAstray(this, p, target)) && !(p.hasSum && this.startFromVertex(target)))
      return false;
    this.price();
    const changes = this.start.changes();
    this.ending = Reason.Limit;
    if (changes > 0 && p.tally.exhausted) return false;
    if (changes > 0) p.tally.record(changes);
    return true;
  }

  /** Fills the sum from rest, beginning with the generator that would take it most gladly. */
  private startFromVertex(target: Vector): bool {
    const p = this.p;
    const shares = p.e.shares!;
    startFrom(this.solver, Start.Empty);
    findFirstSlopes(p);
    const sign = copysign(1.0, gapOf(p, p.alpha));
    let best = 0;
    for (let j = 1; j < p.face.total; j++) {
      if (
        p.lower[best] == p.upper[best] ||
        (p.lower[j] < p.upper[j] && sign * (p.slope[j] / shares[j] - p.slope[best] / shares[best]) > 0)
      )
        best = j;
    }
    p.face.inside[fillGap(p, p.alpha, best)] = true;
    p.face.list();
    return this.solve(target) && walk(p, target);
  }

  admit(target: Vector): bool {
    this.ending = Reason.Spent;
    if (this.p.tally.work > this.workLimit) return false;
    const p = this.p;
    const solver = this.solver;
    const candidates = this.candidates;
    this.start.take();
    this.slopes.copy(p.slope, p.face.total);
    this.ending = Reason.Settled;
    // A face that spans the space leaves nothing to gain. Its slopes are rounding, and each would be dismissed in turn.
    if (solver.route == Route.Cholesky && !p.isLinear && solver.factor.size == p.e.rank) return false;
    while (true) {
      const count = listSteepest(candidates, p, this.wanted);
      if (count == 0) return false;
      this.entered = 0;
      if (solver.route == Route.Cholesky) this.entered = admitBlock(solver, candidates, count);
      this.dropsAtOnce = this.entered > 1;
      if (this.entered > 0) break;
      const isRough = solver.route == Route.Cholesky && solver.cholesky.isRough;
      const entry = isRough ? Entry.Undecided : admitAlone(solver, candidates[0], target);
      if (entry == Entry.Solved) return true;
      if (entry == Entry.Exchanged) break;
      if (entry != Entry.Dismissed) {
        this.ending = entry == Entry.Unbounded ? Reason.Unbounded : Reason.Singular;
        return false;
      }
      p.dismissed[candidates[0]] = true;
    }
    p.face.list();
    this.ending = Reason.Singular;
    return this.solve(target);
  }

  solve(target: Vector): bool {
    return this.solver.solveDirectly(target, true);
  }

  /** The objective is quadratic, so it fell by the mean of the slopes at both ends times the move. */
  hasGained(): bool {
    const p = this.p;
    this.price();
    let gain: f64 = 0;
    for (let j = 0; j < p.face.total; j++) gain += (this.slopes[j] + p.slope[j]) * (p.alpha[j] - this.start.alpha[j]);
    return gain > 0;
  }

  conclude(changes: i32): void {
    const p = this.p;
    offerIterate(this.solver);
    if (changes > 0) p.dismissed.clear(p.face.total);
    else p.dismissed[this.candidates[0]] = true;
    if (this.solver.route != Route.Cholesky) return;
    let stayed = 0;
    for (let k = 0; k < this.entered; k++) stayed += <i32>p.face.inside[this.candidates[k]];
    if (4 * stayed > 3 * this.wanted) this.wanted = min(2 * this.wanted, MOST_CANDIDATES);
    else if (3 * stayed < this.wanted) this.wanted = max(this.wanted / 2, FEWEST_CANDIDATES);
  }

  /** On the face the slopes are rounding, which would drown a small gain. */
  private price(): void {
    const p = this.p;
    this.solver.price();
    this.workLimit -= PASS_WORK * <f64>p.e.columns;
    for (let i = 0; i < p.face.size; i++) p.slope[p.face.members[i]] = 0;
  }
}
