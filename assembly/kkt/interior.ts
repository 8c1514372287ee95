import { clamp } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Barrier } from './barrier';
import { LinearSystem } from './linear';
import { KktSystem } from './system';
import {
  DIVERGED,
  FAILED_STEP,
  FAR_LIMIT,
  FIRST_REGULARIZATION,
  INTERIOR_ROUNDING,
  LAST_REGULARIZATION,
  MOST_REGULARIZATION,
  NEAR_SOLUTION,
  NORMAL_LIGHTENING,
  SMALLEST_OBJECTIVE,
  SMALLEST_SIZE,
  STALLED_RESIDUAL,
  STEP_ACCURACY,
} from './tolerances';

/** The method is stuck after this many steps that fail to halve its error, or after this many in all. */
const PATIENCE: i32 = 25;
const MOST_STEPS: i32 = 300;

/** It starts again, on a scale this much larger than the point, if that has outgrown its start and its steps are short. */
const RESTART: f64 = 1e2;
const OUTGROWN: f64 = 1e3;
const STAYED: f64 = 1e-4;

/**
 * A guess at the face from inside the limits, by Mehrotra's predictor-corrector method. It takes some twenty
 * factorizations whatever the size, where swaps cycle and descent would take thousands. It proves nothing.
 * It lies in scratch, and can go on for more digits after swaps have tried its guess.
 */
@unmanaged
export class Interior {
  kkt!: KktSystem;
  private z!: Vector;
  /** The point of least error so far, with its guess. */
  private bestZ!: Vector;
  private bestSides!: Indices;
  private leastError: f64;
  /** The largest of the relative residuals and the relative gap. */
  error: f64;
  private gap: f64;
  /** What the last step changed in the guess. */
  changes: i32;
  isStuck: bool;
  private barrier!: Barrier;
  private system!: LinearSystem;
  private curvatures!: Vector;
  private regularization: f64;
  /** The share of the usual regularization that this order of the factor needs. */
  private lightening: f64;
  /** The rows get this many times their regularization, since with less the pivots had wrong signs. */
  private firmness: f64;
  private sizeOfX: f64;
  sizeOfY: f64;
  /** Those two count as at least 1. This is the ratio of y to x that they leave out where either is smaller. */
  private tilt: f64;
  /** The share of the first residuals that the steps have left, and whether swaps may have moved z since the last. */
  private remaining: f64;
  private hasRested: bool;
  private hasRestarted: bool;
  private steps: i32;
  /** The least error so far, and when it was reached. */
  private record: f64;
  private recordStep: i32;
  /** For each unknown: the curvature of its barrier, the force on it, and the changes of z and of its value. */
  private stiffness!: Vector;
  private force!: Vector;
  private step!: Vector;
  private move!: Vector;

  static of(kkt: KktSystem): Interior {
    const size = kkt.size;
    const it = allocateRecord<Interior>();
    it.kkt = kkt;
    it.barrier = Barrier.of(kkt);
    it.system = LinearSystem.of(kkt.upper, kkt.analysis.nodes, kkt.signs);
    if (!kkt.isProgram) it.system.ldl.eliminateSteady(kkt.diagonal);
    it.curvatures = kkt.curvatures();
    it.lightening = kkt.analysis.hasColumnsFirst ? NORMAL_LIGHTENING : 1;
    it.regularization = FIRST_REGULARIZATION;
    it.z = Vector.allocate(size);
    it.bestZ = Vector.allocate(size);
    it.bestSides = Indices.allocate(size);
    it.stiffness = Vector.allocate(size);
    it.force = Vector.allocate(size);
    it.step = Vector.allocate(size);
    it.move = Vector.allocate(size);
    it.firmness = it.remaining = it.tilt = it.sizeOfX = it.sizeOfY = 1;
    it.error = it.leastError = it.record = Infinity;
    it.start();
    return it;
  }

