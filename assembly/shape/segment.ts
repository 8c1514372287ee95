import { Vector } from '../linalg/views';

/**
 * What some nodes say of the values u and v of a line at the two ends of a segment, as a triangular factor free of
 * square roots (Gentleman): u + coupling · v = rhs with weight `pivot`, and v = mean with weight `weight`.
 */
@unmanaged
export class Segment {
  pivot: f64;
  coupling: f64;
  rhs: f64;
  weight: f64;
  mean: f64;
  /** One past the node at its right end, or 0 before it is first summed. */
  end: i32;

  /** Starts from one observation of u and one of v. The second weight must be positive. */
  @inline
  start(uWeight: f64, u: f64, vWeight: f64, v: f64): void {
    this.pivot = uWeight;
    this.coupling = 0;
    this.rhs = u;
    this.weight = vWeight;
    this.mean = v;
  }

  /** Rotates in the observation left · u + right · v = y, of weight w. */
  @inline
  observe(left: f64, right: f64, y: f64, w: f64): void {
    const restRight = right - left * this.coupling;
    const restY = y - left * this.rhs;
    const grown = this.pivot + w * left * left;
    if (grown > 0) {
      const cosine = this.pivot / grown;
      const sine = (w * left) / grown;
      this.coupling = cosine * this.coupling + sine * right;
      this.rhs = cosine * this.rhs + sine * y;
      this.pivot = grown;
      w *= cosine;
    }
    const total = this.weight + w * restRight * restRight;
    this.mean = (this.weight * this.mean + w * restRight * restY) / total;
    this.weight = total;
  }

  /** Sums the nodes after a up to b. Left of the first bend, where a is −1, the line is level. */
  sum(t: Vector, y: Vector, w: Vector, a: i32, b: i32): void {
    const span = a < 0 ? 1 : t[b] - t[a];
    this.start(0, 0, w[b], y[b]);
    this.end = b + 1;
    for (let i = a + 1; i < b; i++)
      this.observe(a < 0 ? 0 : (t[b] - t[i]) / span, a < 0 ? 1 : (t[i] - t[a]) / span, y[i], w[i]);
  }
}
