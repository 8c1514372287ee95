// Nobody frees a cone. Its data lives in ordinary typed arrays, and WebAssembly memory is a cache of
// the cones last used, with their factors. When the cache is full it is emptied, and a cone that is
// used again is loaded again.

import type { Generators } from '../input/generators.js';
import { type Core, withCore } from './bridge.js';
import type { Address } from './exports.js';
import { CAPACITY, coneBytes } from './limits.js';
import { Workspace } from './workspace.js';

/** The cache is full at this many bytes, or at this many times the needs of a cone too large for that. */
const BUDGET = 96e6;
const LARGE_CONES = 3;

/** With every factor formed, a cone takes up to this many times its needs. */
const MOST_GROWTH = 3;

let cache: { core: Core; bottom: Address; residents: WeakMap<Generators, Workspace>; count: number } | undefined;

function cacheOf(core: Core): NonNullable<typeof cache> {
  if (cache?.core !== core) cache = { core, bottom: core.call.mark(), residents: new WeakMap(), count: 0 };
  return cache;
}

function empty(core: Core): void {
  core.call.release(cacheOf(core).bottom);
  cache = undefined;
}

function isCrowded(core: Core, needs: number): boolean {
  return (core.call.mark() >>> 0) + MOST_GROWTH * needs > CAPACITY;
}

/** Runs a job on a cone whose generators never change, loading it if it is not in the cache. */
export function withResident<T>(generators: Generators, job: (workspace: Workspace) => T): T {
  return withCore((core) => {
    const needs = coneBytes(generators.rows, generators.columns);
    const { residents, count } = cacheOf(core);
    const workspace = residents.get(generators);
    if (workspace && (count === 1 || !isCrowded(core, needs))) return job(workspace);
    if (isCrowded(core, needs) || core.call.mark() >>> 0 > Math.max(BUDGET, LARGE_CONES * needs)) empty(core);
    const now = cacheOf(core);
    now.count++;
    const loaded = Workspace.load(core, generators);
    now.residents.set(generators, loaded);
    return job(loaded);
  });
}

/** Runs a job that needs about this many bytes, and frees all that it allocates. */
export function withTemporary<T>(needs: number, job: (core: Core) => T): T {
  return withCore((core) => {
    if (isCrowded(core, needs)) empty(core);
    const bottom = core.call.mark();
    try {
      return job(core);
    } finally {
      core.call.release(bottom);
    }
  });
}
