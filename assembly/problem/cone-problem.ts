import { addMagnitudes, addScaled, dot, dotMagnitudes, largest, norm, scale } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, copyRecord } from '../memory';
import {
  DISAGREEMENT,
  EPSILON,
  LARGEST_TERMS,
  MOST_CANCELLATION,
  NEGLIGIBLE_DISTANCE,
  roundingBound,
  SPECK,
} from '../tolerances';
import { Coefficients } from './coefficients';
import { Cone } from './cone';
import { Face } from './face';
import { Tally } from './tally';

/** From this size on, the rounding of λ is removed by a second pass. */
const LONG_FACE: i32 = 32;

/** One problem in progress, in scaled units. It is made for a solve, and lies in scratch. */
@unmanaged
export class ConeProblem extends Coefficients {
  cone!: Cone;
  e!: Generators;
  /** The user's point, weighted, times sign / 2^exponent. */
  x!: Vector;
  sign: f64;
  exponent: i32;
  length: f64;
  /** The linear term and the size of what it was formed from, or null. */
  d: Vector | null;
  dTerms!: Vector;
  /** What σᵀα must be, if a sum is fixed. */
  total: f64;
  /** With a sum, a constant in the user's d changes nothing. This one is taken out. */
  level: f64;
  /** Whether all bounds are 0 or infinite and there is nothing else, so that the feasible set is a cone. */
  isConic: bool;
  /** Whether it asks for the change of an answer. Its d is then a gradient, in which only the cone's own d is linear. */
  isCorrection: bool;
  /** Whether the residual is the answer, which must then lie in the polar to its own rounding. */
  asksForPolar: bool;
  /** The size that x or the constraints give to Eα: 1 by the scaling, or 0 if α = 0 is feasible and fits exactly. */
  unit: f64;

  point!: Vector;
  residual!: Vector;
  /** The size of the residual, as the generators measure it. */
  distance: f64;
  /** Eᵀ · residual − d − λσ: minus the gradient. For a cone that is −β. */
  slope!: Vector;
  /** λ, and the share of the residual's size that reaches it. */
  multiplier: f64;
  private leverage: f64;
  /** The size of the terms of each slope, as of the last call to `weigh`. Its rounding is in proportion. */
  terms!: Vector;
  /** Generators whose slope was found to promise a gain that is only rounding. */
  dismissed!: Flags;
  error: f64;

  private support!: Indices;
  private products!: Vector;
  private hasProducts: bool;

  static of(cone: Cone): ConeProblem {
    const e = cone.e;
    const n = e.columns;
    const p = allocateRecord<ConeProblem>();
    p.initialize(n);
    p.cone = cone;
    p.unit = 1;
    p.e = e;
    p.hasSum = e.shares != null;
    p.x = Vector.allocate(e.height);
    p.x.from(e.rows).clear(e.height - e.rows);
    p.point = Vector.allocate(e.height);
    p.residual = Vector.allocate(e.height + 1); // QR has a row for the sum
    p.slope = Vector.allocate(n);
    p.terms = Vector.allocate(n);
    p.dismissed = Flags.allocate(n);
    p.support = Indices.allocate(n + 1);
    p.products = Vector.allocate(n);
    if (cone.d) {
      p.d = Vector.allocate(n);
      p.dTerms = Vector.allocate(n);
    }
    return p;
  }

  /**
   * Only what pivots and the conditions of the proof read, for α ≥ 0 on a matrix that the caller scales and multiplies itself.
   * Its vectors lie `width` apart in a `room` of zeros for seven.
   */
  static onLengths(matrix: Matrix, room: Vector, width: i32): ConeProblem {
    const p = allocateRecord<ConeProblem>();
    const e = (p.e = allocateRecord<Generators>());
    e.dense = matrix;
    e.rounding = roundingBound((e.rows = e.height = matrix.rows));
    e.lengths = e.widths = room;
    e.reciprocals = room.from(width);
    p.lower = room.from(2 * width);
    p.upper = room.from(3 * width);
    p.alpha = room.from(4 * width);
    p.slope = room.from(5 * width);
    p.terms = room.from(6 * width);
    p.upper.fill((e.columns = matrix.columns), Infinity);
    p.face = Face.allocate(e.columns);
    p.tally = allocateRecord<Tally>();
    return p;
  }

