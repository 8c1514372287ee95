import { Start } from '../codes';
import { addColumns, dotColumns } from '../linalg/columns';
import { NOT_FINITE } from '../linalg/scaling';
import { addScaled, norm } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Cone } from './cone';
import { Face } from './face';
import { Tally } from './tally';

/** One projection in progress, in scaled units. Each cone has one, used again for every point. */
@unmanaged
export class Projection {
  cone!: Cone;
  /** The user's point, weighted, times sign / 2^exponent. */
  x!: Vector;
  sign: f64;
  exponent: i32;
  length: f64;
  /** c = Eᵀx. */
  c!: Vector;

  face!: Face;
  /** α on the face, zero off it. */
  alpha!: Vector;
  /** Eᵀ · residual, which is −β. Between evaluations only the entries off the face are meant. */
  slope!: Vector;
  point!: Vector;
  residual!: Vector;
  distance: f64;
  error: f64;

  tally!: Tally;
  /** The budget of conjugate gradients. */
  stepsPerDigit: i32;
  /** The face with the fewest wrong signs in the last run of swaps, and their number. */
  bestFace!: Flags;
  fewestWrong: i32;
  /** The nearest point of the cone seen so far, kept only when a stage may be cut short. */
  keepsIncumbent: bool;
  incumbent!: Vector;
  incumbentDistance: f64;

  static allocate(cone: Cone): Projection {
    const p = allocateRecord<Projection>();
    p.cone = cone;
    p.x = Vector.allocate(cone.rows);
    p.point = Vector.allocate(cone.rows);
    p.residual = Vector.allocate(cone.rows);
    p.c = Vector.allocate(cone.columns);
    p.alpha = Vector.allocate(cone.columns);
    p.slope = Vector.allocate(cone.columns);
    p.incumbent = Vector.allocate(cone.columns);
    p.bestFace = Flags.allocate(cone.columns);
    p.face = Face.allocate(cone.columns);
    p.tally = allocateRecord<Tally>();
    return p;
  }

  /** Takes up the point that the caller wrote to x. Returns false if an entry is not finite. */
  accept(sign: f64): bool {
    const cone = this.cone;
    this.sign = sign;
    this.exponent = cone.normalizeVector(this.x, sign);
    this.length = norm(this.x, cone.rows);
    dotColumns(this.c, cone.e, null, cone.columns, this.x);
    return this.exponent != NOT_FINITE;
  }

  /** Zeroes the counts and forgets the incumbent. */
  begin(limit: i32, observed: bool, keepsIncumbent: bool): void {
    this.tally.reset(limit, observed);
    this.keepsIncumbent = keepsIncumbent;
    this.incumbentDistance = this.length;
    if (keepsIncumbent) this.incumbent.clear(this.cone.columns);
  }

  startFrom(start: Start): void {
    const cone = this.cone;
    const inside = this.face.inside;
    const withFree = <i32>(start != Start.Empty);
    for (let j = 0; j < cone.columns; j++) {
      let chosen = start == Start.All;
      if (start == Start.Acute) chosen = this.c[j] > 0;
      else if (start == Start.Given) chosen = inside[j];
      else if (start == Start.Best) chosen = this.bestFace[j];
      inside[j] = <bool>(((<i32>chosen) | ((<i32>cone.free[j]) & withFree)) & (<i32>(cone.lengths[j] > 0)));
    }
    this.face.list();
    this.tally.previous = 0;
  }

  /** s = ‖x‖ + Σ|αⱼ|‖eⱼ‖, the size of the numbers that cancel in x − Eα. */
  scale(): f64 {
    const members = this.face.members;
    const lengths = this.cone.lengths;
    const alpha = this.alpha;
    let sum = this.length;
    for (let i = 0, size = this.face.size; i < size; i++) sum += abs(alpha[members[i]]) * lengths[members[i]];
    return sum;
  }

  /** point ← Eα, with the residual and distance that follow. */
  combine(): void {
    const cone = this.cone;
    this.point.clear(cone.rows);
    addColumns(this.point, 1, cone.e, this.face.members, this.face.size, this.alpha);
    addScaled(this.residual, this.x, -1, this.point, cone.rows);
    this.distance = norm(this.residual, cone.rows);
  }

  /** Computes every slope from the residual. */
  findSlopes(): void {
    dotColumns(this.slope, this.cone.e, null, this.cone.columns, this.residual);
  }

  /** Computes the slopes off the face from the residual. */
  price(): void {
    dotColumns(this.slope, this.cone.e, this.face.others, this.face.outside, this.residual);
  }

  /** residual ← residual − E·step and α ← α + step, for a step that is zero off the face. */
  advance(step: Vector): void {
    const cone = this.cone;
    addScaled(this.alpha, this.alpha, 1, step, cone.columns);
    addColumns(this.residual, -1, cone.e, this.face.members, this.face.size, step);
    this.distance = norm(this.residual, cone.rows);
  }
}
