import { noteFastPath } from '../census';
import { FastPath, Proof, Reason, Route, Start, Verdict, verdictOf } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { FewCone } from '../few/cone';
import { FewSolve } from '../few/solve';
import { NOT_FINITE, rescale } from '../linalg/scaling';
import { Flags, Vector } from '../linalg/views';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, clearRecord, keptMark, mark, release, rewind, unkeep } from '../memory';
import { Face } from '../problem/face';
import { acceptPoint } from '../problem/point';
import { examine, finalize } from '../proof/answer';
import { isDecisive, LightRows, mayHaveLightRows } from '../proof/light-rows';
import { cancelsFar } from '../proof/optimality';
import { distanceOf, writeAlpha, writeBeta, writePoint } from '../proof/report';
import { pulse } from '../pulse';
import { swap } from '../search/cone-swaps';
import { finish, PASS_WORK } from '../search/finisher';
import { pivot } from '../search/pivots';
import { relax } from '../search/relax';
import { startFrom } from '../search/start';
import { descendOnSet, suitsSet } from '../search/working-set';
import { SparseMatrix } from '../sparse/matrix';
import { HALF_PRECISION } from '../tolerances';
import { hasHoles, withoutHoles } from './missing';
import { Pieces } from './pieces';
import { Reduction } from './tall';

/** The lead that neighbours must build up, so that chance does not pass for likeness. */
const HANDICAP: i32 = 16;

/** A start by splitting costs about as much as this many changes from a neighbour's face. */
const SPLITTING_CHANGES: i32 = 3;

/** Swaps from a good first face end at once, or else descent does better. */
const SPLITTING_PATIENCE: i32 = 1;

/** A chunk of points, one after another, and their results. It lies in scratch. */
@unmanaged
export class Batch {
  /** The caller writes the points, and projections overwrite them. */
  points!: Vector;
  /** Or it writes them as these columns. `points` then has room for one, and no projection is kept. */
  sparse: SparseMatrix | null;
  /** The coefficients of `count` points, then their distances, then their errors. */
  results!: Vector;
  /**
   * The point that was last taken up, and the solver that holds it. That is null if the point is not finite,
   * or if the time ran out before any solver had it.
   */
  current: i32;
  pending: Solver | null;
  /** What is left of the delay that `run` was given. */
  swapDelay: f64;
  private whole!: Solver;
  private reduction: Reduction | null;
  private reduced: Solver | null;
  private pieces: Pieces | null;
  private asGiven: FewSolve | null;
  /** Where the pending solver begins, if it was made for that point alone. */
  private bottom: usize;
  private kept: usize;
  private count: i32;
  private sign: f64;
  private polar: bool;
  private keepsPoints: bool;
  /** The face of the last point, as flags or as the bits of a tableau. */
  private lastFace!: Flags;
  private lastMembers: u32;
  /** The steps that starting from each point's neighbour would have saved, over a cold start. */
  private neighbourLead: i32;
  /** Whether a ridge has made a face too large for the working set. */
  private outgrowsSet: bool;

  /** The points are sparse if `entries` is not negative. */
  static allocate(factors: Factors, count: i32, entries: i32, sign: f64, polar: bool, keepsPoints: bool): Batch {
    const e = factors.cone.e;
    if (count > 1) factors.isShared = true;
    // Points with holes derive their G from this one, which must lie below them in memory.
    if (factors.cone.skipsMissing && GramColumns.suits(e)) factors.faceFactor(Route.Cholesky);
    const batch = allocateRecord<Batch>();
    batch.whole = Solver.of(factors);
    batch.whole.p.asksForPolar = polar;
    batch.points = Vector.allocate(entries < 0 ? e.rows * count : e.rows);
    if (entries >= 0) batch.sparse = SparseMatrix.allocate(e.rows, count, entries);
    batch.results = Vector.allocate((e.columns + 2) * count);
    batch.lastFace = Flags.allocate(e.columns);
    batch.count = count;
    batch.sign = sign;
    batch.polar = polar;
    batch.keepsPoints = keepsPoints;
    batch.neighbourLead = -HANDICAP;
    return batch;
  }

