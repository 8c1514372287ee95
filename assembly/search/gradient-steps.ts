import { addProduct, addScaled, dot, sumOfLanes } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, mark, rewind } from '../memory';
import { projectOntoBoxAndSum } from '../problem/box-and-sum';
import { ConeProblem } from '../problem/cone-problem';
import { pulse } from '../pulse';

/** A step must gain this share of what its slope promises (Armijo's test), and is halved this many times at most. */
const SUFFICIENT: f64 = 1e-4;
const MOST_HALVINGS: i32 = 60;

/** After this many steps on an unchanged face, the directions start anew, once: from then on they are conjugate. */
const SETTLED_STEPS: i32 = 20;

/** They also do if a slope is this far from orthogonal to the last, although no bound has cut the step (Powell's test). */
const MOST_OVERLAP: f64 = 0.2;

/**
 * The steps of projected conjugate gradients, as for generators of unit length. A direction is the part of the slope that α
 * can follow, plus a multiple of the last step. It does not restart when the face changes. It lies in scratch.
 */
@unmanaged
export class GradientSteps {
  private p!: ConeProblem;
  /** The generators, or a copy of those that move. */
  private e!: Generators;
  /** The coefficients that may move until all slopes are found again. The others rest on a bound, with a slope that holds them there. */
  private moving!: Indices;
  count: i32;
  private direction!: Vector;
  private step!: Vector;
  private lastSlope!: Vector;
  /** The coefficients whose step is not along the direction, and by how much. */
  private clipped!: Indices;
  private cuts!: Vector;
  /** The images of the direction and of the step. */
  private image!: Vector;
  private stepImage!: Vector;
  /** With a sum: how each coefficient answers its multiplier, and the bounds of a direction or of a step. */
  private rates!: Vector;
  private least!: Vector;
  private most!: Vector;
  private unchanged: i32;
  /** The square of the part of the slope that α can follow. */
  private squares: f64;

  /** Makes α feasible. */
  static of(p: ConeProblem): GradientSteps {
    const n = p.e.columns;
    const steps = allocateRecord<GradientSteps>();
    steps.p = p;
    steps.e = p.e;
    steps.moving = Indices.range(n + 1);
    steps.direction = Vector.allocate(n);
    steps.step = Vector.zeros(n);
    steps.lastSlope = Vector.zeros(n);
    steps.clipped = Indices.allocate(n + 1);
    steps.cuts = Vector.allocate(n);
    steps.image = Vector.allocate(p.e.height);
    steps.stepImage = Vector.allocate(p.e.height);
    if (p.hasSum) {
      steps.least = Vector.allocate(n);
      steps.most = Vector.allocate(n);
      steps.rates = Vector.allocate(n);
      for (let j = 0; j < n; j++) steps.rates[j] = p.e.shares![j] * p.e.reciprocals[j] * p.e.reciprocals[j];
      projectOntoBoxAndSum(p.alpha, p.e.shares!, steps.rates, steps.moving, n, p.lower, p.upper, p.total);
    }
    return steps;
  }

  /** Finds every slope and the size of the residual, and lists the coefficients that are inside their bounds or pulled inward. */
  findAllSlopes(): void {
    const p = this.p;
    const moving = this.moving;
    this.count = p.e.columns;
    for (let j = 0; j < this.count; j++) moving[j] = j;
    this.findSlopes();
    p.distance = p.e.measure(p.residual);
    let count = 0;
    for (let j = 0, n = p.e.columns; j < n; j += 2) {
      const moves = p.areBetweenBounds(j) | i64x2.bitmask(f64x2.gt(p.pulls(j), f64x2.splat(0)));
      moving[count] = j;
      count += moves & 1;
      moving[count] = j + 1;
      count += (moves >> 1) & (<i32>(j + 1 < n));
    }
    this.count = count;
  }

  /** Takes up to this many steps, but stops once the slope has fallen by the factor `enough`. False if none gains. */
  take(most: i32, enough: f64): bool {
    const scratch = mark();
    let first: f64 = 0;
    let taken = 0;
    this.e = this.p.e.packed(this.moving, this.count);
    for (; taken < most; taken++) {
      if (taken > 0) this.findSlopes();
      let rate = this.findDirection(this.unchanged != SETTLED_STEPS);
      if (!(rate > 0)) rate = this.findDirection(false);
      if (taken == 0) first = this.squares;
      if (this.squares * 4 * enough * enough < first || !(rate > 0 && this.search(rate))) break;
    }
    this.e = this.p.e;
    rewind(scratch);
    return taken > 0;
  }

