import { addScaled, largest } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { roundingBound, VISIBLE_MOVE } from '../tolerances';

/** Stands for a slope that rounding hides, so that its hinge is tried last. */
const HIDDEN: f64 = f64.MIN_VALUE;

/**
 * The cone of convex sequences on nodes t₀ < … < tₙ₋₁, as a system for the descent.
 *
 * Generator j is the hinge (t − tⱼ)₊, and a constant is always included. A face then spans the broken
 * lines that bend at its members and are flat left of the first. Their values at the bends are a far
 * better basis than the hinges: least squares in it is bidiagonal, so every step costs O(n) and no
 * matrix is stored.
 */
@unmanaged
export class SplineSystem {
  /** The last solution, at the nodes. */
  fit!: Vector;
  distance: f64;
  private n: i32;
  private t!: Vector;
  private y!: Vector;
  private w!: Vector;
  /** The members of the face, and the last node. */
  private bends!: Flags;
  /** Row j of the bidiagonal factor, free of square roots: fit[j] + coupling[j] · fit[next bend] = rhs[j]. */
  private coupling!: Vector;
  private rhs!: Vector;
  private slope!: Vector;
  private move!: Vector;

  /** The face starts empty. Values are at most 2 in size and weights positive. */
  static allocate(t: Vector, y: Vector, w: Vector, n: i32, fit: Vector): SplineSystem {
    const system = allocateRecord<SplineSystem>();
    system.n = n;
    system.t = t;
    system.y = y;
    system.w = w;
    system.fit = fit;
    system.bends = Flags.allocate(n);
    system.bends[n - 1] = true;
    system.coupling = Vector.allocate(n);
    system.rhs = Vector.allocate(n);
    system.slope = Vector.allocate(n);
    system.move = Vector.allocate(n);
    return system;
  }

  add(j: i32): void {
    this.bends[j] = true;
  }

  drop(j: i32): void {
    this.bends[j] = false;
  }

  admit(target: Vector): i32 {
    this.price();
    while (true) {
      let steepest = 0;
      for (let j = 1; j < this.n - 1; j++) if (this.slope[j] > this.slope[steepest]) steepest = j;
      if (!(this.slope[steepest] > 0)) return -1;
      this.move.copy(this.fit, this.n);
      this.add(steepest);
      this.solve(target);
      if (target[steepest] > 0 && (this.slope[steepest] > HIDDEN || this.hasMoved())) return steepest;
      this.drop(steepest);
      this.solve(target);
      this.slope[steepest] = 0;
    }
  }

  solve(target: Vector): void {
    const t = this.t;
    const fit = this.fit;
    let b = this.n - 1;
    fit[b] = this.eliminate();
    target.clear(this.n - 1);
    for (let a = this.bendBefore(b); a >= 0; b = a, a = this.bendBefore(a)) {
      fit[a] = this.rhs[a] - this.coupling[a] * fit[b];
      const gradient = (fit[b] - fit[a]) / (t[b] - t[a]);
      for (let i = a + 1; i < b; i++) fit[i] = fit[a] + gradient * (t[i] - t[a]);
      target[a] = gradient;
      if (b < this.n - 1) target[b] -= gradient;
    }
    for (let i = 0; i < b; i++) fit[i] = fit[b];
    let squares: f64 = 0;
    for (let i = 0; i < this.n; i++) squares += this.w[i] * (this.y[i] - fit[i]) * (this.y[i] - fit[i]);
    this.distance = sqrt(squares);
  }

  /** Whether the fit differs visibly from the one saved in `move`. */
  private hasMoved(): bool {
    addScaled(this.move, this.move, -1, this.fit, this.n);
    return largest(this.move, this.n) > VISIBLE_MOVE;
  }

  private bendBefore(i: i32): i32 {
    do i--;
    while (i >= 0 && !this.bends[i]);
    return i;
  }

  /** Rotates the nodes into the factor from left to right (Gentleman), and returns the last value. */
  private eliminate(): f64 {
    const t = this.t;
    let weight: f64 = 0; // and mean: what the nodes so far say of the value at the next bend
    let mean: f64 = 0;
    for (let a = -1, b = 0; a < this.n - 1; a = b++) {
      while (!this.bends[b]) b++;
      let pivot = weight;
      let rhs = mean;
      let coupling: f64 = 0;
      weight = this.w[b];
      mean = this.y[b];
      for (let i = a + 1; i < b; i++) {
        let w = this.w[i];
        let y = this.y[i];
        let right: f64 = 1;
        if (a >= 0) {
          const left = (t[b] - t[i]) / (t[b] - t[a]);
          const share = (t[i] - t[a]) / (t[b] - t[a]);
          const grown = pivot + w * left * left;
          const cosine = pivot / grown;
          const sine = (w * left) / grown;
          right = share - left * coupling;
          y -= left * rhs;
          coupling = cosine * coupling + sine * share;
          rhs = cosine * rhs + sine * this.y[i];
          pivot = grown;
          w *= cosine;
        }
        const total = weight + w * right * right;
        mean = (weight * mean + w * right * y) / total;
        weight = total;
      }
      if (a >= 0) {
        this.coupling[a] = coupling;
        this.rhs[a] = rhs;
      }
    }
    return mean;
  }

  /**
   * The slope of each hinge off the face. The residual is orthogonal to the face, so a hinge can be
   * replaced by its part between the bends on either side: a tent, upside down. The rounding at a heavy
   * node can hide the pull of a light one, so where the fit is not exact such a slope is marked.
   */
  private price(): void {
    const t = this.t;
    const slope = this.slope;
    const rounding = roundingBound(1);
    for (let b = this.n - 1; b >= 0;) {
      const a = this.bendBefore(b);
      let sum: f64 = 0; // of the weighted residuals from j on, and their moment about tⱼ
      let moment: f64 = 0;
      let weight: f64 = 0;
      let misfit: f64 = 0;
      for (let i = max(a, 0); i <= b; i++) misfit = max(misfit, abs(this.y[i] - this.fit[i]));
      for (let j = b - 1; j > a; j--) {
        moment += sum * (t[j + 1] - t[j]);
        slope[j] = moment;
        sum += this.w[j] * (this.y[j] - this.fit[j]);
        weight += this.w[j];
      }
      const lever = a < 0 ? sum : (moment + sum * (t[a + 1] - t[a])) / (t[b] - t[a]);
      for (let j = b - 1; j > a; j--) {
        const height = a < 0 ? 1 : (t[j] - t[a]) / (t[b] - t[a]);
        const bound = (t[b] - t[j]) * rounding * weight * height;
        slope[j] -= (t[b] - t[j]) * lever;
        if (abs(slope[j]) <= bound) slope[j] = misfit > VISIBLE_MOVE ? HIDDEN : 0;
      }
      slope[b] = 0;
      b = a;
    }
  }
}
