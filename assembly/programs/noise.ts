// Entries that are zero in theory come out of a solve as rounding noise, and a condition that has no other terms then fails
// altogether. So what a solve has found is also offered without its smallest entries, at a few levels.

import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { EPSILON } from '../tolerances';

/** Each level is this many times the one before. */
const STEP: f64 = 1e3;
const HIGHEST: f64 = 1e-6;

/**
 * Makes zeros of the entries of v that lie below the lowest level that has any, and returns whether there were some.
 * Levels are shares of `size`, which is by default the largest entry.
 */
export function dropNoise(v: Vector, count: i32, size: f64 = largest(v, count)): bool {
  for (let level = 4 * EPSILON; level <= HIGHEST; level *= STEP) {
    let found = false;
    for (let i = 0; i < count; i++) {
      if (v[i] == 0 || !(abs(v[i]) <= level * size)) continue;
      v[i] = 0;
      found = true;
    }
    if (found) return true;
  }
  return false;
}
