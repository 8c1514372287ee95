// Posing least squares on a matrix or on an operator.

import type { Core } from '../core/bridge.js';
import { withTemporary } from '../core/residence.js';
import { Watch } from '../core/watch.js';
import { connect, load, readSparse } from '../core/workspace.js';
import { CAPACITY, refuseSparse, sparseBytes } from '../input/capacity.js';
import { now } from '../input/clock.js';
import { type Generators, generatorsOf } from '../input/generators.js';
import { tableOf } from '../input/matrix.js';
import { isOperator, operatorOf } from '../input/operator.js';
import { termsOf } from '../input/terms.js';
import type { LeastSquaresOptions, Operator, SolveOptions, SparseMatrix } from '../input/types.js';

/** An operator of up to this many numbers is read into a matrix. Then any condition will do. */
const MOST_READ = 2 ** 20;

/** A wide operator whose rows cannot be trusted is read by its columns, if it has no more than these. */
const MOST_COLUMNS = 4096;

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
  const watch = new Watch(now() + SHARE_OF_READING * (options?.timeLimit ?? Infinity));
  const entries = withTemporary(bytes + 20 * rows * columns, (core) => {
    let entries: SparseMatrix | undefined;
    connect(core, operator);
    if (core.inTime(watch, () => (entries = entriesOf(core, operator)))) load(core, generators); // which compares its two products
    return entries;
  });
  return entries ? { ...generatorsOf('a', entries, options), origin: operator } : generators;
}

/** The entries that are not zero, read on the shorter side. Nothing if they cannot be read. */
function entriesOf(core: Core, { rows, columns }: Operator): SparseMatrix | undefined {
  const byRows = rows < columns && core.call.readOperator(rows, columns, true);
  if (!byRows && rows < columns && columns > MOST_COLUMNS) return undefined;
  const lines = byRows || core.call.readOperator(rows, columns, false);
  const { starts, indices, values } = readSparse(core, lines, byRows ? rows : columns);
  return byRows
    ? { rows, columns, values, rowStarts: starts, columnIndices: indices }
    : { rows, columns, values, columnStarts: starts, rowIndices: indices };
}
