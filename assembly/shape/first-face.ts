import { Flags, Indices, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Nodes, roundingOfRun } from './nodes';
import { combined, termsOf, valueOf, withTerms } from './segment';

/**
 * Flags the knots from which a convex fit starts: one for each scale of the data. A step of the descent sees only the largest
 * values between two knots, so it would uncover a decay one scale at a time.
 *
 * They are the corners of the lower hull at which its slope has doubled or halved since the last knot. More would do harm, since a
 * run of knots that must go is dropped from its ends. But data that are their own hull are their own fit, and keep every corner.
 */
export function flagFirstKnots(nodes: Nodes, increasing: bool, knots: Flags): void {
  const scratch = mark();
  const corners = Indices.allocate(nodes.count);
  const slopes = Vector.allocate(2 * nodes.count);
  const edges = lowerHull(nodes, corners, slopes);
  const keepsAll = edges == nodes.count - 1 && !(increasing && slopes[0] < 0);
  let last = increasing ? withTerms(0) : slopes.pair(0);
  for (let k = 0; k < edges; k++) {
    const slope = slopes.pair(2 * k);
    if (!isSteeper(slope, last, keepsAll ? 0 : min(abs(valueOf(slope)), abs(valueOf(last))))) continue;
    knots[corners[k]] = true;
    last = slope;
  }
  rewind(scratch);
}

/** Writes the node at which each edge begins, and its slope with the terms of that. Returns the number of edges. */
function lowerHull(nodes: Nodes, corners: Indices, slopes: Vector): i32 {
  let edges = 0;
  corners[0] = 0;
  for (let i = 1; i < nodes.count; i++) {
    let slope = slopeOf(nodes, i - 1, i);
    while (edges > 0 && !isSteeper(slope, slopes.pair(2 * edges - 2), 0)) slope = slopeOf(nodes, corners[--edges], i);
    slopes.setPair(2 * edges, slope);
    corners[++edges] = i;
  }
  return edges;
}

function slopeOf(nodes: Nodes, a: i32, b: i32): v128 {
  const rise = combined(1, withTerms(nodes.y[b]), -1, withTerms(nodes.y[a]));
  return f64x2.div(rise, f64x2.splat(nodes.t[b] - nodes.t[a]));
}

/** Whether a slope exceeds another by more than a margin and the rounding of the data. */
function isSteeper(slope: v128, other: v128, margin: f64): bool {
  return valueOf(slope) - valueOf(other) > margin + roundingOfRun(0) * (termsOf(slope) + termsOf(other));
}
