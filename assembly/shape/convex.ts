import { Proof, Reason } from '../codes';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Coefficients } from '../problem/coefficients';
import { descend, dropAstray } from '../search/descent';
import { EPSILON } from '../tolerances';
import { bendsEverywhere, hasEvenWeights, Nodes, roundingOfRun } from './nodes';
import { flagPulled } from './pulls';
import { Scales } from './scales';
import { Spline } from './spline';

/** The limit on the work, in visits to a node: about a minute. */
const MOST_VISITS: f64 = 4e9;

/**
 * The cone of convex sequences, as a system for the descent. Generator j is the hinge (t − tⱼ)₊, and a constant is always
 * included. The first hinge is the straight line, which is free unless the fit must increase.
 *
 * The descent runs twice. The first run solves faces to the rounding of y, which is quick and mostly finds the last face.
 * The second refines each solve, and only that can give the proof. If it stalls on the rounding of its corrections, a third run
 * removes that too.
 */
@unmanaged
export class ConvexFit {
  spline!: Spline;
  state!: Coefficients;
  proof: Proof;
  ending: Reason;
  dropsAtOnce: bool;
  private isRefined: bool;
  /** Whether this is the third run. */
  private restarts: bool;
  private hasEvenWeights: bool;
  private fromLeft!: Scales;
  private fromRight!: Scales;
  /** The residual as of the last admission. */
  private before!: Vector;
  /** Whether the last iteration changed nothing. */
  private isStuck: bool;
  /** Whether dropping at once has just failed, so that a walk comes next. */
  private isWalkNext: bool;

  static of(nodes: Nodes, increasing: bool): ConvexFit {
    const fit = allocateRecord<ConvexFit>();
    const state = (fit.state = allocateRecord<Coefficients>());
    state.initialize(nodes.count - 1);
    state.tally.limit = i32.MAX_VALUE;
    if (!increasing) {
      state.lower[0] = -Infinity;
      state.face.inside[0] = true;
    }
    // Data that have the shape are their own fit.
    if (bendsEverywhere(nodes, increasing)) for (let j = 0; j < nodes.count - 1; j++) state.face.inside[j] = true;
    state.face.list();
    fit.spline = Spline.of(nodes, state.face);
    fit.before = Vector.zeros(nodes.count);
    fit.hasEvenWeights = hasEvenWeights(nodes);
    fit.fromLeft = Scales.of(nodes.y, nodes.count, false);
    fit.fromRight = Scales.of(nodes.y, nodes.count, true);
    fit.dropsAtOnce = true;
    return fit;
  }

  /** Leaves the spline and α at the best fit that was found, and says why it ended. */
  search(): Reason {
    this.run();
    this.isRefined = true;
    let reason = this.run();
    this.restarts = reason == Reason.Stalled;
    if (this.restarts) reason = this.run();
    if (reason != Reason.Settled) this.settle();
    return reason;
  }

  private run(): Reason {
    this.settle();
    this.isStuck = false;
    const scratch = mark();
    const reason = descend(this, this.state);
    rewind(scratch);
    return reason;
  }

  /** Solves the face as it stands, without the members that bend the wrong way. */
  private settle(): void {
    const target = this.before;
    this.solve(target);
    dropAstray(this, this.state, target);
    if (!this.isRefined) this.spline.findResidual();
  }

  admit(target: Vector): bool {
    const spline = this.spline;
    this.ending = spline.visits > MOST_VISITS ? Reason.Limit : this.isStuck ? Reason.Stalled : Reason.Settled;
    if (this.ending != Reason.Settled) return false;
    const meetsData = this.meetsData();
    if (meetsData || !flagPulled(spline, this.isRefined, this.isRefined || !this.hasEvenWeights, spline.face.inside)) {
      if (this.isRefined && (meetsData || spline.isBalanced)) this.proof = Proof.Optimal;
      return false;
    }
    this.before.copy(spline.residual, spline.nodes.count);
    this.fromLeft.flag(spline.face);
    this.fromRight.flag(spline.face);
    spline.face.list();
    return this.solve(target);
  }

  solve(target: Vector): bool {
    if (this.isWalkNext) this.withdrawScales();
    this.spline.fit();
    if (this.isRefined) this.spline.refine(this.restarts);
    this.spline.findBends(target, this.isRefined);
    return true;
  }

  hasGained(): bool {
    if (!this.isRefined) this.spline.findResidual();
    const nodes = this.spline.nodes;
    const residual = this.spline.residual;
    const before = this.before;
    let gain: f64 = 0;
    let terms: f64 = 0;
    for (let i = 0; i < nodes.count; i++) {
      if (residual[i] == before[i]) continue;
      gain += nodes.w[i] * (before[i] - residual[i]) * (before[i] + residual[i]);
      terms += nodes.w[i] * before[i] * before[i];
    }
    this.isWalkNext = !(gain > roundingOfRun(0) * terms);
    return !this.isWalkNext;
  }

  conclude(changes: i32): void {
    this.isStuck = changes == 0;
    this.isWalkNext = false;
  }

  /** A walk would drop them one by one, and is sure to gain only from hinges that are pulled. */
  private withdrawScales(): void {
    const face = this.spline.face;
    this.fromLeft.withdraw(face);
    this.fromRight.withdraw(face);
    face.list();
    this.isWalkNext = false;
  }

  /** Whether the line is y itself, but for the last digit. Any further knot would then follow the rounding of the data. */
  private meetsData(): bool {
    const spline = this.spline;
    for (let i = 0; i < spline.nodes.count; i++)
      if (!(abs(spline.residual[i]) <= EPSILON * abs(spline.nodes.y[i]))) return false;
    return true;
  }
}
