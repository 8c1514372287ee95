import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { KktSystem, Side } from './system';
import { DECISIVE_RATIO, FAR_LIMIT } from './tolerances';

/** The share of the way to the boundary that a step may go. */
const TO_BOUNDARY: f64 = 0.995;

/** At the start, no product is more than this many times the least. */
const UNEVEN: f64 = 100;

/** The pull toward each limit, as a share of the push at the first slack, and up to how many such slacks it acts. */
const DAMPING: f64 = 1e-2;
const DAMPED_RANGE: f64 = 1e4;

/**
 * The inequalities of a KKT system, as the interior method sees them. Each finite limit has a positive slack, which becomes
 * the distance of its value from it, and a positive multiplier. Their products are led to zero together.
 */
@unmanaged
export class Barrier {
  private kkt!: KktSystem;
  private count: i32;
  /** For each limit: its unknown, +1 if it is a lower one or else −1, and the limit itself. */
  private unknowns!: Indices;
  private signs!: Vector;
  private limits!: Vector;
  private slacks!: Vector;
  private multipliers!: Vector;
  /** The distance less the slack, and the product that is aimed at. */
  private residuals!: Vector;
  private aims!: Vector;
  /** The direction, and how much of it is taken. */
  private slackSteps!: Vector;
  private multiplierSteps!: Vector;
  /** A slight pull toward each limit. Without it, a value that has only one limit and no cost would be pushed away without end. */
  private damping: f64;
  /** Their sizes at the start. */
  firstSlack: f64;
  firstMultiplier: f64;
  primalStep: f64;
  dualStep: f64;

  static of(kkt: KktSystem): Barrier {
    const barrier = allocateRecord<Barrier>();
    let most = 0;
    for (let k = 0; k < kkt.size; k++) {
      if (kkt.least[k] < kkt.most[k]) most += <i32>isFinite(kkt.least[k]) + <i32>isFinite(kkt.most[k]);
    }
    barrier.kkt = kkt;
    barrier.unknowns = Indices.allocate(most);
    barrier.signs = Vector.allocate(most);
    barrier.limits = Vector.allocate(most);
    barrier.slacks = Vector.allocate(most);
    barrier.multipliers = Vector.allocate(most);
    barrier.residuals = Vector.allocate(most);
    barrier.aims = Vector.allocate(most);
    barrier.slackSteps = Vector.zeros(most);
    barrier.multiplierSteps = Vector.zeros(most);
    for (let k = 0; k < kkt.size; k++) {
      if (!(kkt.least[k] < kkt.most[k])) continue;
      barrier.add(k, 1, kkt.least[k]);
      barrier.add(k, -1, kkt.most[k]);
    }
    return barrier;
  }

  private add(k: i32, sign: f64, limit: f64): void {
    if (!isFinite(limit)) return;
    this.unknowns[this.count] = k;
    this.signs[this.count] = sign;
    this.limits[this.count++] = limit;
  }

  @inline
  private distance(i: i32): f64 {
    return this.signs[i] * (this.kkt.value(this.unknowns[i]) - this.limits[i]);
  }

  /** Makes every slack and multiplier at least as large as given, and as the worst violation of its kind. */
  start(slack: f64, multiplier: f64): void {
    for (let i = 0; i < this.count; i++) {
      slack = max(slack, -this.distance(i));
      multiplier = max(multiplier, abs(this.kkt.multiplier(this.unknowns[i])));
    }
    slack *= 1.5;
    this.firstSlack = slack;
    this.firstMultiplier = multiplier;
    for (let i = 0; i < this.count; i++) {
      this.slacks[i] = max(this.distance(i), 0) + slack;
      this.multipliers[i] = multiplier * min(1, (UNEVEN * slack) / this.slacks[i]);
      this.residuals[i] = this.distance(i) - this.slacks[i];
    }
  }

  /** Finds the residuals of the slacks, and returns the largest. `imbalance` is each multiplier less those of its limits. */
  findResiduals(imbalance: Vector): f64 {
    const s = this.kkt;
    let most: f64 = 0;
    for (let k = 0; k < s.size; k++) imbalance[k] = s.multiplier(k);
    for (let i = 0; i < this.count; i++) {
      const residual = this.distance(i) - this.slacks[i];
      // The slack of a far limit has no digits for the residual.
      if (abs(residual) * FAR_LIMIT < this.slacks[i]) this.slacks[i] += residual;
      this.residuals[i] = abs(residual) * FAR_LIMIT < this.slacks[i] ? 0 : residual;
      most = max(most, abs(this.residuals[i]));
      imbalance[this.unknowns[i]] -= this.signs[i] * this.multipliers[i];
    }
    return most;
  }

