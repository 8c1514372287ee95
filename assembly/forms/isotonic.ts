import { Indices, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';

/**
 * Overwrites y with the nearest non-decreasing sequence in the norm with positive weights w, in O(n),
 * by pooling adjacent violators. The weights are overwritten too.
 */
export function isotonic(y: Vector, w: Vector, n: i32): void {
  const scratch = mark();
  const starts = Indices.allocate(n); // pool k has mean y[k] and weight w[k], and begins at starts[k]
  let top = -1;
  for (let i = 0; i < n; i++) {
    top++;
    y[top] = y[i];
    w[top] = w[i];
    starts[top] = i;
    for (; top > 0 && y[top - 1] > y[top]; top--) pool(y, w, top - 1, y[top], w[top]);
  }
  for (let i = n - 1; i >= 0; i--) {
    if (i < starts[top]) top--;
    y[i] = y[top];
  }
  rewind(scratch);
}

/** Adds a value with a positive weight to the weighted mean y[k]. */
export function pool(y: Vector, w: Vector, k: i32, value: f64, weight: f64): void {
  const total = w[k] + weight;
  // Step from the heavier of the two, so that the lighter cannot cancel its digits.
  y[k] = weight > w[k] ? value + (y[k] - value) * (w[k] / total) : y[k] + (value - y[k]) * (weight / total);
  w[k] = total;
}
