import { entry, type Table } from '../input/matrix.js';
import type { Address, Core } from './bridge.js';

/** Refuses a square matrix, loaded as generators `e`, that is asymmetric beyond rounding. */
export function checkSymmetric(core: Core, e: Address, table: Table, advice: string): void {
  const { name, rows } = table;
  const place = core.call.asymmetry(e);
  if (place < 0) return;
  const [i, j] = [Math.floor(place / rows), place % rows];
  const [upper, lower] = [entry(table, i, j), entry(table, j, i)] as number[];
  throw new RangeError(
    `${name} is not symmetric: ${name}[${i}][${j}] is ${upper}, but ${name}[${j}][${i}] is ${lower}. ${advice}`,
  );
}
