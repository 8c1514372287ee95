import type { Generators } from '../input/generators.js';
import { allFinite, copyRows, firstBadEntry } from '../input/matrix.js';
import { readVector } from '../input/vector.js';
import type { Vector } from '../input/types.js';
import type { Projection } from '../solve/types.js';
import { cholesky, dot, gram, norm, normalize, solveCholesky } from './dense.js';

const REFINEMENTS = 2;

/**
 * The decompositions of one point along the faces of one cone. With G = EᵀE and c = Eᵀx, a face I gives
 * G_II α = c_I and β = Gα − c, so the polar's generators are never needed.
 */
export class Problem {
  private readonly m: number;
  private readonly n: number;
  /** By columns. Each generator, and x, is divided by its unit. */
  private readonly e: Float64Array;
  private readonly units: number[] = [];
  private readonly x: Float64Array;
  private readonly xUnit: number;
  private readonly free: Uint8Array;
  private readonly g: Float64Array;
  private readonly c: Float64Array;
  private readonly lengths: Float64Array;

  /** The last decomposition, with the Cholesky factor of its face. */
  private face: number[] = [];
  private readonly l: Float64Array;
  private readonly alpha: Float64Array;
  /** The nearest point of the cone met so far. */
  private best: { alpha: Float64Array; distance: number };

  constructor({ table, rows: m, columns: n, terms }: Generators, x: Vector) {
    const dependent = (): Error =>
      new RangeError("method 'heuristic' needs independent generators, but these are dependent or nearly so");
    if (n > m) throw dependent();
    this.m = m;
    this.n = n;
    this.free = new Uint8Array(n).map((_, j) => Number(terms.lower?.[j] === -Infinity));
    this.e = new Float64Array(m * n);
    const row = new Float64Array(n);
    for (let i = 0; i < m; i++) {
      copyRows(table, i, 1, row, 0);
      for (let j = 0; j < n; j++) this.e[j * m + i] = row[j];
    }
    if (!allFinite(this.e)) throw firstBadEntry(table);
    for (let j = 0; j < n; j++) this.units.push(normalize(this.e.subarray(j * m, (j + 1) * m)));
    this.x = readVector('x', x);
    this.xUnit = normalize(this.x);

    this.g = gram(this.e, m, n);
    this.c = this.slopes(this.x);
    this.lengths = this.c.map((_, j) => Math.sqrt(this.g[j * n + j]));
    this.l = new Float64Array(n * n);
    this.alpha = new Float64Array(n);
    this.best = { alpha: new Float64Array(n), distance: norm(this.x) };
    if (!this.factor(this.units.map((_, j) => j))) throw dependent();
  }

  /** The flagged generators and the free ones. */
  faceOf(inside: Uint8Array): number[] {
    const face: number[] = [];
    for (let j = 0; j < this.n; j++) if (inside[j] || this.free[j]) face.push(j);
    return face;
  }

  /** Finds α for a face. Returns false if its Gram system is singular. */
  decompose(face: number[]): boolean {
    if (face.join() !== this.face.join() && !this.factor(face)) return false;
    this.alpha.fill(0);
    this.addSolution(this.c);
    const alpha = this.clipped();
    const distance = norm(this.residual(alpha));
    if (distance < this.best.distance) this.best = { alpha, distance };
    return true;
  }

  /** The indices whose α or β is negative by more than rounding. */
  negativeIndices(): number[] {
    const { n, alpha, lengths, face } = this;
    const bound = Number.EPSILON * (8 + Math.sqrt(this.m) / 2) * this.scale(alpha);
    const negative: number[] = [];
    for (let j = 0, place = 0; j < n; j++) {
      const inside = face[place] === j;
      if (inside) place++;
      const coefficient = inside ? alpha[j] * lengths[j] : (dot(this.g, j * n, alpha, 0, n) - this.c[j]) / lengths[j];
      if (coefficient < -bound && !this.free[j]) negative.push(j);
    }
    return negative;
  }

  /** The result in the user's units: from the last decomposition if `solved`, else from the best point met. */
  answer(solved: boolean): Omit<Projection, 'status' | 'stats'> {
    const { units, xUnit, free, lengths } = this;
    // G squares the condition number, so refine against E.
    for (let round = 0; solved && round < REFINEMENTS; round++)
      this.addSolution(this.slopes(this.residual(this.alpha)));
    const coefficients = (solved ? this.clipped() : this.best.alpha).map((value, j) => value * (xUnit / units[j]) || 0);
    const alpha = coefficients.map((value, j) => value / (xUnit / units[j]) || 0);
    const residual = this.residual(alpha);
    const slopes = this.slopes(residual);
    const inside = alpha.map((value, j) => Number(value > 0 || free[j]));
    const violation = slopes.reduce(
      (most, slope, j) => Math.max(most, (inside[j] ? Math.abs(slope) : slope) / lengths[j]),
      0,
    );
    return {
      point: residual.map((value, i) => (this.x[i] - value) * xUnit),
      polarPoint: residual.map((value) => value * xUnit),
      coefficients,
      polarCoefficients: slopes.map((slope, j) =>
        inside[j] || (solved && slope >= 0)
          ? 0
          : Math.max(-Number.MAX_VALUE, Math.min(-slope * xUnit * units[j], Number.MAX_VALUE)),
      ),
      face: Int32Array.from(inside.keys()).filter((j) => inside[j]),
      distance: norm(residual) * xUnit,
      error: violation === 0 ? 0 : violation / this.scale(alpha),
    };
  }

  private factor(face: number[]): boolean {
    this.face = face;
    return cholesky(this.l, this.g, this.n, face);
  }

  /** α_I += G_II⁻¹ b_I. */
  private addSolution(b: Float64Array): void {
    const step = new Float64Array(this.face.length);
    this.face.forEach((j, place) => (step[place] = b[j]));
    solveCholesky(this.l, this.n, step);
    this.face.forEach((j, place) => (this.alpha[j] += step[place]));
  }

  private clipped(): Float64Array {
    return this.alpha.map((value, j) => (this.free[j] ? value : Math.max(value, 0)));
  }

  /** x − Eα. */
  private residual(alpha: Float64Array): Float64Array {
    const { e, m } = this;
    const residual = this.x.slice();
    for (let j = 0; j < this.n; j++) {
      const value = alpha[j];
      if (value !== 0) for (let i = 0; i < m; i++) residual[i] -= value * e[j * m + i];
    }
    return residual;
  }

  /** Eᵀv. */
  private slopes(v: Float64Array): Float64Array {
    return new Float64Array(this.n).map((_, j) => dot(this.e, j * this.m, v, 0, this.m));
  }

  /** ‖x‖ + Σ|αⱼ|‖eⱼ‖. */
  private scale(alpha: Float64Array): number {
    return alpha.reduce((sum, value, j) => sum + Math.abs(value) * this.lengths[j], norm(this.x));
  }
}
