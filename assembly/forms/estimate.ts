import { addColumns } from '../linalg/columns';
import { safeNorm, timesPowerOfTwo } from '../linalg/scaling';
import { addMagnitudes, addScaled, clamp, dot, largest } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { DISAGREEMENT, EPSILON, SPILL } from '../tolerances';
import { Constraints } from './constraints';
import { Metric } from './metric';

/**
 * A point x and multipliers y for min ½xᵀPx + qᵀx under constraints, judged against P and the constraints as given.
 * They are optimal if Px + q = Σ yᵢaᵢ, x is feasible, and each yᵢ is 0 or on a limit that binds.
 */
@unmanaged
export class Estimate {
  private constraints!: Constraints;
  /** Null for P = I. */
  private metric: Metric | null;
  q!: Vector;
  /** x, and right after it y. */
  x!: Vector;
  y!: Vector;
  /** Px + q − Σ yᵢaᵢ, with zero for an entry that is only the rounding of its terms. */
  imbalance!: Vector;
  /** aᵢᵀx, and the size of its terms and its limit where that binds or is broken. */
  values!: Vector;
  terms!: Vector;
  /** The largest violation relative to its own terms: with what rounding elsewhere may add to them, and without. */
  error: f64;
  strictError: f64;
  /** The objective, or for P = I the distance from −q. */
  value: f64;
  /** Whether the multipliers dwarf the gradient that they balance, as when x lies where nearly parallel rows meet. */
  cancels: bool;

  static allocate(constraints: Constraints, metric: Metric | null): Estimate {
    const n = constraints.dimension;
    const estimate = allocateRecord<Estimate>();
    estimate.constraints = constraints;
    estimate.metric = metric;
    estimate.q = Vector.allocate(n);
    estimate.x = Vector.allocate(n + constraints.count);
    estimate.y = estimate.x.from(n);
    estimate.imbalance = Vector.allocate(n);
    estimate.values = Vector.allocate(constraints.count);
    estimate.terms = Vector.allocate(constraints.count);
    return estimate;
  }

  /** x = 0 and y = 0. */
  reset(): void {
    const n = this.constraints.dimension;
    this.x.clear(n + this.constraints.count);
    this.imbalance.copy(this.q, n);
    this.values.clear(this.constraints.count);
    this.terms.clear(this.constraints.count);
  }

  /** Puts x exactly within its bounds and on those that bind, and judges it. */
  assess(): void {
    const constraints = this.constraints;
    const n = constraints.dimension;
    const x = this.x;
    for (let j = 0, i = constraints.rows; j < n; j++, i++) {
      const wanted = this.y[i] > 0 ? -Infinity : this.y[i] < 0 ? Infinity : x[j];
      x[j] = clamp(wanted, constraints.least[i], constraints.most[i]) + 0.0;
    }
    const scratch = mark();
    this.error = this.strictError = 0;
    this.assessBalance();
    this.assessConstraints();
    rewind(scratch);
    if (!isFinite(this.error + this.value + largest(x, n + constraints.count))) this.error = this.strictError = 1;
  }

  private assessBalance(): void {
    const constraints = this.constraints;
    const n = constraints.dimension;
    const metric = this.metric;
    const g = this.imbalance;
    const terms = Vector.zeros(n);
    g.copy(this.q, n);
    addMagnitudes(terms, 1, this.q, n);
    if (metric) {
      addColumns(g, 1, metric.p, null, n, this.x);
      for (let j = 0; j < n; j++) addMagnitudes(terms, this.x[j], metric.p.column(j), n);
      this.value = (dot(g, this.x, n) + dot(this.q, this.x, n)) / 2;
    } else {
      addScaled(g, g, 1, this.x, n);
      addMagnitudes(terms, 1, this.x, n);
      this.value = safeNorm(g, n);
    }
    const gradientTerms = largest(terms, n);
    this.subtractNormals(g, terms);
    const allTerms = largest(terms, n);
    const spill = SPILL * allTerms;
    this.cancels = gradientTerms < sqrt(EPSILON) * allTerms;
    for (let j = 0, i = constraints.rows; j < n; j++, i++) {
      // The multiplier of a bound takes up what is left of its entry, if it keeps its sign.
      if (this.y[i] != 0 && (this.y[i] + g[j]) / this.y[i] > 0) {
        this.y[i] += g[j];
        g[j] = 0;
      }
      if (abs(g[j]) <= 2 * EPSILON * terms[j]) g[j] = 0;
      this.note(abs(g[j]), terms[j], terms[j] + spill);
    }
  }

