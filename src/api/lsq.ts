import { withTemporary } from '../core/residence.js';
import { load, withPoint } from '../core/workspace.js';
import { checkNames } from '../input/checks.js';
import { programStartOf } from '../input/earlier.js';
import { checkPoint, type Generators, generatorsOf } from '../input/generators.js';
import { sparseIfMostlyZero } from '../input/mostly-zero.js';
import { SEARCH_OPTIONS } from '../input/options.js';
import { checkConstraints, programOf } from '../input/program.js';
import type { Constraints, Matrix, PerEntry, ProgramSolveOptions, Vector } from '../input/types.js';
import { solveFit } from '../programs/fit.js';
import { programSettings } from '../programs/solve.js';
import type { Doubles, ProgramResult } from '../solve/types.js';

/** Up to this many columns, the triangular factor is quicker than the sparse way, however many zeros A has. */
const FEW_COLUMNS = 100;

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
  const fit = (stored: Generators): LsqResult =>
    withTemporary(3 * stored.bytes + set.bytes, (core) =>
      withPoint(load(core, stored), stored, 'b', b, 1, (w) => solveFit(w, set, settings, start)),
    );
  const stored = n > FEW_COLUMNS ? sparseIfMostlyZero(generators) : generators;
  const result = fit(stored);
  // The triangular factor is the surer way.
  return result.status === 'inaccurate' && stored !== generators ? fit(generators) : result;
}