  /** Has the points solved on the triangular factor, and by its pieces if it has them. */
  reduce(reduction: Reduction): void {
    this.reduction = reduction;
    this.reduced = Solver.of(reduction.factors);
    this.reduced!.p.face.list();
    const cone = reduction.factors.cone;
    this.pieces = cone.lower || cone.upper ? null : reduction.pieces; // the bounds may be those of this call alone
  }

  /** Takes up point k, once. Returns the solver that holds it, or null if an entry is not finite. */
  select(k: i32): Solver | null {
    const reduced = this.reduced;
    const sparse = this.sparse;
    this.current = k;
    if (sparse && reduced) {
      const rows = sparse.indices.from(sparse.starts[k]);
      if (this.reduction!.reduceSparse(reduced.p.x, this.points, rows, sparse.valuesOf(k), sparse.lengthOf(k))) {
        noteFastPath(FastPath.SparsePoint);
        acceptPoint(reduced.p, this.sign, this.whole.p.cone.weightExponent);
        return (this.pending = reduced);
      }
    }
    const x = this.currentPoint();
    if (hasHoles(this.whole, x)) {
      this.bottom = mark();
      this.kept = keptMark();
      return (this.pending = withoutHoles(this.whole, x));
    }
    const solver = reduced ? reduced : this.whole;
    const exponent = reduced ? this.reduction!.reduce(solver.p.x, x, this.whole.p.point) : 0;
    if (!reduced) solver.p.x.copy(x, solver.p.e.rows);
    return (this.pending = exponent != NOT_FINITE && acceptPoint(solver.p, this.sign, exponent) ? solver : null);
  }

  private currentPoint(): Vector {
    const k = this.current;
    const sparse = this.sparse;
    if (!sparse) return this.points.from(k * this.whole.p.e.rows);
    this.points.clear(sparse.rows);
    this.points.scatter(sparse.valuesOf(k), sparse.indices.from(sparse.starts[k]), sparse.lengthOf(k));
    return this.points;
  }

  /**
   * The triangular factor mixes all rows. So where light ones may decide the finalized answer of the pending point, or its
   * distance, this makes it pending on the whole matrix, and returns true.
   */
  leavesReduction(): bool {
    const solver = this.pending!;
    const p = solver.p;
    if (solver != this.reduced || (p.distance > HALF_PRECISION && isDecisive(solver, null))) return false;
    const whole = this.whole.p;
    whole.x.copy(this.currentPoint(), whole.e.rows);
    acceptPoint(whole, this.sign);
    if (p.distance > HALF_PRECISION && isDecisive(solver, whole)) return false;
    if (!mayHaveLightRows(p, whole.x, whole.e.rows, 1)) return false;
    this.pending = this.whole;
    return true;
  }

  private mayHangOnLightRows(): bool {
    const solver = this.pending!;
    if (solver == this.reduced) return this.leavesReduction();
    const scratch = mark();
    const mayHang = !isDecisive(solver) && LightRows.of(solver).lightest < 1;
    rewind(scratch);
    return mayHang;
  }

  /** Stores the finalized answer of the pending solver. */
  store(): void {
    const k = this.current;
    const p = this.pending!.p;
    const n = p.e.columns;
    const point = this.points.from(k * this.whole.p.e.rows);
    if (this.keepsPoints && this.reduced) this.reduction!.writePoint(point, p);
    else if (this.keepsPoints) writePoint(point, p, this.polar);
    if (this.polar) writeBeta(this.results.from(k * n), p, true);
    else writeAlpha(this.results.from(k * n), p);
    this.results[this.count * n + k] = distanceOf(p, this.polar);
    this.results[this.count * (n + 1) + k] = p.error;
    this.releasePoint();
  }

