import { Vector } from '../linalg/views';

/**
 * What some nodes say of the values u and v of a line at the two ends of a segment, as a triangular factor free of
 * square roots (Gentleman): u + coupling · v = rhs with weight `pivot`, and v = mean with weight `weight`.
 *
 * Each right side is a pair: its value, and the size of the terms that it was formed from.
 */
@unmanaged
export class Segment {
  rhs: v128;
  mean: v128;
  pivot: f64;
  coupling: f64;
  weight: f64;
  /** One past the node at its right end, or 0 before it is first summed. */
  end: i32;

  /** Starts from one observation of u and one of v. The second weight must be positive. */
  @inline
  start(uWeight: f64, u: v128, vWeight: f64, v: v128): void {
    this.pivot = uWeight;
    this.coupling = 0;
    this.rhs = u;
    this.weight = vWeight;
    this.mean = v;
  }

  /** Rotates in the observation left · u + right · v = y, of weight w. */
  @inline
  observe(left: f64, right: f64, y: v128, w: f64): void {
    const restRight = right - left * this.coupling;
    const restY = combined(1, y, -left, this.rhs);
    const grown = this.pivot + w * left * left;
    if (grown > 0) {
      const cosine = this.pivot / grown;
      const sine = (w * left) / grown;
      this.coupling = cosine * this.coupling + sine * right;
      this.rhs = combined(cosine, this.rhs, sine, y);
      this.pivot = grown;
      w *= cosine;
    }
    const total = this.weight + w * restRight * restRight;
    this.mean = f64x2.div(combined(this.weight, this.mean, w * restRight, restY), f64x2.splat(total));
    this.weight = total;
  }

  /** Sums the nodes after a up to b. Left of the first bend, where a is −1, the line is level. */
  sum(t: Vector, y: Vector, w: Vector, a: i32, b: i32): void {
    const span = a < 0 ? 1 : t[b] - t[a];
    this.start(0, withTerms(0), w[b], withTerms(y[b]));
    this.end = b + 1;
    for (let i = a + 1; i < b; i++)
      this.observe(a < 0 ? 0 : (t[b] - t[i]) / span, a < 0 ? 1 : (t[i] - t[a]) / span, withTerms(y[i]), w[i]);
  }
}

export function withTerms(value: f64): v128 {
  return f64x2(value, abs(value));
}

export function valueOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function termsOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** a · x + b · y, for values with their terms. */
export function combined(a: f64, x: v128, b: f64, y: v128): v128 {
  return f64x2.add(f64x2.mul(withTerms(a), x), f64x2.mul(withTerms(b), y));
}
