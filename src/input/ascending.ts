/** Searches advance in step in groups of this many, so that their cache misses overlap. */
const SEARCHES_AT_ONCE = 64;

/** The indices of x in ascending order of value. A typed array sorts far faster than indices do with a comparison. */
export function ascendingOrder(x: Float64Array): Int32Array {
  const sorted = x.slice().sort();
  const last = new Int32Array(x.length); // for each x, the last place in `sorted` with its value
  for (let first = 0; first < x.length; first += SEARCHES_AT_ONCE) {
    const end = Math.min(first + SEARCHES_AT_ONCE, x.length);
    for (let length = x.length; length > 1; length -= length >> 1) {
      const half = length >> 1;
      for (let i = first; i < end; i++) last[i] += half * +(sorted[last[i] + half] <= x[i]);
    }
  }
  const order = new Int32Array(x.length);
  const ties = new Int32Array(x.length);
  for (let i = x.length - 1; i >= 0; i--) order[last[i] - ties[last[i]]++] = i;
  return order;
}
