// Matrices that the solver sees only as two functions. The judge has their entries.

import { LeastSquares, nnls, type Operator } from 'simplicial-cone';
import { add, apply, entrywise, largest, list, norm } from '../dense.js';
import { circulant, convolution } from '../fourier.js';
import { errorRange, fitLapse, sparseFit } from '../judges/fit.js';
import type { Options } from '../judges/least-squares.js';
import { sparseFault } from '../judges/sparse.js';
import { LARGE_KINDS, type LargeProblem } from '../large.js';
import type { Random } from '../problems.js';
import { SPARSE_KINDS, times, transposed, type Triplets } from '../sparse.js';
import { randomConditions, wildVector } from './conditions.js';
import { nameOfOptions } from './least-squares.js';
import { type Trial, verdictOf } from './trial.js';
import { leastSquaresInUnits } from './units.js';

export function operatorOf(a: Triplets, transpose = transposed(a)): Operator {
  return {
    rows: a.rows,
    columns: a.columns,
    multiply: (x, out) => out.set(times(a, x)),
    multiplyTransposed: (y, out) => out.set(times(transpose, y)),
  };
}

/** A ridge keeps the condition within what gradients can finish. */
function withRidge(kind: string, n: number, random: Random): LargeProblem {
  const { a, b } = SPARSE_KINDS[kind](n, random);
  const others = random.pick<Options>([{}, { upper: 0.3 }, { lower: -0.01 }, { sum: n / 40 }, { lasso: 0.01 }]);
  return { a, b, options: { ...others, ridge: 10 ** -random.integer(0, 2) } };
}

/** About half are small enough to be read into a matrix. */
const exactTrial: Trial = (size, random) => {
  const n = random.pick([100, 2100]) + 10 * size;
  const kind = random.pick([...Object.keys(SPARSE_KINDS), 'a row of ones', 'a network flow', 'a blurred photograph']);
  const { a, b, options } = kind in LARGE_KINDS ? LARGE_KINDS[kind](n, random) : withRidge(kind, n, random);
  const conditions = randomConditions(30, random);
  const { isRescaled, start, maxIterations } = conditions;
  const posed = leastSquaresInUnits(a, options, isRescaled, random);
  const [operator, point] = [operatorOf(posed.a as Triplets), entrywise(b, posed.ofRows)];
  const prepared = new LeastSquares(operator, posed.options);
  const earlier = start === 'cold' ? undefined : prepared.solve(point.toReversed(), { maxIterations: 10 }).x;
  const result = earlier
    ? prepared.solve(point, {
        maxIterations,
        warmStart: { x: start === 'wild' ? wildVector(earlier, random) : earlier },
      })
    : nnls(operator, point, { ...posed.options, maxIterations });

  // The error may be more than that of the matrix, but never less.
  const x = list(a.columns, (j) => result.x[j] * posed.ofSolution[j]);
  const fit = sparseFit(a, b, options);
  const error = Math.min(result.error, errorRange(fit, x)[0]);
  return verdictOf(`an operator for ${kind}, n = ${a.columns}, ${nameOfOptions(options)}`, conditions, {
    result,
    fault: sparseFault(a, b, x, options),
    lapse: fitLapse(fit, x, { ...result, error }),
  });
};

/** A cropped blur whose kernel decays into the rounding of its products, so that some columns are known to few digits. */
export const fourierTrial: Trial = (_, random) => {
  const [length, width, power] = [random.pick([16, 32]), 0.4 + 2 * random.uniform(), random.pick([1, 2])];
  const kernel = list(length, (i) => Math.exp(-(((power === 1 ? i : Math.min(i, length - i)) / width) ** power)));
  const [rows, columns] = [0.4, 0.9].map((share) => list(length, (i) => i).filter((i) => !i || random.chance(share)));
  const [a, operator] = [circulant(kernel, rows, columns), convolution(kernel, rows, columns)];
  const b = rows.map(() => 2 * random.uniform() - 0.5);
  const batch = random.chance(0.5) && new LeastSquares(operator).solveMany([b]);
  const { x, status, error, residualNorm } = batch
    ? { x: batch.x, status: batch.statuses[0], error: batch.errors[0], residualNorm: batch.residualNorms[0] }
    : nnls(operator, b);

  const image = new Float64Array(rows.length);
  operator.multiply(x, image);
  const slack = 1e-11 * norm(add(apply(a, x), b.map(Math.abs)));
  const miss = Math.abs(norm(add(image, b, -1)) - residualNorm);
  const loss = residualNorm - nnls(a, b, { upper: 1000 }).residualNorm;
  return {
    name: `a blur by Fourier transform, ${rows.length} × ${columns.length}`,
    mayStop: false,
    result: { status, error },
    // The rounding of a product grows with x, and only a large x may leave no proof.
    expected: status === 'inaccurate' && largest(x) > 10 ? status : 'optimal',
    fault: status === 'optimal' && loss > slack ? `another x is nearer by ${loss}` : undefined,
    lapse: miss > slack ? `the residual is off by ${miss}` : undefined,
  };
};

export const operatorTrial: Trial = (size, random) => random.pick([exactTrial, fourierTrial])(size, random);
