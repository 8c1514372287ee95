// The heuristic of Ekárt, Németh and Németh in plain TypeScript. Read this before assembly/search/.
//
// For a set I of generators with complement J, x = Σ_I αᵢeᵢ + Σ_J βⱼuⱼ in exactly one way, where the
// uⱼ generate the polar cone. If no coefficient is negative, the first sum is the projection. If some
// are, the heuristic moves each of their indices to the other side and tries again.

import { checkNames } from '../input/checks.js';
import { now } from '../input/clock.js';
import { checkPoint, dense, generatorsOf } from '../input/generators.js';
import { PROJECT_OPTIONS, type Settings, settingsOf } from '../input/options.js';
import type { ConeOptions, Matrix, SolveOptions, Vector } from '../input/types.js';
import { scramble, uniformSource } from '../solve/random.js';
import type { Projection, ProjectionStatus, Stats } from '../solve/types.js';
import { Problem } from './problem.js';

/**
 * Projects x onto the cone of the columns of `generators` by the published heuristic, with restarts.
 * It takes the options of the main entry's `project`, but has only the method `'heuristic'`, so it
 * needs independent and fairly well-conditioned generators.
 */
export function project(generators: Matrix, x: Vector, options?: SolveOptions & ConeOptions): Projection {
  checkNames(options, [...PROJECT_OPTIONS, 'free']);
  const cone = dense(generatorsOf('generators', generators, options));
  checkPoint('x', x, cone);
  const settings = settingsOf({ ...options, method: options?.method ?? 'heuristic' }, cone.columns);
  if (settings.method !== 'heuristic') {
    throw new RangeError(`method must be 'heuristic' in the reference entry, but is '${settings.method}'`);
  }

  const problem = new Problem(cone, x);
  const stats: Stats = { iterations: 0, changes: 0, increases: 0, restarts: 0, usedFinisher: false };
  const uniform = uniformSource(settings.seed);
  let inside = settings.warmStart ?? new Uint8Array(cone.columns).fill(1);
  let status = swap(problem, inside, settings, stats);
  while (status === 'loop' && stats.restarts < settings.restarts) {
    inside = scramble(inside, ++stats.restarts, uniform);
    status = swap(problem, inside, settings, stats);
  }
  const answer = problem.answer(status === 'optimal');
  const finite = [answer.point, answer.polarPoint, answer.coefficients, [answer.distance]].every((part) =>
    part.every(Number.isFinite),
  );
  if (status === 'optimal' && !(finite && answer.error <= settings.tolerance)) status = 'inaccurate';
  return { ...answer, status, stats };
}

/** Swaps the flags in `inside` until no coefficient is negative or a set comes back. */
function swap(problem: Problem, inside: Uint8Array, settings: Settings, stats: Stats): ProjectionStatus {
  const { maxIterations, deadline, onIteration } = settings;
  const seen = new Set<string>();
  let previousChanges = Infinity;
  for (let face = problem.faceOf(inside); !seen.has(face.join());) {
    seen.add(face.join());
    if (!problem.decompose(face)) return 'inaccurate';
    const negative = problem.negativeIndices();
    if (negative.length === 0) return 'optimal';
    if (stats.iterations >= maxIterations || (deadline < Infinity && now() >= deadline)) return 'iteration-limit';

    for (const j of negative) inside[j] ^= 1;
    face = problem.faceOf(inside);
    stats.iterations++;
    stats.changes += negative.length;
    if (negative.length > previousChanges) stats.increases++;
    previousChanges = negative.length;
    onIteration?.({ iteration: stats.iterations, face: Int32Array.from(face), changes: negative.length });
  }
  return 'loop';
}
