// The distinct x of a shape fit, in order, and looking values up among them.

/** Searches advance in step in groups of this many, so that their cache misses overlap. */
const SEARCHES_AT_ONCE = 64;

/** The distinct values of x that have a positive weight, ascending. */
export function nodesOf(x: Float64Array, weights: Float64Array): Float64Array {
  const weighted = new Float64Array(x.length);
  let length = 0;
  for (let i = 0; i < x.length; i++) if (weights[i] > 0) weighted[length++] = x[i];
  const sorted = weighted.subarray(0, length).sort();
  let count = 1;
  for (let i = 1; i < length; i++) if (sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  return sorted.slice(0, count);
}

/** For each x, the last node not after it, or the first node. */
export function nodesBefore(nodes: Float64Array, x: ArrayLike<number>): Int32Array {
  const found = new Int32Array(x.length);
  for (let first = 0; first < x.length; first += SEARCHES_AT_ONCE) {
    const end = Math.min(first + SEARCHES_AT_ONCE, x.length);
    for (let length = nodes.length; length > 1; length -= length >> 1) {
      const half = length >> 1;
      for (let i = first; i < end; i++) found[i] += half * +(nodes[found[i] + half] <= x[i]);
    }
  }
  return found;
}

/** The broken line through the nodes. Beyond them it goes straight on if `extend`, else stays level. */
export function interpolate(
  nodes: Float64Array,
  values: Float64Array,
  node: number,
  at: number,
  extend: boolean,
): number {
  if (at === nodes[node] || nodes.length === 1) return values[node];
  const left = Math.min(node, nodes.length - 2);
  const [from, to] = [values[left], values[left + 1]];
  const span = nodes[left + 1] - nodes[left];
  // Halving first keeps differences of huge numbers finite.
  const share =
    span < Infinity ? (at - nodes[left]) / span : (at / 2 - nodes[left] / 2) / (nodes[left + 1] / 2 - nodes[left] / 2);
  const value = from === to ? from : from + 2 * (share * (to / 2 - from / 2));
  return extend && (share < 0 || share > 1) ? value : Math.min(Math.max(value, Math.min(from, to)), Math.max(from, to));
}
