// Lawson and Hanson's descent on a working set, for many generators and a small face. An iteration prices all generators once,
// and then solves the problem on the face and a few candidates. Only that first pass takes time in proportion to n. Of the
// candidates, the one that enters is the one that would gain most.

import { noteFastPath } from '../census';
import { FastPath, Reason, Route } from '../codes';
import { PartialFactor } from '../face/partial-factor';
import { Solver } from '../face/solver';
import { addProduct, addScaled, dot, largest } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { levelLinear } from '../problem/point';
import { closeGap, fillGap } from '../problem/sum';
import { pulse } from '../pulse';
import { SMALLEST_PIVOT } from '../tolerances';
import { offerIterate } from './best';
import { rest } from './pivots';

/** More candidates make fewer iterations and dearer steps. About √n balance the two, up to this many. */
const MOST_CANDIDATES: i32 = 32;

/**
 * The most entries of E that the face may hold. A step here is a product with one vector, so beyond that a block of generators
 * enters sooner by products of matrices.
 */
const MOST_ENTRIES: i32 = 130 * 130;

/** Ties can make descent cycle, so it gives up after this many steps for each generator. */
const MOST_STEPS: i32 = 20;

/** Whether G is too wide to keep, so that other searches would take a pass over E for each face, and any `warm` face fits. */
export function suitsSet(solver: Solver, warm: bool): bool {
  const p = solver.p;
  return GramColumns.isTooWide(p.e) && !p.isCorrection && (!warm || p.face.size < capacityOf(p.e));
}

/** One more than the rank, for a generator that takes the place of a member. With a ridge, swaps suit a large face. */
function capacityOf(e: Generators): i32 {
  return min(e.roots ? e.rows / 2 : e.rank, MOST_ENTRIES / e.rows) + 1;
}

/**
 * The stage. It starts from rest or, if `warm`, from the face and α as they stand. It is spent once the face is so large
 * that admitting blocks is quicker. Its last face is the best for later stages.
 */
export function descendOnSet(solver: Solver, warm: bool): Reason {
  noteFastPath(FastPath.WorkingSet);
  const p = solver.p;
  const n = p.e.columns;
  solver.open(Route.Cholesky, 0);
  const scratch = mark();
  const reason = WorkingSet.of(solver).search(warm);
  rewind(scratch);
  solver.size = p.size();
  solver.bestFace.copy(p.face.inside, n);
  solver.bestAlpha.copy(p.alpha, n);
  return reason;
}

@unmanaged
class WorkingSet {
  private solver!: Solver;
  private p!: ConeProblem;
  private set!: PartialFactor;
  /** The most members, and the candidates of an iteration. */
  private capacity: i32;
  private candidates: i32;
  /** The α whose residual the problem holds. */
  private known!: Vector;
  /** What the slope of each generator is weighed by, when candidates are chosen. */
  private weights!: Vector;
  private step!: Vector;
  private moved!: Indices;
  /** A slope below this is rounding. */
  private least: f64;
  private stepsLeft: i32;

  static of(solver: Solver): WorkingSet {
    const search = allocateRecord<WorkingSet>();
    const p = (search.p = solver.p);
    const n = p.e.columns;
    search.solver = solver;
    search.capacity = capacityOf(p.e);
    search.candidates = solver.factors.gram!.isKept ? n : min(<i32>sqrt(<f64>n) + 1, MOST_CANDIDATES);
    search.stepsLeft = MOST_STEPS * n;
    search.step = Vector.allocate(search.capacity);
    search.moved = Indices.allocate(search.capacity + search.candidates + 1);
    search.weights = p.e.reciprocals;
    if (p.hasSum && p.total > 0 && search.candidates < n) search.weighByDistance();
    return search;
  }

