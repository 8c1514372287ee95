import type { Address, Core } from '../core/bridge.js';
import { entry, type Table } from '../input/matrix.js';

/** The error for a square matrix, loaded as generators `e`, that the core found asymmetric. */
export function asymmetryError(core: Core, e: Address, table: Table): RangeError {
  const { name, rows } = table;
  const place = core.call.asymmetry(e);
  const [i, j] = [Math.floor(place / rows), place % rows];
  const [upper, lower] = [entry(table, i, j), entry(table, j, i)] as number[];
  return new RangeError(
    `${name} is not symmetric: ${name}[${i}][${j}] is ${upper}, but ${name}[${j}][${i}] is ${lower}. ` +
      'Give both triangles, or the mean of the matrix and its transpose',
  );
}
