// Dantzig's principal pivoting on the tableau, for a few generators. The steepest generator is driven toward its best value,
// and a member that meets a bound on the way leaves the face. So α stays feasible, the objective falls, and a dependent
// generator takes the place of another. An iteration admits those that were pulled when it began, for as long as one is steepest.

import { noteFastPath } from '../census';
import { FastPath, Reason, Route } from '../codes';
import { Solver } from '../face/solver';
import { maskOf, Tableau, TABLEAU_WIDTH } from '../face/tableau';
import { addColumns } from '../linalg/columns';
import { addScaled } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { levelLinear } from '../problem/point';
import { closeGap, fillGap, gapOf } from '../problem/sum';
import { pulse } from '../pulse';
import { LARGEST_INVERSE } from '../tolerances';
import { offerIterate } from './best';

/** Ties can make pivots cycle, so the search gives up after this many steps for each generator. */
const MOST_STEPS: i32 = 6;

/** Pivots may have left this share of its terms in a slope that is zero. Whether it is, the proof finds out. */
const PIVOT_ROUNDING: f64 = 1e-10;

// Each generator has one value. For a member that is how far it has moved from the α that the projection holds, and for
// any other it is the slope. Its sign is right between the least and the most. The previous values are kept for a step back.
// A search writes all four before it reads them. They lie at fixed addresses, which the inner loop is quickest with.
const VALUES = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));
const PREVIOUS = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));
const LEAST = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));
const MOST = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));

/** The stage. It starts from rest or, if `warm`, from the face and α as they stand. Its last face is the best for later stages. */
export function pivot(solver: Solver, warm: bool): Reason {
  const p = solver.p;
  const n = p.e.columns;
  const tableau = solver.factors.tableau;
  const scratch = mark();
  const c = Vector.allocate(n);
  pulse(10 * <f64>(n * n * n + 400));
  solver.route = Route.Tableau;
  if (!warm) rest(p);
  let face: u32 = 0;
  for (let i = 0; i < p.face.size; i++) face |= 1 << p.face.members[i];
  if (p.d) addScaled(c, p.c, -1, p.d!, n);
  else c.copy(p.c, n);
  if (n & 1) p.alpha[n] = p.lower[n] = p.upper[n] = c[n] = 0;
  p.face.size = 0;
  if (p.hasSum) p.completeSlopes(); // forgets the multiplier of an earlier point
  const size = p.size();
  p.weigh(size);
  const reason = Pivots.of(p, tableau, c, solver).search(face, p.slack(size));
  p.face.list();
  if (p.hasSum) {
    levelLinear(p);
    closeGap(p, p.alpha);
  }
  solver.size = p.size();
  solver.bestFace.copy(p.face.inside, n);
  solver.bestAlpha.copy(p.alpha, n);
  rewind(scratch);
  return reason;
}

/** Empties the face, and gives each coefficient the value nearest to zero within its bounds. It writes whole pairs. */
export function rest(p: ConeProblem): void {
  p.face.size = 0;
  for (let j = 0; j < p.e.columns; j += 2)
    p.alpha.setPair(j, f64x2.pmin(f64x2.pmax(f64x2.splat(0), p.lower.pair(j)), p.upper.pair(j)));
}

/** The search on a tableau. It lies in scratch. */
@unmanaged
export class Pivots {
  private p!: ConeProblem;
  private tableau!: Tableau;
  /** The slopes at zero. */
  private c!: Vector;
  /** It is offered the iterates of a solve that is watched. */
  private watcher: Solver | null;
  /** How far a member may be past a bound by rounding. */
  private slack: f64;
  /** The generator whose sign is most wrong, as of the last `advance`. */
  private steepest: i32;

  static of(p: ConeProblem, tableau: Tableau, c: Vector, watcher: Solver | null): Pivots {
    const pivots = allocateRecord<Pivots>();
    pivots.p = p;
    pivots.tableau = tableau;
    pivots.c = c;
    pivots.watcher = watcher;
    return pivots;
  }

  /**
   * Searches from a face, and leaves α and the flags of the face that it ends on. α must be within its bounds and the slopes
   * weighed. After an odd number of generators, α and its bounds must hold a zero.
   */
  search(face: u32, rounding: f64): Reason {
    noteFastPath(FastPath.Tableau);
    this.slack = rounding / 4;
    const reason = this.becomeFeasible(face) ? this.descend(face) : Reason.Singular;
    this.writeBack();
    return reason;
  }

