import { withTemporary } from '../core/residence.js';
import { load, withPoint, type Workspace } from '../core/workspace.js';
import { checkNames } from '../input/checks.js';
import { type ProgramStart, programStartOf } from '../input/earlier.js';
import { checkPoint, generatorsOf } from '../input/generators.js';
import { allFinite } from '../input/matrix.js';
import { SEARCH_OPTIONS, type Settings } from '../input/options.js';
import { checkConstraints, type Program, programOf } from '../input/program.js';
import type { Constraints, Matrix, PerEntry, ProgramSolveOptions, Vector } from '../input/types.js';
import { type Fit, fitOf, withResiduals } from '../programs/fit.js';
import { loadProgram, pose, programSettings, solveProgram } from '../programs/solve.js';
import type { Doubles, ProgramResult } from '../solve/types.js';

/** The minimiser of ½ Σ wᵢ (Ax − b)ᵢ²: AᵀW(Ax − b) = matrixᵀ · multipliers + boundMultipliers. */
export interface LsqResult extends ProgramResult {
  /** Within `lower` and `upper` exactly, whatever the status. */
  x: Doubles;
  /** √Σ wᵢ (Ax − b)ᵢ². */
  residualNorm: number;
}

/**
 * Least squares under linear constraints. An empty polyhedron is the status `'infeasible'`.
 *
 * @param a - Dense or sparse, of any shape and rank. Its condition number is not squared.
 * @param options - Those of `solveQp`, and the `weights` wᵢ ≥ 0 of the rows.
 */
export function solveLsq(
  a: Matrix,
  b: Vector,
  constraints?: Constraints,
  options?: ProgramSolveOptions & { weights?: PerEntry },
): LsqResult {
  checkNames(options, [...SEARCH_OPTIONS, 'weights']);
  checkConstraints(constraints);
  const settings = programSettings(options);
  const generators = generatorsOf('a', a, { weights: options?.weights });
  const n = generators.columns;
  checkPoint('b', b, generators);
  const set = programOf(constraints ?? {}, undefined, n, `a has ${n} columns`);
  const start = programStartOf(options?.warmStart, set);
  return withTemporary(3 * generators.bytes + set.bytes, (core) =>
    withPoint(load(core, generators), generators, 'b', b, 1, (w) =>
      solveFit(w, fitOf(w, generators, b, settings.deadline), set, settings, start),
    ),
  );
}

/** Without a fit there was no time to reduce A, and the result is only as feasible as it can be made at once. */
function solveFit(
  { core, solver }: Workspace,
  fit: Fit | undefined,
  set: Program,
  settings: Settings,
  start: ProgramStart | undefined,
): LsqResult {
  const [n, m, count] = [set.dimension, set.normals.columns, fit?.table.rows ?? 0];
  const exponent = Math.min(Math.max(core.call.exponentOfFit(solver), -1022), 1023);
  const unit = 2 ** exponent;
  const program = fit ? withResiduals(set, fit, unit) : set;
  const loaded = loadProgram(core, program);
  if (fit) core.call.markFit(loaded.address, count, exponent, fit.isTriangle);
  const posed = pose(loaded, program.limits, 'q', new Float64Array(n + count), 1);
  const solved = fit
    ? solveProgram(posed, settings, start && padded(start, count, unit))
    : solveProgram(posed, { ...settings, maxIterations: 0 }, undefined);
  const { out, task } = solved;

  // The program's objective is the user's over unit², and so are its multipliers. A certificate has no unit.
  const factor = solved.status === 'infeasible' ? 1 : unit;
  const [multipliers, boundMultipliers] = [out.part(n + count, m), out.part(n + m + 2 * count, n)].map((part) =>
    part.map((value) => value * factor * factor),
  );
  const isProved = fit && allFinite(multipliers) && allFinite(boundMultipliers);
  const status = isProved || solved.status !== 'optimal' ? solved.status : fit ? 'inaccurate' : 'iteration-limit';
  const [x, error, stats] = [out.part(0, n), isProved ? out.error : 1, out.stats(task)];
  return {
    x,
    residualNorm: core.call.residualOfFit(solver, posed.solve),
    multipliers,
    boundMultipliers,
    status,
    error,
    stats,
  };
}

/** The same start in the program's units, with zeros for the residuals and their equations. */
function padded({ x, multipliers, boundMultipliers }: ProgramStart, count: number, unit: number): ProgramStart {
  const pad = (part: Vector | undefined, divisor: number): Vector | undefined =>
    part && Array.from(part, (value) => value / divisor / divisor).concat(new Array<number>(count).fill(0));
  return { x: pad(x, 1), multipliers: pad(multipliers, unit), boundMultipliers: pad(boundMultipliers, unit) };
}
