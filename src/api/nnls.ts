import { evict } from '../core/residence.js';
import { checkNames } from '../input/checks.js';
import { generatorsOf, owned, pointsOf } from '../input/generators.js';
import { markHoles } from '../input/holes.js';
import { PROJECT_OPTIONS, settingsOf } from '../input/options.js';
import { TERM_OPTIONS } from '../input/terms.js';
import type {
  LeastSquaresOptions,
  Matrix,
  Observations,
  ObservationTable,
  Operator,
  SolveManyOptions,
  SolveOptions,
} from '../input/types.js';
import { asNnlsResults, type Batch, batchOf, projectBatch } from '../projections/batch.js';
import { leastSquaresOf } from '../projections/operator.js';
import { CONE_ITSELF, LEAST_SQUARES } from '../projections/result.js';
import type { NnlsResult, NnlsResults } from '../solve/types.js';
import { solveGiven } from './project.js';

const OPTIONS = [...PROJECT_OPTIONS, ...TERM_OPTIONS];

/**
 * Non-negative least squares: minimises ‖Ax − b‖ over x ≥ 0, for any A, or under the bounds, the sum and the
 * penalties in the options. Where the minimiser is not unique, this is one of them.
 *
 * @throws TypeError or RangeError for a wrong call, which includes bounds and a sum that no x can meet, and RangeError
 *   if memory runs out. A search that ends without a proof does not throw: see `status`.
 */
export function nnls(a: Matrix | Operator, b: Observations, options?: SolveOptions & LeastSquaresOptions): NnlsResult {
  checkNames(options, OPTIONS);
  const generators = leastSquaresOf(a, options);
  return solveGiven(generators, markHoles(b, generators.terms), options, LEAST_SQUARES);
}

/**
 * `nnls` for many right-hand sides, each with its own status.
 *
 * @param bs - One right-hand side in each row.
 */
export function nnlsMany(
  a: Matrix,
  bs: ObservationTable,
  options?: SolveManyOptions & LeastSquaresOptions,
): NnlsResults {
  checkNames(options, [...OPTIONS, 'onProgress']);
  const batch = nnlsBatch(a, bs, options);
  try {
    return asNnlsResults(projectBatch(batch, options?.onProgress));
  } finally {
    evict(batch.generators);
  }
}

export function nnlsBatch(a: Matrix, bs: ObservationTable, options?: SolveManyOptions & LeastSquaresOptions): Batch {
  const generators = generatorsOf('a', a, options);
  const points = pointsOf('bs', bs, generators);
  return batchOf(owned(generators), CONE_ITSELF, points, settingsOf(options, generators.columns, points.rows), false);
}
