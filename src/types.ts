/** An array or any typed array of numbers. */
export type Vector = ArrayLike<number>;

/** A matrix in one flat array. */
export interface DenseMatrix {
  data: Vector;
  rows: number;
  columns: number;
  /** Default `'row-major'`. */
  order?: 'row-major' | 'column-major';
}

/** A list of rows, a flat array with its shape, or an object with `get`, such as an ml-matrix `Matrix`. */
export type Matrix =
  ArrayLike<Vector> | DenseMatrix | { rows: number; columns: number; get(row: number, column: number): number };

/**
 * - `'optimal'`: proved optimal to rounding, with `error` within the tolerance.
 * - `'inaccurate'`: the method ended without that proof.
 * - `'iteration-limit'`: `maxIterations` was reached.
 * - `'loop'`: the heuristic met a face again and had no restart left.
 */
export type Status = 'optimal' | 'inaccurate' | 'iteration-limit' | 'loop';

/** How a projection is found. */
export interface ProjectOptions {
  /**
   * `'auto'`, the default, takes any generators and any route to the answer. `'heuristic'` is the
   * published method step for step, with restarts. `'exhaustive'` tries up to 2ⁿ faces, for n ≤ 20.
   * These two need independent generators.
   */
  method?: 'auto' | 'heuristic' | 'exhaustive';
  /** The face to start from, usually an earlier result's. A bad one is slower, never wrong. */
  warmStart?: ArrayLike<number>;
  /** The largest `error` that counts as `'optimal'`. Default 1e-12. */
  tolerance?: number;
  /** For all stages together. By default there is no limit, but 10,000 for `'heuristic'`, which can wander. */
  maxIterations?: number;
  /** Random restarts of `'heuristic'` after a loop. Default 1000; 0 is the published method. */
  restarts?: number;
  /** An integer that picks the restarts. Default 0, so results repeat. */
  seed?: number;
  /**
   * Called after each iteration, counted from 1, with the face that it reached and the number of
   * indices that it moved. It may throw, but may not call this package.
   */
  onIteration?: (step: { iteration: number; face: Int32Array; changes: number }) => void;
}

/** What a cone is, beyond its generators. */
export interface ConeOptions {
  /** The generators whose coefficient may have either sign. */
  free?: ArrayLike<number>;
}

/** The options of a projection, applied to each point of a batch. */
export interface BatchOptions extends ProjectOptions {
  /** Called after each chunk of points, the last time with `done === total`. */
  onProgress?: (done: number, total: number) => void;
}

/** Options of non-negative least squares. */
export interface NnlsOptions extends ProjectOptions, ConeOptions {
  /** One weight wᵢ ≥ 0 for each row: minimise Σ wᵢ (Ax − b)ᵢ². */
  weights?: Vector;
}

/** The work done, in all stages together. */
export interface Stats {
  iterations: number;
  /** Indices moved into or out of the face. */
  changes: number;
  /** Iterations that made more changes than the one before. */
  increases: number;
  restarts: number;
  /** Whether the active-set finisher ran. */
  usedFinisher: boolean;
}

/** Both halves of the Moreau decomposition x = point + polarPoint. */
export interface Projection {
  /** The nearest point of the cone: E · coefficients. */
  point: Float64Array;
  /** x − point, the nearest point of the polar cone. */
  polarPoint: Float64Array;
  /** α: never negative unless free, and exactly 0 off the face. */
  coefficients: Float64Array;
  /** β = −Eᵀ · polarPoint: exactly 0 on the face and, at an optimum, not negative off it. */
  polarCoefficients: Float64Array;
  /** The generators with a positive coefficient, and the free ones, ascending. */
  face: Int32Array;
  /** ‖x − point‖. */
  distance: number;
  status: Status;
  /** The largest relative violation of optimality, from E, x and the coefficients alone. */
  error: number;
  stats: Stats;
}

/** The projections of a batch. `points` and `coefficients` lie flat, one point after another. */
export interface Projections {
  points: Float64Array;
  coefficients: Float64Array;
  distances: Float64Array;
  errors: Float64Array;
  statuses: Status[];
}

/** The minimiser of ‖Ax − b‖ over x ≥ 0. */
export interface NnlsResult {
  x: Float64Array;
  /** √Σ wᵢ (Ax − b)ᵢ². */
  residualNorm: number;
  /** AᵀW(Ax − b): exactly 0 on the face and, at an optimum, not negative off it. */
  gradient: Float64Array;
  /** The positive and the free entries of x, ascending. */
  face: Int32Array;
  status: Status;
  error: number;
  stats: Stats;
}

/** The solutions of a batch. `x` lies flat, one solution after another. */
export interface NnlsResults {
  x: Float64Array;
  residualNorms: Float64Array;
  errors: Float64Array;
  statuses: Status[];
}

/** A solution of z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0. */
export interface LcpResult {
  z: Float64Array;
  w: Float64Array;
  /** The positive and the free entries of z, ascending. There w is exactly 0. */
  face: Int32Array;
  status: Status;
  /** The largest relative violation of the conditions, from M, q and z alone. */
  error: number;
  stats: Stats;
}

/** A constraint on the slope of a function, on its curvature, or on both. */
export type Shape =
  | 'increasing'
  | 'decreasing'
  | 'convex'
  | 'concave'
  | 'increasing-convex'
  | 'increasing-concave'
  | 'decreasing-convex'
  | 'decreasing-concave';

/** The least-squares fit of a shape. */
export interface ShapeFit {
  /** The fit at each x, in input order. */
  fitted: Float64Array;
  /** The fit anywhere: linear between the data, and beyond them level for a monotone shape, else straight on. */
  predict: (at: number) => number;
  status: Status;
}
