// Polyhedra and quadratic programs.

import { Proof, Reason, Summary } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { largest, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { flagSpecks, scaleColumns, scaleGram } from '../matrix/scaling';
import { mark, rewind } from '../memory';
import { Tally } from '../problem/tally';
import { Constraints } from '../programs/constraints';
import { Magnification } from '../programs/magnification';
import { Metric } from '../programs/metric';
import { PrimalDual } from '../programs/primal-dual';
import { Program } from '../programs/program';
import { Scale } from '../programs/scale';
import { ProgramSolve } from '../programs/solve';
import { summarize } from '../proof/report';

export { solveOnFewRows } from '../programs/few-rows';
export { needsLastDigit, poseLastDigit, takeLastDigit } from '../programs/last-digit';
export { poseAboutX, poseNearer, refuseIfDrowned, takeMoved } from '../programs/origin';
export { confirmFeasible, endAtVertex, seekCertificate, solveByPivots } from '../programs/vertex';
export { refine } from '../programs/refinement';
export { minimiseViolations } from '../programs/violations';
export { finishRound, flagMultipliers, offerDualRay, poseRound } from '../programs/dual';

/** False if an entry of P is not finite. */
export function scaleMetric(p: Generators): bool {
  return scaleGram(p);
}

/** The normals are the rows of the constraints, as columns. P is scaled, or null for the identity. Null if an entry is not finite. */
export function newProgram(normals: Generators, p: Generators | null): Program | null {
  const specks = flagSpecks(normals);
  return scaleColumns(normals, null, 0) ? Program.of(normals, Metric.of(p, normals.rows), specks) : null;
}

/** Factors P where that is cheap or `mayBeDense`. False if it is indefinite. */
export function examineMetric(program: Program, mayBeDense: bool): bool {
  return program.metric.examine(mayBeDense);
}

export function isFactored(program: Program): bool {
  return program.metric.isFactored;
}

export function isLinear(program: Program): bool {
  return program.metric.isZero;
}

export function isDiagonal(program: Program): bool {
  return program.metric.isDiagonal;
}

export function programEntries(program: Program): f64 {
  return program.countEntries();
}

/** As `factorWork`. */
export function programFactorWork(program: Program, mostWork: f64): f64 {
  const analysis = program.analyse(mostWork);
  return analysis ? analysis.nodes.work : Infinity;
}

export function newProgramSolve(program: Program): ProgramSolve {
  return ProgramSolve.of(program, Constraints.of(program.normals, program.specks));
}

/** For the lower limits of the rows and of x, and then the upper ones. */
export function limitsInput(solve: ProgramSolve): Vector {
  return solve.constraints.least;
}

export function offsetInput(solve: ProgramSolve): Vector {
  return solve.q;
}

/** Takes up the limits and sign · q that the caller wrote, and returns the tally. Null if q is not finite. */
export function acceptProgram(solve: ProgramSolve, sign: f64): Tally | null {
  const n = solve.constraints.dimension;
  const size = largest(solve.q, n);
  solve.constraints.scaleLimits(size);
  scale(solve.q, sign, solve.q, n);
  return isFinite(size) ? solve.tally : null;
}

/** Whether the q that was taken up, as a point, meets the constraints. */
export function programContains(solve: ProgramSolve, tolerance: f64): bool {
  return solve.constraints.contains(solve.q, tolerance);
}

export function beginProgram(solve: ProgramSolve, tolerance: f64): void {
  solve.begin(tolerance);
}

/** Writes, right after x, multipliers that name the face on which it lies. */
export function flagFaceOf(solve: ProgramSolve, x: Vector): void {
  solve.constraints.flagFace(x.from(solve.constraints.dimension), x);
}

/** The limits that are finite, with an equation counted once. */
export function countLimits(solve: ProgramSolve): i32 {
  const constraints = solve.constraints;
  let count = 0;
  for (let i = 0; i < constraints.count; i++) {
    count +=
      <i32>(constraints.least[i] > -Infinity) +
      <i32>(constraints.most[i] < Infinity && constraints.least[i] < constraints.most[i]);
  }
  return count;
}

/** Whether a zero row whose limits exclude 0 proves the set empty. */
export function certifyZeroRow(solve: ProgramSolve): bool {
  const constraints = solve.constraints;
  const row = constraints.findImpossible();
  if (row < 0) return false;
  const y = Vector.zeros(constraints.count);
  y[row] = copysign(1.0, constraints.rest(row));
  solve.offerCertificate(y, Vector.zeros(constraints.dimension));
  return true;
}

export function factorsOf(solver: Solver): Factors {
  return solver.factors;
}

export function columnsOf(solver: Solver): i32 {
  return solver.p.e.columns;
}

/** The error of the estimate at hand, or 0 if that is all that was wanted. */
export function roundError(solve: ProgramSolve): f64 {
  return solve.grade.error <= solve.goal ? 0 : solve.grade.error;
}

export function newScale(solve: ProgramSolve, hasObjective: bool, isThorough: bool): Scale | null {
  return Scale.of(solve, hasObjective, isThorough);
}

/** From an earlier x, and right after it y. */
export function swapFromEarlier(solve: ProgramSolve, scale: Scale, x: Vector): Reason {
  const scratch = mark();
  const reason = PrimalDual.fromStart(solve, scale).swapFrom(x);
  rewind(scratch);
  return reason;
}

export function guessOptimum(solve: ProgramSolve, scale: Scale): Reason {
  const scratch = mark();
  const reason = PrimalDual.fromStart(solve, scale).guess();
  rewind(scratch);
  return reason;
}

/** Near an optimum, a way down is first sought in what is left of the costs there, so that a large one hides no small one. */
export function findProgramRay(solve: ProgramSolve, scale: Scale): Reason {
  const scratch = mark();
  solve.resume();
  let reason = Reason.Stalled;
  if (solve.isNearlyOptimal)
    reason = PrimalDual.of(solve, Magnification.of(solve.estimate, scale).magnify(true)).findRay();
  rewind(scratch);
  if (reason == Reason.Stalled) reason = PrimalDual.fromStart(solve, scale).findRay();
  rewind(scratch);
  return reason;
}

export function programProof(solve: ProgramSolve): Proof {
  return solve.needsPoint && !solve.isClearlyFeasible ? Proof.None : solve.proof;
}

export function hasOptimum(solve: ProgramSolve): bool {
  return solve.hasOptimum;
}

/** Whether there is an optimum to finish, which is true only once. From then on, only a finished one replaces it. */
export function beginFinish(solve: ProgramSolve): bool {
  if (solve.isFinished || solve.proof != Proof.Optimal || !solve.hasOptimum) return false;
  return (solve.isFinished = true);
}

export function programTally(solve: ProgramSolve): Tally {
  return solve.tally;
}

export function programOf(solve: ProgramSolve): Program {
  return solve.program;
}

export function bestOf(solve: ProgramSolve): Vector {
  return solve.best;
}

export function hasPoint(solve: ProgramSolve): bool {
  return solve.isFeasible;
}

export function mayHaveRay(solve: ProgramSolve): bool {
  return solve.mayHaveRay;
}

/** The error of an optimum that leaves no question open, or infinity. */
export function settledError(solve: ProgramSolve): f64 {
  return solve.hasOptimum && !solve.mayHaveRay ? solve.bestGrade.error : Infinity;
}

export function finalizeProgram(solve: ProgramSolve): f64 {
  return solve.finalize();
}

/** Scratch that holds a Summary, x and all multipliers, in the user's units. */
export function publishProgram(solve: ProgramSolve): Vector {
  const length = solve.constraints.dimension + solve.constraints.count;
  const out = summarize(solve.bestGrade.error, solve.value, solve.tally, length);
  solve.write(out.from(Summary.Length));
  return out;
}