  /** g ← g − Σ yᵢaᵢ, and terms ← terms + Σ |yᵢaᵢ|. */
  private subtractNormals(g: Vector, terms: Vector): void {
    const constraints = this.constraints;
    const binding = Indices.allocate(constraints.rows + 1);
    let count = 0;
    for (let i = 0; i < constraints.rows; i++) if (this.y[i] != 0) binding[count++] = i;
    constraints.normals.addTo(g, -1, binding, count, this.y);
    constraints.normals.addMagnitudes(terms, this.y);
    addScaled(g, g, -1, this.y.from(constraints.rows), constraints.dimension);
    addMagnitudes(terms, 1, this.y.from(constraints.rows), constraints.dimension);
  }

  private assessConstraints(): void {
    const constraints = this.constraints;
    const n = constraints.dimension;
    const spill = SPILL * largest(this.x, n);
    const sizes = Vector.allocate(n); // of the numbers that each entry of x comes from
    for (let j = 0; j < n; j++) {
      const own = this.y[constraints.rows + j] != 0 ? 0 : abs(this.q[j]) / (this.metric ? this.metric!.p.get(j, j) : 1);
      sizes[j] = abs(this.x[j]) + own + spill;
    }
    constraints.evaluate(this.values, this.x);
    for (let i = 0; i < constraints.count; i++) {
      const value = this.values[i];
      const wanted = this.y[i] > 0 ? -Infinity : this.y[i] < 0 ? Infinity : value;
      const limit = clamp(wanted, constraints.least[i], constraints.most[i]);
      this.terms[i] = 0;
      if ((limit == value && this.y[i] == 0) || constraints.lengthOf(i) == 0) continue;
      const terms = (this.terms[i] = constraints.termsOf(i, this.x) + abs(limit));
      const violation = abs(value - limit);
      this.note(violation, terms, violation > EPSILON * terms ? constraints.termsOf(i, sizes) + abs(limit) : terms);
    }
  }

  private note(violation: f64, ownTerms: f64, terms: f64): void {
    if (violation == 0) return;
    this.strictError = max(this.strictError, violation / ownTerms);
    this.error = max(this.error, violation / terms);
  }

  /**
   * Judges y as a proof that no x is feasible. The error is how far its normals are from cancelling, or 1
   * if its limits do not add up to more than their rounding.
   */
  assessCertificate(): void {
    const constraints = this.constraints;
    const n = constraints.dimension;
    const scratch = mark();
    const sum = Vector.zeros(n);
    const terms = Vector.zeros(n);
    this.subtractNormals(sum, terms);
    let gap: f64 = 0;
    let size: f64 = 0;
    for (let i = 0; i < constraints.count; i++) {
      const term = this.y[i] == 0 ? 0 : this.y[i] * (this.y[i] > 0 ? constraints.least[i] : constraints.most[i]);
      gap += term;
      size += abs(term);
    }
    const left = largest(sum, n);
    this.error = !(gap > DISAGREEMENT * EPSILON * size) ? 1 : left == 0 ? 0 : left / largest(terms, n);
    rewind(scratch);
  }

  /** x, then the multipliers of the rows and of the bounds, in the user's units. False if one is not finite. */
  write(out: Vector): bool {
    const constraints = this.constraints;
    const n = constraints.dimension;
    out.copy(this.x, n + constraints.count);
    for (let i = 0; i < constraints.rows; i++)
      out[n + i] = timesPowerOfTwo(this.y[i], -constraints.normals.exponents[i]);
    return isFinite(largest(out, n + constraints.count));
  }
}
