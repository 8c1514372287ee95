import { Analysis } from '../kkt/analysis';
import { LinearSystem } from '../kkt/linear';
import { FACE_REGULARIZATION } from '../kkt/tolerances';
import { addScaled, largest, norm, probe } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { addSymmetricWithCare, upperPart } from '../sparse/symmetric';
import {
  DERIVATIVE_FAILED,
  DERIVATIVE_ITERATED,
  DERIVATIVE_REFINED,
  EPSILON,
  LIGHTENING,
  LIGHTEST_REGULARIZATION,
  NULL_SHARE,
} from '../tolerances';
import { minres } from './minres';

/** The most rounds of refinement, and the share of the residual that each aims to leave. */
const MOST_ROUNDS: i32 = 8;
const ROUND_GOAL: f64 = 1e-8;

/** A round without a factor takes at most this many steps, each of so many flops an entry. */
const MOST_STEPS: i32 = 2000;
const STEP_WORK: f64 = 40;

/** The search for an order may take this share of the work of such a round. */
const ORDERING_SHARE: f64 = 0.1;

/** The steps of inverse iteration that single out the null part of a vector, and that show whether there is one. */
const FILTER_STEPS: i32 = 3;
const PROBE_STEPS: i32 = 8;

/**
 * The equations (K + diagonal) · z = b in some of their unknowns, the members, prepared for many right sides. They are
 * scaled to entries of about 1. Rows may depend on each other. Where the columns leave z undetermined, the solution is that
 * of the pseudoinverse, so the map from b to z is always symmetric.
 */
@unmanaged
export class FaceEquations {
  private upper!: SparseMatrix;
  private diagonal!: Vector;
  /** The unknown of the whole system at each place, and which of those are the columns. */
  private members!: Indices;
  private first: i32;
  private end: i32;
  /** Null where iteration is likely to cost less than a factor. */
  private system: LinearSystem | null;
  private isSingular: bool;
  /** The lightest that has been tried. Where refinement stalls, a lighter one is tried once, and stays if it helps. */
  private regularization: f64;

  /**
   * The unknowns from `first` up to `end` are the columns. Unless `mustFactor`, a factor is made only where that is cheap.
   * Without `mayBeSingular`, the caller knows that the columns are determined, or has no use for them.
   */
  static of(
    k: SparseMatrix,
    diagonal: Vector,
    isMember: Flags,
    first: i32,
    end: i32,
    mustFactor: bool,
    mayBeSingular: bool,
  ): FaceEquations {
    const equations = allocateRecord<FaceEquations>();
    const members = (equations.members = Indices.allocate(k.columns));
    let size = 0;
    let before = 0;
    let within = 0;
    for (let i = 0; i < k.columns; i++) {
      if (!isMember[i]) continue;
      members[size++] = i;
      if (i < first) before = size;
      if (i < end) within = size;
    }
    equations.first = first;
    equations.end = end;
    equations.diagonal = Vector.allocate(size);
    const scratch = mark();
    const upper = (equations.upper = upperPart(k, members, size));
    const work = mustFactor ? Infinity : STEP_WORK * MOST_STEPS * <f64>(upper.entries + size);
    const analysis = Analysis.mayFit(size, upper.entries)
      ? Analysis.of(upper, before, within, ORDERING_SHARE * work)
      : null;
    if (!analysis || analysis.nodes.work > work) {
      rewind(scratch);
      equations.upper = upperPart(k, members, size);
      equations.diagonal.gather(diagonal, members, size);
      return equations;
    }
    const order = (equations.members = analysis.order);
    for (let i = 0; i < size; i++) order[i] = members[order[i]];
    equations.diagonal.gather(diagonal, order, size);
    equations.system = LinearSystem.of(upper, analysis.nodes, analysis.signs);
    equations.system!.diagonal = equations.diagonal;
    equations.factor((equations.regularization = FACE_REGULARIZATION));
    equations.isSingular = mayBeSingular && equations.hasNullSpace();
    return equations;
  }

  /** Overwrites b, which has `length` entries, with z. That is zero but for the members. Returns whether the equations hold. */
  solve(b: Vector, length: i32): bool {
    const n = this.upper.columns;
    const scratch = mark();
    const right = Vector.allocate(n);
    const z = Vector.zeros(n);
    right.gather(b, this.members, n);
    this.removeNullPart(right);
    let error = this.refine(z, right);
    while (error > DERIVATIVE_REFINED && this.system && this.regularization > LIGHTEST_REGULARIZATION) {
      this.factor((this.regularization *= LIGHTENING));
      error = this.refine(z, right);
      if (!(error <= DERIVATIVE_REFINED)) this.factor(FACE_REGULARIZATION);
    }
    this.removeNullPart(z);
    b.clear(length);
    b.scatter(z, this.members, n);
    rewind(scratch);
    return error <= (this.system ? DERIVATIVE_FAILED : DERIVATIVE_ITERATED);
  }

