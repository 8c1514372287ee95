// The chain of 'auto', as two lists of stages. A stage ends when it has spent its budget of work, and nothing here
// looks at the entries of a matrix. No choice made here can change the answer, only the time.

import type { Loaded } from '../core/workspace.js';
import type { Stage } from '../solve/driver.js';
import {
  descendAfresh,
  descendOnCholesky,
  descendOnQr,
  descendOnWorkingSet,
  searchOnRoughGram,
  swapByGradients,
  swapOnCholesky,
} from './dense-stages.js';
import {
  DENSE_FACE,
  descendBriefly,
  descendIfCheaper,
  descendOnQrIfItFits,
  descendWhileCheaper,
  findRay,
  gradientsToTheEnd,
  gradientsWhileCheaper,
  guessFromInside,
  INTERIOR_STEPS,
  isWideAndBounded,
  rankOf,
  swapOnRows,
  swapOnSparseFactor,
} from './large-stages.js';
import type { Run } from './run.js';
import { pivotOnTableau } from './tableau.js';

/** For faces that a dense factor can hold. */
export const DENSE: Stage<Run>[] = [
  pivotOnTableau,
  descendOnWorkingSet,
  swapByGradients,
  searchOnRoughGram,
  swapOnCholesky,
  descendOnCholesky,
  descendOnQr,
  descendAfresh,
];

/** For large ones. */
export const LARGE: Stage<Run>[] = [
  swapOnRows,
  descendWhileCheaper,
  descendBriefly,
  gradientsWhileCheaper,
  descendIfCheaper,
  swapOnSparseFactor,
  guessFromInside,
  findRay,
  descendOnQrIfItFits,
  gradientsToTheEnd,
];

/** Only the last large stage can do without the entries. */
export function stagesFor(loaded: Loaded): Stage<Run>[] {
  return loaded.isOperator ? LARGE.slice(-1) : hasLargeFaces(loaded) ? LARGE : DENSE;
}

/**
 * Sparse generators have large faces if a dense factor would cost more than forming G a few times, or if they are wide and
 * have upper bounds: descent would move them a few at a time, with a pass over all for each step. Dense ones have
 * them if they are so many that descent would take longer than the interior method on the side of the rows, and if
 * a ridge or upper bounds let many more of them share in the answer than there are rows.
 */
export function hasLargeFaces(loaded: Loaded): boolean {
  const { rows, columns, entries, hasRidge, hasUpper } = loaded;
  if (entries !== undefined) {
    if (loaded.isOperator || isWideAndBounded(loaded)) return true;
    return rankOf(loaded) > DENSE_FACE || rankOf(loaded) ** 3 > (INTERIOR_STEPS * entries ** 2) / rows;
  }
  if (hasRidge) return INTERIOR_STEPS * rows ** 2 < columns ** 2 && columns ** 2 > DENSE_FACE;
  return hasUpper && INTERIOR_STEPS * rows < columns && columns > DENSE_FACE / 4;
}
