// The proof of a program. It trusts no stage: x and y are judged against P, q and the constraints as given.
//
// They are optimal if Px + q = Σ yᵢaᵢ, x is feasible, and each yᵢ is 0 or on a limit that binds. Each of these must hold
// to the rounding of its own terms, which no choice of units can change. An entry whose terms all but vanish is reached
// by the rounding of the others in its block, so a small share of the largest counts as its own, and for a row so does the
// size that the limits force on x. An x that has run away
// would inflate all those terms, so the duality gap must be small too, and q must not be lost beside Px or y.

import { SPILL } from '../kkt/tolerances';
import { safeNorm } from '../linalg/scaling';
import { addMagnitudes, addScaled, dot, dotMagnitudes, largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { DISAGREEMENT, EPSILON, MOST_CANCELLATION } from '../tolerances';
import { Constraints } from './constraints';
import { Program } from './program';
import { DOUBTFUL_SHARE, GAP_WEIGHT, LOST_SHARE, PROGRAM_PROOF } from './tolerances';

/** A point x with multipliers y, and how they are judged. */
@unmanaged
export class Estimate {
  private program!: Program;
  private constraints!: Constraints;
  private q!: Vector;
  /** x, and right after it y. */
  x!: Vector;
  y!: Vector;
  /** Px + q − Σ yᵢaᵢ, with zero for an entry that is only rounding; and the size of its terms. */
  imbalance!: Vector;
  private gradientTerms!: Vector;
  /** aᵢᵀx; how far it is from where it belongs; and the size of its terms and its limit, where that binds or is broken. */
  values!: Vector;
  private violations!: Vector;
  terms!: Vector;
  /** The largest relative violation of any condition; the same by own terms alone; and that of the limits alone. */
  error: f64;
  strictError: f64;
  infeasibility: f64;
  /** The largest distance to a half-space. */
  distanceToSet: f64;
  /** The objective, or for a projection the distance. */
  value: f64;
  /** Whether x is so large that its rounding could hide that the set is empty, or that the objective has no floor. */
  mayBeEmpty: bool;
  mayBeUnbounded: bool;
  /** |x|ᵀ|P||x|, Σ yᵢ · limit, and the duality gap. */
  private quadraticTerms: f64;
  private support: f64;
  private gap: f64;

  static allocate(program: Program, constraints: Constraints, q: Vector): Estimate {
    const n = constraints.dimension;
    const estimate = allocateRecord<Estimate>();
    estimate.program = program;
    estimate.constraints = constraints;
    estimate.q = q;
    estimate.x = Vector.allocate(n + constraints.count);
    estimate.y = estimate.x.from(n);
    estimate.imbalance = Vector.allocate(n);
    estimate.gradientTerms = Vector.allocate(n);
    estimate.values = Vector.allocate(3 * constraints.count);
    estimate.violations = estimate.values.from(constraints.count);
    estimate.terms = estimate.violations.from(constraints.count);
    return estimate;
  }

  /** Makes x = 0 and y = 0, even outside the bounds. They are not judged. */
  reset(): void {
    this.x.clear(this.constraints.dimension + this.constraints.count);
    this.imbalance.copy(this.q, this.constraints.dimension);
    this.values.clear(3 * this.constraints.count);
  }

  /** Puts x exactly within its bounds and on those that bind, and judges it. An error up to `enough` is not looked into further. */
  assess(enough: f64): void {
    const constraints = this.constraints;
    const n = constraints.dimension;
    const x = this.x;
    for (let j = 0, i = constraints.rows; j < n; j++, i++) x[j] = constraints.target(i, x[j], this.y[i]) + 0.0;
    this.findImbalance();
    this.findViolations();
    const linearTerms = dotMagnitudes(this.q, x, n);
    this.strictError = this.grade(null, null, this.quadraticTerms + linearTerms);
    if (this.error > enough) this.gradeWithSpill(this.quadraticTerms + linearTerms);

    const hasRunAway =
      !this.program.metric.isFactored && linearTerms > 0 && this.losesQ(linearTerms + abs(this.support));
    if (hasRunAway) this.error = this.strictError = 1;
    if (!isFinite(this.error + this.value + largest(x, n + constraints.count))) {
      this.error = this.strictError = this.infeasibility = 1;
      this.distanceToSet = Infinity;
    }
  }

  /**
   * Where P may be singular, the gradient along x must vanish beside q itself, and not only beside terms that cancel.
   * Rounding may excuse it, but then a ray must be looked for; and not so far that q is lost, unless the limits force that x.
   */
  private losesQ(size: f64): bool {
    const n = this.constraints.dimension;
    const rounding = EPSILON * dotMagnitudes(this.gradientTerms, this.x, n);
    const slope = abs(dot(this.imbalance, this.x, n));
    this.mayBeUnbounded = slope + rounding > DOUBTFUL_SHARE * size;
    if (largest(this.x, n) <= MOST_CANCELLATION * this.constraints.forced) return false;
    return slope > (PROGRAM_PROOF / GAP_WEIGHT) * size + DISAGREEMENT * rounding || rounding > LOST_SHARE * size;
  }

  private findImbalance(): void {
    const n = this.constraints.dimension;
    const p = this.program.metric.p;
    const g = this.imbalance;
    const terms = this.gradientTerms;
    terms.clear(n);
    if (p) {
      g.copy(this.q, n);
      p.addTo(g, 1, null, n, this.x);
      p.addMagnitudes(terms, this.x);
      this.value = dot(g, this.x, n) / 2 + dot(this.q, this.x, n) / 2;
    } else {
      addScaled(g, this.q, 1, this.x, n);
      addMagnitudes(terms, 1, this.x, n);
      this.value = safeNorm(g, n);
    }
    this.quadraticTerms = dotMagnitudes(terms, this.x, n);
    addMagnitudes(terms, 1, this.q, n);
    if (largest(terms, n) == 0) this.y.clear(this.constraints.count); // there is no gradient to balance
    this.constraints.subtractNormals(g, terms, this.y);
    this.gap = abs(dot(g, this.x, n));
    for (let j = 0; j < n; j++) if (abs(g[j]) <= 2 * EPSILON * terms[j]) g[j] = 0;
  }

  private findViolations(): void {
    const constraints = this.constraints;
    constraints.evaluate(this.values, this.x);
    this.support = this.distanceToSet = 0;
    this.mayBeEmpty = this.mayBeUnbounded = false;
    for (let i = 0; i < constraints.count; i++) {
      const value = this.values[i];
      const y = this.y[i];
      const limit = constraints.target(i, value, y);
      this.terms[i] = this.violations[i] = 0;
      if ((limit == value && y == 0) || constraints.lengthOf(i) == 0) continue;
      const violation = (this.violations[i] = abs(value - limit));
      const terms = (this.terms[i] = constraints.termsOf(i, this.x) + abs(limit));
      this.gap += abs(y) * violation;
      this.support += y * limit;
      this.distanceToSet = max(this.distanceToSet, abs(value - constraints.target(i, value, 0)));
      const isHidden = violation + EPSILON * terms > DOUBTFUL_SHARE * max(abs(limit), constraints.forced);
      if (isHidden && constraints.forced > 0) this.mayBeEmpty = true;
    }
  }

  /** Finds the error. Each entry of x and of the gradient may count as so much more than it is. */
  private grade(spillOfX: Vector | null, spillOfGradient: Vector | null, objectiveTerms: f64): f64 {
    const constraints = this.constraints;
    // Where the objective's terms leave the range of doubles, the gap cannot be formed.
    let error =
      this.gap > f64.MIN_NORMAL_VALUE && objectiveTerms < Infinity
        ? min(1, (GAP_WEIGHT * this.gap) / objectiveTerms)
        : 0;
    for (let j = 0; j < constraints.dimension; j++) {
      const terms = this.gradientTerms[j] + (spillOfGradient ? SPILL * spillOfGradient[j] : 0);
      if (this.imbalance[j] != 0) error = max(error, abs(this.imbalance[j]) / terms);
    }
    this.infeasibility = 0;
    for (let i = 0; i < constraints.rows; i++) {
      if (this.violations[i] == 0) continue;
      const terms = this.terms[i] + (spillOfX ? SPILL * constraints.termsOf(i, spillOfX) : 0);
      error = max(error, this.violations[i] / terms);
      this.infeasibility = max(
        this.infeasibility,
        abs(this.values[i] - constraints.target(i, this.values[i], 0)) / terms,
      );
    }
    return (this.error = error);
  }

  private gradeWithSpill(objectiveTerms: f64): void {
    const n = this.constraints.dimension;
    const ofSet = this.program.units(false);
    const ofAll = this.program.units(true);
    const scratch = mark();
    const x = Vector.copyOf(this.x, n);
    const gradient = Vector.copyOf(this.gradientTerms, n);
    const own = Vector.copyOf(this.q, n);
    ofSet.spread(x, n, 1);
    addScaled(x, x, 1, this.constraints.forcedSizes(ofSet), n);
    // A bound's multiplier takes up the q of its entry however large that is, so it must not excuse the q of a free entry.
    const ofBounds = this.y.from(this.constraints.rows);
    const free = Vector.copyOf(this.q, n);
    for (let j = 0; j < n; j++) if (ofBounds[j] != 0) free[j] = 0;
    ofAll.spread(free, n, -1);
    for (let j = 0; j < n; j++) if (ofBounds[j] != 0 && free[j] > 0) gradient[j] = 0;
    ofAll.spread(gradient, n, -1);
    // The multipliers have no part in the size of the objective: where they cancel, they would excuse any gap.
    ofAll.spread(own, n, -1);
    let spill: f64 = 0;
    for (let j = 0; j < n; j++) spill = max(spill, SPILL * own[j] * x[j]);
    this.grade(x, gradient, objectiveTerms + spill);
    rewind(scratch);
  }
}
