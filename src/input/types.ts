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

/**
 * The entries that are not zero: as triplets, as compressed columns or as compressed rows. They may come in any
 * order, and repeated ones are added.
 */
export type SparseMatrix = { rows: number; columns: number; values: Vector } & (
  | { rowIndices: Vector; columnIndices: Vector }
  | { columnStarts: Vector; rowIndices: Vector }
  | { rowStarts: Vector; columnIndices: Vector }
);

/**
 * Wherever a matrix goes: a list of rows, a flat array with its shape, a sparse matrix, an object with `get` such as one of
 * ml-matrix or ml-sparse-matrix, or a matrix of math.js.
 */
export type Matrix =
  | ArrayLike<Vector>
  | DenseMatrix
  | SparseMatrix
  | { rows: number; columns: number; get(row: number, column: number): number }
  | { size(): number[]; storage(): string; toJSON(): unknown };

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

/** What every call that searches takes. */
export interface SearchOptions {
  /** The largest `error` that counts as `'optimal'`. Default 1e-12. */
  tolerance?: number;
  /** For all stages together. By default there is no limit, but 10,000 for `'heuristic'`, which can wander. */
  maxIterations?: number;
  /** Milliseconds for the call, a whole batch included. When they are up, the status is `'iteration-limit'`. */
  timeLimit?: number;
  /** The solver may stop once `error` is at most this. Unless the answer is proved by then, it is `'inaccurate'`. */
  stopAtError?: number;
}

/** The options of `project`, `nnls`, `solveLcp` and their prepared forms. */
export interface SolveOptions extends SearchOptions {
  /**
   * `'auto'`, the default, takes any generators and any route to the answer. `'heuristic'` is the
   * published method step for step, with restarts. `'exhaustive'` tries up to 2ⁿ faces, for n ≤ 20.
   * These two need independent generators.
   */
  method?: 'auto' | 'heuristic' | 'exhaustive';
  /** An earlier result of the same call, a copy of one, or just its `face`. A bad one is slower, never wrong. */
  warmStart?: Vector | { face: Vector } | { x: Vector } | null | undefined;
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

/** The options of a batch, which apply to each of its points. */
export interface SolveManyOptions extends Omit<SolveOptions, 'warmStart'> {
  /** The result of a batch of as many points starts each point from its own answer. Any other start serves for all. */
  warmStart?: SolveOptions['warmStart'] | { coefficients: Vector };
  /** Called after each chunk of points, the last time with `done === total`. */
  onProgress?: (done: number, total: number) => void;
}

/** The options of polyhedra, programs and `solveLsq`. */
export interface ProgramSolveOptions extends SearchOptions {
  /** An earlier result, even for other rows, or anything with its `x` or `point`. A bad one is slower, never wrong. */
  warmStart?: { multipliers: Vector; boundMultipliers: Vector } | { x: Vector } | { point: Vector } | null | undefined;
}

/** A right-hand side of least squares. With `missing: 'skip'`, null and NaN are holes. */
export type Observations = ArrayLike<number | null>;

/** One right-hand side in each row. */
export type ObservationTable = Matrix | ArrayLike<Observations> | (Omit<DenseMatrix, 'data'> & { data: Observations });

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

/** atLeast ≤ matrix · x ≤ atMost and lower ≤ x ≤ upper. Equal limits make an equation. Each defaults to no limit. */
export interface Limits {
  atLeast?: PerEntry;
  atMost?: PerEntry;
  lower?: PerEntry;
  upper?: PerEntry;
}

/** The rows that are limited, with their limits and the bounds on x. */
export interface Constraints extends Limits {
  matrix?: Matrix;
}
