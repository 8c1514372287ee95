// What users pass in.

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
 * The entries that are not zero: as triplets, as compressed columns or as compressed rows. They may come in any
 * order, and repeated ones are added.
 */
export type SparseMatrix = { rows: number; columns: number; values: Vector } & (
  | { rowIndices: Vector; columnIndices: Vector }
  | { columnStarts: Vector; rowIndices: Vector }
  | { rowStarts: Vector; columnIndices: Vector }
);

/** Wherever a matrix goes. The last is a math.js matrix; one of ml-sparse-matrix fits `Matrix`, and stays sparse too. */
export type AnyMatrix = Matrix | SparseMatrix | { size(): number[]; storage(): string; toJSON(): unknown };

/**
 * A matrix A that is known by its products, for `nnls` and `LeastSquares`. Each function writes its product into `out`,
 * which holds zeros. They may throw, but may not keep the arrays or call this package.
 */
export interface Operator {
  rows: number;
  columns: number;
  /** out ← Ax. */
  multiply(x: Float64Array, out: Float64Array): void;
  /** out ← Aᵀy. */
  multiplyTransposed(y: Float64Array, out: Float64Array): void;
}

/** One value for all, or one each. */
export type PerEntry = number | Vector;

/** How a projection is found. Its `warmStart` is only a face; that of `SolveOptions` takes an earlier result too. */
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
  /** Milliseconds for the call, a whole batch included. When they are up, the status is `'iteration-limit'`. */
  timeLimit?: number;
  /** The solver may stop once `error` is at most this. Unless the answer is proved by then, it is `'inaccurate'`. */
  stopAtError?: number;
  /** Random restarts of `'heuristic'` after a loop. Default 1000; 0 is the published method. */
  restarts?: number;
  /** An integer that picks the restarts. Default 0, so results repeat. */
  seed?: number;
  /**
   * Called after each iteration, counted from 1, with the face that it reached and the number of
   * indices that it moved. While one iteration runs for long, the last is repeated each second, with no changes.
   * It may throw, but may not call this package.
   */
  onIteration?: (step: { iteration: number; face: Int32Array; changes: number }) => void;
}

/** What a cone is, beyond its generators. */
export interface ConeOptions {
  /** The generators whose coefficient may have either sign. */
  free?: ArrayLike<number>;
}

/** The options of a projection, applied to each point of a batch. To start from a result, use `SolveManyOptions`. */
export interface BatchOptions extends ProjectOptions {
  /** Called after each chunk of points, the last time with `done === total`. */
  onProgress?: (done: number, total: number) => void;
}

/**
 * The options of `project`, `nnls`, `solveLcp` and their prepared forms. Those of `ProjectOptions` fit too.
 */
export interface SolveOptions extends Omit<ProjectOptions, 'warmStart'> {
  /** An earlier result of the same call, a copy of one, or just its `face`. A bad one is slower, never wrong. */
  warmStart?: Vector | { face: Vector } | { x: Vector } | null | undefined;
}

/** The same for a batch. */
export interface SolveManyOptions extends Omit<BatchOptions, 'warmStart'> {
  /** The result of a batch of as many points starts each point from its own answer. Any other start serves for all. */
  warmStart?: SolveOptions['warmStart'] | { coefficients: Vector };
}

/** A right-hand side of least squares. With `missing: 'skip'`, null and NaN are holes. */
export type Observations = ArrayLike<number | null>;

/** One right-hand side in each row. */
export type ObservationTable =
  AnyMatrix | ArrayLike<Observations> | (Omit<DenseMatrix, 'data'> & { data: Observations });

/** What a least-squares problem is, beyond its matrix: min ½ Σ wᵢ (Ax − b)ᵢ² + ½ Σ ridgeⱼ xⱼ² + Σ lassoⱼ xⱼ. */
export interface LeastSquaresOptions extends ConeOptions {
  /** The weights wᵢ ≥ 0 of the rows. Default 1. */
  weights?: PerEntry;
  /** Default 0. It may be −Infinity, as it is for the entries in `free`, or equal to `upper`. */
  lower?: PerEntry;
  /** Default Infinity. */
  upper?: PerEntry;
  /** What the entries of x must add up to. */
  sum?: number;
  /** At least 0. */
  ridge?: PerEntry;
  /** At least 0, and 0 wherever `lower` is negative. */
  lasso?: PerEntry;
  /** `'skip'` leaves out the rows where b is NaN or null, for each b apart. Default `'error'`. */
  missing?: 'error' | 'skip';
}

/**
 * Options of non-negative least squares, whose `warmStart` is only a face. For all that `nnls` takes, an earlier
 * result included, use `SolveOptions & LeastSquaresOptions`.
 */
export interface NnlsOptions extends ProjectOptions, LeastSquaresOptions {
  /** One weight wᵢ ≥ 0 for each row. */
  weights?: Vector;
}

/** atLeast ≤ matrix · x ≤ atMost and lower ≤ x ≤ upper. Equal limits make an equation. Each defaults to no limit. */
export interface Constraints {
  matrix?: AnyMatrix;
  atLeast?: PerEntry;
  atMost?: PerEntry;
  lower?: PerEntry;
  upper?: PerEntry;
}