  private findSlopes(): void {
    const p = this.p;
    const moving = this.moving;
    const slope = p.slope;
    this.e.dot(slope, moving, this.count, p.residual);
    this.spend(this.count);
    for (let i = 0; p.d && i < this.count; i++) slope[moving[i]] -= p.d![moving[i]];
    if (!p.hasSum) return;
    // The multiplier is that for which the part of the slope that α can follow keeps the sum.
    p.multiplier = 0;
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < this.count; i++) {
        const j = moving[i];
        this.direction[j] = slope[j] * p.e.reciprocals[j] * p.e.reciprocals[j];
      }
      const multiplier = this.keepSum();
      for (let i = 0; i < this.count; i++) slope[moving[i]] -= multiplier * p.e.shares![moving[i]];
      p.multiplier += multiplier;
      if (this.count < p.e.columns) break;
    }
  }

  /** With a sum, a coefficient that its slope holds on a bound may leave it only if the multiplier outweighs that slope. */
  private includeOutward(v: Vector, length: f64): void {
    const p = this.p;
    for (let i = 0; i < this.count; i++) {
      const j = this.moving[i];
      if (v[j] == 0 && !p.isBetweenBounds(j) && p.pull(j) == 0)
        v[j] = length * p.slope[j] * p.e.reciprocals[j] * p.e.reciprocals[j];
    }
  }

  /** Projects the direction onto those that keep the sum and leave no bound, and returns the multiplier. */
  private keepSum(): f64 {
    const p = this.p;
    for (let i = 0; i < this.count; i++) {
      const j = this.moving[i];
      this.least[j] = p.alpha[j] > p.lower[j] ? -Infinity : 0;
      this.most[j] = p.alpha[j] < p.upper[j] ? Infinity : 0;
    }
    return projectOntoBoxAndSum(
      this.direction,
      p.e.shares!,
      this.rates,
      this.moving,
      this.count,
      this.least,
      this.most,
      0,
    );
  }

  /** The multiple of the last step is that of Hestenes and Stiefel, or zero. Returns the slope along the direction. */
  private findDirection(isConjugate: bool): f64 {
    const p = this.p;
    const n = p.e.columns;
    const slopes = p.slope;
    const direction = this.direction;
    const step = this.step;
    const lastSlope = this.lastSlope;
    const alpha = p.alpha;
    const lower = p.lower;
    const upper = p.upper;
    const reciprocals = p.e.reciprocals;
    const zero = f64x2.splat(0);
    let squares = zero;
    let turn = zero;
    let overlap = zero;
    let curvature = zero;
    let along = zero;
    if (n & 1) alpha[n] = NaN; // so that the lane past the end can neither rise nor fall
    for (let j = 0; j < n; j += 2) {
      const rises = f64x2.lt(alpha.pair(j), upper.pair(j));
      const falls = f64x2.gt(alpha.pair(j), lower.pair(j));
      const inside = v128.and(rises, falls);
      const slope = slopes.pair(j);
      const moves = v128.bitselect(rises, falls, f64x2.gt(slope, zero));
      const free = v128.and(moves, slope);
      const steepest = v128.and(moves, f64x2.mul(slope, f64x2.mul(reciprocals.pair(j), reciprocals.pair(j))));
      const change = v128.and(inside, f64x2.sub(slope, lastSlope.pair(j)));
      const last = v128.and(inside, step.pair(j));
      along = addProduct(along, last, free);
      squares = addProduct(squares, steepest, free);
      turn = addProduct(turn, steepest, change);
      curvature = addProduct(curvature, last, change);
      overlap = addProduct(overlap, steepest, v128.and(inside, lastSlope.pair(j)));
      direction.setPair(j, steepest);
      step.setPair(j, last);
      lastSlope.setPair(j, slope);
    }
    this.squares = sumOfLanes(squares);
    const multiple = -sumOfLanes(turn) / sumOfLanes(curvature);
    const hasJammed = this.unchanged > 0 && abs(sumOfLanes(overlap)) > MOST_OVERLAP * this.squares;
    const isBent = isConjugate && !hasJammed && sumOfLanes(turn) > 0 && sumOfLanes(curvature) < 0;
    if (isBent) addScaled(direction, direction, multiple, step, n);
    if (!p.hasSum) return this.squares + (isBent ? multiple * sumOfLanes(along) : 0);
    this.includeOutward(direction, 1);
    this.keepSum();
    return dot(slopes, direction, n);
  }

  /** Takes the exact step along the direction, clipped at the bounds, or half of it until that gains enough. */
  private search(rate: f64): bool {
    const p = this.p;
    const e = this.e;
    const image = this.image;
    image.clear(e.height);
    e.addTo(image, 1, this.moving, this.count, this.direction);
    this.spend(this.count);
    const curvature = e.curvature(this.direction, 1, image, this.moving, this.count);
    let length = curvature > 0 ? rate / curvature : this.firstBound();
    for (let halvings = 0; halvings < MOST_HALVINGS && length < Infinity; halvings++, length /= 2) {
      const clipped = this.clip(length);
      if (clipped == 0) return this.accept(length, image, true);
      // Only the clipped generators are multiplied again.
      for (let i = 0; i < clipped; i++) this.cuts[this.clipped[i]] /= length;
      this.stepImage.copy(image, e.height);
      e.addTo(this.stepImage, 1, this.clipped, clipped, this.cuts);
      this.spend(clipped);
      let promise: f64 = 0;
      for (let i = 0; i < clipped; i++) promise += p.slope[this.clipped[i]] * this.cuts[this.clipped[i]];
      promise = length * (rate + promise);
      const cost = e.curvature(this.step, length, this.stepImage, this.moving, this.count) / 2;
      if (promise > 0 && cost <= (1 - SUFFICIENT) * promise) return this.accept(length, this.stepImage, false);
      if (halvings >= 8) length = min(length, 2 * sqrt(length * this.firstBound())); // the curvature was all but zero
    }
    return false;
  }

  /** How far the direction can be followed. */
  private firstBound(): f64 {
    const p = this.p;
    let length = Infinity;
    for (let i = 0; i < this.count; i++) {
      const j = this.moving[i];
      if (this.direction[j] != 0)
        length = min(length, ((this.direction[j] > 0 ? p.upper[j] : p.lower[j]) - p.alpha[j]) / this.direction[j]);
    }
    return length;
  }

  /** Writes the feasible step that is nearest to this length of the direction, and lists where they differ. */
  private clip(length: f64): i32 {
    const p = this.p;
    const moving = this.moving;
    const step = this.step;
    const direction = this.direction;
    const alpha = p.alpha;
    const lower = p.lower;
    const upper = p.upper;
    let count = 0;
    for (let j = 0, n = p.e.columns; j < n; j += 2) {
      const wanted = f64x2.mul(f64x2.splat(length), direction.pair(j));
      const least = f64x2.sub(lower.pair(j), alpha.pair(j));
      const reached = f64x2.pmin(f64x2.pmax(wanted, least), f64x2.sub(upper.pair(j), alpha.pair(j)));
      const bits = i64x2.bitmask(f64x2.ne(reached, wanted));
      step.setPair(j, reached);
      if (bits == 0) continue;
      this.cuts.setPair(j, f64x2.sub(reached, wanted));
      if (bits & 1) this.clipped[count++] = j;
      if (bits & 2 && j + 1 < n) this.clipped[count++] = j + 1;
    }
    if (count == 0 || !p.hasSum) return count;
    for (let i = 0; i < this.count; i++) {
      const j = (this.clipped[i] = moving[i]);
      step[j] = length * direction[j];
      this.least[j] = lower[j] - alpha[j];
      this.most[j] = upper[j] - alpha[j];
    }
    this.includeOutward(step, length);
    projectOntoBoxAndSum(step, p.e.shares!, this.rates, moving, this.count, this.least, this.most, 0);
    for (let i = 0; i < this.count; i++) this.cuts[moving[i]] = step[moving[i]] - length * direction[moving[i]];
    return this.count;
  }

  /** The step's image is `length` times the one given. A coefficient that reaches a bound takes it exactly. */
  private accept(length: f64, image: Vector, isWhole: bool): bool {
    const p = this.p;
    const step = this.step;
    const alpha = p.alpha;
    const lower = p.lower;
    const upper = p.upper;
    for (let j = 0, n = p.e.columns; j < n; j += 2) {
      const before = alpha.pair(j);
      const inside = f64x2.pmin(f64x2.pmax(f64x2.add(before, step.pair(j)), lower.pair(j)), upper.pair(j));
      const next = v128.bitselect(lower.pair(j), inside, f64x2.eq(step.pair(j), f64x2.sub(lower.pair(j), before)));
      alpha.setPair(j, v128.bitselect(upper.pair(j), next, f64x2.eq(step.pair(j), f64x2.sub(upper.pair(j), before))));
    }
    addScaled(p.residual, p.residual, -length, image, p.e.height);
    this.unchanged = isWhole ? this.unchanged + 1 : 0;
    return true;
  }

  /** Counts a product with this many generators. */
  private spend(count: i32): void {
    const work = this.p.e.productWork(count);
    this.p.tally.work += work;
    pulse(work);
  }
}
