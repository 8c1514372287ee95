import { coneBytes } from './core/limits.js';
import { withTemporary } from './core/residence.js';
import { Workspace } from './core/workspace.js';
import { checkPoint, type Generators, generatorsOf } from './input/generators.js';
import { checkNames, PROJECT_OPTIONS, settingsOf } from './input/options.js';
import { type Outcome, solve } from './policy.js';
import { readProjection } from './result.js';
import type { ConeOptions, Matrix, Projection, ProjectOptions, Vector } from './types.js';

const OPTIONS = [...PROJECT_OPTIONS, 'free'];

/**
 * Finds the nearest point to x of the cone {Eα : α ≥ 0}. To project onto one cone many times, make a `Cone`.
 *
 * @param generators - E, of any shape and rank. Its columns generate the cone.
 * @throws TypeError or RangeError for a wrong call. A numerical outcome is a `status`, never an exception.
 * @example
 * project([[1, 1], [0, 1]], [0, 2]).point; // [1, 1]
 */
export function project(generators: Matrix, x: Vector, options?: ProjectOptions & ConeOptions): Projection {
  checkNames(options, OPTIONS);
  return projectOnce(generatorsOf('generators', generators, options), 'x', x, options, readProjection);
}

/** Copies the user's matrix straight into WebAssembly, and keeps nothing. */
export function projectOnce<T>(
  generators: Generators,
  name: string,
  x: Vector,
  options: ProjectOptions | undefined,
  read: (w: Workspace, outcome: Outcome) => T,
): T {
  checkPoint(name, x, generators);
  const settings = settingsOf(options, generators.columns);
  return withTemporary(coneBytes(generators.rows, generators.columns), (core) => {
    const workspace = Workspace.load(core, generators);
    workspace.setPoint(name, x, 1);
    return read(workspace, solve(workspace, settings, false));
  });
}
