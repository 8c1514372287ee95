// The first stage for a few generators: principal pivots on a tableau.

import { Most, type Reason } from '../../assembly/codes.js';
import type { Loaded } from '../core/workspace.js';
import type { Run } from './run.js';

export const FEW_GENERATORS: number = Most.Generators;

/** A tableau is not as exact as a factor, so it needs E itself to be checked against. */
export function suitsTableau({ columns, entries, isGram }: Loaded): boolean {
  return columns > 0 && columns <= FEW_GENERATORS && entries === undefined && !isGram;
}

/** Where it fails, later stages go on from its face as they would from the best of a run of swaps. */
export function pivotOnTableau(run: Run): Reason | undefined {
  if (!suitsTableau(run.w.loaded)) return undefined;
  run.hasSwapped = true;
  return run.core.call.pivot(run.w.solver, run.warm);
}
