// Batches, in chunks of bounded size.

import type { Address } from './core/exports.js';
import { withResident } from './core/residence.js';
import { STAGED_NUMBERS, type Workspace } from './core/workspace.js';
import type { Generators } from './input/generators.js';
import { copyRows, firstBadEntry, type Table } from './input/matrix.js';
import { checkCallback, type Settings, settingsOf } from './input/options.js';
import { PATIENCE, prepareBatch, solve } from './policy.js';
import type { Side } from './result.js';
import type { BatchOptions, NnlsResults, Projections, Status } from './types.js';

/** A batch, checked but for the entries of its points. */
export interface Batch {
  generators: Generators;
  side: Side;
  points: Table;
  settings: Settings;
  /** Least squares has no use for the projected points, which would be its largest output. */
  keepsPoints: boolean;
}

export function batchOf(
  generators: Generators,
  side: Side,
  points: Table,
  options: BatchOptions | undefined,
  keepsPoints: boolean,
): Batch {
  checkCallback('onProgress', options?.onProgress);
  return { generators, side, points, settings: settingsOf(options, generators.columns), keepsPoints };
}

export function emptyResults({ generators, points: { rows: count }, keepsPoints }: Batch): Projections {
  return {
    points: new Float64Array(keepsPoints ? count * generators.rows : 0),
    coefficients: new Float64Array(count * generators.columns),
    distances: new Float64Array(count),
    errors: new Float64Array(count),
    statuses: new Array<Status>(count).fill('optimal'),
  };
}

export function asNnlsResults({ coefficients, distances, errors, statuses }: Projections): NnlsResults {
  return { x: coefficients, residualNorms: distances, errors, statuses };
}

/** The core is let go between chunks, so `onProgress` may use the package. */
export function projectBatch(batch: Batch, onProgress?: BatchOptions['onProgress']): Projections {
  const { generators, points } = batch;
  const results = emptyResults(batch);
  const capacity = Math.ceil(STAGED_NUMBERS / (generators.rows + generators.columns + 16));
  for (let first = 0; first < points.rows; first += capacity) {
    const count = Math.min(capacity, points.rows - first);
    withResident(generators, (w) => {
      const chunk = (w.batch ??= w.core.call.newBatch(w.address, capacity));
      w.uses = Math.max(w.uses, points.rows);
      copyRows(points, first, count, w.core.doubles, w.core.call.batchPoints(chunk) >>> 3);
      projectChunk(w, chunk, count, batch, (k, status) => (results.statuses[first + k] = status));
      readChunk(w, chunk, first, count, results);
    });
    onProgress?.(first + count, points.rows);
  }
  return results;
}

/** Easy points never leave WebAssembly. Each of the others gets all that a single call would. */
function projectChunk(
  w: Workspace,
  chunk: Address,
  count: number,
  batch: Batch,
  report: (k: number, status: Status) => void,
): void {
  const { call } = w.core;
  const { settings, side } = batch;
  if (!call.acceptBatch(chunk, count, side.sign, Number(side.polar))) throw firstBadEntry(batch.points);
  for (let k = 0; k < count; k++) {
    if (prepareBatch(w, settings)) k = call.runBatch(chunk, k, PATIENCE, settings.tolerance);
    if (k === count) break;
    call.selectPoint(chunk, k);
    report(k, solve(w, settings, side.polar).status);
    call.storePoint(chunk, k);
  }
}

function readChunk(
  { core, rows, columns }: Workspace,
  chunk: Address,
  first: number,
  count: number,
  results: Projections,
): void {
  const { call } = core;
  if (results.points.length > 0) results.points.set(core.peek(call.batchPoints(chunk), count * rows), first * rows);
  results.coefficients.set(core.peek(call.batchCoefficients(chunk), count * columns), first * columns);
  results.distances.set(core.peek(call.batchDistances(chunk), count), first);
  results.errors.set(core.peek(call.batchErrors(chunk), count), first);
}
