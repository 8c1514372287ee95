import { Indices, Vector } from '../linalg/views';

/**
 * The nearest increasing sequence to y in the norm with positive weights w, in O(n), by pooling adjacent
 * violators. Returns the number of pools. Pool k begins at starts[k], and its mean and weight overwrite y[k] and w[k].
 */
export function isotonic(starts: Indices, y: Vector, w: Vector, n: i32): i32 {
  let pools = 0;
  for (let i = 0; i < n; pools++) {
    let start = i;
    let mean = y[i];
    let weight = w[i++];
    while (true) {
      const isAhead = i < n && y[i] <= mean;
      if (!isAhead && !(pools > 0 && y[pools - 1] >= mean)) break;
      const other = isAhead ? i++ : --pools;
      if (!isAhead) start = starts[other];
      mean = meanOf(mean, weight, y[other], w[other]);
      weight += w[other];
    }
    starts[pools] = start;
    y[pools] = mean;
    w[pools] = weight;
  }
  return pools;
}

/** The weighted mean of two values. It steps from the heavier, so that the lighter cannot cancel its digits. */
export function meanOf(a: f64, aWeight: f64, b: f64, bWeight: f64): f64 {
  const total = aWeight + bWeight;
  return bWeight > aWeight ? b + (a - b) * (aWeight / total) : a + (b - a) * (bWeight / total);
}
