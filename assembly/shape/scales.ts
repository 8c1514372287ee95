import { exponentOf } from '../linalg/scaling';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Face } from '../problem/face';

/** A double cannot be doubled more often than this. */
const MOST_DOUBLINGS: i32 = 2100;

/**
 * A node for each scale of the data: going inward from one end, the first that is more than twice as large as the last one.
 *
 * The pulls between two knots show only the largest values there. Alone they would uncover a decay one scale at a time, each
 * for a pass over all nodes.
 */
@unmanaged
export class Scales {
  private nodes!: Indices;
  private count: i32;
  /** Those that the last call to `flag` added. */
  private added!: Indices;
  private additions: i32;

  static of(y: Vector, n: i32, fromRight: bool): Scales {
    const scales = allocateRecord<Scales>();
    scales.nodes = Indices.allocate(min(n, MOST_DOUBLINGS));
    scales.added = Indices.allocate(min(n, MOST_DOUBLINGS));
    let size = abs(y[fromRight ? n - 1 : 0]);
    for (let k = 1; k < n - 1; k++) {
      const i = fromRight ? n - 1 - k : k;
      if (abs(y[i]) <= 2 * size) continue;
      size = abs(y[i]);
      scales.nodes[scales.count++] = i;
    }
    return scales;
  }

  /**
   * Flags these nodes in each segment of the listed face where a hinge has just been flagged. A segment is left alone if they
   * are no more than the log₂ n steps that it takes to bisect the nodes anyway.
   */
  flag(face: Face): void {
    const nodes = this.nodes;
    this.additions = 0;
    for (let first = 0, end = 0; first < this.count; first = end) {
      const segment = segmentOf(face, nodes[first]);
      while (end < this.count && segmentOf(face, nodes[end]) == segment) end++;
      if (end - first <= exponentOf(face.total) || !isPulled(face, segment)) continue;
      for (let k = first; k < end; k++) {
        if (!face.inside[nodes[k]]) this.added[this.additions++] = nodes[k];
        face.inside[nodes[k]] = true;
      }
    }
  }

  /** Takes those flags back. */
  withdraw(face: Face): void {
    while (this.additions > 0) face.inside[this.added[--this.additions]] = false;
  }
}

/** The number of members before a node. */
function segmentOf(face: Face, node: i32): i32 {
  let low = 0;
  for (let high = face.size; low < high;) {
    const middle = (low + high) >> 1;
    if (face.members[middle] < node) low = middle + 1;
    else high = middle;
  }
  return low;
}

function isPulled(face: Face, segment: i32): bool {
  const end = segment < face.size ? face.members[segment] : face.total;
  for (let j = segment > 0 ? face.members[segment - 1] + 1 : 0; j < end; j++) if (face.inside[j]) return true;
  return false;
}
