// The results that several calls share.

/** A `Float64Array` on a plain `ArrayBuffer`, as `Blob` asks for, written so that TypeScript before 5.7 reads it too. */
export type Doubles = ReturnType<Float64Array['slice']>;

/** The same for an `Int32Array`. */
export type Integers = ReturnType<Int32Array['slice']>;

/**
 * - `'optimal'`: proved optimal to rounding, with `error` within the tolerance.
 * - `'inaccurate'`: the method ended without that proof, or stopped at `stopAtError`.
 * - `'iteration-limit'`: `maxIterations` or `timeLimit` was reached.
 * - `'loop'`: the heuristic met a face again and had no restart left.
 * - `'infeasible'`: no point meets the constraints.
 */
export type Status = ProjectionStatus | ProgramStatus;

/** What can come of a cone, `nnls` and `solveLcp`. */
export type ProjectionStatus = 'optimal' | 'inaccurate' | 'iteration-limit' | 'loop';

/** What can come of a polyhedron, a program and `solveLsq`. */
export type ProgramStatus = 'optimal' | 'inaccurate' | 'iteration-limit' | 'infeasible';

/** What can come of `fitShape`. */
export type ShapeStatus = 'optimal' | 'inaccurate' | 'iteration-limit';

/** The work done, in all stages together. */
export interface Stats {
  iterations: number;
  /** Indices moved into or out of the face. */
  changes: number;
  /** Iterations that made more changes than the one before. */
  increases: number;
  restarts: number;
  /** Whether descent ran, because swaps did not finish or were not tried. */
  usedFinisher: boolean;
}

/** Both halves of the Moreau decomposition x = point + polarPoint. */
export interface Projection {
  /** The nearest point of the cone: E · coefficients. */
  point: Doubles;
  /** x − point, the nearest point of the polar cone. */
  polarPoint: Doubles;
  /** α: never negative unless free, and exactly 0 off the face. */
  coefficients: Doubles;
  /** β = −Eᵀ · polarPoint: exactly 0 on the face and, at an optimum, not negative off it. */
  polarCoefficients: Doubles;
  /** The generators with a positive coefficient, and the free ones, ascending. */
  face: Integers;
  /** ‖x − point‖. */
  distance: number;
  status: ProjectionStatus;
  /** The largest relative violation of optimality, from E, x and the coefficients alone. */
  error: number;
  stats: Stats;
}

/** The projections of a batch. `points` and `coefficients` lie flat, one point after another. */
export interface Projections {
  points: Doubles;
  coefficients: Doubles;
  distances: Doubles;
  errors: Doubles;
  statuses: ProjectionStatus[];
}

/** A solution of least squares. `x` lies within its bounds exactly. */
export interface NnlsResult {
  x: Doubles;
  /** √Σ wᵢ (Ax − b)ᵢ², without the penalties. */
  residualNorm: number;
  /** With the penalties and the sum's multiplier: 0 on the face and, at an optimum, ≥ 0 at a lower bound and ≤ 0 at an upper. */
  gradient: Doubles;
  /** The entries of x that are strictly between their bounds, ascending. */
  face: Integers;
  status: ProjectionStatus;
  error: number;
  stats: Stats;
  /** The holes of b, ascending, if `LeastSquares.solve` left any out. Its derivatives read them. */
  missing?: Integers;
  /** The sum, if one was given to `LeastSquares.solve` for that call. Its derivatives read it. */
  sum?: number;
}

/** The solutions of a batch. `x` lies flat, one solution after another. */
export interface NnlsResults {
  x: Doubles;
  residualNorms: Doubles;
  errors: Doubles;
  statuses: ProjectionStatus[];
}

/** What a projection onto a polyhedron and a quadratic program both report. */
export interface ProgramResult {
  /**
   * One for each row: positive only at `atLeast`, negative only at `atMost`. If `'infeasible'`, they and the
   * `boundMultipliers` are the proof: their rows cancel, but their limits add up to more than 0.
   */
  multipliers: Doubles;
  /** The same for `lower` and `upper`. */
  boundMultipliers: Doubles;
  status: ProgramStatus;
  /** The largest violation of a condition of optimality, or of the proof, relative to its own terms. */
  error: number;
  stats: Stats;
}
