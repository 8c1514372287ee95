// Copying a finished projection out of WebAssembly.

import type { Workspace } from './core/workspace.js';
import type { Outcome } from './policy.js';
import type { Projection, Stats } from './types.js';

/** Which of four cones is meant, given K = {Eα}: sign · K, or the polar of that. */
export interface Side {
  sign: 1 | -1;
  polar: boolean;
}

export const CONE_ITSELF: Side = { sign: 1, polar: false };

type Parts = Pick<Projection, 'point' | 'polarPoint' | 'coefficients' | 'polarCoefficients'>;

/**
 * Up to this many numbers, the four arrays of a result share one buffer: allocating four takes longer
 * than a 10-dimensional projection.
 */
const SHARED_NUMBERS = 128;

/** For the polar, the two halves of the decomposition change places. Entries of β are at least `leastBeta`. */
export function readParts({ core, address, rows: m, columns: n }: Workspace, polar: boolean, leastBeta: number): Parts {
  const start = core.call.publish(address, leastBeta);
  const shared = 2 * (m + n) <= SHARED_NUMBERS ? core.read(start, 2 * (m + n)).buffer : undefined;
  const part = (first: number, length: number): Float64Array =>
    shared ? new Float64Array(shared, 8 * first, length) : core.read(start + 8 * first, length);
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

export function readProjection(w: Workspace, outcome: Outcome, polar: boolean): Projection {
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
