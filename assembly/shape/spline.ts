import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { exactSum, minus, over, plus, rounded, times, twofold } from '../matrix/twofold';
import { Face } from '../problem/face';
import { EPSILON, roundingBound } from '../tolerances';
import { Nodes, roundingOfRun } from './nodes';
import { combined, Segment, termsOf, valueOf, withTerms } from './segment';

/** Numbers in a Segment. */
const SEGMENT: i32 = 8;

/** The most corrections of one solve. Each serves weights that are about 1e16 further apart. */
const MOST_CORRECTIONS: i32 = 32;

/** The rounding of a correction below this share of a value is lost in the last digit of that. */
const SMALL_STEP: f64 = 1.0 / 64;

/**
 * The least-squares fit among the broken lines that bend at the members of a face and are level left of the first. In
 * their values at the knots it is bidiagonal, so no matrix is stored.
 */
@unmanaged
export class Spline {
  nodes!: Nodes;
  face!: Face;
  /** y less the line, as of the last call to `findResidual` or `refine`. */
  residual!: Vector;
  /** Whether `refine` has proved that the line is the best of its face. */
  isBalanced: bool;
  /** The work so far, in visits to a node. */
  visits: f64;
  /** The value at each knot, in twice the precision. */
  private values!: Vector;
  /** The last fit or correction at each knot, with its terms. */
  private steps!: Vector;
  /** For each node, and first for none: the sum over y of the segment that last began there. */
  private segments!: Vector;

  static of(nodes: Nodes, face: Face): Spline {
    const spline = allocateRecord<Spline>();
    spline.nodes = nodes;
    spline.face = face;
    spline.residual = Vector.allocate(nodes.count);
    spline.values = Vector.allocate(2 * nodes.count);
    spline.steps = Vector.allocate(2 * nodes.count);
    spline.segments = Vector.zeros(SEGMENT * nodes.count);
    return spline;
  }

  /** Knot k is member k of the face. Before them comes −1, and after them the last node. */
  @inline
  knot(k: i32): i32 {
    return k < 0 ? -1 : k < this.face.size ? this.face.members[k] : this.nodes.count - 1;
  }

  @inline
  value(k: i32): f64 {
    return this.values[2 * k];
  }

  /** Fits the face to the rounding of y. It visits only the nodes between knots that have changed. */
  fit(): void {
    this.solve(this.nodes.y, false);
    for (let k = 0; k <= this.face.size; k++) this.values.setPair(2 * k, twofold(this.steps[2 * k]));
  }

  findResidual(): void {
    for (let k = 0; k <= this.face.size; k++) {
      const a = this.knot(k - 1);
      const b = this.knot(k);
      for (let i = a + 1; i <= b; i++)
        this.residual[i] = this.nodes.y[i] - valueOf(this.between(this.values, k, a, b, i));
    }
    this.visits += this.nodes.count;
  }

  /**
   * Iterative refinement of that fit. The residual is formed in twice the precision, and is then corrected in place. So each
   * entry becomes right to its own last digits, even that of a heavy node, which is far below the rounding of y.
   * With `restarts` it is formed once more after the first correction, which is the largest and leaves the most rounding.
   */
  refine(restarts: bool): void {
    const scratch = mark();
    const nudges = Vector.allocate(2 * this.face.size + 2);
    this.updateResidual(null);
    this.isBalanced = false;
    for (let round = 0; round < MOST_CORRECTIONS && !this.isBalanced; round++) {
      const isNudged = round % 4 == 3 || (!this.solve(this.residual, round > 0) && round > 0);
      const steps = isNudged ? nudges : this.steps;
      for (let k = 0; k <= this.face.size; k++) {
        const value = plus(this.values.pair(2 * k), twofold(steps[2 * k]));
        this.values.setPair(2 * k, hasCancelled(rounded(value), steps[2 * k]) ? twofold(0) : value);
      }
      this.updateResidual(restarts && round == 0 ? null : steps);
      this.isBalanced = this.balance(nudges);
    }
    rewind(scratch);
  }