  /** Adds the members' moves to α, and flags the face. */
  private writeBack(): void {
    const p = this.p;
    const tableau = this.tableau;
    const alpha = p.alpha;
    const inside = p.face.inside;
    for (let i = 0, n = p.e.columns; i < n; i += 2) {
      alpha.setPair(i, f64x2.add(alpha.pair(i), v128.and(VALUES.pair(i), maskOf(tableau.members, i))));
      inside.setBits(i, (tableau.members >> i) & 3);
    }
  }

  /** Solves the face, and drops the members that are astray until none is. A sum that has no member left is filled from rest. */
  private becomeFeasible(face: u32): bool {
    const p = this.p;
    const tableau = this.tableau;
    while ((face || !p.hasSum) && this.solveFace(face) && tableau.members) {
      const astray = this.advance(VALUES, 0, tableau.h.data) & tableau.members;
      if (!astray) return true;
      for (let bits = astray; bits; bits &= bits - 1) {
        const j = <i32>ctz(bits);
        p.alpha[j] = p.clamp(j, p.alpha[j] + VALUES[j]);
      }
      face = tableau.members & ~astray;
    }
    if (!p.hasSum) return true;
    tableau.clear();
    rest(p);
    let first = 0;
    for (let j = 1; j < p.e.columns; j++)
      if (this.c[j] * p.e.reciprocals[j] > this.c[first] * p.e.reciprocals[first]) first = j;
    return this.solveFace(1 << fillGap(p, p.alpha, first));
  }

  /** Brings the tableau and the values to a face, less any members that depend on the others. False if it cannot hold the sum. */
  private solveFace(face: u32): bool {
    const p = this.p;
    const tableau = this.tableau;
    const n = p.e.columns;
    const alpha = p.alpha;
    let moved = f64x2.splat(0);
    for (let i = 0; i < n; i += 2) {
      moved = v128.or(moved, alpha.pair(i));
      VALUES.setPair(i, f64x2.sub(this.c.pair(i), alpha.pair(i)));
      this.limitSlopes(i);
    }
    if (v128.any_true(moved)) addColumns(VALUES, -1, tableau.h, null, n, alpha);
    if (!tableau.moveTo(face, p.hasSum)) return false;
    if (!tableau.members) return true;
    for (let bits = tableau.members; bits; bits &= bits - 1) this.limitMove(ctz(bits));
    VALUES[n] = gapOf(p, alpha);
    tableau.transform(VALUES);
    return true;
  }

  /** For generators i and i + 1, off the face: a slope is wrong if it is beyond rounding, in a direction that α is free to go. */
  @inline
  private limitSlopes(i: i32): void {
    const p = this.p;
    const rounding = f64x2.mul(f64x2.splat(p.e.rounding), p.terms.pair(i));
    const never = f64x2.splat(Infinity);
    LEAST.setPair(i, f64x2.neg(v128.bitselect(rounding, never, f64x2.gt(p.alpha.pair(i), p.lower.pair(i)))));
    MOST.setPair(i, v128.bitselect(rounding, never, f64x2.lt(p.alpha.pair(i), p.upper.pair(i))));
  }

  /** The same for generator j alone. */
  private limitSlope(j: i32): void {
    const p = this.p;
    const rounding = p.e.rounding * p.terms[j];
    LEAST[j] = p.alpha[j] > p.lower[j] ? -rounding : -Infinity;
    MOST[j] = p.alpha[j] < p.upper[j] ? rounding : Infinity;
  }

  /** For a member. */
  @inline
  private limitMove(j: i32): void {
    const p = this.p;
    LEAST[j] = p.lower[j] - p.alpha[j] - this.slack;
    MOST[j] = p.upper[j] - p.alpha[j] + this.slack;
  }

