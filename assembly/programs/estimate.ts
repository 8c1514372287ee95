import { safeNorm } from '../linalg/scaling';
import { dot, dotMagnitudes, largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { exactSum, plus, rounded, times, twofold } from '../matrix/twofold';
import { allocateRecord } from '../memory';
import { EPSILON, MOST_CANCELLATION } from '../tolerances';
import { Constraints } from './constraints';
import { Metric } from './metric';
import { MOST_ADDED_TERMS, SHARE_OF_LARGEST } from './tolerances';

/** A point x with multipliers y, and their residuals in twice the working precision. It lies in scratch. */
@unmanaged
export class Estimate {
  metric!: Metric;
  constraints!: Constraints;
  q!: Vector;
  /** x, and right after it y: the multipliers of the rows, and then those of the bounds. */
  x!: Vector;
  y!: Vector;
  /** Px + q − Σ yᵢaᵢ. Where a bound takes up an entry, all that is left is the rounding of its multiplier, as the remainder. */
  imbalance!: CompensatedSums;
  /** aᵢᵀx for the rows. One that is well inside its limits has neither a remainder nor terms. */
  rows!: CompensatedSums;
  /** The largest entry of x. */
  extent: f64;
  /** The same with each entry weighted by the length of its column in a fit. */
  private extentOfFit: f64;
  /** What the terms of each entry of the imbalance gain from the others. An entry that a bound takes up gives nothing. */
  addedTerms: f64;
  /** The objective, or for a projection the distance. */
  value: f64;
  /** The largest entry of |P||x| + |q|. */
  largestGradient: f64;
  /** xᵀPx and |x|ᵀ|P||x|. */
  curvature: f64;
  quadraticTerms: f64;

  static allocate(metric: Metric, constraints: Constraints, q: Vector): Estimate {
    const n = constraints.dimension;
    const estimate = allocateRecord<Estimate>();
    estimate.metric = metric;
    estimate.constraints = constraints;
    estimate.q = q;
    estimate.x = Vector.allocate(n + constraints.count);
    estimate.y = estimate.x.from(n);
    estimate.imbalance = CompensatedSums.allocate(n);
    estimate.rows = CompensatedSums.allocate(constraints.rows);
    return estimate;
  }

  /** Makes x = 0 and y = 0, even outside the bounds, for a search from the start. All that is known of x is what the limits force. */
  reset(): void {
    const n = this.constraints.dimension;
    this.x.clear(n + this.constraints.count);
    this.imbalance.clear(n);
    this.imbalance.values.copy(this.q, n);
    this.rows.clear(this.constraints.rows);
    this.extent = this.extentOfFit = this.constraints.forced;
    this.addedTerms = 0;
  }

  /** Puts x exactly within its bounds and on those that have a multiplier, and finds the residuals. */
  update(): void {
    const constraints = this.constraints;
    const x = this.x;
    for (let j = 0, i = constraints.rows; j < constraints.dimension; j++, i++)
      x[j] = constraints.target(i, x[j], this.y[i]) + 0.0;
    this.extent = largest(x, constraints.dimension);
    const lengths = this.metric.lengths;
    this.extentOfFit = lengths ? 0 : this.extent;
    for (let j = 0; lengths && j < constraints.dimension; j++)
      this.extentOfFit = max(this.extentOfFit, lengths[j] * abs(x[j]));
    this.findGradient();
    this.subtractNormals();
    this.findRows();
  }

  /** The value of constraint i, less a limit. */
  excess(i: i32, limit: f64): f64 {
    const rows = this.constraints.rows;
    return i < rows ? this.rows.values[i] - limit + this.rows.remainders[i] : this.x[i - rows] - limit;
  }

  /** How far constraint i is outside its limits. */
  violation(i: i32): f64 {
    if (this.constraints.isVacuous(i)) return 0;
    return max(0, max(-this.excess(i, this.constraints.least[i]), this.excess(i, this.constraints.most[i])));
  }

  /** How far it is from the limit that its multiplier names, or without one its violation. */
  miss(i: i32): f64 {
    return this.y[i] == 0 ? this.violation(i) : abs(this.excess(i, this.constraints.target(i, 0, this.y[i])));
  }

  /** What row i is judged by: its own terms, and what rounding elsewhere adds to them. */
  termsOfRow(i: i32): f64 {
    return this.rows.terms[i] + this.addedToRow(i);
  }

  addedToRow(i: i32): f64 {
    const constraints = this.constraints;
    return constraints.addedTerms(i, i < constraints.rows - constraints.fitRows ? this.extent : this.extentOfFit);
  }

  /** What entry j of the imbalance is judged by. */
  termsOfColumn(j: i32): f64 {
    return this.imbalance.terms[j] + this.addedToColumn(j);
  }

  addedToColumn(j: i32): f64 {
    const lengths = this.metric.lengths;
    return lengths ? lengths[j] * this.addedTerms : this.addedTerms;
  }

  private findGradient(): void {
    const n = this.constraints.dimension;
    const g = this.imbalance;
    const x = this.x;
    g.clear(n);
    if (this.metric.p) g.addImage(1, this.metric.p!, x);
    else g.addScaled(1, x, n);
    this.curvature = 0;
    for (let j = 0; j < n; j++) this.curvature += g.total(j) * x[j];
    this.quadraticTerms = dotMagnitudes(g.terms, x, n);
    if (this.metric.p) this.value = this.findObjective();
    g.addScaled(1, this.q, n);
    this.largestGradient = largest(g.terms, n);
    if (!this.metric.p) this.value = safeNorm(g.values, n);
  }

  /** While the imbalance holds Px. Where the terms of the objective cancel, they are summed in twice the precision. */
  private findObjective(): f64 {
    const n = this.constraints.dimension;
    const x = this.x;
    const plain = this.curvature / 2 + dot(this.q, x, n);
    if (!(this.quadraticTerms + dotMagnitudes(this.q, x, n) > MOST_CANCELLATION * abs(plain))) return plain;
    let sum = twofold(0);
    for (let j = 0; j < n; j++) {
      const half = exactSum(this.imbalance.values[j] / 2, this.imbalance.remainders[j] / 2);
      sum = plus(sum, times(twofold(x[j]), plus(half, twofold(this.q[j]))));
    }
    return isFinite(rounded(sum)) ? rounded(sum) : plain;
  }

  /** Where x lies on a bound, the multiplier of that bound takes up what the rows leave, if that has its sign. */
  private subtractNormals(): void {
    const constraints = this.constraints;
    const g = this.imbalance;
    const y = this.y;
    if (this.largestGradient == 0) y.clear(constraints.count); // there is no gradient to balance
    g.addImage(-1, constraints.normals, y);
    let most: f64 = 0;
    for (let j = 0, i = constraints.rows; j < constraints.dimension; j++, i++) {
      const left = g.total(j);
      const isNoise = y[i] == 0 && abs(left) <= EPSILON * g.terms[j];
      const isTaken = !isNoise && left != 0 && this.x[j] == constraints.target(i, 0, left);
      y[i] = isTaken ? left : 0;
      g.remainders[j] = isTaken ? g.values[j] - left + g.remainders[j] : 0;
      g.values[j] = isTaken ? 0 : left;
      if (!isTaken) most = max(most, g.terms[j]);
    }
    this.addedTerms = min(SHARE_OF_LARGEST * most, MOST_ADDED_TERMS);
  }

  /** Finds row i in twice the precision. Its two parts must not cancel, or a limit would be lost between them. */
  findRow(i: i32): void {
    const rows = this.rows;
    rows.setProduct(i, this.constraints.normals, this.x);
    const remainder = rows.remainders[i];
    const terms = rows.terms[i];
    rows.remainders[i] = 0;
    rows.add(i, 1, remainder);
    rows.terms[i] = terms;
  }

  /** A plain product tells most rows to be inside their limits. Only the others need more digits. */
  private findRows(): void {
    const constraints = this.constraints;
    const rows = this.rows;
    // A scaled row is shorter than 2, so this is above the worst rounding of its product.
    const margin = EPSILON * <f64>constraints.dimension * sqrt(<f64>constraints.dimension) * this.extent;
    rows.clear(constraints.rows);
    constraints.normals.dot(rows.values, null, constraints.rows, this.x);
    for (let i = 0; i < constraints.rows; i++) {
      const isInside = rows.values[i] - margin > constraints.least[i] && rows.values[i] + margin < constraints.most[i];
      if (!isInside || this.y[i] != 0) this.findRow(i);
    }
  }
}
