// Posing least squares on a matrix or on an operator.

import { withTemporary } from '../core/residence.js';
import { load } from '../core/workspace.js';
import { CAPACITY, refuseSparse, sparseBytes } from '../input/capacity.js';
import { now } from '../input/clock.js';
import { type Generators, generatorsOf } from '../input/generators.js';
import { tableOf } from '../input/matrix.js';
import { entriesOf, isOperator, operatorOf } from '../input/operator.js';
import { termsOf } from '../input/terms.js';
import type { LeastSquaresOptions, SolveOptions } from '../input/types.js';

/** An operator of up to this many numbers is read into a matrix. Then any condition will do. */
const MOST_READ = 2 ** 20;

/** Reading is given up after this share of a time limit. */
const SHARE_OF_READING = 0.25;

/** `generatorsOf` for the calls that take an operator too. */
export function leastSquaresOf(a: unknown, options?: LeastSquaresOptions & SolveOptions): Generators {
  if (!isOperator(a)) return generatorsOf('a', a, options);
  const operator = operatorOf(a);
  const { rows, columns } = operator;
  const table = tableOf('a', { rows, columns, data: [] }); // which checks the shape
  const bytes = (options?.missing === 'skip' ? 2 : 1) * sparseBytes(2 * rows, columns, 0);
  if (bytes > CAPACITY) refuseSparse(table, 0, bytes);
  const terms = termsOf(options, 'a', rows, columns);
  const generators = { table, operator, transposed: false, rows, columns, sparse: true, bytes, terms };
  if (rows * columns > MOST_READ) return generators;
  const deadline = now() + SHARE_OF_READING * (options?.timeLimit ?? Infinity);
  const entries = entriesOf(operator, () => now() > deadline);
  if (now() > deadline && !entries) return generators;
  withTemporary(bytes, (core) => load(core, generators)); // which compares its two products
  return entries ? generatorsOf('a', entries, options) : generators;
}