  /** The same problem at other coefficients, which can be evaluated without disturbing this one. */
  at(alpha: Vector): ConeProblem {
    const twin = copyRecord(this);
    twin.alpha = alpha;
    twin.face = Face.allocate(this.e.columns);
    twin.findFace();
    twin.point = Vector.allocate(this.e.height);
    twin.residual = Vector.allocate(this.e.height);
    twin.slope = Vector.allocate(this.e.columns);
    twin.terms = Vector.allocate(this.e.columns);
    return twin;
  }

  /** Whether the objective can fall along a direction that leaves Eα as it is. */
  get isLinear(): bool {
    return (this.d != null && (!this.isCorrection || this.cone.d != null)) || this.e.isGram;
  }

  /** To be called when x has changed. */
  noteNewPoint(): void {
    this.length = norm(this.x, this.e.rows);
    this.hasProducts = false;
  }

  /** c = Eᵀx. */
  get c(): Vector {
    if (!this.hasProducts) this.e.dot(this.products, null, this.e.columns, this.x);
    this.hasProducts = true;
    return this.products;
  }

  /** s, the size of the terms that cancel in x − Eα. */
  size(): f64 {
    return this.e.sizeOfTerms(this.x, this.length, this.alpha);
  }

  /** out ← out + sign · Ev. */
  addImage(out: Vector, sign: f64, v: Vector): void {
    const support = this.support;
    let count = 0;
    for (let j = 0, n = this.e.columns; j < n; j++) {
      support[count] = j;
      count += <i32>(v[j] != 0);
    }
    this.e.addTo(out, sign, support, count, v);
  }

  /** point ← Eα, with the residual and distance that follow. */
  combine(): void {
    this.point.clear(this.e.height);
    this.addImage(this.point, 1, this.alpha);
    addScaled(this.residual, this.x, -1, this.point, this.e.height);
    this.distance = this.e.measure(this.residual);
  }

  /**
   * Forms the residual afresh for a search that goes on from it. With only G, each row is judged by its own terms, so an
   * entry that is only rounding becomes zero: that of a large row would drown a small one.
   */
  refreshResidual(): void {
    this.combine();
    if (!this.e.isGram) return;
    this.weigh(0);
    for (let j = 0; j < this.e.columns; j++)
      if (abs(this.residual[j]) <= 4 * EPSILON * this.terms[j]) this.residual[j] = 0;
  }

  /** Completes a residual of which a stage has written the rows of E. With only G it is formed afresh, as it will be judged. */
  completeResidual(): void {
    const e = this.e;
    if (e.isGram) return this.combine();
    for (let j = 0; e.roots && j < e.columns; j++) this.residual[e.rows + j] = -e.roots![j] * this.alpha[j];
    this.distance = e.measure(this.residual);
  }

  /** The gradient's entry j at α = 0, apart from what the rows of E give. */
  linearTerm(j: i32): f64 {
    return this.e.isGram ? -this.x[j] : this.d ? this.d![j] : 0;
  }

  /**
   * α ← α + step, with the residual corrected in place, so that it stays that of a point within
   * rounding of x however short it gets. With only a Gram matrix it is formed afresh, as it will be judged.
   */
  advance(step: Vector): void {
    addScaled(this.alpha, this.alpha, 1, step, this.e.columns);
    if (this.e.isGram) return this.combine();
    this.addImage(this.residual, -1, step);
    this.distance = this.e.measure(this.residual);
  }

  /** Whether the residual is only the rounding of Eα, given s. A linear term can make s any size, so there it is capped. */
  reachesX(size: f64): bool {
    const share = this.e.isSparse ? this.e.rounding : NEGLIGIBLE_DISTANCE;
    return !this.e.isGram && this.distance <= share * (this.d ? min(size, MOST_CANCELLATION) : size);
  }

  /**
   * Whether x still counts beside the terms of Eα. Coefficients that have run away along dependent generators inflate
   * every relative allowance, until all conditions hold for nothing. With only G, αᵀGα must stand above its rounding:
   * far above it, unless a factor has `examined` each generator for dependence.
   */
  isCurved(size: f64, examined: bool): bool {
    const n = this.e.columns;
    if (!this.e.isGram) return size <= LARGEST_TERMS;
    const share = examined ? (0.125 * EPSILON) / sqrt(<f64>max(this.face.size, 1)) : DISAGREEMENT * this.e.rounding;
    return dot(this.alpha, this.x, n) >= share * dotMagnitudes(this.alpha, this.terms, n);
  }

  /** Where each row is judged by its own terms, a coefficient that is zero in theory must become zero, not merely shrink. */
  completeCancellation(step: Vector): void {
    for (let j = 0; this.e.isGram && j < this.e.columns; j++) {
      const next = this.alpha[j] + step[j];
      if (next < this.lower[j] || abs(next) <= sqrt(EPSILON) * abs(step[j])) step[j] = -this.alpha[j];
    }
  }

