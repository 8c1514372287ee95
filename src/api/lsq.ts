import { withTemporary } from '../core/residence.js';
import { type ProgramStart, programStartOf } from '../input/earlier.js';
import { checkPoint, generatorsOf } from '../input/generators.js';
import { checkNames, SEARCH_OPTIONS } from '../input/options.js';
import { checkConstraints, programOf } from '../input/program.js';
import type { AnyMatrix, Constraints, PerEntry, Vector } from '../input/types.js';
import { fitOf, withResiduals } from '../solve/fit.js';
import {
  loadProgram,
  pose,
  type ProgramResult,
  programSettings,
  type ProgramSolveOptions,
  solveProgram,
} from '../solve/program.js';
import type { Doubles } from '../solve/types.js';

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
  a: AnyMatrix,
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
  const m = set.normals.columns;
  const given = programStartOf(options?.warmStart, set);

  const fit = fitOf(generators, b, settings.deadline);
  const count = fit.table.rows;
  const program = withResiduals(set, fit);
  const start = given && padded(given, count);
  return withTemporary(program.bytes, (core) => {
    const loaded = loadProgram(core, program);
    core.call.markFit(loaded.address, count, fit.isTriangle);
    const posed = pose(loaded, program.limits, 'q', new Float64Array(n + count), 1);
    const { out, status, task } = solveProgram(posed, settings, start);
    return {
      x: out.part(0, n),
      residualNorm: Math.hypot(core.call.residualOfFit(posed.solve), fit.outside),
      multipliers: out.part(n + count, m),
      boundMultipliers: out.part(n + m + 2 * count, n),
      status,
      error: out.error,
      stats: out.stats(task),
    };
  });
}

/** The same start, with zeros for the residuals and their equations. */
function padded({ x, multipliers, boundMultipliers }: ProgramStart, count: number): ProgramStart {
  const pad = (part?: Vector): Vector | undefined => part && Array.from(part).concat(new Array<number>(count).fill(0));
  return { x: pad(x), multipliers: pad(multipliers), boundMultipliers: pad(boundMultipliers) };
}
