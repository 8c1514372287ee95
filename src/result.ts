// Copying a finished projection out of WebAssembly.

import type { Core } from './core/bridge.js';
import type { Address } from './core/exports.js';
import type { Workspace } from './core/workspace.js';
import type { Outcome } from './policy.js';
import type { NnlsResult, Projection, Stats } from './types.js';

/** Which of four cones is meant, given K = {Eα}: sign · K, or the polar of that. */
export interface Side {
  sign: 1 | -1;
  polar: boolean;
}

export const CONE_ITSELF: Side = { sign: 1, polar: false };

type Parts = Pick<Projection, 'point' | 'polarPoint' | 'coefficients' | 'polarCoefficients'>;

/**
 * Up to this many numbers, the arrays of a result share one buffer: allocating one each takes longer
 * than a 10-dimensional projection.
 */
const SHARED_NUMBERS = 128;

/** A reader of the arrays that lie among `total` numbers from `start` on. */
function partsOf(core: Core, start: Address, total: number): (first: number, length: number) => Float64Array {
  const shared = total <= SHARED_NUMBERS ? core.read(start, total).buffer : undefined;
  return (first, length) =>
    shared ? new Float64Array(shared, 8 * first, length) : core.read(start + 8 * first, length);
}

/** For the polar, the two halves of the decomposition change places. Entries of β are at least `leastBeta`. */
export function readParts({ core, address, rows: m, columns: n }: Workspace, polar: boolean, leastBeta: number): Parts {
  const part = partsOf(core, core.call.publish(address, leastBeta), 2 * (m + n));
  return {
    point: part(polar ? m : 0, m),
    polarPoint: part(polar ? 0 : m, m),
    coefficients: part(2 * m + (polar ? n : 0), n),
    polarCoefficients: part(2 * m + (polar ? 0 : n), n),
  };
}

export function readStats({ core: { call }, address }: Workspace, { restarts, usedFinisher }: Outcome): Stats {
  const iterations = call.iterations(address);
  return { iterations, changes: call.changes(address), increases: call.increases(address), restarts, usedFinisher };
}

export function readProjection(w: Workspace, outcome: Outcome, polar = false): Projection {
  const { status } = outcome;
  const { point, polarPoint, coefficients, polarCoefficients } = readParts(
    w,
    polar,
    status === 'optimal' || polar ? 0 : -Infinity,
  );
  const distance = w.core.call.distanceOf(w.address, Number(polar));
  const stats = readStats(w, outcome);
  return {
    point,
    polarPoint,
    coefficients,
    polarCoefficients,
    face: w.face(polar),
    distance,
    status,
    error: w.error,
    stats,
  };
}

/** Leaves out the two points, which for a tall matrix would take longer to copy than to find. */
export function readNnls(w: Workspace, outcome: Outcome): NnlsResult {
  const { core, address, columns: n } = w;
  const { status } = outcome;
  const start = core.call.publishCoefficients(address, status === 'optimal' ? 0 : -Infinity);
  const part = partsOf(core, start, 2 * n);
  return {
    x: part(0, n),
    residualNorm: core.call.distanceOf(address, 0),
    gradient: part(n, n),
    face: w.face(false),
    status,
    error: w.error,
    stats: readStats(w, outcome),
  };
}