  /** With a sum, a step leads toward a vertex, and what it gains depends on the distance to that, not on the generator's length. */
  private weighByDistance(): void {
    const p = this.p;
    const n = p.e.columns;
    const c = p.c;
    const weights = (this.weights = Vector.allocate(n));
    for (let j = 0; j < n; j += 2) {
      const share = p.e.shares!.pair(j);
      const length = p.e.lengths.pair(j);
      const t = f64x2.mul(share, f64x2.splat(1 / p.total));
      const own = f64x2.mul(f64x2.sub(length, share), f64x2.add(length, share));
      const shift = f64x2.sub(f64x2.mul(t, f64x2.splat(p.length * p.length)), f64x2.add(c.pair(j), c.pair(j)));
      const squares = f64x2.pmax(f64x2.splat(SMALLEST_PIVOT), addProduct(own, t, shift));
      weights.setPair(
        j,
        f64x2.promote_low_f32x4(f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.demote_f64x2_zero(squares)))),
      );
    }
  }

  search(warm: bool): Reason {
    const p = this.p;
    const solver = this.solver;
    if (!this.begin(warm)) return Reason.Singular;
    const reason = this.descend();
    p.face.list();
    closeGap(p, p.alpha, true);
    levelLinear(p);
    if (reason == Reason.Limit) return reason;
    // Only with a linear term can a pivot have been raised.
    if (!p.isLinear) this.set.writeTo(solver.factor);
    return reason == Reason.Settled && !solver.factorFace(true) ? Reason.Singular : reason;
  }

  /** Makes α feasible, and factors its face. False if no member is left to carry a sum. */
  private begin(warm: bool): bool {
    const p = this.p;
    const solver = this.solver;
    const n = p.e.columns;
    const holds = solver.factor.holds;
    if (!warm) rest(p);
    if (warm) solver.cholesky.moveTo(SMALLEST_PIVOT, true);
    else solver.factor.truncate(0);
    for (let i = 0; i < p.face.size; i++) {
      const j = p.face.members[i];
      if (!holds[j]) p.alpha[j] = p.clamp(j, 0);
    }
    p.face.inside.copy(holds, n);
    if (p.hasSum) {
      p.face.inside[fillGap(p, p.alpha, solver.factor.size > 0 ? solver.factor.order[0] : this.nearest())] = true;
      p.face.list();
      solver.cholesky.moveTo(SMALLEST_PIVOT, true);
      p.face.inside.copy(holds, n);
    }
    levelLinear(p);
    const slots = min(this.capacity + this.candidates + 1, n); // groups come in pairs
    this.set = PartialFactor.of(p, solver.factors.gram!, solver.factor, this.capacity, slots);
    this.known = Vector.copyOf(p.alpha, n);
    return !p.hasSum || this.set.size > 0;
  }

  /** The generator to carry a sum first: that of the nearest vertex, or else the one that takes the sum most gladly. */
  private nearest(): i32 {
    const p = this.p;
    const c = p.c;
    const shares = p.e.shares!;
    const isByDistance = this.weights != p.e.reciprocals && !p.d;
    let nearest = 0;
    let most = -Infinity;
    for (let j = 0; j < p.e.columns; j++) {
      const score = isByDistance ? shares[j] * this.weights[j] : (c[j] - p.linearTerm(j)) / shares[j];
      if (!(score > most)) continue;
      most = score;
      nearest = j;
    }
    return nearest;
  }

  private descend(): Reason {
    const p = this.p;
    const set = this.set;
    let isAtOrigin = largest(p.alpha, p.e.columns) == 0;
    p.residual.copy(p.x, p.e.height);
    if (!isAtOrigin) p.addImage(p.residual, -1, p.alpha);
    this.least = p.e.rounding * (isAtOrigin ? p.length : p.size());
    if (set.size > <i32>p.hasSum) {
      // The face of a warm start is solved by itself, since it may well be right.
      this.price(set.generators, set.size, isAtOrigin);
      set.takeCandidates(set.size);
      const size = set.size;
      this.walk();
      if (set.size < size && p.tally.exhausted) return Reason.Limit;
      this.conclude();
      isAtOrigin = false;
    }
    while (!this.spans) {
      this.price(null, p.e.columns, isAtOrigin);
      const count = this.chooseCandidates();
      if (count == set.size) break;
      set.takeCandidates(count);
      if (p.tally.exhausted && this.steepest() >= 0) return Reason.Limit;
      const reason = this.solveSet();
      if (this.conclude() == 0 || reason != Reason.Settled || this.candidates == p.e.columns) return reason;
      isAtOrigin = false;
    }
    return Reason.Settled;
  }

  /** Solves the problem on the members and the candidates. */
  private solveSet(): Reason {
    for (let slot = this.steepest(); slot >= 0; slot = this.steepest()) {
      if (this.set.size == this.capacity) return Reason.Spent;
      if (--this.stepsLeft < 0) return Reason.Stalled;
      this.set.admit(slot);
      if (!this.walk()) return Reason.Singular;
    }
    return Reason.Settled;
  }

  /** Whether the face leaves nothing to gain, because it spans the space. */
  private get spans(): bool {
    return this.set.size == this.p.e.rank && !this.p.isLinear;
  }

  /** Finds the slopes of the chosen generators from the residual. */
  private price(chosen: Indices | null, count: i32, isAtOrigin: bool): void {
    const p = this.p;
    const e = p.e;
    const n = e.columns;
    if (isAtOrigin) p.slope.copy(p.c, n);
    else e.dot(p.slope, chosen, count, p.residual);
    if (p.d) addScaled(p.slope, p.slope, -1, p.d!, n);
    this.set.takeSlopes();
    if (p.hasSum) addScaled(p.slope, p.slope, -this.set.level(), e.shares!, n);
    p.tally.work += 4 * e.entries;
    pulse(4 * e.entries);
  }

  /** Lists the candidates after the members, and counts them both: all that can move, or the most pulled of each of a few groups. */
  private chooseCandidates(): i32 {
    const p = this.p;
    const n = p.e.columns;
    const generators = this.set.generators;
    let count = this.set.size;
    if (this.candidates == n) {
      for (let j = 0; j < n; j++) if (!p.face.inside[j] && p.lower[j] < p.upper[j]) generators[count++] = j;
      return count;
    }
    for (let slot = 0; slot < count; slot++) p.slope[generators[slot]] = 0;
    if (n & 1) p.slope[n] = this.weights[n] = 0;
    const reciprocals = this.weights;
    const least = f64x2.splat(this.least);
    // Each lane has a group. The low word of a score makes way for its index, so that one maximum finds both.
    const length = ((n - 1) / this.candidates + 1) * 2;
    for (let first = 0; first < n; first += length) {
      let best = f64x2.splat(0);
      let indices = i32x4(first, 0, first + 1, 0);
      for (let j = first, end = min(first + length, n); j < end; j += 2) {
        const scores = f64x2.mul(f64x2.sub(p.pulls(j), least), reciprocals.pair(j));
        best = f64x2.pmax(best, v128.shuffle<i32>(indices, scores, 0, 5, 2, 7));
        indices = i32x4.add(indices, i32x4.splat(2));
      }
      if (i32x4.extract_lane(best, 1)) generators[count++] = i32x4.extract_lane(best, 0);
      if (i32x4.extract_lane(best, 3)) generators[count++] = i32x4.extract_lane(best, 2);
    }
    return count;
  }

  /** The slot of the candidate that would gain most, or −1. Only with a linear term can one gain that depends on the face. */
  private steepest(): i32 {
    const set = this.set;
    if (this.spans) return -1;
    const least = f64x2.splat(this.least * this.least);
    const smallest = f64x2.splat(SMALLEST_PIVOT);
    const leastOutside = this.p.isLinear ? f64x2.splat(-Infinity) : smallest;
    // The members must make up for a candidate's share in a sum, which adds to its curvature.
    const stiffness = f64x2.splat(this.p.hasSum ? 1 / dot(set.shares, set.shares, set.size) : 0);
    let best = f64x2.splat(0);
    let indices = i32x4(set.size, 0, set.size + 1, 0);
    const hasSum = this.p.hasSum;
    const allSlopes = set.slopes;
    const allOutside = set.outside;
    const barred = set.barred;
    for (let i = set.size, count = set.count; i < count; i += 2) {
      const slopes = allSlopes.pair(i);
      const outside = allOutside.pair(i);
      const squares = f64x2.mul(slopes, slopes);
      const isFree = f64x2.le(f64x2.mul(slopes, barred.pair(i)), f64x2.splat(0));
      const isPulled = v128.and(isFree, v128.and(f64x2.gt(squares, least), f64x2.gt(outside, leastOutside)));
      let curvatures = f64x2.pmax(outside, smallest);
      if (hasSum) curvatures = addProduct(curvatures, stiffness, f64x2.mul(set.shares.pair(i), set.shares.pair(i)));
      const gains = f64x2.div(squares, curvatures);
      best = f64x2.pmax(best, v128.and(isPulled, v128.shuffle<i32>(indices, gains, 0, 5, 2, 7)));
      indices = i32x4.add(indices, i32x4.splat(2));
    }
    best = f64x2.pmax(best, v128.shuffle<f64>(best, best, 1, 0));
    return i32x4.extract_lane(best, 1) ? i32x4.extract_lane(best, 0) : -1;
  }

  /** Moves α to the best point of the face, dropping each member that meets a bound on the way. False if the face is dependent. */
  private walk(): bool {
    const p = this.p;
    const set = this.set;
    const alpha = p.alpha;
    const step = this.step;
    const members = set.generators;
    while (true) {
      const size = set.size;
      if (p.hasSum) set.level();
      if (size <= <i32>p.hasSum) return true;
      set.solve(step);
      let share: f64 = 1;
      let blocker = -1;
      for (let i = 0; i < size; i++) {
        const j = members[i];
        const target = alpha[j] + share * step[i];
        if (!(target < p.lower[j] || target > p.upper[j])) continue;
        share = max((p.clamp(j, target) - alpha[j]) / step[i], 0);
        blocker = i;
      }
      if (blocker < 0 && size > p.e.rank) return false;
      for (let i = 0; i < size; i++) alpha[members[i]] += share * step[i];
      set.advance(share);
      if (blocker < 0) return true;
      const j = members[blocker];
      alpha[j] = step[blocker] > 0 ? p.upper[j] : p.lower[j];
      set.drop(blocker);
    }
  }

  /** Brings the flags of the face and the residual up to date, and counts the iteration. Returns its changes. */
  private conclude(): i32 {
    const p = this.p;
    const set = this.set;
    const known = this.known;
    const moves = p.slope;
    let changes = 0;
    let count = 0;
    for (let slot = 0; slot < set.count; slot++) {
      const j = set.generators[slot];
      const isMember = slot < set.size;
      if (!isMember && !p.face.inside[j] && p.alpha[j] == known[j]) continue;
      changes += <i32>!(isMember && p.face.inside[j]);
      p.face.inside[j] = isMember;
      moves[j] = (p.alpha[j] = p.clamp(j, p.alpha[j])) - known[j];
      known[j] = p.alpha[j];
      this.moved[count++] = j;
    }
    p.e.addTo(p.residual, -1, this.moved, count, moves);
    if (changes == 0) return 0;
    if (p.tally.isWatched) p.face.list();
    offerIterate(this.solver);
    p.tally.record(changes);
    return changes;
  }
}