  /** Starts at the solution of the problem in which springs, in place of limits, draw each value toward its rest. */
  private start(): void {
    const s = this.kkt;
    for (let k = 0; k < s.size; k++) s.z[k] = s.isRow(k) ? 0 : clamp(0, s.least[k], s.most[k]);
    s.multiply();
    for (let k = 0; k < s.size; k++) {
      const isNear = min(abs(s.least[k]), abs(s.most[k])) < FAR_LIMIT;
      this.stiffness[k] = isNear ? 1 : s.isRow(k) ? 0 : 1 / FAR_LIMIT;
      this.force[k] = this.stiffness[k] * (clamp(0, s.least[k], s.most[k]) - s.value(k)) - s.multiplier(k);
    }
    this.factor();
    this.solve(STEP_ACCURACY);
    for (let k = 0; k < s.size; k++) this.z[k] = s.z[k] += this.step[k];
    s.multiply();
    this.barrier.start(1, 1);
  }

  /** Whether the guess is worth trying. A point that is stuck far from a solution says nothing of the face. */
  get isNear(): bool {
    return this.error <= NEAR_SOLUTION;
  }

  /** Takes one step and guesses the face. Returns whether more are needed for an error of `goal`, and may help. */
  advance(goal: f64): bool {
    const s = this.kkt;
    const barrier = this.barrier;
    if (this.hasRested) this.restore();
    barrier.findStiffness(this.stiffness);
    const least = this.lightening * clamp(this.error / 100, LAST_REGULARIZATION, FIRST_REGULARIZATION);
    this.regularization = max(this.regularization / 10, least);
    this.factor();
    if (s.isProgram && this.system.ldl.wrongSigns > 0) this.firmness *= 10;
    barrier.aimAtZero();
    this.findDirection(Infinity);
    barrier.aimAtCentre();
    while (!(this.findDirection(STEP_ACCURACY) <= FAILED_STEP) && this.regularization < MOST_REGULARIZATION) {
      this.regularization *= 100;
      this.factor();
    }
    this.changes = barrier.takeStep(this.sizeOfY / this.sizeOfX);
    for (let k = 0; k < s.size; k++)
      this.z[k] = s.z[k] += (s.isRow(k) ? barrier.dualStep : barrier.primalStep) * this.step[k];
    s.multiply();
    this.measure();
    this.steps++;
    if (this.error < this.leastError || this.steps == 1) {
      this.leastError = this.error;
      this.bestZ.copy(s.z, s.size);
      this.bestSides.copy(s.sides, s.size);
    }
    this.restartIfOutgrown();
    if (this.error < this.record / 2) {
      this.record = this.error;
      this.recordStep = this.steps;
    }
    const hasLeft = !(max(this.sizeOfX, this.sizeOfY) < DIVERGED && isFinite(this.error));
    this.isStuck = hasLeft || this.steps > min(this.recordStep + PATIENCE, MOST_STEPS);
    if (this.isStuck && (s.isProgram || hasLeft)) {
      this.error = this.leastError;
      this.z.copy(this.bestZ, s.size);
      this.restore();
      s.sides.copy(this.bestSides, s.size);
    }
    // The residuals may stop short of the goal where the regularization holds them. The face is known by then.
    this.hasRested =
      this.isStuck || this.error <= goal || (s.isProgram && this.gap <= goal / 100 && this.error <= STALLED_RESIDUAL);
    return !this.hasRested;
  }

  /** Gives the system the interior point again, after swaps have moved it. */
  restore(): void {
    this.kkt.z.copy(this.z, this.kkt.size);
    this.kkt.multiply();
  }

