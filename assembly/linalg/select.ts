import { Vector } from './views';

/** The value that would stand at `place` if x were sorted downward, in expected O(n). x is reordered. */
export function nthLargest(x: Vector, n: i32, place: i32): f64 {
  for (let low = 0, high = n - 1; low < high;) {
    const pivot = x[place];
    let i = low;
    let k = high;
    while (i <= k) {
      while (x[i] > pivot) i++;
      while (x[k] < pivot) k--;
      if (i > k) break;
      const entry = x[i];
      x[i++] = x[k];
      x[k--] = entry;
    }
    if (k < place) low = i;
    if (place < i) high = k;
  }
  return x[place];
}
