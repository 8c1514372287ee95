import { hasHoles, withoutHoles } from '../batch/missing';
import { FaceFactor } from '../face/factor';
import { Solver } from '../face/solver';
import { factorSpan, flagLevelGenerators } from '../geometry/span';
import { normalize, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, multiplyEntries, scale } from '../linalg/vector';
import { Flags, Matrix, Vector } from '../linalg/views';
import { assembleProjection, unknownsOf } from '../matrix/assemble';
import { allocateRecord, mark, rewind } from '../memory';
import { FaceEquations } from './equations';

/**
 * The derivative of a projection on one face. There α is linear in x: the change of α is the least-squares fit of the change
 * of x by the generators of the face, with no bounds, no linear term and a sum of zero.
 *
 * Each method reads a finite vector in the user's units, overwrites it with its answer, and says whether it found that.
 */
@unmanaged
export class FitDerivative {
  /** It has a factor of its own, which other solves on the matrix leave alone. */
  private solver!: Solver;
  /** Null where QR solves the face. */
  private equations: FaceEquations | null;

  /** For the face that is flagged in a new solver, without the rows where its x is NaN. */
  static of(given: Solver, usesQr: bool, mustFactor: bool, needsAlpha: bool): FitDerivative {
    const derivative = allocateRecord<FitDerivative>();
    const solver = hasHoles(given, given.p.x) ? withoutHoles(given, given.p.x)! : given;
    const p = solver.p;
    const e = p.e;
    derivative.solver = solver;
    p.face.inside.copy(given.p.face.inside, e.columns);
    p.face.list();
    p.total = 0;
    if (usesQr) {
      const factor = (solver.factor = FaceFactor.allocate(e.columns, min(p.face.size, e.rank)));
      factor.q = Matrix.allocate(e.height + <i32>p.hasSum, factor.capacity + 1);
      solver.qr.open(factor);
      if (p.hasSum) solver.qr.moveTo(Infinity); // takes no generator, but weighs the row of the sum
      factorSpan(solver);
      return derivative;
    }
    const size = unknownsOf(e);
    const diagonal = Vector.zeros(size);
    const isMember = Flags.allocate(size);
    for (let i = 0; i < size; i++) isMember[i] = i < e.rows || i == e.rows + e.columns || p.face.inside[i - e.rows];

    diagonal.fill(e.rows, -1);
    if (e.roots) multiplyEntries(diagonal.from(e.rows), e.roots!, e.roots!, e.columns);
    const k = assembleProjection(e);
    derivative.equations = FaceEquations.of(k, diagonal, isMember, e.rows, e.rows + e.columns, mustFactor, needsAlpha);
    return derivative;
  }

  /** The part of x in the span of the face, or with `polar` the rest. */
  project(x: Vector, polar: bool): bool {
    const p = this.solver.p;
    const isSolved = this.fit(x);
    if (!polar) addScaled(p.residual, p.x, -1, p.residual, p.e.rows);
    rescale(x, 1, p.exponent, p.residual, p.e.rows);
    return isSolved;
  }

  /** The change of α for a change of x. */
  pushForward(x: Vector): bool {
    const p = this.solver.p;
    const isSolved = this.fit(x);
    for (let j = 0; j < p.e.columns; j++) x[j] = timesPowerOfTwo(p.alpha[j], p.exponent - p.e.exponents[j]);
    return isSolved;
  }

  /** The transpose of that map. It is the residual that the gradient leaves as a linear term, where x is zero. */
  pullBack(gradient: Vector): bool {
    const p = this.solver.p;
    const e = p.e;
    let exponent = p.cone.weightExponent + normalize(gradient, e.columns);
    for (let j = 0; j < e.columns; j++)
      gradient[j] = p.face.inside[j] ? timesPowerOfTwo(gradient[j], -e.exponents[j]) : 0;
    exponent += normalize(gradient, e.columns);
    p.x.clear(e.rows);
    const isSolved = this.solve(gradient);
    if (p.cone.rootWeights) multiplyEntries(p.residual, p.residual, p.cone.rootWeights!, e.rows);
    rescale(gradient, 1, exponent, p.residual, e.rows);
    return isSolved;
  }

  /** For a cone: 1 for each generator of the face and each other that has zero slope at x, and 0 for the rest. */
  findLevel(x: Vector): bool {
    const p = this.solver.p;
    const isSolved = this.fit(x);
    p.noteNewPoint();
    p.findSlopes();
    flagLevelGenerators(x, p);
    return isSolved;
  }

  private fit(x: Vector): bool {
    const p = this.solver.p;
    p.x.copy(x, p.e.rows);
    p.exponent = p.cone.scalePoint(p.x, 1);
    return this.solve(null);
  }

  /** Finds α and the residual in the rows of E, for x and the linear term d. */
  private solve(d: Vector | null): bool {
    const p = this.solver.p;
    const e = p.e;
    p.d = d;
    p.alpha.clear(e.columns);
    if (!this.equations) {
      this.solver.qr.solve(p.alpha, false);
      return true;
    }
    const scratch = mark();
    const z = Vector.zeros(unknownsOf(e));
    z.copy(p.x, e.rows);
    if (d) scale(z.from(e.rows), -1, d, e.columns);
    const isSolved = this.equations!.solve(z, unknownsOf(e));
    scale(p.residual, -1, z, e.rows);
    p.alpha.copy(z.from(e.rows), e.columns);
    rewind(scratch);
    return isSolved;
  }
}
