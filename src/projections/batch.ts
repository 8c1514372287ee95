// Batches, in chunks of bounded size.

import { Proof, Reason, verdictOf } from '../../assembly/codes.js';
import type { Address } from '../core/bridge.js';
import { withLoaded } from '../core/call-bounds.js';
import { Watch } from '../core/watch.js';
import { type Loaded, STAGED_NUMBERS, writeSparse } from '../core/workspace.js';
import { checkCallback } from '../input/checks.js';
import { now } from '../input/clock.js';
import { startAt } from '../input/earlier.js';
import { badPoint, forMethod, type Generators } from '../input/generators.js';
import { copyRows, type Table } from '../input/matrix.js';
import type { Settings } from '../input/options.js';
import type { Compressed } from '../input/sparse.js';
import type { SolveManyOptions } from '../input/types.js';
import { statusOf } from '../solve/driver.js';
import type { NnlsResults, Projections, ProjectionStatus } from '../solve/types.js';
import { gradientSteps, PATIENCE, STEPS } from './dense-stages.js';
import { keptFew } from './few.js';
import { hasLargeFaces } from './policy.js';
import type { Orientation } from './result.js';
import { begin, ONTO_CONE, ONTO_POLAR, solve } from './solve.js';
import { catchUp, forThisCall, inSpareTime } from './spare-time.js';
import { suitsTableau } from './tableau.js';

/** While points are waiting, a factor that saves them time may take this share of what is left of a time limit. */
const SHARE_OF_FACTORS = 0.5;

/** Least squares tabulates all faces of up to this many generators, once there are this many points for each face. */
const PIECES = { generators: 10, points: 8 };

/** A batch, checked but for the entries of its points. */
export interface Batch {
  generators: Generators;
  side: Orientation;
  points: Table;
  settings: Settings;
  /** Least squares has no use for the projected points, which would be its largest output. */
  keepsPoints: boolean;
}

export function batchOf(
  generators: Generators,
  side: Orientation,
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
    statuses: new Array<ProjectionStatus>(count).fill('optimal'),
  };
}

export function asNnlsResults({ coefficients, distances, errors, statuses }: Projections): NnlsResults {
  return { x: coefficients, residualNorms: distances, errors, statuses };
}

/** The core is let go between chunks, so `onProgress` may use the package. */
export function projectBatch(batch: Batch, onProgress?: SolveManyOptions['onProgress']): Projections {
  checkCallback('onProgress', onProgress);
  const { generators, points } = batch;
  const { deadline } = batch.settings;
  const results = emptyResults(batch);
  const sparse = sparsePoints(batch);
  const longest = sparse ? longestLine(sparse) : generators.rows;
  const capacity = Math.min(points.rows, Math.ceil(STAGED_NUMBERS / (longest + generators.columns + 16)));
  for (let first = 0; first < points.rows; first += capacity) {
    const count = Math.min(capacity, points.rows - first);
    withLoaded(generators, (loaded) => {
      const { history } = loaded;
      history.uses = Math.max(history.uses, points.rows);
      const job = (): void => solveChunk(loaded, batch, first, count, results);
      if (deadline === Infinity) return job();
      forThisCall(loaded, points.rows, job);
      const isLast = first + count === points.rows;
      // Between chunks, only what the rest of this batch repays.
      if (isLast) catchUp(loaded, deadline, 1);
      else if (2 * (first + count) <= points.rows)
        forThisCall(loaded, points.rows, () => catchUp(loaded, deadline, SHARE_OF_FACTORS));
      if (isLast) reduce(loaded, batch, 1);
    });
    onProgress?.(first + count, points.rows);
  }
  return results;
}

function solveChunk(loaded: Loaded, batch: Batch, first: number, count: number, results: Projections): void {
  const reduction = reduce(loaded, batch, SHARE_OF_FACTORS);
  const few = reduction || sparsePoints(batch) ? undefined : keptFew(loaded, batch.generators);
  const chunk = loadChunk(loaded, batch, reduction, first, count);
  try {
    projectChunk(loaded, few?.cone ?? 0, chunk, count, batch, results.statuses, first);
  } finally {
    loaded.core.call.releasePoint(chunk);
  }
  readChunk(loaded, chunk, first, count, results);
}

/** Sparse points stay sparse, unless their projections, which are dense, are to take their place. */
function sparsePoints({ points, keepsPoints }: Batch): Compressed | undefined {
  return points.form === 'sparse' && !keepsPoints ? points.source : undefined;
}

