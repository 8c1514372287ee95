// Matrices that the solver sees only as two functions. The judge has their entries.

import { LeastSquares, nnls, type Operator } from 'simplicial-cone';
import { entrywise, list } from '../dense.js';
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
export const operatorTrial: Trial = (size, random) => {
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
