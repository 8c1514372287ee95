// Polyhedra and quadratic programs.

import { Proof, Reason, Summary } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { largest, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { scaleColumns, scaleGram } from '../matrix/scaling';
import { Tally } from '../problem/tally';
import { Attempt } from '../programs/attempt';
import { Metric } from '../programs/metric';
import { Primal } from '../programs/primal';
import { Program } from '../programs/program';
import { Scale } from '../programs/scale';
import { PROGRAM_REFINED } from '../programs/tolerances';
import { summarize } from '../proof/report';

export { finishRound, flagMultipliers, offerDualRay, poseRound } from '../programs/dual';

/** False if an entry of P is not finite. */
export function scaleMetric(p: Generators): bool {
  return scaleGram(p);
}

/** The normals are the rows of the constraints, as columns. P is scaled, or null for the identity. Null if an entry is not finite. */
export function newProgram(normals: Generators, p: Generators | null): Program | null {
  return scaleColumns(normals, null, 0) ? Program.of(normals, Metric.of(p, normals.rows)) : null;
}

/** Factors P where that is cheap or `mayBeDense`. False if it is indefinite. */
export function examineMetric(program: Program, mayBeDense: bool): bool {
  return program.metric.examine(mayBeDense);
}

export function isFactored(program: Program): bool {
  return program.metric.isFactored;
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

export function newAttempt(program: Program): Attempt {
  return Attempt.of(program);
}

/** For the lower limits of the rows and of x, and then the upper ones. */
export function limitsInput(attempt: Attempt): Vector {
  return attempt.constraints.least;
}

export function offsetInput(attempt: Attempt): Vector {
  return attempt.q;
}

/** Takes up the limits and sign · q that the caller wrote, and returns the tally. Null if q is not finite. */
export function acceptAttempt(attempt: Attempt, sign: f64): Tally | null {
  const n = attempt.constraints.dimension;
  attempt.constraints.scaleLimits();
  scale(attempt.q, sign, attempt.q, n);
  return isFinite(largest(attempt.q, n)) ? attempt.tally : null;
}

/** Whether the q that was taken up, as a point, meets the constraints. */
export function attemptContains(attempt: Attempt, tolerance: f64): bool {
  return attempt.constraints.contains(attempt.q, tolerance);
}

export function beginAttempt(attempt: Attempt, tolerance: f64): void {
  attempt.begin(tolerance);
}

/** The limits that are finite, with an equation counted once. */
export function countLimits(attempt: Attempt): i32 {
  const constraints = attempt.constraints;
  let count = 0;
  for (let i = 0; i < constraints.count; i++) {
    count +=
      <i32>(constraints.least[i] > -Infinity) +
      <i32>(constraints.most[i] < Infinity && constraints.least[i] < constraints.most[i]);
  }
  return count;
}

/** Whether a zero row whose limits exclude 0 proves the set empty. */
export function certifyZeroRow(attempt: Attempt): bool {
  const constraints = attempt.constraints;
  const row = constraints.findImpossible();
  if (row < 0) return false;
  const y = Vector.zeros(constraints.count);
  y[row] = copysign(1.0, constraints.rest(row));
  attempt.offerCertificate(y);
  return true;
}

export function factorsOf(solver: Solver): Factors {
  return solver.factors;
}

export function columnsOf(solver: Solver): i32 {
  return solver.p.e.columns;
}

/** The error of the estimate at hand by own terms alone, or 0 if refinement could gain nothing. */
export function roundError(attempt: Attempt): f64 {
  return attempt.estimate.strictError <= PROGRAM_REFINED ? 0 : attempt.estimate.strictError;
}

/**
 * The program as a KKT system, or without the objective the problem of its violations, in one reading of its scale. Null if
 * there is no such reading, if it is that of the `first` one again, or if the factor has no room.
 */
export function newPrimal(attempt: Attempt, hasObjective: bool, reading: i32, first: Primal | null): Primal | null {
  const program = attempt.program;
  const scale = Scale.of(attempt, program.units(hasObjective), hasObjective, reading);
  if (!scale || (first && first.scale.typical == scale.typical)) return null;
  const analysis = hasObjective ? program.analyse(Infinity) : program.newAnalysis(false, Infinity);
  return analysis ? Primal.of(attempt, analysis, hasObjective, scale) : null;
}

/** From an earlier x, and right after it y. */
export function swapPrimal(primal: Primal, x: Vector, patience: i32): Reason {
  return primal.swap(x, patience);
}

export function guessPrimal(primal: Primal, goal: f64, patience: i32): Reason {
  return primal.guess(goal, patience);
}

export function isPrimalStuck(primal: Primal): bool {
  return primal.isStuck;
}

/** Whether the problem of the violations has found a feasible x; and, if `clearly`, one whose rounding hides nothing. */
export function isPrimalFeasible(primal: Primal, clearly: bool): bool {
  return clearly ? primal.isClearlyFeasible : primal.isFeasible;
}

export function findPrimalRay(primal: Primal): Reason {
  return primal.findRay();
}

export function attemptProof(attempt: Attempt): Proof {
  return attempt.proof;
}

/** The error of the proof so far, or infinity. */
export function attemptError(attempt: Attempt): f64 {
  return attempt.proof == Proof.None ? Infinity : attempt.error;
}

export function mayBeEmpty(attempt: Attempt): bool {
  return attempt.mayBeEmpty;
}

export function mayBeUnbounded(attempt: Attempt): bool {
  return attempt.mayBeUnbounded;
}

export function hasAnswer(attempt: Attempt): bool {
  return attempt.hasAnswer;
}

/** For when all stages have run, and any doubts have been looked into. */
export function acceptAnswer(attempt: Attempt): void {
  if (!attempt.hasAnswer) attempt.offerOrigin();
  if (attempt.isAcceptable) attempt.proof = Proof.Optimal;
}

export function finalizeAttempt(attempt: Attempt): f64 {
  return attempt.finalize();
}

/** Scratch that holds a Summary, x and all multipliers, in the user's units. */
export function publishAttempt(attempt: Attempt): Vector {
  const length = attempt.constraints.dimension + attempt.constraints.count;
  const out = summarize(attempt.error, attempt.value, attempt.tally, length);
  attempt.write(out.from(Summary.Length));
  return out;
}

export function acceptCertificate(attempt: Attempt): void {
  attempt.acceptReserve();
}
