import { noteFastPath } from '../census';
import { FastPath, Storage } from '../codes';
import { invertDefinite } from '../linalg/cholesky';
import { addColumns } from '../linalg/columns';
import { Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, hasRoom, keep, mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { ConeProblem } from '../problem/cone-problem';
import { Face } from '../problem/face';
import { LARGEST_INVERSE } from '../tolerances';
import { choleskyFlops, FaceCholesky } from './cholesky';
import { FaceFactor } from './factor';

/** With fewer generators, the choice costs middling faces about as much as it saves large ones. */
const FEWEST_GENERATORS: i32 = 32;

/** Inverting G takes this many times n³ flops. */
export const INVERSION: f64 = 7.0 / 3;

let isPostponed = false;

/** While this is set, no solve forms H. The caller does, once it has its answer. */
export function postponeFactors(postpones: bool): void {
  isPostponed = postpones;
}

/**
 * Solves a large face I by its complement J, which is the face of the polar cone. The generators of that have the Gram
 * matrix H = G⁻¹. With y = H_{·I} b_I and H_JJ μ = y_J, the vector v = y − H_{·J} μ is zero on J, and Gv is b on I and −μ on J.
 *
 * It serves swaps. H is formed once the large faces of a cone have cost as much as that does.
 */
@unmanaged
export class PolarSide {
  /** Whether the last face was solved on this side. */
  private isChosen: bool;
  private gram!: GramColumns;
  /** The flops that H would have saved so far, on the first face of each cold start. */
  private savings: f64;
  private isWarm: bool;
  private h: Matrix | null;
  /** The polar's problem, which holds J as its face, y and then v as its slopes, and μ as its coefficients. */
  private polar!: ConeProblem;
  private factor!: FaceFactor;
  private cholesky!: FaceCholesky;

  /** Null unless G is kept and may be invertible, and no sum is fixed. */
  static of(e: Generators, gram: GramColumns): PolarSide | null {
    if (e.columns < FEWEST_GENERATORS || e.rank < e.columns || !gram.isKept || !e.hasResidual || e.shares) return null;
    const side = allocateRecord<PolarSide>();
    side.gram = gram;
    return side;
  }

  forgetFace(): void {
    this.isChosen = this.isWarm = false;
    if (this.h) this.factor.truncate(0);
  }

  /** Whether a cold start from this face would be solved here. */
  suits(face: Face): bool {
    return this.h != null && savedOn(face) > marginOf(face);
  }

  /** Finds α and the slopes, or returns false and leaves the face to its own factor. */
  solve(p: ConeProblem, own: FaceCholesky): bool {
    const face = p.face;
    this.choose(face);
    if (!this.isChosen) return false;
    const polar = this.polar;
    for (let j = 0; j < face.total; j++) polar.face.inside[j] = !face.inside[j];
    polar.face.list();
    if (!this.cholesky.moveTo(0, false)) return (this.isChosen = false);
    noteFastPath(FastPath.PolarSide);
    const b = own.rightSide(p.slope);
    this.applyInverse(face, b);
    for (let j = 0; j < face.total; j++) {
      p.alpha[j] = select(polar.slope[j], own.resting[j], face.inside[j]);
      p.slope[j] = select(0.0, b[j] + polar.alpha[j], face.inside[j]);
    }
    p.tally.work += choleskyFlops(face.outside) + 4 * <f64>face.total * <f64>face.total;
    return true;
  }

  /** As `FaceCholesky.correct`. */
  correct(step: Vector, p: ConeProblem): void {
    this.applyInverse(p.face, p.slope);
    for (let j = 0; j < p.face.total; j++) step[j] = select(this.polar.slope[j], 0.0, p.face.inside[j]);
  }

  private applyInverse(face: Face, b: Vector): void {
    const y = this.polar.slope;
    y.clear(face.total);
    addColumns(y, 1, this.h!, face.members, face.size, b);
    this.cholesky.correct(this.polar.alpha);
    addColumns(y, -1, this.h!, face.others, face.outside, this.polar.alpha);
  }

  private choose(face: Face): void {
    const saved = savedOn(face);
    const margin = marginOf(face);
    if (!this.isWarm && saved > margin) this.savings += saved;
    this.isWarm = true;
    if (!isPostponed && this.isDue(face.total)) this.prepare(face.total);
    if (this.h && abs(saved) > margin) this.isChosen = saved > 0;
  }

  /** Whether H would have paid for itself by now, and is not yet formed. */
  isDue(n: f64): bool {
    return this.savings > INVERSION * n * n * n && hasRoom(32 * n * n);
  }

  /** Forms H and keeps it, unless G is too ill-conditioned. */
  prepare(n: i32): void {
    const scratch = mark();
    const h = Matrix.allocate(n, n);
    const isInverted = invert(h, this.gram);
    this.savings = -Infinity;
    if (!isInverted) return rewind(scratch);
    const generators = Generators.allocate(n, n, Storage.Dense, true, h);
    this.factor = FaceFactor.allocate(n, n);
    this.polar = ConeProblem.of(Cone.of(generators));
    this.polar.x.clear(n);
    this.cholesky = FaceCholesky.of(this.polar);
    this.cholesky.open(this.factor, GramColumns.of(generators, 0), 0);
    this.h = h;
    keep();
  }
}

function savedOn(face: Face): f64 {
  return choleskyFlops(face.size) - choleskyFlops(face.outside);
}

/** Changing sides takes a new factor, so the other side must be cheaper by as much as a middling one costs. */
function marginOf(face: Face): f64 {
  return choleskyFlops(face.total / 2);
}

/** H ← G⁻¹, by the Cholesky factor of G. False if its trace is too large. */
function invert(h: Matrix, gram: GramColumns): bool {
  const n = h.rows;
  const scratch = mark();
  const l = Matrix.allocate(n, n);
  const all = Indices.range(n);
  gram.block(l, all, all, true);
  let trace = Infinity;
  if (invertDefinite(h, l, 1 / LARGEST_INVERSE)) {
    trace = 0;
    for (let j = 0; j < n; j++) trace += h.get(j, j);
  }
  rewind(scratch);
  return trace <= LARGEST_INVERSE;
}
