import { asNnlsResults, type Batch, batchOf, projectBatch } from './batch.js';
import { generatorsOf, owned, pointsOf } from './input/generators.js';
import { checkNames, PROJECT_OPTIONS } from './input/options.js';
import { projectOnce } from './project.js';
import { CONE_ITSELF, readNnls } from './result.js';
import type { BatchOptions, Matrix, NnlsOptions, NnlsResult, NnlsResults, Vector } from './types.js';

const OPTIONS = [...PROJECT_OPTIONS, 'free', 'weights'];

/**
 * Non-negative least squares: minimises ‖Ax − b‖ over x ≥ 0, for any A. Where the minimiser is not
 * unique, this is one of them.
 *
 * @throws TypeError or RangeError for a wrong call. A numerical outcome is a `status`, never an exception.
 */
export function nnls(a: Matrix, b: Vector, options?: NnlsOptions): NnlsResult {
  checkNames(options, OPTIONS);
  return projectOnce(generatorsOf('a', a, options), 'b', b, options, readNnls);
}

/**
 * `nnls` for many right-hand sides, each with its own status.
 *
 * @param bs - One right-hand side in each row.
 */
export function nnlsMany(a: Matrix, bs: Matrix, options?: NnlsOptions & BatchOptions): NnlsResults {
  checkNames(options, [...OPTIONS, 'onProgress']);
  return asNnlsResults(projectBatch(nnlsBatch(a, bs, options), options?.onProgress));
}

export function nnlsBatch(a: Matrix, bs: Matrix, options?: NnlsOptions & BatchOptions): Batch {
  const generators = generatorsOf('a', a, options);
  const points = pointsOf('bs', bs, generators);
  return batchOf(owned(generators), CONE_ITSELF, points, options, false);
}
