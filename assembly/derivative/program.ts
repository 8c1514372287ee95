import { Equilibration } from '../kkt/equilibration';
import { normalize, timesPowerOfTwo } from '../linalg/scaling';
import { Flags, Vector } from '../linalg/views';
import { assembleProgram } from '../matrix/assemble';
import { allocateRecord } from '../memory';
import { Program } from '../programs/program';
import { ProgramSolve } from '../programs/solve';
import { SIGN_NOISE } from '../programs/tolerances';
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

  /** For the unknowns that `flagUnknowns` has found. */
  static of(program: Program, isMember: Flags, mustFactor: bool): ProgramDerivative {
    const derivative = allocateRecord<ProgramDerivative>();
    const n = (derivative.dimension = program.normals.rows);
    const k = assembleProgram(program.metric.p, 1, program.normals);
    derivative.equilibration = program.equilibrate();
    derivative.equilibration.apply(k);
    const matrix = FaceMatrix.of(k, null, Vector.zeros(k.columns), isMember, 0, n);
    derivative.equations = FaceEquations.of(matrix, null, mustFactor, true);
    return derivative;
  }

  /** Overwrites v with the change of x where q changes by −sign · v. It has room for the rows too. False if that is not found. */
  apply(v: Vector, sign: f64): bool {
    const n = this.dimension;
    const exponents = this.equilibration.exponents;
    let exponent = normalize(v, n, sign);
    for (let j = 0; j < n; j++) v[j] = timesPowerOfTwo(v[j], exponents[j]);
    exponent += normalize(v, n);
    v.from(n).clear(this.equilibration.size - n);
    const isSolved = this.equations.solve(v, n, 0, n);
    for (let j = 0; j < n; j++) v[j] = timesPowerOfTwo(v[j], exponent + exponents[j]);
    return isSolved;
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
