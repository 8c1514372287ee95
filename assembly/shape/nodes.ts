import { Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { EPSILON } from '../tolerances';

/** The data of a fit: values y with positive weights w, at t₀ < … < tₙ₋₁. */
@unmanaged
export class Nodes {
  t!: Vector;
  y!: Vector;
  w!: Vector;
  count: i32;

  static of(t: Vector, y: Vector, w: Vector, count: i32): Nodes {
    const nodes = allocateRecord<Nodes>();
    nodes.t = t;
    nodes.y = y;
    nodes.w = w;
    nodes.count = count;
    return nodes;
  }

  put(i: i32, t: f64, y: f64, w: f64): void {
    this.t[i] = t;
    this.y[i] = y;
    this.w[i] = w;
  }
}

/** The most that rounding takes from a running sum over this many nodes, as a share of its terms. */
export function roundingOfRun(length: i32): f64 {
  return EPSILON * <f64>(8 + length);
}

export function hasEvenWeights(nodes: Nodes): bool {
  for (let i = 1; i < nodes.count; i++) if (nodes.w[i] != nodes.w[0]) return false;
  return true;
}

/** Whether the slope grows at every node by more than the rounding of the data. If `increasing`, it grows from zero. */
export function bendsEverywhere(nodes: Nodes, increasing: bool): bool {
  const t = nodes.t;
  const y = nodes.y;
  let last = increasing ? 0 : -Infinity;
  for (let i = 1; i < nodes.count; i++) {
    const noise = roundingOfRun(0) * (abs(y[i]) + abs(y[i - 1]));
    if (!((y[i] - y[i - 1] - noise) / (t[i] - t[i - 1]) > last)) return false;
    last = (y[i] - y[i - 1] + noise) / (t[i] - t[i - 1]);
  }
  return true;
}