  /** The values become `from` − length · u. Returns the bits of those with a wrong sign, and notes the steepest. */
  private advance(from: Vector, length: f64, u: Vector): u32 {
    const p = this.p;
    const n = p.e.columns;
    const reciprocals = p.e.reciprocals;
    const lengths = f64x2.splat(length);
    // The last five bits of each margin make way for its index, so that one minimum finds both.
    const lastBits = i64x2.splat(31);
    const two = i64x2.splat(2);
    let indices = i64x2(0, 1);
    let least = f64x2.splat(0);
    let wrong: u32 = 0;
    let i = 0;
    do {
      const before = from.pair(i);
      const values = f64x2.sub(before, f64x2.mul(lengths, u.pair(i)));
      const margins = f64x2.pmin(f64x2.sub(values, LEAST.pair(i)), f64x2.sub(MOST.pair(i), values));
      PREVIOUS.setPair(i, before);
      VALUES.setPair(i, values);
      wrong |= i64x2.bitmask(margins) << i;
      least = f64x2.pmin(least, v128.or(v128.andnot(f64x2.mul(margins, reciprocals.pair(i)), lastBits), indices));
      indices = i64x2.add(indices, two);
    } while ((i += 2) < n);
    this.steepest = i32x4.extract_lane(f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 0)), 0) & 31;
    return wrong & (u32.MAX_VALUE >> (32 - n));
  }

  /** `before` is the face that the search was given. */
  private descend(before: u32): Reason {
    const p = this.p;
    const tableau = this.tableau;
    const tally = p.tally;
    let pulled = this.advance(VALUES, 0, tableau.h.data) & ~tableau.members;
    let j = this.steepest;
    let admitted: u32 = 0;
    let crossed: u32 = 0;
    if (tableau.members != before && tally.exhausted) return Reason.Limit;
    for (let steps = 0; steps <= MOST_STEPS * p.e.columns; steps++) {
      if (!(pulled & admitted & (1 << j))) {
        const changes = <i32>popcnt((tableau.members ^ before) | crossed);
        if (changes > 0) {
          if (tally.isWatched) this.showIterate();
          tally.record(changes);
        }
        if (!pulled) return Reason.Settled;
        if (tally.exhausted) return Reason.Limit;
        before = tableau.members;
        crossed = 0;
        admitted = pulled;
      }
      // Most often j can go all the way and join the face, so that is tried first.
      this.limitMove(j);
      const u = tableau.formColumn(j);
      const curvature = u[j] + 1;
      const slope = VALUES[j];
      let length = slope / (curvature > 1 / LARGEST_INVERSE ? curvature : 1 / LARGEST_INVERSE);
      pulled = this.advance(VALUES, length, u);
      const astray = pulled & (tableau.members | (1 << j));
      if (!astray && tableau.commit(j, curvature, 1)) {
        j = this.steepest;
        continue;
      }
      const blocker = this.findBlocker(j, astray, length, u);
      if (blocker < 0) {
        // The tableau cannot take j, and no member makes way for it.
        this.advance(PREVIOUS, 0, u);
        if (!(abs(slope) <= PIVOT_ROUNDING * p.terms[j])) return Reason.Singular;
        LEAST[j] = -(MOST[j] = Infinity);
      } else {
        const bound = (blocker == j ? length : -length * u[blocker]) > 0 ? p.upper[blocker] : p.lower[blocker];
        length *= this.shareToBound(blocker, j, length, u);
        this.advance(PREVIOUS, length, u);
        VALUES[j] = slope - length * curvature;
        p.alpha[j] += length;
        p.alpha[blocker] = bound;
        this.limitSlope(j);
        if (blocker == j) {
          crossed |= 1 << j;
        } else if (p.hasSum && tableau.members == 1 << blocker) {
          if (!this.solveFace(1 << j)) return Reason.Singular;
        } else {
          VALUES[blocker] = 0;
          if (!tableau.flip(blocker)) return Reason.Singular;
          this.limitSlope(blocker);
          pulled = 1 << j;
          continue;
        }
      }
      pulled = this.advance(VALUES, 0, tableau.h.data) & ~tableau.members;
      j = this.steepest;
    }
    return Reason.Stalled;
  }

  /** Of the members that a step of generator j has led astray, and j itself, the first to meet its bound; or −1. */
  private findBlocker(j: i32, astray: u32, length: f64, u: Vector): i32 {
    let blocker = -1;
    let least: f64 = 1;
    for (let bits = astray | (1 << j); bits; bits &= bits - 1) {
      const share = this.shareToBound(ctz(bits), j, length, u);
      if (!(share < least)) continue;
      least = share;
      blocker = ctz(bits);
    }
    return blocker;
  }

  /** The share of that step at which coefficient i meets a bound. */
  private shareToBound(i: i32, j: i32, length: f64, u: Vector): f64 {
    const p = this.p;
    const move = i == j ? length : -length * u[i];
    return max(((move > 0 ? p.upper[i] : p.lower[i]) - p.alpha[i] - (i == j ? 0 : PREVIOUS[i])) / move, 0);
  }

  /** Lets a watcher see the face, and offers α as the best point. The search goes on from the same numbers as an unwatched one. */
  private showIterate(): void {
    const p = this.p;
    const scratch = mark();
    const alpha = p.alpha;
    p.alpha = Vector.copyOf(alpha, (p.e.columns + 1) & ~1);
    this.writeBack();
    p.face.list();
    offerIterate(this.watcher!);
    p.alpha = alpha;
    rewind(scratch);
  }
}
