import { largest } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Supernodes } from '../sparse/supernodes';
import { upperPart } from '../sparse/symmetric';
import { EliminationTree } from '../sparse/tree';
import { EPSILON } from '../tolerances';
import { LinearSystem } from './linear';
import { KktSystem, Side } from './system';
import { CONTRADICTING_STEP, FACE_REGULARIZATION, FIRMEST_REGULARIZATION, LEAST_REGULARIZATION } from './tolerances';

/** The most rounds of refinement with one factor, and the share of the residual that each aims to leave. */
const MOST_ROUNDS: i32 = 8;
const ROUND_GOAL: f64 = 1e-8;

/** A face with this share of the unknowns keeps the layout of all, and leaves the others out by an infinite diagonal. */
const MOST_OF_THE_UNKNOWNS: f64 = 0.8;

/**
 * The equations of one face: wⱼ = 0 for each column inside its limits, and wᵢ = its limit for each row on one. They inherit
 * the order of all unknowns and a small face is laid out anew, since its factor may be far smaller. It lies in scratch.
 */
@unmanaged
export class KktFace {
  private kkt!: KktSystem;
  private members!: Indices;
  private size: i32;
  private system!: LinearSystem;
  /** What the regularization of each member is a multiple of, with its sign. */
  private scales!: Vector;
  private residual!: Vector;
  private step!: Vector;
  /** The largest residual as a share of its terms, and whether it is that of a row. */
  private error: f64;
  private rowsLag: bool;
  /** The size of z at the start, and whether a step has been so much longer that the equations must contradict each other. */
  private extent: f64;
  hasLeft: bool;

  static of(kkt: KktSystem): KktFace {
    const face = allocateRecord<KktFace>();
    const members = (face.members = Indices.allocate(kkt.size));
    let size = 0;
    for (let k = 0; k < kkt.size; k++) if (kkt.isSolvedFor(k)) members[size++] = k;
    const isWhole = <f64>size > MOST_OF_THE_UNKNOWNS * <f64>kkt.size;
    if (isWhole) for (size = 0; size < kkt.size; size++) members[size] = size;
    const upper = isWhole ? kkt.upper : upperPart(kkt.upper, members, size);
    const nodes = isWhole ? kkt.analysis.nodes : Supernodes.of(upper, EliminationTree.of(upper, Infinity)!);
    const signs = Vector.allocate(size);
    const curvatures = kkt.curvatures();
    signs.gather(kkt.signs, members, size);
    face.kkt = kkt;
    face.size = size;
    face.system = LinearSystem.of(upper, nodes, signs);
    face.system.diagonal.gather(kkt.diagonal, members, size);
    for (let k = 0; isWhole && k < size; k++) if (!kkt.isSolvedFor(k)) face.system.diagonal[k] = signs[k] * Infinity;
    face.scales = Vector.allocate(size);
    for (let i = 0; i < size; i++) face.scales[i] = signs[i] * (1 + curvatures[members[i]]);
    face.residual = Vector.allocate(size);
    face.step = Vector.allocate(size);
    kkt.tally.work += 2 * nodes.work;
    return face;
  }

  /**
   * Moves z onto the face, and finds w and its terms. The steps are refined against the equations without their
   * regularization, so where those are singular z ends at a solution near its start. Returns whether they hold.
   */
  solve(): bool {
    const kkt = this.kkt;
    for (let k = 0; k < kkt.size; k++) {
      if (!kkt.isSolvedFor(k)) kkt.z[k] = kkt.sides[k] == Side.Inside ? 0 : kkt.limit(k);
    }
    this.extent = max(1, largest(kkt.z, kkt.size));
    this.factor(FACE_REGULARIZATION, FACE_REGULARIZATION, kkt.isProgram);
    if (this.refine(kkt.rounding)) return true;
    // The side whose equations lag is held back too much. Its rounding stays in check only if the other is held more firmly.
    for (let turn = 0, freesRows = this.rowsLag; turn < 2; turn++, freesRows = !freesRows) {
      if (this.hasLeft) return false;
      if (freesRows) this.factor(FIRMEST_REGULARIZATION, LEAST_REGULARIZATION, false);
      else this.factor(LEAST_REGULARIZATION, FIRMEST_REGULARIZATION, false);
      if (this.refine(kkt.rounding)) return true;
    }
    if (this.hasLeft) return false;
    this.factor(LEAST_REGULARIZATION, LEAST_REGULARIZATION, false);
    return this.refine(kkt.rounding);
  }

  /** With `keepsSigns`, an unknown that is near its limit is held more firmly. */
  private factor(ofColumns: f64, ofRows: f64, keepsSigns: bool): void {
    const kkt = this.kkt;
    for (let i = 0; i < this.size; i++) {
      const k = this.members[i];
      const amount = kkt.isRow(k) ? ofRows : ofColumns;
      const firm = keepsSigns ? min(amount / kkt.room(k), FIRMEST_REGULARIZATION) : amount;
      this.step[i] = this.system.diagonal[i] + firm * this.scales[i];
    }
    this.system.factor(this.step);
  }

  /** Goes on from equations that hold, for the last digits. Returns whether they still hold. */
  polish(): bool {
    return this.error <= 2 * EPSILON || this.refine(2 * EPSILON);
  }

  private refine(goal: f64): bool {
    const kkt = this.kkt;
    let left: f64 = 0;
    this.error = this.findResidual();
    for (let round = 0; round < MOST_ROUNDS && this.error > goal && left < 0.5 && !this.hasLeft; round++) {
      left = this.system.solve(this.step, this.residual, max(ROUND_GOAL, (0.01 * goal) / this.error));
      for (let i = 0; i < this.size; i++) kkt.z[this.members[i]] += this.step[i];
      this.hasLeft = kkt.isProgram && largest(this.step, this.size) > CONTRADICTING_STEP * this.extent;
      this.error = this.findResidual();
    }
    return this.error <= kkt.rounding;
  }

  /** Returns its largest share of its terms. An entry that is only rounding becomes zero, or it would drown the small ones. */
  private findResidual(): f64 {
    const kkt = this.kkt;
    let error: f64 = 0;
    kkt.weigh();
    for (let i = 0; i < this.size; i++) {
      const k = this.members[i];
      const target = kkt.isRow(k) ? kkt.limit(k) : 0;
      const residual = kkt.isSolvedFor(k) ? target - kkt.w[k] : 0;
      const share = residual == 0 ? 0 : abs(residual) / (kkt.terms[k] + abs(target));
      this.residual[i] = share <= EPSILON ? 0 : residual;
      if (share > error) this.rowsLag = kkt.isRow(k);
      error = max(error, share);
    }
    return error;
  }
}
