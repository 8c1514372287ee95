import { Route } from '../codes';
import { LuFactor } from '../linalg/lu-factor';
import { Flags, Vector } from '../linalg/views';
import { allocateRecord, keep } from '../memory';
import { Cone } from '../problem/cone';
import { GramColumns } from '../problem/gram-columns';
import { levelLinear } from '../problem/point';
import { Projection } from '../problem/projection';
import { SparseGram } from '../problem/sparse-gram';
import { dependenceBound, SMALLEST_PIVOT, TRUSTED_PIVOT } from '../tolerances';
import { FaceCholesky } from './cholesky';
import { FaceFactor } from './factor';
import { FaceIteration } from './iterative';
import { FaceQr } from './qr';

/** The largest order of a dense factor, which a ridge or sparse generators could otherwise make any size. */
const LARGEST_FACTOR: i32 = 13_000;

/**
 * A projection with its ways to solve a face. What they derive from the generators is made on first use
 * and kept, so a route must be opened while no scratch is in use.
 */
@unmanaged
export class Solver {
  p!: Projection;
  /** That of the last stage. */
  route: Route;
  /** Serves Cholesky and QR in turn. */
  factor: FaceFactor | null;
  private factorRoute: Route;
  cholesky: FaceCholesky | null;
  qr: FaceQr | null;
  iteration!: FaceIteration;
  private sparseGram: SparseGram | null;
  private lu: LuFactor | null;
  /** Whether the generators are known to be independent, so that any pivot above rounding will do. */
  trustsPivots: bool;
  /** s as of the last solve. */
  size: f64;

  /** The face with the fewest wrong signs in the last run of swaps, its coefficients, and that number. */
  bestFace!: Flags;
  bestAlpha!: Vector;
  fewestWrong: i32;
  /** The best feasible α seen so far and its objective, kept only when a stage may be cut short. */
  keepsIncumbent: bool;
  incumbent!: Vector;
  incumbentValue: f64;
  /** The corrected residual that proved the answer, if it is more exact than the one formed from α. */
  polar!: Vector;
  hasPolar: bool;

  /** For a prepared cone. */
  static of(cone: Cone): Solver {
    const n = cone.e.columns;
    const solver = allocateRecord<Solver>();
    solver.p = Projection.of(cone);
    solver.bestFace = Flags.allocate(n);
    solver.bestAlpha = Vector.allocate(n);
    solver.incumbent = Vector.allocate(n);
    solver.polar = Vector.allocate(cone.e.height);
    return solver;
  }

  /** Zeroes the counts and forgets the incumbent. Unless `warm`, the answer will not depend on earlier factors. */
  begin(limit: i32, observed: bool, keepsIncumbent: bool, warm: bool): void {
    this.p.tally.reset(limit, observed);
    this.keepsIncumbent = keepsIncumbent;
    this.incumbentValue = Infinity;
    this.hasPolar = this.trustsPivots = false;
    if (!warm && this.factor) this.factor!.truncate(0);
  }

  /** The iterative routes take scratch, which the stage frees. `stepsPerDigit` is their budget. */
  open(route: Route, stepsPerDigit: f64): void {
    const p = this.p;
    const e = p.e;
    this.route = route;
    p.passed.clear(e.columns);
    if (!this.isDirect) {
      this.iteration = FaceIteration.open(p, route, stepsPerDigit, this.sparseGram);
      return;
    }
    const capacity = min(e.rank, LARGEST_FACTOR);
    if (!this.factor) this.factor = FaceFactor.allocate(e.columns, capacity);
    if (route != this.factorRoute) this.factor!.truncate(0);
    this.factorRoute = route;
    if (route == Route.Orthogonal) {
      if (!this.qr) this.qr = FaceQr.of(p, this.factor!);
    } else {
      const reserve = 8 * <f64>e.height * <f64>capacity;
      if (!this.cholesky) this.cholesky = FaceCholesky.of(p, this.factor!, GramColumns.of(e, reserve));
      this.cholesky!.open(!e.isGram ? SMALLEST_PIVOT : this.trustsPivots ? dependenceBound(1) : TRUSTED_PIVOT);
    }
    keep();
  }

  /**
   * Finds α on the face, the slopes and their terms. `again` says that the face is that of the last call.
   * Returns false if the face is beyond the route.
   */
  solveFace(again: bool): bool {
    const p = this.p;
    if (!this.isDirect) {
      levelLinear(p);
      const solved = this.iteration.solve(again);
      this.size = this.iteration.size;
      return solved;
    }
    if (!this.solveDirectly(p.alpha, false)) return false;
    this.price();
    return true;
  }

  get isDirect(): bool {
    return this.route == Route.Cholesky || this.route == Route.Orthogonal;
  }

  /** Whether solving the face again would change nothing. */
  get isExact(): bool {
    return this.isDirect || this.iteration.isExact;
  }

  /** Brings a direct route's factor to the face. False if its members are dependent or, unless `examined`, nearly so. */
  factorFace(examined: bool): bool {
    if (this.route == Route.Orthogonal) return this.qr!.moveTo(0);
    return this.cholesky!.moveTo(examined ? 0 : this.cholesky!.smallestPivot, false);
  }

  /** The same, and out ← the best coefficients on the face. */
  solveDirectly(out: Vector, examined: bool): bool {
    if ((this.p.hasSum && this.p.face.size == 0) || !this.factorFace(examined)) return false;
    levelLinear(this.p);
    if (this.route == Route.Cholesky) this.cholesky!.solve(out);
    else this.qr!.solve(out, false);
    return true;
  }

  /** Finds the slopes and their terms, once α is the result of the last solve. Only G forms slopes by cancellation. */
  price(): void {
    const p = this.p;
    this.size = p.size();
    if (this.route == Route.Cholesky) {
      this.cholesky!.price();
      p.weigh(this.size);
    } else {
      p.findSlopes();
      p.weighCorrected(this.size);
    }
  }

  /** For sparse generators. */
  analyse(): SparseGram {
    if (!this.sparseGram) {
      this.sparseGram = SparseGram.of(this.p.e);
      keep();
    }
    return this.sparseGram!;
  }

  /** For no more generators than dimensions. */
  factorLu(): LuFactor {
    if (!this.lu) {
      this.lu = LuFactor.of(this.p.e.toMatrix());
      keep();
    }
    return this.lu!;
  }
}
