// Solving a cached problem under the bounds and the sum of one call.

import { dense, type Generators } from '../input/generators.js';
import type { Terms } from '../input/terms.js';
import type { Address } from './bridge.js';
import { withResident } from './residence.js';
import { connect, load, type Loaded } from './workspace.js';

/** For each loaded problem whose limits have been replaced: the terms in force, and the room for their bounds. */
const replaced = new WeakMap<Loaded, { terms?: Terms; bounds: Address }>();

/** Runs a job on the loaded problem of these generators. If they have a `base`, it is that one's, under their limits. */
export function withLoaded<T>(generators: Generators, job: (loaded: Loaded) => T): T {
  const { base, operator, origin, sparse, terms } = generators;
  return withResident(base ? (sparse ? base : dense(base)) : generators, load, (loaded) => {
    if (!loaded.core.applyOperator) connect(loaded.core, operator ?? origin);
    if (base || replaced.has(loaded)) setLimits(loaded, terms);
    return job(loaded);
  });
}

function setLimits(loaded: Loaded, terms: Terms): void {
  const { core, columns } = loaded;
  let state = replaced.get(loaded);
  if (!state) {
    replaced.set(loaded, (state = { bounds: core.call.allocateDoubles(2 * columns) }));
    core.call.keep();
  }
  if (state.terms === terms) return;
  const write = (values: Float64Array | undefined, address: Address): Address =>
    values ? (core.doubles.set(values, address >>> 3), address) : 0;
  const [lower, upper] = [write(terms.lower, state.bounds), write(terms.upper, state.bounds + 8 * columns)];
  core.call.setLimits(loaded.factors, loaded.reduction ?? 0, lower, upper, terms.sum ?? NaN);
  loaded.hasUpper = upper !== 0;
  state.terms = terms;
}
