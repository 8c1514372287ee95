import { Equilibration } from '../kkt/equilibration';
import { exponentOf, normalize, timesPowerOfTwo } from '../linalg/scaling';
import { Flags, Vector } from '../linalg/views';
import { assembleProgram } from '../matrix/assemble';
import { allocateRecord } from '../memory';
import { Program } from '../programs/program';
import { ProgramSolve } from '../programs/solve';
import { SIGN_NOISE } from '../programs/tolerances';
import { SparseMatrix } from '../sparse/matrix';
import { FaceEquations } from './equations';
import { FaceMatrix } from './face-matrix';

/**
 * The derivative of a program on one face. With the rows A that bind, and the entries of x that are inside their bounds,
 * the change of x for a change of q solves P · dx − Aᵀ · dy = −dq and A · dx = 0.
 */
@unmanaged
export class ProgramDerivative {
  private dimension: i32;
  private equilibration!: Equilibration;
  private equations!: FaceEquations;
  /** What the scaled entries of x are worth to the user, over 2^topExponent. It is 0 for one on a bound, and for the rows. */
  private units!: Vector;
  private topExponent: i32;
  /** The largest diagonal entry of P on the face. */
  private curvature: f64;

  /** For the unknowns that `flagUnknowns` has found. */
  static of(program: Program, isMember: Flags, mustFactor: bool): ProgramDerivative {
    const derivative = allocateRecord<ProgramDerivative>();
    const n = (derivative.dimension = program.normals.rows);
    const k = assembleProgram(program.metric.p, 1, program.normals);
    derivative.equilibration = program.equilibrate();
    derivative.measure(k, isMember);
    derivative.equilibration.apply(k);
    const matrix = FaceMatrix.of(k, null, Vector.zeros(k.columns), isMember, 0, n);
    derivative.equations = FaceEquations.of(matrix, null, mustFactor, true);
    return derivative;
  }

  /** Overwrites v with the change of x where q changes by −sign · v. It has room for the rows too. False if that is not found. */
  apply(v: Vector, sign: f64): bool {
    const n = this.dimension;
    const exponents = this.equilibration.exponents;
    for (let j = 0; j < n; j++) if (this.units[j] == 0) v[j] = 0;
    const ofChange = normalize(v, n, sign);
    for (let j = 0; j < n; j++) v[j] = timesPowerOfTwo(v[j], exponents[j]);
    const ofScaled = normalize(v, n);
    v.from(n).clear(this.equilibration.size - n);
    // An x that stays where it is must do so beside the least that this change could move a free one.
    const floor = timesPowerOfTwo(1 / this.curvature, -ofScaled - this.topExponent);
    const isSolved = this.equations.solve(v, n, this.units, floor);
    for (let j = 0; j < n; j++)
      v[j] = this.curvature > 0 ? timesPowerOfTwo(v[j], ofChange + ofScaled + exponents[j]) : 0;
    return isSolved;
  }

  /** Reads K before it is equilibrated. */
  private measure(k: SparseMatrix, isMember: Flags): void {
    const exponents = this.equilibration.exponents;
    this.topExponent = 2 * exponentOf(0);
    for (let j = 0; j < this.dimension; j++) {
      if (!isMember[j]) continue;
      this.topExponent = max(this.topExponent, exponents[j]);
      for (let at = k.starts[j]; at < k.starts[j + 1]; at++)
        if (k.indices[at] == j) this.curvature = max(this.curvature, k.values[at]);
    }
    this.units = Vector.zeros(k.columns);
    for (let j = 0; j < this.dimension; j++)
      if (isMember[j]) this.units[j] = max(timesPowerOfTwo(1, exponents[j] - this.topExponent), f64.MIN_VALUE);
  }
}

/**
 * The unknowns of the face of an earlier x, after which lie its multipliers: first the entries of x that are on no bound, and then
 * the rows that bind. A limit binds if it has a multiplier or is met to rounding, since where rows depend on each other the
 * multipliers alone may leave some out.
 */
export function flagUnknowns(solve: ProgramSolve, x: Vector): Flags {
  const constraints = solve.constraints;
  const n = constraints.dimension;
  solve.program.equilibrate(); // kept now, so that it does not lie among the parts of a derivative, which are freed
  const isMember = Flags.allocate(constraints.count);
  const values = Vector.allocate(constraints.count);
  constraints.evaluate(values, x);
  for (let i = 0; i < constraints.count; i++) {
    const least = constraints.least[i];
    const most = constraints.most[i];
    const isRow = i < constraints.rows;
    const rounding = isRow ? SIGN_NOISE * constraints.termsOf(i, x) : 0;
    const binds = x[n + i] != 0 || least == most || values[i] - least <= rounding || most - values[i] <= rounding;
    isMember[isRow ? n + i : i - constraints.rows] = binds == isRow;
  }
  return isMember;
}