  /** The force wᵢ · residualᵢ of a node in a segment of this length, and what it adds to the rounding of a sum. */
  @inline
  force(i: i32, length: i32, uncertainty: f64 = 0): v128 {
    const noise = roundingOfRun(length) * (abs(this.residual[i]) + uncertainty);
    return f64x2.mul(f64x2.splat(this.nodes.w[i]), f64x2(this.residual[i], noise));
  }

  /** Writes the change of slope at each member. One that `isRefined` counts as zero within the rounding of its terms. */
  findBends(bends: Vector, isRefined: bool): void {
    const t = this.nodes.t;
    let slope = twofold(0);
    let terms: f64 = 0;
    bends.clear(this.face.total);
    for (let k = 0; k < this.face.size; k++) {
      const gap = t[this.knot(k + 1)] - t[this.knot(k)];
      const next = isRefined ? this.exactSlope(k + 1) : twofold((this.value(k + 1) - this.value(k)) / gap);
      const nextTerms = isRefined ? (this.termsOfValue(k) + this.termsOfValue(k + 1)) / gap : 0;
      const bend = rounded(minus(next, slope));
      bends[this.knot(k)] = abs(bend) <= roundingBound(1) * (terms + nextTerms) ? 0 : bend;
      slope = next;
      terms = nextTerms;
    }
    this.visits += this.face.size + this.nodes.count / 8;
  }

  /**
   * Whether the forces under the hat function of each knot cancel, to the rounding of their own terms. Where they do not,
   * `nudges` has the step of that knot alone that would make them. The factor cannot see what its neighbour's terms hide.
   */
  private balance(nudges: Vector): bool {
    const t = this.nodes.t;
    const w = this.nodes.w;
    let isBalanced = true;
    let sum = withTerms(0);
    let stiffness: f64 = 0;
    for (let k = 0; k <= this.face.size + 1; k++) {
      const a = this.knot(k - 1);
      const b = this.knot(k);
      let nextSum = withTerms(0);
      let nextStiffness: f64 = 0;
      for (let i = a + 1; i <= b; i++) {
        const left = a < 0 ? 0 : (t[b] - t[i]) / (t[b] - t[a]);
        const right = a < 0 ? 1 : (t[i] - t[a]) / (t[b] - t[a]);
        sum = combined(1, sum, left, this.force(i, b - a));
        nextSum = combined(1, nextSum, right, this.force(i, b - a));
        stiffness += w[i] * left * left;
        nextStiffness += w[i] * right * right;
      }
      const holds = abs(valueOf(sum)) <= termsOf(sum);
      if (k > 0) nudges[2 * k - 2] = holds || (k > 1 && nudges[2 * k - 4] != 0) ? 0 : valueOf(sum) / stiffness;
      if (!holds) isBalanced = false;
      sum = nextSum;
      stiffness = nextStiffness;
    }
    this.visits += this.nodes.count;
    return isBalanced;
  }

  /** The size of what a refined value was formed from: the residuals that bear on it, and its own remainder. */
  private termsOfValue(k: i32): f64 {
    return termsOf(this.steps.pair(2 * k)) + EPSILON * abs(this.value(k));
  }

  /** Of the segment that ends at knot k. */
  private exactSlope(k: i32): v128 {
    if (k == 0) return twofold(0);
    const gap = exactSum(this.nodes.t[this.knot(k)], -this.nodes.t[this.knot(k - 1)]);
    return over(minus(this.values.pair(2 * k), this.values.pair(2 * k - 2)), gap);
  }