  /** Frees what was made for the pending point alone. */
  releasePoint(): void {
    if (!this.bottom) return;
    release(this.bottom);
    unkeep(this.kept); // the chunk itself was kept along with that solver
    this.bottom = 0;
  }

  /**
   * Projects the points from `first` on. Each is offered to the cone as given, if there is one. Otherwise it is solved by
   * `pivots` on the tableau, on a working set, or by one stage on the Cholesky route: descent until that has done `swapDelay`
   * flops, then swaps; or swaps from a face that splitting has found.
   * It stops at one that is not plainly optimal, which is then pending, and says whether it got through them all.
   */
  run(first: i32, few: FewCone | null, pivots: bool, patience: i32, swapDelay: f64, tolerance: f64): bool {
    this.swapDelay = swapDelay;
    if (few && !this.asGiven) this.asGiven = FewSolve.of(few, this.sign, this.polar);
    let last: Solver | null = null;
    for (let k = first; k < this.count; k++) {
      if (few && this.solveAsGiven(this.asGiven!, k, tolerance)) continue;
      const exponent = last ? last.p.exponent : 0;
      const solver = this.select(k);
      if (!solver) return false;
      const p = solver.p;
      const warm = solver == last && this.neighbourLead > 0 && !this.pieces;
      if (warm && !p.isConic) rescale(p.alpha, 1, exponent - p.exponent, p.alpha, p.e.columns);
      solver.begin(warm);
      clearRecord(p.tally).limit = i32.MAX_VALUE;
      const isTabulated = solver == this.reduced && this.pieces != null && this.pieces!.solve(p);
      if (isTabulated) solver.outcome.noteProof();
      else if (pivots) this.pivotAndFinish(solver, warm);
      else if (!this.outgrowsSet && suitsSet(solver, warm)) this.descendAndFinish(solver, warm);
      else this.search(solver, patience, warm);
      const error = finalize(solver, this.polar, true, true);
      if (verdictOf(solver.outcome.proof, error, tolerance, Reason.Settled) != Verdict.Optimal || cancelsFar(p))
        return false;
      if (!isTabulated && this.mayHangOnLightRows()) return false;
      last = this.bottom ? null : solver;
      this.store();
      if (!pivots) (last ? solver : this.whole).factors.prepareSplitting(this.count - 1 - k);
    }
    return true;
  }

  /** Solves point k and stores its answer, unless the cone as given declines it. */
  private solveAsGiven(solve: FewSolve, k: i32, tolerance: f64): bool {
    const cone = solve.cone;
    const m = cone.rows;
    const n = cone.columns;
    const x = this.points.from(k * m);
    this.current = k;
    this.pending = null;
    pulse(<f64>(n * (20 * m + 10 * n * n) + 1000));
    const scratch = mark();
    const isSolved = solve.run(x, this.neighbourLead > 0 ? this.lastMembers : 0, null, tolerance);
    if (isSolved) {
      this.compareFaces(cone.tableau.members);
      if (this.keepsPoints) x.copy(this.polar ? solve.residual : solve.point, m);
      solve.write(this.whole.best, this.polar);
      this.results.from(k * n).copy(this.whole.best, n);
      this.results[this.count * n + k] = solve.distance(this.polar);
      this.results[this.count * (n + 1) + k] = cone.p.error;
    }
    rewind(scratch);
    return isSolved;
  }

  /** Descent finishes what the tableau cannot. */
  private pivotAndFinish(solver: Solver, warm: bool): void {
    if (warm) startFrom(solver, Start.Current);
    if (!finishUnproved(solver, pivot(solver, warm))) this.compareFaces(solver.factors.tableau.members);
  }

  /** The same for the working set. */
  private descendAndFinish(solver: Solver, warm: bool): void {
    if (warm) startFrom(solver, Start.Current);
    const reason = descendOnSet(solver, warm);
    this.outgrowsSet = reason == Reason.Spent && solver.p.e.roots != null;
    finishUnproved(solver, reason);
    this.noteFace(solver.p.face, solver.p.face.size - 1, 2);
  }

