import { Route } from '../codes';
import { dot } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { allocateRecord, clearRecord } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { levelLinear } from '../problem/point';
import { closeGap, gapOf, pivotOf } from '../problem/sum';
import { FaceCholesky } from './cholesky';
import { FaceFactor } from './factor';
import { Factors } from './factors';
import { FaceIteration } from './iterative';
import { Outcome } from './outcome';
import { FaceQr } from './qr';

/** One solve: a projection, its ways to solve a face, and what it has achieved. It lies in scratch. */
@unmanaged
export class Solver {
  p!: ConeProblem;
  factors!: Factors;
  outcome!: Outcome;
  /** The best feasible α so far, and the residual of a proof. The outcome says whether they are written. */
  best!: Vector;
  polar!: Vector;
  /** The face with the fewest wrong signs in the last run of swaps, and its coefficients. */
  bestFace!: Flags;
  bestAlpha!: Vector;

  /** The route of the stage in progress. The next four are set by `open`, as that route needs them. */
  route: Route;
  factor!: FaceFactor;
  cholesky!: FaceCholesky;
  qr!: FaceQr;
  iteration!: FaceIteration;
  /** Whether the last face was solved by its complement. */
  private isOnPolarSide: bool;
  /** s as of the last solve. */
  size: f64;

  static of(factors: Factors): Solver {
    const e = factors.cone.e;
    const solver = allocateRecord<Solver>();
    solver.p = ConeProblem.of(factors.cone);
    solver.factors = factors;
    solver.outcome = allocateRecord<Outcome>();
    solver.best = Vector.allocate(e.columns);
    solver.polar = Vector.allocate(e.height);
    solver.bestFace = Flags.allocate(e.columns);
    solver.bestAlpha = Vector.allocate(e.columns);
    solver.cholesky = FaceCholesky.of(solver.p);
    solver.qr = FaceQr.of(solver.p);
    return solver;
  }

  /** Starts unproved. The points of a batch take turns on one solver, and this is all that separates them. */
  begin(warm: bool): void {
    clearRecord(this.outcome);
    if (!warm) this.factors.forgetFace();
  }

  /** Begins a stage. Conjugate gradients take scratch, which the stage frees. `stepsPerDigit` is their budget. */
  open(route: Route, stepsPerDigit: f64): void {
    const p = this.p;
    this.route = route;
    this.isOnPolarSide = false;
    p.dismissed.clear(p.e.columns);
    if (route == Route.Gradients || route == Route.Rows)
      this.iteration = FaceIteration.open(p, stepsPerDigit, route == Route.Rows);
    if (!this.isDirect) return;
    this.factor = this.factors.faceFactor(route);
    if (route == Route.Orthogonal) this.qr.open(this.factor);
    else this.cholesky.open(this.factor, this.factors.gram!, p.e.smallestPivot(this.outcome.areIndependent));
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
    // The paper's methods, for which the generators are known to be independent, keep to the more exact factor.
    const side = this.route == Route.Cholesky && !this.outcome.areIndependent ? this.factors.polarSide : null;
    this.isOnPolarSide = side != null && side.solve(p, this.cholesky);
    if (this.isOnPolarSide) p.weigh((this.size = p.size()));
    else if (this.solveDirectly(p.alpha, false)) this.price();
    else return false;
    return true;
  }

  /** Whether the route works on G, so that its α is to be checked against E and refined. */
  get isOnGram(): bool {
    return this.route == Route.Cholesky || this.route == Route.Tableau;
  }

  /** On such a route, step ← Newton's step on the face for the slopes as they stand. */
  correct(step: Vector): void {
    if (this.route == Route.Tableau) this.correctOnTableau(step);
    else if (this.isOnPolarSide) this.factors.polarSide!.correct(step, this.p);
    else this.cholesky.correct(step);
  }

  /** Takes a step of refinement, and finds the slopes after it. */
  advance(step: Vector): void {
    const p = this.p;
    p.completeCancellation(step);
    p.advance(step);
    closeGap(p, p.alpha);
    p.findSlopes();
  }

  /** The step must meet a sum exactly, or closing the gap would move α away from the residual that is corrected with it. */
  private correctOnTableau(step: Vector): void {
    const p = this.p;
    const gap = gapOf(p, p.alpha);
    this.factors.tableau.solve(step, p.slope, gap);
    if (!p.hasSum) return;
    const pivot = pivotOf(p, p.alpha, false);
    step[pivot] += (gap - dot(p.e.shares!, step, p.e.columns)) / p.e.shares![pivot];
  }

  get isDirect(): bool {
    return this.route == Route.Cholesky || this.route == Route.Orthogonal;
  }

  /** Whether the route has pivots, which tell how well the face is conditioned. */
  get hasFactor(): bool {
    return this.isDirect || this.route == Route.Tableau;
  }

  /** For such a route, the least of them. It is 0 if a member has none, and 1 where the route keeps an inverse small. */
  get leastPivot(): f64 {
    const size = this.p.face.size;
    if (this.route == Route.Tableau) return <f64>(<i32>popcnt(this.factors.tableau.members) == size);
    if (this.isOnPolarSide) return 1;
    let least = <f64>(this.factor.size == size);
    for (let k = 0; k < this.factor.size; k++) least = min(least, this.factor.l.get(k, k));
    return least;
  }

  /** Only QR, or G where nothing else is known, can tell a dependent generator from one that nearly is. */
  get seesDependence(): bool {
    return this.route == Route.Orthogonal || !this.p.e.hasResidual;
  }

  /** Whether solving the face again would change nothing. */
  get isExact(): bool {
    return this.isDirect || this.iteration.isExact;
  }

  /** Brings a direct route's factor to the face. False if its members are dependent or, unless `examined`, nearly so. */
  factorFace(examined: bool): bool {
    if (this.route == Route.Orthogonal) return this.qr.moveTo(0);
    return this.cholesky.moveTo(examined ? 0 : this.cholesky.smallestPivot, false);
  }

  /** The same, and out ← the best coefficients on the face. */
  solveDirectly(out: Vector, examined: bool): bool {
    if ((this.p.hasSum && this.p.face.size == 0) || !this.factorFace(examined)) return false;
    levelLinear(this.p);
    if (this.route == Route.Cholesky) this.cholesky.solve(out);
    else this.qr.solve(out, false);
    return true;
  }

  /** Finds the slopes and their terms, once α is the result of the last solve. Only G forms slopes by cancellation. */
  price(): void {
    const p = this.p;
    this.size = p.size();
    if (this.route == Route.Cholesky) {
      this.cholesky.price();
      p.weigh(this.size);
    } else {
      p.findSlopes();
      p.weighCorrected(this.size);
    }
  }
}
