import { largest, list } from '../dense.js';
import type { Options } from '../judges/least-squares.js';
import { KINDS } from '../problems.js';
import { BIG_KINDS, blocksOf, CORRELATED_KINDS, WIDE_KINDS } from '../routes.js';
import { tryCone } from './cone.js';
import { randomOptions, tryDense } from './least-squares.js';
import { tryLeastSquares } from './sparse.js';
import type { Trial } from './trial.js';

export const bigTrial: Trial = (size, random) => {
  const kind = random.pick(Object.keys(BIG_KINDS));
  const problem = BIG_KINDS[kind](260 + Math.min(size, 200), random);
  if (random.chance(0.75)) return tryCone(kind, problem, size, random);
  return tryDense(kind, problem, randomOptions(problem.e, problem.x, random), size, random);
};

export const wideTrial: Trial = (size, random) => {
  const [kind, rows] = [random.pick(Object.keys(WIDE_KINDS)), Math.min(size, 20)];
  const problem = WIDE_KINDS[kind](rows, 64 + random.integer(2 * rows, 6 * rows), random);
  const amount = 10 ** -random.integer(0, 14) * (largest(problem.e[0]) ** 2 || 1);
  const ridge = random.chance(0.8) ? amount : list(problem.e[0].length, () => random.pick([0, amount, amount]));
  const options: Options = random.chance(0.5) ? randomOptions(problem.e, problem.x, random) : {};
  return tryDense(kind, problem, { ...options, ridge }, size, random);
};

/** Any options on several columns for each row, which begin on a working set. */
export const workingSetTrial: Trial = (size, random) => {
  const [kind, rows] = [random.pick(Object.keys(WIDE_KINDS)), Math.min(size, 20)];
  const problem = WIDE_KINDS[kind](rows, 33 + random.integer(2 * rows, 8 * rows), random);
  if (random.chance(0.25)) return tryCone(kind, problem, size, random);
  return tryDense(kind, problem, randomOptions(problem.e, problem.x, random), size, random);
};

/** Enough entries for a rough G to pay and too few for gradients, so that one point begins on it. */
export const correlatedTrial: Trial = (size, random) => {
  const [kind, n] = [random.pick(Object.keys(CORRELATED_KINDS)), 74 + Math.min(size, 40)];
  const rows = random.chance(0.05) ? random.integer(500, 700) : random.integer(74, 2 * n);
  const problem = CORRELATED_KINDS[kind](rows, n, random);
  if (random.chance(0.25)) return tryCone(kind, problem, size, random);
  return tryDense(kind, problem, randomOptions(problem.e, problem.x, random), size, random);
};

/** The largest have so many blocks that no dense factor can take over. */
export const blocksTrial: Trial = (size, random) => {
  const kind = random.pick(Object.keys(KINDS));
  const problem = blocksOf(kind, size > 35 ? 4500 : 100 + 10 * size, random);
  const options = random.pick<Options>([{}, {}, {}, { upper: 1 }, { lower: -1 }, { sum: 10 }]);
  return tryLeastSquares(`blocks of the kind ${kind}`, { ...problem, options }, random);
};