  /** Weighs the steps of a cold start against those from the last face, of which each change takes `stepsPerChange`. */
  private noteFace(face: Face, coldSteps: i32, stepsPerChange: i32): void {
    const lastFace = this.lastFace;
    let changes = 0;
    for (let j = 0, n = face.total; j < n; j++) changes += <i32>(face.inside[j] != lastFace[j]);
    if (this.current > 0) this.neighbourLead += coldSteps - stepsPerChange * changes;
    lastFace.copy(face.inside, face.total);
  }

  /** On the tableau a cold start takes a step for each member. A warm one takes about one, and two more for each change. */
  private compareFaces(members: u32): void {
    if (this.current > 0) this.neighbourLead += <i32>popcnt(members) - 1 - 2 * <i32>popcnt(members ^ this.lastMembers);
    this.lastMembers = members;
  }

  /** Where neighbours prove alike, each point starts from the last face and takes over its factor. */
  private search(solver: Solver, patience: i32, warm: bool): void {
    const p = solver.p;
    // A point with holes derives its splitting from that of the whole matrix, as it does its G.
    const removed = solver.factors.gram ? solver.factors.gram!.removed : null;
    const budget = (removed ? this.whole : solver).factors.splittingBudget;
    const hasSplitting = budget.splitting != null;
    const splits = hasSplitting && !warm;
    if (splits) {
      (removed ? budget.splitting!.withoutRows(removed) : budget.splitting!).guess(p);
      if (removed) p.tally.work += <f64>(8 * removed.columns + 10) * <f64>removed.rows * <f64>removed.rows;
      startFrom(solver, Start.Current);
      finishUnproved(solver, swap(solver, Route.Cholesky, SPLITTING_PATIENCE, 0));
    } else {
      this.swapOrDescend(solver, patience, warm);
    }
    if (solver.outcome.proof != Proof.Optimal) return;
    const n = p.face.total;
    const work = p.tally.work + PASS_WORK * <f64>n * <f64>p.tally.iterations;
    if (splits) budget.charge(work);
    else budget.learn(p, work);
    const inside = p.face.inside;
    const c = p.c;
    let coldChanges = hasSplitting ? SPLITTING_CHANGES : 0;
    for (let j = 0; !hasSplitting && j < n; j++) coldChanges += <i32>(inside[j] != c[j] > 0);
    this.noteFace(p.face, coldChanges, 1);
  }

  private swapOrDescend(solver: Solver, patience: i32, warm: bool): void {
    const descends = this.swapDelay > 0;
    const guesses = !warm && !descends && solver == this.reduced;
    if (guesses) this.reduction!.flagFirstFace(solver.p);
    startFrom(solver, warm || guesses ? Start.Current : descends ? Start.Empty : Start.Acute);
    if (!warm && !guesses && !descends) relax(solver);
    examine(solver, descends ? finish(solver, Route.Cholesky, Infinity) : swap(solver, Route.Cholesky, patience, 0));
    if (descends) this.swapDelay -= solver.p.tally.work;
  }

  /** Gives the points from `first` on the feasible coefficients nearest to zero. False at one that is not finite. */
  abandon(first: i32): bool {
    for (let k = first; k < this.count; k++) {
      const solver = this.select(k);
      if (!solver) return false;
      solver.begin(true);
      clearRecord(solver.p.tally);
      finalize(solver, this.polar, true, false);
      this.store();
    }
    return true;
  }
}

/** Examines what a stage has ended with, and says whether descent had to go on from its face. */
function finishUnproved(solver: Solver, reason: Reason): bool {
  examine(solver, reason);
  if (solver.outcome.proof == Proof.Optimal) return false;
  startFrom(solver, Start.Best);
  examine(solver, finish(solver, Route.Cholesky, Infinity));
  return true;
}
