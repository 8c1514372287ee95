import { Flaw } from '../codes';
import { cholesky } from '../linalg/cholesky';
import { copyMatrix } from '../linalg/copy';
import { timesPowerOfTwo } from '../linalg/scaling';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { dot, multiplyEntries, probe, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Generators } from '../problem/generators';
import { scaleGram } from '../problem/scaling';
import { findAsymmetry, isIndefinite } from '../problem/symmetry';
import { EPSILON } from '../tolerances';

/** The matrix of a quadratic program, made exactly symmetric, and its factor: P = LLᵀ. */
@unmanaged
export class Metric {
  p!: Matrix;
  l!: Matrix;
  flaw: Flaw;

  /** For P as the caller wrote it, which is left scaled. Nothing else is usable unless `flaw` is None. */
  static of(given: Generators): Metric {
    const metric = allocateRecord<Metric>();
    if (!scaleGram(given)) metric.flaw = Flaw.NotFinite;
    else if (findAsymmetry(given) >= 0) metric.flaw = Flaw.Asymmetric;
    else if (!metric.factor(given)) metric.flaw = isIndefinite(given, null) ? Flaw.Indefinite : Flaw.Singular;
    return metric;
  }

  private factor(given: Generators): bool {
    const n = given.columns;
    const p = (this.p = given.toMatrix());
    const l = (this.l = Matrix.allocate(n, n));
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) p.at(i, j)[0] = p.at(j, i)[0] = (p.get(i, j) + p.get(j, i)) / 2;
    }
    copyMatrix(l, p);
    const scratch = mark();
    const units = Vector.allocate(n);
    const definite = cholesky(l, 0) && !isSingular(l, units);
    for (let j = 0; j < n; j++) units[j] = timesPowerOfTwo(1, given.exponents[j]);
    for (let j = 0; j < n; j++) {
      multiplyEntries(l.at(j, j), l.at(j, j), units.from(j), n - j);
      multiplyEntries(p.column(j), p.column(j), units, n);
      scale(p.column(j), units[j], p.column(j), n);
    }
    rewind(scratch);
    return definite;
  }
}

/** Rounding can leave a singular matrix with positive pivots. Inverse iteration finds its smallest eigenvalue. */
function isSingular(l: Matrix, v: Vector): bool {
  const n = l.rows;
  probe(v, n, 1);
  solveLower(l, n, v);
  const before = dot(v, v, n);
  solveLowerTransposed(l, n, v);
  return n > 0 && !(before / dot(v, v, n) > 4 * EPSILON * sqrt(<f64>n));
}