  /** The sum of the products, after these shares of the direction. */
  gap(primalStep: f64, dualStep: f64): f64 {
    let sum: f64 = 0;
    for (let i = 0; i < this.count; i++) {
      sum +=
        (this.slacks[i] + primalStep * this.slackSteps[i]) * (this.multipliers[i] + dualStep * this.multiplierSteps[i]);
    }
    return sum;
  }

  findStiffness(stiffness: Vector): void {
    stiffness.clear(this.kkt.size);
    for (let i = 0; i < this.count; i++) stiffness[this.unknowns[i]] += this.multipliers[i] / this.slacks[i];
  }

  aimAtZero(): void {
    this.aims.clear(this.count);
    this.damping = 0;
  }

  /** Aims as near zero as the direction toward zero allows, and corrects for the second order of that direction. */
  aimAtCentre(): void {
    const gap = this.gap(0, 0);
    const ratio = min(1, this.gap(this.primalStep, this.dualStep) / gap);
    const centre = (ratio * ratio * ratio * gap) / this.count;
    this.damping = (DAMPING * centre) / this.firstSlack;
    for (let i = 0; i < this.count; i++) this.aims[i] = centre - this.slackSteps[i] * this.multiplierSteps[i];
  }

  /** By how much each multiplier of the KKT system must change to meet the aims, if its value stays. */
  findForce(force: Vector): void {
    const s = this.kkt;
    const reach = DAMPED_RANGE * this.firstSlack;
    for (let k = 0; k < s.size; k++) force[k] = -s.multiplier(k);
    for (let i = 0; i < this.count; i++) {
      force[this.unknowns[i]] +=
        (this.signs[i] * (this.aims[i] - this.multipliers[i] * this.residuals[i])) / this.slacks[i] -
        (this.slacks[i] < reach ? this.signs[i] * this.damping : 0);
    }
  }

  /** Completes the direction from the moves of the values, and finds how much of it keeps all positive. */
  follow(move: Vector): void {
    let primal = TO_BOUNDARY;
    let dual = TO_BOUNDARY;
    for (let i = 0; i < this.count; i++) {
      const slack = this.slacks[i];
      const multiplier = this.multipliers[i];
      const slackStep = (this.slackSteps[i] = this.signs[i] * move[this.unknowns[i]] + this.residuals[i]);
      const multiplierStep = (this.multiplierSteps[i] = (this.aims[i] - multiplier * slackStep) / slack - multiplier);
      if (-slackStep > primal * slack) primal = -slackStep / slack;
      if (-multiplierStep > dual * multiplier) dual = -multiplierStep / multiplier;
    }
    this.primalStep = TO_BOUNDARY / primal;
    this.dualStep = TO_BOUNDARY / dual;
  }

  /**
   * Takes the step, and guesses that a limit binds if its slack fell faster than its multiplier, or is far below it.
   * An upper limit must also be nearer than the lower one. `balance` is the size of y over that of x.
   * Returns the changes to the face.
   */
  takeStep(balance: f64): i32 {
    const s = this.kkt;
    let changes = 0;
    for (let k = 0, i = 0; k < s.size; k++) {
      let side = s.least[k] == s.most[k] ? Side.Lower : Side.Inside;
      let nearest = Infinity;
      for (; i < this.count && this.unknowns[i] == k; i++) {
        const slack = this.slacks[i] + this.primalStep * this.slackSteps[i];
        const multiplier = this.multipliers[i] + this.dualStep * this.multiplierSteps[i];
        const ratio = (slack / multiplier) * balance;
        const binds =
          ratio < 1 / DECISIVE_RATIO ||
          (ratio < DECISIVE_RATIO && slack * this.multipliers[i] < multiplier * this.slacks[i]);
        if (binds && slack < nearest) side = this.signs[i] > 0 ? Side.Lower : Side.Upper;
        nearest = this.slacks[i] = slack;
        this.multipliers[i] = multiplier;
      }
      changes += <i32>(side != s.sides[k]);
      s.sides[k] = side;
    }
    return changes;
  }
}
