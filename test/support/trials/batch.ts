import { nnlsMany } from 'simplicial-cone';
import { add, apply, entrywise, list, norm, type Rows } from '../dense.js';
import { denseFit, fitLapse } from '../judges/fit.js';
import { leastSquaresFault, type Options, plainOf, residualOf, sizeOf } from '../judges/least-squares.js';
import { KINDS, type Random } from '../problems.js';
import { CORRELATED_KINDS, nearlyOrthogonal, WIDE_KINDS } from '../routes.js';
import { tripletsOf } from '../sparse.js';
import { randomConditions, wildFace } from './conditions.js';
import { nameOfOptions, randomOptions } from './least-squares.js';
import { type Trial, type Verdict, verdictOf } from './trial.js';
import { leastSquaresInUnits } from './units.js';

/** The points may get holes, or lose most of their entries and be given as a sparse matrix. */
function tryBatch(kind: string, a: Rows, whole: Rows, given: Options, random: Random): Verdict {
  const n = a[0].length;
  const storage = random.pick(['dense', 'dense', 'dense', 'holes', 'sparse'] as const);
  const options: Options = storage === 'holes' ? { ...given, missing: 'skip' } : given;
  const [share, filler] = { dense: [0, 0], holes: [random.pick([0.03, 0.3]), NaN], sparse: [0.7, 0] }[storage];
  const points = whole.map((b) => b.map((value) => (share > 0 && random.chance(share) ? filler : value)));

  const conditions = randomConditions(n, random);
  const posed = leastSquaresInUnits(a, options, conditions.isRescaled, random);
  const bs = points.map((b) => entrywise(b, posed.ofRows));
  const {
    x: all,
    residualNorms,
    errors,
    statuses,
  } = nnlsMany(posed.a, storage === 'sparse' ? tripletsOf(bs) : bs, {
    ...posed.options,
    maxIterations: conditions.maxIterations,
    warmStart: conditions.start === 'cold' ? undefined : wildFace(n, random),
  });
  const lapses = points.map((b, k) => {
    const [plain, solution] = [plainOf(a, b, options), entrywise(all.subarray(n * k, n * k + n), posed.ofSolution)];
    const misfit = Math.abs(residualNorms[k] * posed.ofNorm - norm(residualOf(plain, solution).slice(0, b.length)));
    if (!(misfit <= 1e-11 * sizeOf(plain, solution))) return `the norm is off by ${misfit}`;
    // Each point has a status of its own, so a claim of one must hold whatever became of the others.
    const fault = statuses[k] === 'optimal' ? leastSquaresFault(plain, solution) : undefined;
    return fault ?? fitLapse(denseFit(plain), solution, { status: statuses[k], error: errors[k] });
  });
  const status = statuses.includes('inaccurate') ? 'inaccurate' : statuses.find((status) => status !== 'optimal');
  return verdictOf(`${kind}, ${a.length} × ${n}, ${storage}, ${nameOfOptions(options)}`, conditions, {
    result: { status: status ?? 'optimal', error: Math.max(...errors) },
    fault: undefined,
    lapse: lapses.find(Boolean),
  });
}

/** Many points on a few long columns of any kind, so that the batch is reduced and every face is met several times. */
const fewColumns: Trial = (size, random) => {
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
  return tryBatch(kind, a, points, options, random);
};

/** Enough points with large faces that the later ones are solved on the polar's side, unless two columns are too alike. */
const largeFaces: Trial = (size, random) => {
  const n = 32 + Math.min(size, 20);
  const a = nearlyOrthogonal(n, random);
  const apart = random.pick([1, 1, 10 ** -random.integer(1, 8)]);
  for (const row of a) row[0] = row[1] + apart * (row[0] - row[1]);
  const amounts = (): number[] => list(n, () => random.uniform() - 0.05);
  const points = list(16, () => add(apply(a, amounts()), random.vector(a.length), random.pick([0, 0.01])));
  const options = random.pick<Options>([{}, {}, { upper: 0.9 }, { lower: 0.02, ridge: 0.01 }, { lasso: 0.02 }]);
  return tryBatch('nearly orthogonal', a, points, options, random);
};

/** Several columns for each row, on both sides of the number whose G is shared. The points are far apart or neighbours. */
export const wideBatchTrial: Trial = (size, random) => {
  const [kind, rows] = [random.pick(Object.keys(WIDE_KINDS)), Math.min(size, 15)];
  const { e, x } = WIDE_KINDS[kind](rows, random.integer(33, 160), random);
  const apart = norm(x) * random.pick([1e-3, 1]);
  const points = list(12, () => add(x, random.vector(rows), apart));
  return tryBatch(kind, e, points, random.chance(0.3) ? {} : randomOptions(e, [...x], random), random);
};

/** Enough mixtures of columns that are alike for the later ones to begin with splitting. */
export const correlatedBatchTrial: Trial = (size, random) => {
  const [kind, n] = [random.pick(Object.keys(CORRELATED_KINDS)), 33 + Math.min(size, 15)];
  const { e } = CORRELATED_KINDS[kind](random.integer(n, 3 * n), n, random);
  const noise = random.pick([1e-3, 0.1, 1]);
  const amounts = (): number[] => random.vector(n).map((value) => Math.max(value, 0));
  const points = list(30, () => add(apply(e, amounts()), random.vector(e.length), noise));
  return tryBatch(kind, e, points, random.chance(0.3) ? {} : randomOptions(e, [...points[0]], random), random);
};

export const batchTrial: Trial = (size, random) =>
  random.pick([largeFaces, wideBatchTrial, correlatedBatchTrial, fewColumns, fewColumns, fewColumns, fewColumns])(
    size,
    random,
  );
