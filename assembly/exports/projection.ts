// Starting one projection, what the policy asks between its stages, and reading its outcome.

import { hasHoles, withoutHoles } from '../batch/missing';
import { Proof, Summary } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { largest } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { clearRecord, hasRoom } from '../memory';
import { acceptPoint } from '../problem/point';
import { Tally } from '../problem/tally';
import { LightCorrection } from '../proof/light-correction';
import { isInCone, isInPolar } from '../proof/membership';
import { cancelsFar } from '../proof/optimality';
import { distanceOf, summarizeProjection, writeAlpha, writeBeta, writePoint } from '../proof/report';
import { writeSlacks } from '../proof/slacks';
import { resetPulse } from '../pulse';

export function newSolver(factors: Factors): Solver {
  return Solver.of(factors);
}

export function pointInput(solver: Solver): Vector {
  return solver.p.x;
}

/** The solver that has taken up the point: a new one if the point lacks some rows. Null if it is not finite. */
export function accept(solver: Solver, sign: f64): Solver | null {
  if (hasHoles(solver, solver.p.x)) return withoutHoles(solver, solver.p.x);
  return acceptPoint(solver.p, sign) ? solver : null;
}

/** Starts unproved, and returns the tally. Unless `warm`, the answer will not depend on earlier factors. */
export function begin(solver: Solver, warm: bool): Tally {
  solver.begin(warm);
  return solver.p.tally;
}

export function askForPolar(solver: Solver): void {
  solver.p.asksForPolar = true;
}

/** Zeroes the counts, and sets what the caller allows. */
export function allow(tally: Tally, limit: i32, enough: f64, isWatched: bool): void {
  resetPulse();
  clearRecord(tally);
  tally.limit = limit;
  tally.enough = enough;
  tally.isWatched = isWatched;
}

export function hasEnough(tally: Tally): bool {
  return tally.hasEnough;
}

export function trustPivots(solver: Solver): void {
  solver.outcome.areIndependent = true;
}

export function proofOf(solver: Solver): Proof {
  return solver.outcome.proof;
}

/** The error of the answer of the last stage, or infinity if that has no proof. */
export function provenError(solver: Solver): f64 {
  return solver.outcome.isCurrent ? solver.p.error : Infinity;
}

export function cancels(solver: Solver): bool {
  return cancelsFar(solver.p);
}

/** Whether they cancel so far that the point has lost more than six digits. */
export function cancelsDigits(solver: Solver): bool {
  return cancelsFar(solver.p, 1e6);
}

export function hasResidual(solver: Solver): bool {
  return solver.p.e.hasResidual;
}

export function affordsQr(solver: Solver): bool {
  return solver.p.e.affordsQr;
}

/** False only if the generators are known to be independent, which takes their LU factorization. */
export function mayBeDependent(solver: Solver): bool {
  const e = solver.p.e;
  return e.columns > e.rows || !hasRoom(24 * <f64>e.rows * <f64>e.columns) || !isFinite(solver.factors.lu.inverseNorm);
}

/** As `LightCorrection.of`. */
export function newLightCorrection(solver: Solver): LightCorrection | null {
  return LightCorrection.of(solver);
}

export function solverOfCorrection(correction: LightCorrection): Solver {
  return correction.solver;
}

export function takeCorrection(correction: LightCorrection): bool {
  return correction.take();
}

export function withdrawProof(solver: Solver): void {
  solver.outcome.proof = Proof.None;
}

/** The wrong signs of the best face in the last run of swaps. */
export function fewestWrong(solver: Solver): i32 {
  return solver.outcome.fewestWrong;
}

/** Flops spent on faces so far. */
export function work(solver: Solver): f64 {
  return solver.p.tally.work;
}

/** The columns of G that are not yet formed. */
export function missingColumns(factors: Factors): i32 {
  return factors.gram ? factors.gram!.missing : factors.cone.e.hasResidual ? factors.cone.e.columns : 0;
}

/** The numbers stored for sparse generators, or −1 for dense ones. */
export function sparseEntries(factors: Factors): f64 {
  return factors.cone.e.isSparse ? factors.cone.e.entries : -1;
}

export function faceFlags(solver: Solver): Flags {
  return solver.p.face.inside;
}

export function faceList(solver: Solver, complement: bool): Indices {
  return complement ? solver.p.face.others : solver.p.face.members;
}

export function faceSize(solver: Solver): i32 {
  return solver.p.face.size;
}

/** The cone needs the finalized projection, and its polar only the point. */
export function contains(solver: Solver, polar: bool, tolerance: f64): bool {
  return polar ? isInPolar(solver.p, solver.p.x, tolerance) : isInCone(solver.p, tolerance);
}

/** Scratch that holds a Summary, α, β and, if asked, the point and the polar point, in the user's units. */
export function publish(solver: Solver, polar: bool, signed: bool, withPoints: bool): Vector {
  const p = solver.p;
  const m = withPoints ? p.e.rows : 0;
  const n = p.e.columns;
  const out = summarizeProjection(p, distanceOf(p, polar), polar, 2 * (m + n));
  const parts = out.from(Summary.Length);
  writeAlpha(parts, p);
  writeBeta(parts.from(n), p, signed);
  if (withPoints) {
    writePoint(parts.from(2 * n), p, false);
    writePoint(parts.from(2 * n + m), p, true);
  }
  return out;
}

/** The same with z and w, for a complementarity problem. q is overwritten. The error is 1 if w overflows. */
export function publishComplementarity(solver: Solver, q: Vector, solved: bool): Vector {
  const p = solver.p;
  const n = p.e.columns;
  const out = summarizeProjection(p, 0, false, 2 * n);
  const parts = out.from(Summary.Length);
  writeAlpha(parts, p);
  writeSlacks(q, p, solved);
  parts.from(n).copy(q, n);
  if (!isFinite(largest(parts, 2 * n))) out[Summary.Error] = 1;
  return out;
}
