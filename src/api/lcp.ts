import { Flaw, Reason } from '../../assembly/codes.js';
import { withTemporary } from '../core/residence.js';
import { load, readFaceList, withPoint, type Workspace } from '../core/workspace.js';
import { forMethod, generatorsIn } from '../input/generators.js';
import { checkFits, coneBytes, matrixBytes } from '../input/limits.js';
import type { Table } from '../input/matrix.js';
import { checkNames, PROJECT_OPTIONS, type Settings, settingsOf } from '../input/options.js';
import { squareOf } from '../input/program.js';
import type { AnyMatrix, ConeOptions, ProjectOptions, Vector } from '../input/types.js';
import { checkLength, readVector } from '../input/vector.js';
import { Published } from '../solve/result.js';
import { solve, statusOf } from '../solve/solve.js';
import { asymmetryError } from '../solve/symmetric.js';
import type { Stats, Status } from '../solve/types.js';

/** A solution of z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0. */
export interface LcpResult {
  z: Float64Array;
  w: Float64Array;
  /** The positive and the free entries of z, ascending. There w is exactly 0. */
  face: Int32Array;
  status: Status;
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
export function solveLcp(m: AnyMatrix, q: Vector, options?: ProjectOptions & ConeOptions): LcpResult {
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
    checkSemidefinite(loaded, table);
    return withPoint(loaded, generators, 'q', offset, -1, (w) => solveLoaded(w, offset, settings));
  });
}

function checkSemidefinite({ core, solver }: Workspace, m: Table): void {
  const flaw = core.call.gramFlaw(solver);
  if (flaw === Flaw.Asymmetric) throw asymmetryError(core, core.call.generatorsOf(solver), m);
  if (flaw === Flaw.Indefinite)
    throw new RangeError('m must be positive semidefinite, but is indefinite: it has a negative eigenvalue');
}

function solveLoaded(w: Workspace, q: Float64Array, settings: Settings): LcpResult {
  const { core, solver, columns: n } = w;
  const run = solve(w, settings, 'gram');
  if (run.reason === Reason.Unbounded) {
    throw new RangeError(
      'there is no solution: m is singular and q is outside the range of m, on a side where no z makes w ≥ 0',
    );
  }
  const solved = statusOf(run, core.call.error(solver), settings.tolerance) === 'optimal';
  const out = new Published(core, core.call.publishComplementarity(solver, core.write(q), solved), 2 * n);
  const status = statusOf(run, out.error, settings.tolerance);
  return {
    z: out.part(0, n),
    w: out.part(n, n),
    face: readFaceList(w, false),
    status,
    error: out.error,
    stats: out.stats(run),
  };
}
