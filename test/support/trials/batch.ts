import { nnlsMany } from 'simplicial-cone';
import { add, apply, list, norm } from '../dense.js';
import { leastSquaresFault, type Options, plainOf, residualOf, sizeOf } from '../judges/least-squares.js';
import { KINDS } from '../problems.js';
import { randomOptions } from './least-squares.js';
import type { Trial } from './trial.js';

/** Many points on a few long columns of any kind, so that the batch is reduced and its faces are tabulated. */
export const batchTrial: Trial = (size, random) => {
  const kind = random.pick(Object.keys(KINDS));
  const { e, x } = KINDS[kind](12 + Math.min(size, 20), random);
  const n = Math.min(random.integer(1, 5), e[0].length);
  const a = e.map((row) => row.slice(0, n));
  const amount = norm(x) / (norm(a.map(norm)) || 1);
  const points = list(8 * 2 ** n, () => {
    const amounts = random.vector(n).map((value) => amount * Math.max(value, 0));
    return add(apply(a, amounts), random.vector(a.length), norm(x) * random.pick([0, 1e-3, 0.1, 1]));
  });
  const options = random.pick<Options>([
    {},
    { sum: amount },
    { weights: list(a.length, random.uniform) },
    randomOptions(a, [...x], random),
  ]);

  const { x: all, residualNorms, errors, statuses } = nnlsMany(a, points, options);
  const faults = points.map((b, k) => {
    const [plain, solution] = [plainOf(a, b, options), all.subarray(n * k, n * k + n)];
    const misfit = Math.abs(residualNorms[k] - norm(residualOf(plain, solution).slice(0, b.length)));
    return misfit <= 1e-11 * sizeOf(plain, solution)
      ? leastSquaresFault(plain, solution)
      : `the norm is off by ${misfit}`;
  });
  return {
    name: `${kind}, ${a.length} × ${n}, with ${Object.keys(options).join(' and ') || 'no options'}`,
    result: { status: statuses.find((status) => status !== 'optimal') ?? 'optimal', error: Math.max(...errors) },
    fault: faults.find(Boolean),
  };
};
