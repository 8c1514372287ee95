import { hasHoles, withoutHoles } from '../batch/missing';
import { Solver } from '../face/solver';
import { flagLevelGenerators } from '../geometry/span';
import { normalize, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, largest, multiplyEntries, norm, scale } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { assembleProjection, unknownsOf } from '../matrix/assemble';
import { Generators } from '../matrix/generators';
import { exactProduct, remainder } from '../matrix/twofold';
import { allocateRecord, mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { ConeProblem } from '../problem/cone-problem';
import { SparseMatrix } from '../sparse/matrix';
import { DERIVATIVE_ERROR, EPSILON } from '../tolerances';
import { FaceBasis } from './basis';
import { FaceEquations } from './equations';
import { FaceMatrix } from './face-matrix';

/**
 * The derivative of a projection on one face. There α is linear in x: the change of α is the least-squares fit of the change
 * of x by the generators of the face, with no bounds, no linear term and a sum of zero.
 *
 * Each method reads a finite vector in the user's units, overwrites it with its answer, and says whether it found that.
 */
@unmanaged
export class FitDerivative {
  private p!: ConeProblem;
  private basis: FaceBasis | null;
  /** Null where QR alone is right for every vector. */
  private equations: FaceEquations | null;

  /** For the face that is flagged in a new solver, without the rows where its x is NaN. */
  static of(given: Solver, usesQr: bool, mustFactor: bool, needsAlpha: bool): FitDerivative {
    const derivative = allocateRecord<FitDerivative>();
    const solver = hasHoles(given, given.p.x) ? withoutHoles(given, given.p.x)! : given;
    const p = (derivative.p = solver.p);
    p.face.inside.copy(given.p.face.inside, p.e.columns);
    p.face.list();
    const basis = (derivative.basis = usesQr ? FaceBasis.of(solver) : null);
    if (basis && basis.spansFace && isSmall(basis.condition * (needsAlpha ? 1 + basis.condition : 1), 1))
      return derivative;

    const equations = FaceEquations.of(matrixOf(p, given.p), basis, mustFactor, needsAlpha);
    // Weights have rounded the entries. Without the user's own, refinement cannot undo that.
    if (given.p.cone.weights && !given.p.cone.original && !(basis ? isSmall(basis.condition, 1) : equations.isPlain))
      equations.isSound = false;
    derivative.equations = equations;
    return derivative;
  }

  /** The part of x in the span of the face, or with `polar` the rest. */
  project(x: Vector, polar: bool): bool {
    const p = this.p;
    const isSolved = this.fit(x, false);
    if (!polar) addScaled(p.residual, p.x, -1, p.residual, p.e.rows);
    rescale(x, 1, p.exponent, p.residual, p.e.rows);
    return isSolved;
  }

  /** The change of α for a change of x. */
  pushForward(x: Vector): bool {
    const p = this.p;
    const isSolved = this.fit(x, true);
    for (let j = 0; j < p.e.columns; j++) x[j] = timesPowerOfTwo(p.alpha[j], p.exponent - p.e.exponents[j]);
    return isSolved;
  }

  /** The transpose of that map. It is the residual that the gradient leaves as a linear term, where x is zero. */
  pullBack(gradient: Vector): bool {
    const p = this.p;
    const e = p.e;
    let exponent = p.cone.weightExponent + normalize(gradient, e.columns);
    for (let j = 0; j < e.columns; j++)
      gradient[j] = p.face.inside[j] ? timesPowerOfTwo(gradient[j], -e.exponents[j]) : 0;
    exponent += normalize(gradient, e.columns);
    p.x.clear(e.rows);
    const isSolved = this.solve(gradient, false);
    if (p.cone.rootWeights) multiplyEntries(p.residual, p.residual, p.cone.rootWeights!, e.rows);
    rescale(gradient, 1, exponent, p.residual, e.rows);
    return isSolved;
  }

  /** For a cone: 1 for each generator of the face and each other that has zero slope at x, and 0 for the rest. */
  findLevel(x: Vector): bool {
    const p = this.p;
    const isSolved = this.fit(x, false);
    p.noteNewPoint();
    p.findSlopes();
    flagLevelGenerators(x, p);
    return isSolved;
  }

  private fit(x: Vector, wantsAlpha: bool): bool {
    const p = this.p;
    p.x.copy(x, p.e.rows);
    p.exponent = p.cone.scalePoint(p.x, 1);
    return this.solve(null, wantsAlpha);
  }

  /** Finds α and the residual in the rows of E, for x and the linear term d. Says whether the one that is wanted is right. */
  private solve(d: Vector | null, wantsAlpha: bool): bool {
    const p = this.p;
    const e = p.e;
    const size = unknownsOf(e);
    const equations = this.equations;
    const scratch = mark();
    const right = Vector.zeros(size);
    right.copy(p.x, e.rows);
    if (d) scale(right.from(e.rows), -1, d, e.columns);
    let z = Vector.copyOf(right, size);
    if (this.basis) this.basis!.solve(z);
    let isSolved = !equations || (equations.isSound && this.isRightByQr(z, wantsAlpha));
    if (!isSolved) {
      const units = Vector.zeros(size);
      units.from(wantsAlpha ? e.rows : 0).fill(wantsAlpha ? e.columns : e.rows, 1);
      isSolved = equations!.solve((z = right), size, units, largest(right, size));
    }
    scale(p.residual, -1, z, e.rows);
    p.alpha.copy(z.from(e.rows), e.columns);
    rewind(scratch);
    return isSolved;
  }

  /** By Wedin's bounds, α errs by εκ(‖α‖ + κ‖r‖), and r by εκ of itself and of the right side. Here r has the rows of a ridge too. */
  private isRightByQr(z: Vector, wantsAlpha: bool): bool {
    if (!this.basis) return false;
    const e = this.p.e;
    const condition = this.basis!.condition;
    const distance = norm(this.p.residual, e.height);
    const length = max(wantsAlpha ? norm(z.from(e.rows), e.columns) : norm(z, e.rows), 1);
    return isSmall(condition * (length + (wantsAlpha ? condition * distance : distance)), length);
  }
}

/** Whether the rounding of these terms is within the error that a derivative of this size may have. */
function isSmall(terms: f64, size: f64): bool {
  return EPSILON * terms <= DERIVATIVE_ERROR * size;
}

/** The matrix [[−I, E], [Eᵀ, ridge]] of the face, with the row of a sum. `given` has the holes and the user's generators. */
function matrixOf(p: ConeProblem, given: ConeProblem): FaceMatrix {
  const e = p.e;
  const size = unknownsOf(e);
  const diagonal = Vector.zeros(size);
  const isMember = Flags.allocate(size);
  for (let i = 0; i < size; i++)
    isMember[i] = i < e.rows ? !isNaN(given.x[i]) : i == e.rows + e.columns || p.face.inside[i - e.rows];
  diagonal.fill(e.rows, -1);
  if (e.roots) multiplyEntries(diagonal.from(e.rows), e.roots!, e.roots!, e.columns);
  const original = given.cone.original;
  const lost = given.cone.weights && original ? roundingOfWeights(p.cone, original) : null;
  return FaceMatrix.of(assembleProjection(e), lost, diagonal, isMember, e.rows, e.rows + e.columns);
}

/** What rounding took from the entries of that matrix when the rows of the original were weighted. */
function roundingOfWeights(cone: Cone, original: Generators): SparseMatrix {
  const e = cone.e;
  const size = unknownsOf(e);
  const lost = SparseMatrix.allocate(size, size, <i32>original.countEntries());
  for (let column = 0; column < size; column++) {
    const j = column - e.rows;
    lost.beginColumn(column);
    if (j < 0 || j == e.columns) continue;
    original.appendTo(lost, column, j, e.rows);
    for (let at = lost.starts[column]; at < lost.starts[column + 1]; at++) {
      const product = exactProduct(lost.values[at], cone.rootWeights![lost.indices[at]]);
      lost.values[at] = timesPowerOfTwo(remainder(product), cone.weightExponent - e.exponents[j]);
    }
  }
  return lost;
}
