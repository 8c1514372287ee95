import { checkNames } from '../input/checks.js';
import { checkPoint, forMethod, type Generators, generatorsOf } from '../input/generators.js';
import { PROJECT_OPTIONS, settingsOf } from '../input/options.js';
import type { ConeOptions, Matrix, SolveOptions, Vector } from '../input/types.js';
import { solvePoint } from '../projections/point.js';
import { CONE_ITSELF, PROJECTION, type Reading } from '../projections/result.js';
import type { Projection } from '../solve/types.js';

const OPTIONS = [...PROJECT_OPTIONS, 'free'];

/**
 * Finds the nearest point to x of the cone {Eα : α ≥ 0}. To project onto one cone many times, make a `Cone`.
 *
 * @param generators - E, of any shape and rank. Its columns generate the cone.
 * @throws TypeError or RangeError for a wrong call, and RangeError if memory runs out. A search that ends
 *   without a proof does not throw: see `status`.
 * @example
 * project([[1, 1], [0, 1]], [0, 2]).point; // [1, 1]
 */
export function project(generators: Matrix, x: Vector, options?: SolveOptions & ConeOptions): Projection {
  checkNames(options, OPTIONS);
  return solveGiven(generatorsOf('generators', generators, options), x, options, PROJECTION);
}

/** Checks the rest of a call that is made once, and solves it. */
export function solveGiven<Result>(
  given: Generators,
  x: Vector,
  options: SolveOptions | undefined,
  reading: Reading<Result>,
): Result {
  checkPoint(reading.name, x, given);
  const settings = settingsOf(options, given.columns);
  const generators = forMethod(given, settings.method);
  return solvePoint({ generators, side: CONE_ITSELF, x, settings, reading, into: undefined }, false);
}
