import { cholesky } from '../linalg/cholesky';
import { Vector } from '../linalg/views';
import { assembleProjection } from '../matrix/assemble';
import { Generators } from '../matrix/generators';
import { isDominant, lacksDiagonal, roundingOfEigenvalues } from '../matrix/symmetry';
import { mark, rewind } from '../memory';
import { SparseLdl } from '../sparse/ldl';
import { Analysis } from './analysis';

/** A matrix that is at least this full is factored as a dense one. */
const FULL: f64 = 0.2;

/**
 * Whether a scaled symmetric matrix has an eigenvalue more negative than float32 rounding can cause. If there is no room
 * for its factor, only its diagonal is examined.
 */
export function isIndefinite(e: Generators): bool {
  if (isDominant(e)) return false;
  if (lacksDiagonal(e)) return true;
  const n = e.columns;
  const scratch = mark();
  const shift = roundingOfEigenvalues(e);
  let indefinite = false;
  if (e.countEntries() >= FULL * <f64>n * <f64>n) {
    const shifted = e.toMatrix();
    for (let j = 0; j < n; j++) shifted.at(j, j)[0] += shift;
    indefinite = !cholesky(shifted, 0);
  } else if (Analysis.mayFit(n, e.countEntries())) {
    const analysis = Analysis.of(assembleProjection(e), 0, n, Infinity);
    const ldl = analysis ? SparseLdl.allocate(analysis.upper, analysis.nodes, analysis.signs) : null;
    if (ldl) ldl.factor(Vector.filled(n, shift));
    indefinite = ldl != null && ldl.wrongSigns > 0;
  }
  rewind(scratch);
  return indefinite;
}
