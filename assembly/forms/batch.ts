import { Reason, Route, Start } from '../codes';
import { Solver } from '../face/solver';
import { NOT_FINITE, rescale } from '../linalg/scaling';
import { Flags, Vector } from '../linalg/views';
import { allocateRecord, hasRoom, keep, mark, release } from '../memory';
import { acceptPoint } from '../problem/point';
import { isBlurred, prove } from '../proof/optimality';
import { distanceOf, finalize, writeAlpha, writeBeta, writePoint } from '../proof/report';
import { finish } from '../search/finisher';
import { startFrom } from '../search/start';
import { swap } from '../search/swap';
import { hasHoles, withoutHoles } from './missing';
import { Pieces } from './pieces';
import { Reduction } from './tall';

/** The lead that neighbours must build up, so that chance does not pass for likeness. */
const HANDICAP: i32 = 16;

/** A chunk of points, one after another, and their results. */
@unmanaged
export class Batch {
  /** Projections overwrite the points. */
  points!: Vector;
  /** The coefficients of `count` points, then their distances, then their errors. */
  results!: Vector;
  reduction: Reduction | null;
  private isReduced: bool;
  private pieces: Pieces | null;
  private whole!: Solver;
  /** The solver that holds the point at which `run` stopped, or null if that point is not finite. */
  pending: Solver | null;
  /** Where the solver of the selected point begins, if it was made for that point alone. */
  private bottom: usize;
  private count: i32;
  private sign: f64;
  private polar: bool;
  private keepsPoints: bool;
  private lastFace!: Flags;
  /** Changes that starting from each point's neighbour would have saved, over starting from its acute angles. */
  private neighbourLead: i32;

  static allocate(whole: Solver, capacity: i32, reduction: Reduction | null): Batch {
    const e = whole.p.e;
    const batch = allocateRecord<Batch>();
    batch.whole = whole;
    batch.reduction = reduction;
    batch.points = Vector.allocate(e.rows * capacity);
    batch.results = Vector.allocate((e.columns + 2) * capacity);
    batch.lastFace = Flags.allocate(e.columns);
    return batch;
  }

  reduce(wanted: bool, inPieces: bool): void {
    if (wanted && !this.reduction && hasRoom(24 * this.whole.p.e.entries)) {
      this.reduction = Reduction.of(this.whole.p.cone);
      keep();
    }
    const reduction = this.reduction;
    if (inPieces && reduction && !reduction.pieces) {
      reduction.pieces = Pieces.of(reduction.solver);
      keep();
    }
    this.isReduced = wanted;
    this.pieces = inPieces && reduction ? reduction.pieces : null;
  }

  /** For the points that the caller wrote. */
  open(count: i32, sign: f64, polar: bool, keepsPoints: bool): void {
    this.count = count;
    this.sign = sign;
    this.polar = polar;
    this.keepsPoints = keepsPoints;
    this.neighbourLead = -HANDICAP;
  }

  /** Takes up point k, once. Returns the solver that holds it, or null if an entry is not finite. */
  select(k: i32): Solver | null {
    const whole = this.whole;
    const reduction = this.reduction;
    const x = this.points.from(k * whole.p.e.rows);
    this.bottom = 0;
    if (hasHoles(whole, x)) {
      this.bottom = mark();
      return withoutHoles(whole, x);
    }
    if (reduction && this.isReduced) return reduction.accept(reduction.reduce(x), this.sign);
    whole.p.x.copy(x, whole.p.e.rows);
    return acceptPoint(whole.p, this.sign) ? whole : null;
  }

  /** Stores the finalized answer of that solver as the one of point k. */
  store(k: i32, solver: Solver): void {
    const p = solver.p;
    const n = p.e.columns;
    const point = this.points.from(k * this.whole.p.e.rows);
    if (this.keepsPoints && solver == this.whole) writePoint(point, p, this.polar);
    else if (this.keepsPoints) this.reduction!.writePoint(point);
    if (this.polar) writeBeta(this.results.from(k * n), p, true);
    else writeAlpha(this.results.from(k * n), p);
    this.storeFigures(k, distanceOf(p, this.polar), p.error);
    if (this.bottom) release(this.bottom);
  }

  private storeFigures(k: i32, distance: f64, error: f64): void {
    const n = this.whole.p.e.columns;
    this.results[this.count * n + k] = distance;
    this.results[this.count * (n + 1) + k] = error;
  }

  /**
   * Projects the points from `first` on by one stage on the Cholesky route: swaps, or descent if `patience` is
   * negative. Stops at one that does not come out proved, within the tolerance and not blurred, and returns it;
   * or returns the count. Where neighbours prove alike, each starts from the last face and takes over its factor.
   */
  run(first: i32, patience: i32, tolerance: f64): i32 {
    let last: Solver | null = null;
    for (let k = first; k < this.count; k++) {
      const exponent = last ? last.p.exponent : 0;
      const x = this.points.from(k * this.whole.p.e.rows);
      let solver: Solver | null;
      if (this.pieces && !hasHoles(this.whole, x)) {
        const own = this.reduction!.reduce(x);
        if (own != NOT_FINITE && this.lookUp(k, own, tolerance)) continue;
        this.bottom = 0;
        solver = this.reduction!.accept(own, this.sign);
      } else {
        solver = this.select(k);
      }
      this.pending = solver;
      if (!solver) return k;
      const p = solver.p;
      const warm = solver == last && this.neighbourLead > 0;
      if (warm && !p.isConic) rescale(p.alpha, 1, exponent - p.exponent, p.alpha, p.e.columns);
      solver.begin(i32.MAX_VALUE, false, false, warm);
      const guesses = !warm && patience >= 0 && solver != this.whole && !this.bottom;
      if (guesses) this.reduction!.flagFirstFace();
      startFrom(solver, warm || guesses ? Start.Current : patience < 0 ? Start.Empty : Start.Acute);
      const reason =
        patience < 0 ? finish(solver, Route.Cholesky, 0, 0) : swap(solver, Route.Cholesky, patience, -1, 0);
      if (reason != Reason.Settled || !prove(solver)) return k;
      finalize(solver, this.polar, true);
      if (!(p.error <= tolerance) || isBlurred(p)) return k;
      this.compareStarts(solver, k > 0);
      this.store(k, solver);
      last = this.bottom ? null : solver;
    }
    return this.count;
  }

  /** Stores the answer of point k, which is reduced, if the pieces give it. */
  private lookUp(k: i32, exponent: i32, tolerance: f64): bool {
    const pieces = this.pieces!;
    const p = this.reduction!.solver.p;
    const n = p.e.columns;
    if (!pieces.solve(this.results.from(k * n), p.x, exponent) || !(pieces.error <= tolerance)) return false;
    this.storeFigures(k, pieces.distance, pieces.error);
    return true;
  }

  private compareStarts(solver: Solver, hasNeighbour: bool): void {
    const face = solver.p.face;
    const c = solver.p.c;
    for (let j = 0; hasNeighbour && j < face.total; j++) {
      const acute = c[j] > 0;
      this.neighbourLead += <i32>(face.inside[j] != acute) - <i32>(face.inside[j] != this.lastFace[j]);
    }
    this.lastFace.copy(face.inside, face.total);
  }
}