  /** Singular columns keep the firmer regularization, on which `filter` rests. */
  private factor(regularization: f64): void {
    const n = this.upper.columns;
    const scratch = mark();
    const shifted = Vector.allocate(n);
    const ofColumns = this.isSingular ? FACE_REGULARIZATION : regularization;
    for (let i = 0; i < n; i++) shifted[i] = this.diagonal[i] + (this.kindOf(i) ? ofColumns : -regularization);
    this.system!.factor(shifted);
    rewind(scratch);
  }

  /** Improves z while that halves the error of its residual, and returns that error. */
  private refine(z: Vector, right: Vector): f64 {
    const n = this.upper.columns;
    const residual = Vector.allocate(n);
    const step = Vector.allocate(n);
    let error = this.findResidual(residual, z, right);
    for (let round = this.system ? MOST_ROUNDS : 2, last = Infinity; round > 0 && error < last / 2; round--) {
      if (error <= (this.system ? EPSILON : DERIVATIVE_ITERATED)) break;
      if (this.system) this.system!.solve(step, residual, ROUND_GOAL);
      else minres(step, this.upper, this.diagonal, residual, DERIVATIVE_REFINED / error, MOST_STEPS);
      addScaled(z, z, -1, step, n);
      last = error;
      error = this.findResidual(residual, z, right);
    }
    return error;
  }

  /**
   * residual ← (K + diagonal) · z − right. Returns its largest share of its terms, in which each unknown counts as the largest
   * of its kind, since multipliers may be far larger than the columns. An entry that is only rounding becomes zero.
   */
  private findResidual(residual: Vector, z: Vector, right: Vector): f64 {
    const n = this.upper.columns;
    const scratch = mark();
    const least = largest(right, n);
    const most = Vector.filled(2, least);
    const sizes = Vector.allocate(n);
    const terms = Vector.allocate(n);
    for (let i = 0; i < n; i++) most[this.kindOf(i)] = max(most[this.kindOf(i)], abs(z[i]));
    for (let i = 0; i < n; i++) {
      sizes[i] = most[this.kindOf(i)];
      terms[i] = least + abs(this.diagonal[i]) * sizes[i];
      residual[i] = this.diagonal[i] * z[i] - right[i];
    }
    addSymmetricWithCare(residual, terms, this.upper, z, sizes);
    let error: f64 = 0;
    for (let i = 0; i < n; i++) {
      if (abs(residual[i]) <= 0.25 * EPSILON * terms[i]) residual[i] = 0;
      else error = max(error, abs(residual[i]) / terms[i]);
    }
    rewind(scratch);
    return error;
  }

  /** 1 for a column, and 0 for a row. */
  private kindOf(i: i32): i32 {
    return <i32>(this.members[i] >= this.first && this.members[i] < this.end);
  }

  /** A step of inverse iteration on the columns. It keeps the part of v in their null space, and shrinks the rest. */
  private filter(v: Vector): f64 {
    const n = this.upper.columns;
    for (let i = 0; i < n; i++) v[i] *= FACE_REGULARIZATION * this.kindOf(i);
    this.system!.ldl.solve(v);
    for (let i = 0; i < n; i++) v[i] *= this.kindOf(i);
    return norm(v, n);
  }

  private hasNullSpace(): bool {
    const v = Vector.allocate(this.upper.columns);
    probe(v, this.upper.columns, 1);
    let length = this.filter(v);
    for (let step = 0; step < PROBE_STEPS && length > ROUND_GOAL; step++) {
      const before = length;
      length = this.filter(v);
      if (length > NULL_SHARE * before) return true;
    }
    return false;
  }

  /** The factor gives that part to a few digits only, so it is taken out until no more is found. */
  private removeNullPart(v: Vector): void {
    if (!this.isSingular) return;
    const n = this.upper.columns;
    const part = Vector.allocate(n);
    for (let round = 0; round < FILTER_STEPS; round++) {
      const negligible = EPSILON * norm(v, n);
      part.copy(v, n);
      for (let step = 0; step < FILTER_STEPS; step++) if (this.filter(part) <= negligible) return;
      addScaled(v, v, -1, part, n);
    }
  }
}
