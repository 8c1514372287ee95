import { Flags, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { combined, termsOf, valueOf } from './segment';
import { Spline } from './spline';

/**
 * Says whether the forces pull any node between knots downward, beyond the rounding of their own terms. If not, a line that
 * is the best of its face is the best of all. It flags in each segment the hinge that pulls most, which lies a Newton step
 * from a misplaced knot. Unless the residual `isRefined`, it has the rounding of y, and the answer is only a guess.
 *
 * A hinge at j between knots a and b splits the hat functions of the face, so its pull can be read off any of the three new
 * hats at a, j and b. They agree in theory. The one with the least rounding is taken, since the forces of heavy nodes
 * that cancel under one hat would hide those of light ones. Without `readsAllHats`, it is the one at j.
 */
export function flagPulled(spline: Spline, isRefined: bool, readsAllHats: bool, pulled: Flags): bool {
  const t = spline.nodes.t;
  const n = spline.nodes.count;
  const last = spline.face.size;
  const scratch = mark();
  // Every sum of forces is a pair with its rounding. For each node j, these are the sums under the side of the hat at j that
  // rises from the knot before it, and under the hat at that knot which ends at j.
  const rising = Vector.allocate(2 * n);
  const behind = Vector.allocate(2 * n);
  const zero = f64x2.splat(0);
  let isPulled = false;
  let side = zero;
  for (let k = 0; k <= last; k++) {
    const a = spline.knot(k - 1);
    const b = spline.knot(k);
    for (let j = a + 1, hat = zero, total = side; j <= b; j++) {
      const force = forceOf(spline, j, b - a, isRefined);
      const shrink = a < 0 ? 1 : (t[j - 1] - t[a]) / (t[j] - t[a]);
      side = combined(shrink, side, 1, force);
      rising.setPair(2 * j, side);
      if (!readsAllHats) continue;
      if (a >= 0) hat = combined(shrink, hat, (t[j] - t[j - 1]) / (t[j] - t[a]), total);
      total = f64x2.add(total, force);
      behind.setPair(2 * j, hat);
    }
  }

  // The same from the right. Here `side` leaves out the node at the peak, which `rising` has.
  side = zero;
  for (let k = last; k >= 0; k--) {
    const a = spline.knot(k - 1);
    const b = spline.knot(k);
    let total = f64x2.add(side, forceOf(spline, b, b - a, isRefined));
    let hat = zero;
    let force = zero;
    let strongest = -1;
    let most: f64 = 0;
    side = zero;
    for (let j = b - 1; j >= max(a, 0); j--) {
      const shrink = (t[b] - t[j + 1]) / (t[b] - t[j]);
      if (readsAllHats) hat = combined(shrink, hat, (t[j + 1] - t[j]) / (t[b] - t[j]), total);
      side = combined(shrink, side, shrink, force);
      if (j == a) break;
      total = f64x2.add(total, (force = forceOf(spline, j, b - a, isRefined)));
      let pull = combined(-1, rising.pair(2 * j), -1, side);
      if (!readsAllHats && valueOf(pull) <= termsOf(pull)) continue;

      // The heights at j of the hats at a and b of the face.
      const ofLeft = a < 0 ? 0 : (t[b] - t[j]) / (t[b] - t[a]);
      const ofRight = a < 0 ? 1 : (t[j] - t[a]) / (t[b] - t[a]);
      if (readsAllHats) pull = sharper(sharper(pull, behind.pair(2 * j), ofLeft), hat, ofRight);
      if (valueOf(pull) <= termsOf(pull)) continue;
      const strength = valueOf(pull) * ofRight * (a < 0 ? (t[b] - t[j]) / (t[b] - t[0]) : ofLeft);
      if (strongest >= 0 && strength <= most) continue;
      strongest = j;
      most = strength;
    }
    if (strongest < 0) continue;
    pulled[strongest] = true;
    isPulled = true;
  }
  spline.visits += 2 * n;
  rewind(scratch);
  return isPulled;
}

function forceOf(spline: Spline, i: i32, length: i32, isRefined: bool): v128 {
  return spline.force(i, length, isRefined ? 0 : abs(spline.nodes.y[i]));
}

/** A pull, or the sum under a hat over its height if that has less rounding. */
function sharper(pull: v128, sum: v128, height: f64): v128 {
  return termsOf(sum) < height * termsOf(pull) ? f64x2.div(sum, f64x2.splat(height)) : pull;
}
