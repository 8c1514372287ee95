// Increasing fits, and their proof.

import { Indices, Vector } from '../linalg/views';
import { errorOfSum } from '../matrix/compensated';
import { EPSILON } from '../tolerances';
import { Nodes, roundingOfRun } from './nodes';

/** How far the mean of a pool may be from the true one, as a share of itself: it is a quotient of two rounded sums. */
const MEAN_ROUNDING: f64 = 2 * EPSILON;

/**
 * The nearest increasing sequence, in O(n), by pooling adjacent violators. Returns the number of pools. Pool k has the
 * nodes from starts[k] up to starts[k + 1], and the value means[k].
 *
 * A pool holds Σwy and Σw as a pair, and a second pair with what rounding has left out. A running mean would stand
 * still once its steps fell below the last digit of a large offset.
 */
export function isotonic(starts: Indices, means: Vector, nodes: Nodes): i32 {
  const y = nodes.y;
  const w = nodes.w;
  const n = nodes.count;
  const held = Vector.allocate(4 * n);
  let pools = 0;
  for (let i = 0; i < n; pools++) {
    let start = i;
    let mean = y[i];
    let sums = f64x2.replace_lane(w.twice(i), 0, w[i++] * mean);
    let remainders = f64x2.splat(0);
    while (true) {
      // eslint-disable-next-line no-useless-assignment -- AssemblyScript wants both to start with a value.
      let other = mean, added = sums; // prettier-ignore
      if (i < n && y[i] <= mean) {
        other = y[i];
        added = f64x2.replace_lane(w.twice(i), 0, w[i++] * other);
      } else if (pools > 0 && means[pools - 1] >= mean) {
        other = means[--pools];
        added = held.pair(4 * pools);
        remainders = f64x2.add(remainders, held.nextPair(4 * pools));
        start = starts[pools];
      } else {
        break;
      }
      const grown = f64x2.add(sums, added);
      remainders = f64x2.add(remainders, inline.always(errorOfSum(sums, added, grown)));
      sums = grown;
      if (other != mean) mean = inline.always(meanOf(f64x2.add(sums, remainders)));
    }
    starts[pools] = start;
    means[pools] = mean;
    held.setPair(4 * pools, sums);
    held.setPair(4 * pools + 2, remainders);
  }
  starts[pools] = n;
  return pools;
}

function meanOf(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) / f64x2.extract_lane(sums, 1);
}

/**
 * Whether these pools are the nearest increasing sequence: their means rise, no first part of a pool lies below its mean,
 * and no last part above. Each part is summed from its own end, so that the rest of the pool cannot hide it.
 */
export function areBestPools(starts: Indices, means: Vector, pools: i32, nodes: Nodes): bool {
  const y = nodes.y;
  const w = nodes.w;
  for (let k = 0; k < pools; k++) {
    if (k > 0 && !(means[k - 1] <= means[k])) return false;
    const mean = f64x2(means[k], -means[k]);
    const rounding = f64x2.splat(roundingOfRun(starts[k + 1] - starts[k]));
    const ofMean = f64x2.splat(MEAN_ROUNDING * abs(means[k]));
    // The first part is in one lane and the last in the other, each with the most that rounding could have taken from it.
    let margins = f64x2.splat(0);
    let least = margins;
    for (let start = starts[k], first = start, last = starts[k + 1] - 1; last >= start; first++, last--) {
      const excess = f64x2.sub(f64x2.replace_lane(y.twice(first), 1, -y[last]), mean);
      const noise = f64x2.add(ofMean, f64x2.mul(rounding, f64x2.abs(excess)));
      const weights = f64x2.replace_lane(w.twice(first), 1, w[last]);
      margins = f64x2.add(margins, f64x2.mul(weights, f64x2.add(excess, noise)));
      least = f64x2.pmin(margins, least);
    }
    if (!i64x2.all_true(f64x2.ge(least, f64x2.splat(0)))) return false;
  }
  return true;
}