  /** From a start that is far too small, steps are short and x creeps outward. A restart for y would only feed its growth. */
  private restartIfOutgrown(): void {
    const barrier = this.barrier;
    const step = min(barrier.primalStep, barrier.dualStep);
    this.remaining *= 1 - step;
    const hasOutgrown = this.sizeOfX > OUTGROWN * barrier.firstSlack;
    if (this.hasRestarted || !hasOutgrown || step > (this.remaining > STAYED ? 0.5 : 0.1)) return;
    barrier.start(RESTART * this.sizeOfX, barrier.firstMultiplier);
    this.hasRestarted = true;
    this.error = this.record = f64.MAX_VALUE;
    this.recordStep = this.steps;
  }

  /** As x or y grows, its regularization shrinks, so that it does not hold the growth back. */
  private factor(): void {
    const s = this.kkt;
    const diagonal = this.system.diagonal;
    const ratio = this.sizeOfY / this.sizeOfX;
    const usual = this.regularization / (this.tilt * max(1, ratio));
    const ofRows = max(usual, min(this.firmness * usual, FIRST_REGULARIZATION));
    for (let k = 0; k < s.size; k++) {
      const isFixed = s.least[k] == s.most[k];
      const stiffness = isFixed ? Infinity : this.stiffness[k];
      const added = s.isRow(k) ? -1 / stiffness - ofRows : stiffness + this.regularization * this.tilt * min(1, ratio);
      const isSteady = !s.isProgram && s.diagonal[k] < 0; // the soft rows of a projection need no regularization
      diagonal[k] = isSteady ? s.diagonal[k] : s.diagonal[k] + added;
    }
    this.system.factor(diagonal);
    s.tally.work += s.analysis.nodes.work;
  }

  private findDirection(accuracy: f64): f64 {
    this.barrier.findForce(this.force);
    const left = this.solve(accuracy);
    this.barrier.follow(this.move);
    return left;
  }

  /**
   * Finds the step for which each multiplier changes by its force, less its stiffness times the move of its value.
   * A row's move is taken from its multiplier, as that equation has it, since A · step would lose the small ones.
   * Returns the share of the residual that is left.
   */
  private solve(accuracy: f64): f64 {
    const s = this.kkt;
    const right = accuracy < Infinity ? this.move : this.step;
    for (let k = 0; k < s.size; k++) {
      if (!(abs(this.system.diagonal[k]) < Infinity)) right[k] = 0;
      else if (!s.isRow(k)) right[k] = this.force[k];
      else right[k] = s.least[k] == s.most[k] ? s.least[k] - s.w[k] : this.force[k] / this.stiffness[k];
    }
    let left: f64 = 0;
    if (accuracy < Infinity) left = this.system.solve(this.step, right, accuracy);
    else this.system.ldl.solve(this.step);
    for (let k = 0; k < s.size; k++)
      this.move[k] = s.isRow(k) ? (this.force[k] + this.step[k]) / this.stiffness[k] : this.step[k];
    return left;
  }

  private measure(): void {
    const s = this.kkt;
    const imbalance = this.force;
    let primal = this.barrier.findResiduals(imbalance);
    let dual: f64 = 0;
    let x = SMALLEST_SIZE;
    let y = SMALLEST_SIZE;
    let objective: f64 = 0;
    for (let k = 0; k < s.size; k++) {
      if (s.least[k] == s.most[k]) primal = max(primal, abs(s.value(k) - s.least[k]));
      else dual = max(dual, abs(imbalance[k]));
      if (s.isRow(k)) y = max(y, abs(s.z[k]));
      else x = max(x, abs(s.z[k]));
      objective += abs(s.z[k]) * (abs(s.c[k]) + (abs(s.diagonal[k]) + this.curvatures[k]) * abs(s.z[k]));
    }
    this.sizeOfX = max(1, x);
    this.sizeOfY = max(1, y);
    this.tilt = min(1, y) / min(1, x);
    const residual = max(primal / this.sizeOfX, dual / this.sizeOfY);
    this.gap = this.barrier.gap(0, 0) / (objective + SMALLEST_OBJECTIVE);
    this.error = max(residual > INTERIOR_ROUNDING ? residual : 0, this.gap);
  }
}