  /**
   * steps ← the fit to some data. With `ignoresNoise`, a row of the factor whose right side is only rounding asks for nothing, or
   * else the noise of light nodes would drown what the heavy ones ask for. Returns whether any row asks for a step.
   */
  private solve(data: Vector, ignoresNoise: bool): bool {
    const last = this.face.size;
    const steps = this.steps;
    const scratch = mark();
    const couplings = Vector.allocate(last + 1);
    const joined = allocateRecord<Segment>();
    const fresh = allocateRecord<Segment>();
    let noise: f64 = 0;
    for (let k = 0; k <= last; k++) {
      const a = this.knot(k - 1);
      const b = this.knot(k);
      const segment = data == this.nodes.y ? changetype<Segment>(this.segments.from(SEGMENT * (a + 1))) : fresh;
      if (segment.end != b + 1) {
        segment.sum(this.nodes.t, data, this.nodes.w, a, b);
        this.visits += b - a;
      }
      const known = isNoise(joined.mean, noise) ? withTerms(0) : joined.mean;
      joined.start(joined.weight, known, segment.weight, segment.mean);
      joined.observe(1, segment.coupling, segment.rhs, segment.pivot);
      if (ignoresNoise) noise = EPSILON * sqrt(<f64>(b - a));
      if (k == 0) continue;
      couplings[k - 1] = joined.coupling;
      steps.setPair(2 * k - 2, unlessNoise(joined.rhs, noise));
    }
    steps.setPair(2 * last, unlessNoise(joined.mean, noise));
    let moves = steps[2 * last] != 0;
    for (let k = last - 1; k >= 0; k--) {
      steps.setPair(2 * k, combined(1, steps.pair(2 * k), -couplings[k], steps.nextPair(2 * k)));
      if (steps[2 * k] != 0) moves = true;
    }
    rewind(scratch);
    return moves;
  }

  /** Takes steps from the residual. An entry is formed afresh without them, or if they are so large that their rounding would show in y. */
  private updateResidual(steps: Vector | null): void {
    const y = this.nodes.y;
    const residual = this.residual;
    for (let k = 0; k <= this.face.size; k++) {
      const a = this.knot(k - 1);
      const b = this.knot(k);
      const slope = b > a + 1 ? this.exactSlope(k) : twofold(0);
      for (let i = a + 1; i <= b; i++) {
        const step = steps ? this.between(steps, k, a, b, i) : withTerms(0);
        if (!steps || termsOf(step) > SMALL_STEP * (abs(y[i]) + termsOf(this.between(this.values, k, a, b, i)))) {
          // The line is followed from its smaller end, whose digits the larger one could cancel.
          const from = i < b && k > 0 && abs(this.value(k - 1)) < abs(this.value(k)) ? k - 1 : k;
          let rest = minus(twofold(y[i]), this.values.pair(2 * from));
          if (i < b) rest = minus(rest, times(slope, exactSum(this.nodes.t[i], -this.nodes.t[this.knot(from)])));
          residual[i] = rounded(rest);
        } else {
          residual[i] -= valueOf(step);
          if (hasCancelled(residual[i], termsOf(step))) residual[i] = 0;
        }
      }
    }
    this.visits += 2 * this.nodes.count;
  }

  /** At node i, with its terms: the line through the first numbers of the pairs for knots k − 1 and k, which are nodes a and b. */
  @inline
  private between(pairs: Vector, k: i32, a: i32, b: i32, i: i32): v128 {
    const t = this.nodes.t;
    const right = withTerms(pairs[2 * k]);
    if (a < 0) return right;
    return combined((t[b] - t[i]) / (t[b] - t[a]), withTerms(pairs[2 * k - 2]), (t[i] - t[a]) / (t[b] - t[a]), right);
  }
}

/** Whether a difference is only the rounding of what was subtracted. One that is zero in theory must become zero, not merely shrink. */
function hasCancelled(difference: f64, subtracted: f64): bool {
  return abs(difference) <= roundingBound(1) * abs(subtracted);
}

function isNoise(pair: v128, share: f64): bool {
  return abs(valueOf(pair)) < share * termsOf(pair);
}

function unlessNoise(pair: v128, share: f64): v128 {
  return isNoise(pair, share) ? f64x2(0, termsOf(pair)) : pair;
}
