import { Flaw } from '../assembly/codes.js';
import type { Core } from './core/bridge.js';
import type { Address } from './core/exports.js';
import { checkFits, coneBytes, matrixBytes } from './core/limits.js';
import { withTemporary } from './core/residence.js';
import { Workspace } from './core/workspace.js';
import { allFinite, checkFilled, copyRows, entry, firstBadEntry, type Table, tableOf } from './input/matrix.js';
import { checkNames, PROJECT_OPTIONS, settingsOf } from './input/options.js';
import { checkLength, copyVector, readFace } from './input/vector.js';
import { solve } from './policy.js';
import { readStats } from './result.js';
import type { ConeOptions, LcpResult, Matrix, ProjectOptions, Vector } from './types.js';

/**
 * Solves the linear complementarity problem z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0, which is also the minimum
 * of ½zᵀMz + qᵀz over z ≥ 0. Non-negative least squares from a Gram matrix is M = AᵀA, q = −Aᵀb.
 *
 * @param m - Symmetric and positive definite, or semidefinite with q in its range.
 * @throws RangeError if M is not symmetric, M is indefinite or q is outside its range.
 */
export function solveLcp(m: Matrix, q: Vector, options?: ProjectOptions & ConeOptions): LcpResult {
  checkNames(options, [...PROJECT_OPTIONS, 'free']);
  const table = tableOf('m', m);
  const n = table.rows;
  if (table.columns !== n) throw new RangeError(`m must be square, but is ${n} × ${table.columns}`);
  const needs = 2 * matrixBytes(n, n) + coneBytes(n, n, options?.method);
  checkFits(table, needs);
  checkFilled(table);
  checkLength('q', q, n, `m is ${n} × ${n}`);
  const settings = settingsOf(options, n);
  const free = options?.free === undefined ? undefined : readFace('free', options.free, n);

  return withTemporary(needs, (core) => {
    const { call } = core;
    const problem = reduce(core, table, q);
    const rank = call.lcpRank(problem);
    const workspace = new Workspace(core, rank, n, free);
    call.copyLines(workspace.address, call.lcpGenerators(problem), 0, rank, 0);
    call.normalizeCone(workspace.address);
    workspace.setPoint('q', core.read(call.lcpPoint(problem), rank), 1);

    const outcome = solve(workspace, settings, false);
    const error = call.concludeLcp(problem, workspace.address, Number(outcome.status === 'optimal'));
    const status = outcome.status === 'optimal' && !(error <= settings.tolerance) ? 'inaccurate' : outcome.status;
    const z = core.read(call.lcpSolution(problem), n);
    const w = core.read(call.lcpSolution(problem) + 8 * n, n);
    const face = workspace.face(false).filter((j) => z[j] > 0 || free?.[j]);
    return { z, w, face, status, error, stats: readStats(workspace, outcome) };
  });
}

/** Copies M and q in, and factors M = LLᵀ. */
function reduce(core: Core, m: Table, q: Vector): Address {
  const { call } = core;
  const n = m.rows;
  const problem = call.newLcp(n);
  copyRows(m, 0, n, core.doubles, call.lcpMatrix(problem) >>> 3);
  if (!allFinite(core.peek(call.lcpMatrix(problem), n * n))) throw firstBadEntry(m);
  copyVector('q', q, core.doubles, call.lcpOffset(problem) >>> 3);
  const flaw = call.reduceLcp(problem);
  call.dropScratch();
  if (flaw === Flaw.Asymmetric) {
    const i = Math.floor(call.lcpAsymmetry(problem) / n);
    const j = call.lcpAsymmetry(problem) % n;
    const [upper, lower] = [entry(m, i, j), entry(m, j, i)] as number[];
    throw new RangeError(`m is not symmetric: m[${i}][${j}] is ${upper}, but m[${j}][${i}] is ${lower}`);
  }
  if (flaw === Flaw.Indefinite)
    throw new RangeError('m must be positive semidefinite, but is indefinite: it has a negative eigenvalue');
  if (flaw === Flaw.OutOfRange) {
    throw new RangeError(
      `q is outside the range of m, which is singular: its rank is ${call.lcpRank(problem)} of ${n}`,
    );
  }
  return problem;
}
