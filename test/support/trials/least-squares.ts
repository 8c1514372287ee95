import { LeastSquares, nnls, type NnlsResult } from 'simplicial-cone';
import { add, dot, entrywise, largest, list, norm, type Rows, transpose } from '../dense.js';
import { denseFit, fitLapse } from '../judges/fit.js';
import { bestOfAllFaces, leastSquaresFault, type Options, plainOf, spread } from '../judges/least-squares.js';
import { KINDS, type Problem, type Random } from '../problems.js';
import type { Triplets } from '../sparse.js';
import { type Conditions, randomConditions, wildFace, wildVector } from './conditions.js';
import { type Trial, type Verdict, verdictOf } from './trial.js';
import { leastSquaresInUnits } from './units.js';

const MOST_FOR_BRUTE_FORCE = 4;

/** Any mix of the options, sized so that they bind. It may put holes in b. */
export function randomOptions(a: Rows, b: number[], random: Random): Options {
  const columns = transpose(a);
  const n = columns.length;
  const lengths = columns
    .map(norm)
    .filter(Boolean)
    .sort((u, v) => u - v);
  const length = lengths[lengths.length >> 1] ?? 1;
  const unit = ((norm(b) || 1) / length / Math.sqrt(n)) * random.pick([0.1, 1, 1, 10]);
  const each = (entry: (j: number) => number): number | number[] => (random.chance(0.5) ? entry(0) : list(n, entry));
  const options: Options = {};
  if (random.chance(0.35))
    options.lower = each(() => random.pick([0, -unit, unit * (random.uniform() - 0.7), -Infinity, -1e20 * unit]));
  const lower = spread(options.lower, 0, n);
  if (random.chance(0.5))
    options.upper = lower.map(
      (bound) => Math.max(bound, -unit) + unit * random.pick([0, 1, 1, random.uniform(), Infinity, 1e20]),
    );
  if (random.chance(0.1)) options.free = random.subset(n, 0.3);
  if (random.chance(0.3))
    options.ridge = each(() => random.pick([0, 1, 1]) * length ** 2 * 10 ** -random.integer(0, 16));
  const steepest = Math.max(...columns.map((column) => Math.abs(dot(column, b)))) * 10 ** -random.integer(0, 10);
  if (random.chance(0.3))
    options.lasso = lower.map((bound, j) =>
      bound < 0 || options.free?.includes(j) ? 0 : steepest * random.pick([1, 1, random.uniform()]),
    );
  if (random.chance(0.4)) {
    const share = random.pick([0, 1, random.uniform(), random.uniform(), random.uniform()]);
    const ends = spread(options.upper, Infinity, n).map((bound, j) => [
      Math.max(lower[j], -unit),
      Math.min(bound, 2 * unit),
    ]);
    options.sum = ends.reduce((sum, [from, to]) => sum + from + 0.999999 * share * (to - from), 0) + 0;
    if (share === 0 && n > 8) options.sum += 1e-14 * ends.reduce((sum, [from, to]) => sum + to - from, 0);
  }
  if (random.chance(0.15)) options.weights = list(b.length, () => random.pick([0, 1, 100 * random.uniform()]));
  if (random.chance(0.15)) {
    options.missing = 'skip';
    for (const i of random.subset(b.length, 0.2)) b[i] = NaN;
  }
  return options;
}

export function nameOfOptions(options: Options): string {
  return `with ${Object.keys(options).join(' and ') || 'no options'}`;
}

/** Solves under the conditions. The x that it returns is in the units of the problem as given. */
export function solveLeastSquares(
  given: { a: Rows | Triplets; b: number[]; options: Options },
  { isRescaled, start, maxIterations }: Conditions,
  random: Random,
): { result: NnlsResult; x: number[] } {
  const { a, options, ofRows, ofSolution } = leastSquaresInUnits(given.a, given.options, isRescaled, random);
  const b = entrywise(given.b, ofRows);
  let result: NnlsResult;
  if (start === 'cold') {
    result = nnls(a, b, { ...options, maxIterations });
  } else if (start === 'wild' && random.chance(0.3)) {
    result = nnls(a, b, { ...options, maxIterations, warmStart: wildFace(ofSolution.length, random) });
  } else {
    const prepared = new LeastSquares(a, options);
    const step = largest(given.b.map((value) => value || 0)) * random.pick([1e-3, 1]);
    const earlier = prepared.solve(entrywise(add(given.b, random.vector(b.length), step), ofRows));
    const warmStart = start === 'wild' ? { ...earlier, x: wildVector(earlier.x, random) } : earlier;
    result = prepared.solve(b, { maxIterations, warmStart });
  }
  return { result, x: entrywise(result.x, ofSolution) };
}

export function tryDense(
  kind: string,
  { e: a, x: b }: Problem,
  options: Options,
  size: number,
  random: Random,
): Verdict {
  const plain = plainOf(a, b, options);
  const conditions = randomConditions(size, random);
  const { result, x } = solveLeastSquares({ a, b, options }, conditions, random);

  // A warm start takes another path, so the cold answer is a rival where nothing better is known.
  const cold = (): Float64Array | undefined => (conditions.start === 'cold' ? undefined : nnls(a, b, options).x);
  const rival = plain.columns.length <= MOST_FOR_BRUTE_FORCE ? bestOfAllFaces(plain) : undefined;
  return verdictOf(`${kind}, ${a.length} × ${a[0].length}, ${nameOfOptions(options)}`, conditions, {
    result,
    fault: leastSquaresFault(plain, x, rival ?? cold()),
    lapse: fitLapse(denseFit(plain), x, result),
  });
}

export const leastSquaresTrial: Trial = (size, random) => {
  const kind = random.pick(Object.keys(KINDS));
  const problem = KINDS[kind](size, random);
  return tryDense(kind, problem, randomOptions(problem.e, problem.x, random), size, random);
};
