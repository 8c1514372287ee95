// Batches, in chunks of bounded size.

import type { Address } from '../core/bridge.js';
import { withResident } from '../core/residence.js';
import { load, STAGED_NUMBERS, type Workspace } from '../core/workspace.js';
import { badPoint, forMethod, type Generators } from '../input/generators.js';
import { copyRows, type Table } from '../input/matrix.js';
import { checkCallback, type Settings } from '../input/options.js';
import type { BatchOptions } from '../input/types.js';
import { gradientSteps, hasLargeFaces, PATIENCE, STEPS } from './policy.js';
import type { Side } from './result.js';
import { solve, statusOf } from './solve.js';
import type { NnlsResults, Projections, Status } from './types.js';

/** Least squares tabulates all faces of up to this many generators, once there are this many points for each face. */
const PIECES = { generators: 10, points: 8 };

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
  settings: Settings,
  keepsPoints: boolean,
): Batch {
  return { generators: forMethod(generators, settings.method), side, points, settings, keepsPoints };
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
  checkCallback('onProgress', onProgress);
  const { generators, points, side, keepsPoints } = batch;
  const results = emptyResults(batch);
  const capacity = Math.min(points.rows, Math.ceil(STAGED_NUMBERS / (generators.rows + generators.columns + 16)));
  for (let first = 0; first < points.rows; first += capacity) {
    const count = Math.min(capacity, points.rows - first);
    withResident(generators, load, (w) => {
      const chunk = chunkOf(w, batch, capacity);
      copyRows(points, first, count, w.core.doubles, w.core.call.batchPoints(chunk) >>> 3);
      w.core.call.openBatch(chunk, count, side.sign, side.polar, keepsPoints);
      projectChunk(w, chunk, count, batch, (k, status) => (results.statuses[first + k] = status));
      readChunk(w, chunk, first, count, results);
    });
    onProgress?.(first + count, points.rows);
  }
  return results;
}

/** A tall matrix is reduced to its triangular factor once there are points enough to pay for that. */
function chunkOf(w: Workspace, { generators, points, settings, side, keepsPoints }: Batch, capacity: number): Address {
  const { call } = w.core;
  if (!w.batch || w.batch.capacity < capacity)
    w.batch = { address: call.newBatch(w.solver, capacity, w.batch?.address ?? 0), capacity };
  w.history.uses = Math.max(w.history.uses, points.rows);
  const pays = w.rows > 2 * w.columns && w.history.uses > 2 * w.columns;
  const reduces = pays && !generators.sparse && !side.polar && settings.method === 'auto';
  const hasFewFaces = w.columns <= PIECES.generators && w.history.uses >= PIECES.points * 2 ** w.columns;
  call.reduceBatch(w.batch.address, reduces, reduces && hasFewFaces && !keepsPoints);
  return w.batch.address;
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
  const { settings, side, generators, points } = batch;
  const { method, warmStart, start, maxIterations, onIteration, tolerance } = settings;
  const isPlain = method === 'auto' && !warmStart && !start && maxIterations === Infinity && !onIteration;
  const staysInside = isPlain && !hasLargeFaces(w) && gradientSteps(w, false, w.columns / 2) < STEPS.fewest;
  for (let k = 0; k < count; k++) {
    if (staysInside) k = call.runBatch(chunk, k, w.history.debt > 0 ? -1 : PATIENCE, tolerance);
    if (k === count) break;
    const solver = staysInside ? call.pendingPoint(chunk) : call.selectPoint(chunk, k);
    if (!solver) throw badPoint(points.name, points, generators);
    const run = solve({ ...w, solver }, settings, side.polar ? 'polar' : 'cone');
    report(k, statusOf(run, call.error(solver), tolerance));
    call.storePoint(chunk, k, solver);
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
  const numbers = core.peek(call.batchResults(chunk), count * (columns + 2));
  if (results.points.length > 0) results.points.set(core.peek(call.batchPoints(chunk), count * rows), first * rows);
  results.coefficients.set(numbers.subarray(0, count * columns), first * columns);
  results.distances.set(numbers.subarray(count * columns, count * (columns + 1)), first);
  results.errors.set(numbers.subarray(count * (columns + 1)), first);
}
