// Nobody frees a cone. Its data lives in ordinary typed arrays, and WebAssembly memory is a cache of
// the problems last used, with their factors. When the cache is full it is emptied, and a problem that is
// used again is loaded again.

import { CAPACITY } from '../input/capacity.js';
import { type Address, type Core, OutOfMemory, sharedCore, withCore } from './bridge.js';

/** The cache is full at this many bytes, or at this many times the needs of a problem too large for that. */
const BUDGET = 96e6;
const LARGE_PROBLEMS = 3;

/** With every factor formed, a problem takes up to this many times its needs. */
const MOST_GROWTH = 3;

/** Checked input that never changes, and about how much memory solving it takes. */
interface Problem {
  bytes: number;
}

interface Cache {
  core: Core;
  bottom: Address;
  residents: WeakMap<Problem, unknown>;
  count: number;
  largest: number;
  /** The last one loaded and where it begins, as long as no other has been used since. */
  newest?: { problem: WeakSet<Problem>; bottom: Address };
}

let cache: Cache | undefined;

function cacheOf(core: Core): Cache {
  if (cache?.core !== core) cache = { core, bottom: core.call.mark(), residents: new WeakMap(), count: 0, largest: 0 };
  return cache;
}

function empty(core: Core): void {
  core.call.release(cacheOf(core).bottom);
  cache = undefined;
}

function isCrowded(core: Core, needs: number): boolean {
  return (core.call.mark() >>> 0) + MOST_GROWTH * needs > CAPACITY;
}

/** If the host's memory runs out, the job gets a second try, alone and without the parts that only save time. */
function withMemory<T>(job: (core: Core) => T): T {
  return withCore((core) => {
    cacheOf(core);
    for (let frugal = false; ; frugal = true) {
      try {
        return job(core);
      } catch (error) {
        if (error instanceof OutOfMemory) empty(core);
        if (frugal || !(error instanceof OutOfMemory)) throw error;
      } finally {
        if (frugal) core.call.setFrugal(false);
      }
      core.call.setFrugal(true);
    }
  });
}

/** Runs a job on a problem, loading it if it is not in the cache. */
export function withResident<P extends Problem, R, T>(
  problem: P,
  load: (core: Core, problem: P) => R,
  job: (resident: R) => T,
): T {
  return withMemory((core) => {
    let now = cacheOf(core);
    let resident = now.residents.get(problem) as R | undefined;
    const budget = Math.max(BUDGET, LARGE_PROBLEMS * Math.max(problem.bytes, resident ? now.largest : 0));
    if (!(resident && now.count === 1) && (core.call.mark() >>> 0 > budget || isCrowded(core, problem.bytes))) {
      empty(core);
      now = cacheOf(core);
      resident = undefined;
    }
    if (!resident) {
      const bottom = core.call.mark();
      now.residents.set(problem, (resident = load(core, problem)));
      now.count++;
      now.largest = Math.max(now.largest, problem.bytes);
      now.newest = { problem: new WeakSet([problem]), bottom };
    } else if (now.newest && !now.newest.problem.has(problem)) {
      now.newest = undefined;
    }
    return job(resident);
  });
}

/** A problem that is in the cache, for a job that will keep nothing. */
export function residentOf(problem: Problem): unknown {
  return cache?.core === sharedCore() ? cache.residents.get(problem) : undefined;
}

/** Frees a problem that will not be used again, if nothing lies above it. */
export function evict(problem: Problem): void {
  if (!cache?.newest?.problem.has(problem)) return;
  cache.core.call.release(cache.newest.bottom);
  cache.residents.delete(problem);
  cache.count--;
  cache.newest = undefined;
}

/** Runs a job that needs about this many bytes, and frees all that it allocates. */
export function withTemporary<T>(needs: number, job: (core: Core) => T): T {
  return withMemory((core) => {
    if (isCrowded(core, needs)) empty(core);
    const bottom = core.call.mark();
    try {
      return job(core);
    } finally {
      core.call.release(bottom);
    }
  });
}