  /** The length of the residual in the stored rows, without those of a ridge. */
  residualNorm(): f64 {
    return this.e.isSparse || this.e.roots ? norm(this.residual, this.e.rows) : this.distance;
  }

  /** Computes every slope from the residual. */
  findSlopes(): void {
    this.e.dot(this.slope, null, this.e.columns, this.residual);
    this.completeSlopes();
  }

  /** Turns Eᵀ · residual into slopes. λ is that which brings those of the face nearest to zero. */
  completeSlopes(): void {
    const n = this.e.columns;
    const slope = this.slope;
    if (this.d) addScaled(slope, slope, -1, this.d!, n);
    const shares = this.e.shares;
    if (!shares) return;
    this.multiplier = this.leverage = 0;
    for (let pass = 0; pass < 2 && this.face.size > 0; pass++) {
      let along: f64 = 0;
      let squares: f64 = 0;
      for (let i = 0; i < this.face.size; i++) {
        const j = this.face.members[i];
        const unit = shares[j] * this.e.reciprocals[j];
        along += unit * slope[j] * this.e.reciprocals[j];
        squares += unit * unit;
      }
      addScaled(slope, slope, -along / squares, shares, n);
      this.multiplier += along / squares;
      this.leverage = 1 / sqrt(squares);
      if (this.face.size < LONG_FACE) break;
    }
  }

  /** Finds the `terms` of the slopes, for a residual whose entries carry the rounding of numbers of this size. */
  weigh(size: f64): void {
    const e = this.e;
    const n = e.columns;
    const terms = this.terms;
    if (e.isGram) {
      // Each row by its own terms. Far below the largest, a sparse solve or the range of doubles ends that.
      terms.fill(n, (e.isSparse ? EPSILON : sqrt(SPECK)) * largest(this.alpha, n));
      addMagnitudes(terms, 1, this.x, n);
      return e.addMagnitudes(terms, this.alpha);
    }
    scale(terms, size, e.widths, n);
    if (this.d) addScaled(terms, terms, 1, this.dTerms, n);
    if (e.shares) addScaled(terms, terms, abs(this.multiplier) + size * this.leverage, e.shares!, n);
  }

  /** The same for a residual that was corrected in place: its rounding is relative to itself, unless it is all rounding. */
  weighCorrected(size: f64): void {
    this.weigh(this.reachesX(size) ? size : this.distance);
  }

  /** The parts of the slopes of generators j and j + 1 that their coefficients are free to follow, or 0. */
  @inline
  pulls(j: i32): v128 {
    return pullsOf(this.slope.pair(j), this.alpha.pair(j), this.lower.pair(j), this.upper.pair(j));
  }

  @inline
  pull(j: i32): f64 {
    return f64x2.extract_lane(
      pullsOf(this.slope.twice(j), this.alpha.twice(j), this.lower.twice(j), this.upper.twice(j)),
      0,
    );
  }

  /** Two bits, for generators j and j + 1: whether the pull is beyond rounding. */
  @inline
  arePulled(j: i32): i32 {
    return i64x2.bitmask(f64x2.gt(this.pulls(j), f64x2.mul(f64x2.splat(this.e.rounding), this.terms.pair(j))));
  }

  /** How far αⱼ‖eⱼ‖ may be past a bound by rounding alone, given s. */
  slack(size: f64): f64 {
    const e = this.e;
    if (e.isGram) return 0;
    return e.rounding * (e.shares ? min(size, dotMagnitudes(this.alpha, e.shares!, e.columns)) : size);
  }

  /** Two bits, for generators j and j + 1: whether the coefficient is past a bound by more than that. NaN is. */
  @inline
  areAstray(j: i32, slack: f64): i32 {
    const room = f64x2.mul(f64x2.splat(slack), this.e.reciprocals.pair(j));
    const above = f64x2.ge(f64x2.add(this.alpha.pair(j), room), this.lower.pair(j));
    return 3 ^ i64x2.bitmask(v128.and(above, f64x2.le(f64x2.sub(this.alpha.pair(j), room), this.upper.pair(j))));
  }
}

function pullsOf(slope: v128, alpha: v128, lower: v128, upper: v128): v128 {
  const up = v128.and(slope, f64x2.lt(alpha, upper));
  const down = v128.and(f64x2.neg(slope), f64x2.gt(alpha, lower));
  return f64x2.pmax(f64x2.pmax(up, down), f64x2.splat(0));
}
