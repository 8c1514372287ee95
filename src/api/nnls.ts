import { evict } from '../core/residence.js';
import { generatorsOf, owned, pointsOf } from '../input/generators.js';
import { checkNames, PROJECT_OPTIONS, settingsOf } from '../input/options.js';
import { TERM_OPTIONS } from '../input/terms.js';
import type { AnyMatrix, BatchOptions, NnlsOptions, Vector } from '../input/types.js';
import { asNnlsResults, type Batch, batchOf, projectBatch } from '../solve/batch.js';
import { CONE_ITSELF, solveLeastSquares } from '../solve/result.js';
import type { NnlsResult, NnlsResults } from '../solve/types.js';
import { solveOnce } from './project.js';

const OPTIONS = [...PROJECT_OPTIONS, ...TERM_OPTIONS];

/**
 * Non-negative least squares: minimises ‖Ax − b‖ over x ≥ 0, for any A, or under the bounds, the sum and the
 * penalties in the options. Where the minimiser is not unique, this is one of them.
 *
 * @throws TypeError or RangeError for a wrong call. A numerical outcome is a `status`, never an exception.
 */
export function nnls(a: AnyMatrix, b: Vector, options?: NnlsOptions): NnlsResult {
  checkNames(options, OPTIONS);
  return solveOnce(generatorsOf('a', a, options), 'b', b, options, solveLeastSquares);
}

/**
 * `nnls` for many right-hand sides, each with its own status.
 *
 * @param bs - One right-hand side in each row.
 */
export function nnlsMany(a: AnyMatrix, bs: AnyMatrix, options?: NnlsOptions & BatchOptions): NnlsResults {
  checkNames(options, [...OPTIONS, 'onProgress']);
  const batch = nnlsBatch(a, bs, options);
  try {
    return asNnlsResults(projectBatch(batch, options?.onProgress));
  } finally {
    evict(batch.generators);
  }
}

export function nnlsBatch(a: AnyMatrix, bs: AnyMatrix, options?: NnlsOptions): Batch {
  const generators = generatorsOf('a', a, options);
  const points = pointsOf('bs', bs, generators);
  return batchOf(owned(generators), CONE_ITSELF, points, settingsOf(options, generators.columns), false);
}