function longestLine({ starts }: Compressed): number {
  let longest = 0;
  for (let k = 1; k < starts.length; k++) longest = Math.max(longest, starts[k] - starts[k - 1]);
  return longest;
}

function loadChunk(loaded: Loaded, batch: Batch, reduction: Address, first: number, count: number): Address {
  const { core, factors } = loaded;
  const { points, side, keepsPoints } = batch;
  const sparse = sparsePoints(batch);
  const [start, end] = sparse ? [sparse.starts[first], sparse.starts[first + count]] : [0, -1];
  const chunk = core.call.newBatch(factors, reduction, count, end - start, side.sign, side.polar, keepsPoints);
  if (sparse) {
    writeSparse(core, core.call.sparsePoints(chunk), {
      starts: sparse.starts.subarray(first, first + count + 1).map((at) => at - start),
      indices: sparse.indices.subarray(start, end),
      values: sparse.values.subarray(start, end),
    });
  } else {
    copyRows(points, first, count, core.doubles, core.call.batchPoints(chunk) >>> 3);
  }
  return chunk;
}

function timeWatch({ deadline }: Settings): Watch | undefined {
  return deadline < Infinity ? new Watch(deadline) : undefined;
}

function isLate({ deadline }: Settings): boolean {
  return deadline < Infinity && now() >= deadline;
}

/** A tall matrix is reduced to its triangular factor once there are points enough to pay for that. */
function reduce(loaded: Loaded, { generators, settings, side, keepsPoints }: Batch, shareOfTime: number): Address {
  const { core, rows, columns, history } = loaded;
  if (rows <= 2 * columns || generators.sparse || generators.origin || side.polar || settings.method !== 'auto')
    return 0;
  if (!loaded.reduction && history.uses > 2 * columns)
    inSpareTime(
      loaded,
      settings.deadline,
      shareOfTime,
      () => (loaded.reduction = core.call.newReduction(loaded.factors)),
    );
  const { reduction = 0 } = loaded;
  if (reduction && !keepsPoints && columns <= PIECES.generators && history.uses >= PIECES.points * 2 ** columns)
    inSpareTime(loaded, settings.deadline, shareOfTime, () => core.call.tabulateFaces(reduction));
  return reduction;
}

/** Easy points never leave WebAssembly. Each of the others gets all that a single call would, while there is time. */
function projectChunk(
  loaded: Loaded,
  few: Address,
  chunk: Address,
  count: number,
  batch: Batch,
  statuses: ProjectionStatus[],
  first: number,
): void {
  const { core, history } = loaded;
  const { call } = core;
  const { settings, side, generators, points } = batch;
  const { method, warmStart, start, starts, maxIterations, onIteration, tolerance } = settings;
  const pivots = suitsTableau(loaded);
  // With few generators, the points that stay in WebAssembly gain more than starts of their own would save.
  const isWarm = warmStart || start || (starts && !pivots);
  const isPlain = method === 'auto' && !isWarm && maxIterations === Infinity && !onIteration && !generators.origin;
  const staysInside =
    isPlain && (pivots || (!hasLargeFaces(loaded) && gradientSteps(loaded, false, loaded.columns / 2) < STEPS.fewest));
  let k = 0;
  for (; k < count && !isLate(settings); k++) {
    let isDone = false;
    if (staysInside) {
      const { swapDelay } = history;
      core.inTime(
        timeWatch(settings),
        () => (isDone = call.runBatch(chunk, k, few, pivots, PATIENCE, swapDelay, tolerance) === 1),
      );
      history.swapDelay = call.swapDelayOf(chunk);
    } else {
      call.selectPoint(chunk, k);
    }
    if (isDone) return;
    k = call.currentPoint(chunk);
    if (!call.pendingSolver(chunk)) {
      call.releasePoint(chunk);
      break; // `abandonBatch` tells a bad point from a late one
    }
    const own = starts ? { ...settings, ...startAt(starts, first + k, loaded.columns) } : settings;
    do {
      const run = begin({ core, loaded, solver: call.pendingSolver(chunk) }, own, side.polar ? ONTO_POLAR : ONTO_CONE);
      statuses[first + k] = statusOf(solve(run, settings));
    } while (statuses[first + k] === 'optimal' && call.leavesReduction(chunk));
    call.storePoint(chunk);
  }
  if (!call.abandonBatch(chunk, k)) throw badPoint(points.name, points, generators);
  statuses.fill(statusOf(verdictOf(Proof.None, 1, tolerance, Reason.Limit)), first + k, first + count);
}

function readChunk(
  { core, rows, columns }: Loaded,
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
