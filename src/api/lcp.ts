import { Verdict, verdictOf } from '../../assembly/codes.js';
import { withTemporary } from '../core/residence.js';
import { checkSymmetric } from '../core/symmetric.js';
import { load, withPoint, type Workspace } from '../core/workspace.js';
import { checkFits, coneBytes, matrixBytes } from '../input/capacity.js';
import { checkNames } from '../input/checks.js';
import { forMethod, generatorsIn } from '../input/generators.js';
import { PROJECT_OPTIONS, type Settings, settingsOf } from '../input/options.js';
import { squareOf } from '../input/program.js';
import type { ConeOptions, Matrix, SolveOptions, Vector } from '../input/types.js';
import { checkLength, readVector } from '../input/vector.js';
import type { Run } from '../projections/run.js';
import { begin, ONTO_CONE, solve } from '../projections/solve.js';
import { statusOf } from '../solve/driver.js';
import { Published } from '../solve/published.js';
import type { Doubles, Integers, ProjectionStatus, Stats } from '../solve/types.js';

/** A solution of z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0. */
export interface LcpResult {
  z: Doubles;
  w: Doubles;
  /** The positive and the free entries of z, ascending. There w is exactly 0. */
  face: Integers;
  status: ProjectionStatus;
  /** The largest violation of a row, relative to that row's own terms, from M, q and z alone. */
  error: number;
  stats: Stats;
}

/**
 * Solves the linear complementarity problem z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0, which is also the minimum
 * of ½zᵀMz + qᵀz over z ≥ 0. Non-negative least squares from a Gram matrix is M = AᵀA, q = −Aᵀb.
 *
 * @param m - Symmetric and positive semidefinite, to the rounding of float32.
 * @throws RangeError if M is not symmetric, M is indefinite or there is no solution.
 */
export function solveLcp(m: Matrix, q: Vector, options?: SolveOptions & ConeOptions): LcpResult {
  checkNames(options, [...PROJECT_OPTIONS, 'free']);
  const table = squareOf('m', m);
  const n = table.rows;
  if (table.form !== 'sparse') checkFits(table, 2 * matrixBytes(n, n) + coneBytes(n, n));
  const given = generatorsIn(table, options, false);
  checkLength('q', q, n, `m is ${n} × ${n}`);
  const settings = settingsOf(options, n);
  const generators = forMethod(given, settings.method);
  const offset = readVector('q', q);
  return withTemporary(generators.bytes, (core) => {
    const loaded = load(core, generators, true);
    checkSymmetric(
      core,
      core.call.generatorsOf(loaded.factors),
      table,
      'Only a symmetric M is solved. If this is one triangle of such a matrix, give the other too',
    );
    return withPoint(loaded, generators, 'q', offset, -1, (w) => solveLoaded(w, offset, settings));
  });
}

/** It may take a factorization, so it runs as a stage, under the time limit. */
function checkSemidefinite({ core, w }: Run): undefined {
  if (core.call.indefinite(core.call.generatorsOf(w.loaded.factors)))
    throw new RangeError('m must be positive semidefinite, but is indefinite: it has a negative eigenvalue');
}

function solveLoaded(w: Workspace, q: Float64Array, settings: Settings): LcpResult {
  const { core, solver } = w;
  const n = w.loaded.columns;
  const run = begin(w, settings, ONTO_CONE);
  const verdict = solve(run, settings, checkSemidefinite);
  if (verdict === Verdict.Unbounded) {
    throw new RangeError(
      'there is no solution: m is singular and q is outside the range of m, on a side where no z makes w ≥ 0',
    );
  }
  const out = new Published(core, core.call.publishComplementarity(solver, core.write(q), verdict === Verdict.Optimal));
  const status = statusOf(verdictOf(run.proof, out.error, settings.tolerance, run.reason)); // w may have overflowed
  return {
    z: out.part(0, n),
    w: out.part(n, n),
    face: out.face(),
    status,
    error: out.error,
    stats: out.stats(run),
  };
}
