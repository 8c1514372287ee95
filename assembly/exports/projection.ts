// Starting one projection, what the policy asks between its stages, and reading its outcome.

import { Start, Summary } from '../codes';
import { Solver } from '../face/solver';
import { writeSlacks } from '../forms/complementarity';
import { flagLevelGenerators, isNear } from '../forms/geometry';
import { hasHoles, withoutHoles } from '../forms/missing';
import { timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { hasRoom } from '../memory';
import { acceptPoint } from '../problem/point';
import { isBlurred, prove } from '../proof/optimality';
import { distanceOf, summarize, writeAlpha, writeBeta, writePoint, zeroResidual } from '../proof/report';
import { startFrom } from '../search/start';

/** The most numbers in a Q that is larger than the generators themselves. */
const LARGEST_Q: f64 = 5e7;

export function pointInput(solver: Solver): Vector {
  return solver.p.x;
}

/** The solver that has taken up the point: a new one if the point lacks some rows. Null if it is not finite. */
export function accept(solver: Solver, sign: f64): Solver | null {
  if (hasHoles(solver, solver.p.x)) return withoutHoles(solver, solver.p.x);
  return acceptPoint(solver.p, sign) ? solver : null;
}

export function begin(solver: Solver, limit: i32, observed: bool, keepsIncumbent: bool, warm: bool): void {
  solver.begin(limit, observed, keepsIncumbent, warm);
}

export function trustPivots(solver: Solver): void {
  solver.trustsPivots = true;
}

/** Starts from coefficients in the user's units, each on the face or at the bound where it is. */
export function startAt(solver: Solver, alpha: Vector): void {
  const p = solver.p;
  for (let j = 0; j < p.e.columns; j++) p.alpha[j] = timesPowerOfTwo(alpha[j], p.e.exponents[j] - p.exponent);
  p.face.inside.clear(p.e.columns);
  startFrom(solver, Start.Current);
}

/** The error of the answer that a stage has settled on, or infinity if it cannot be proved. */
export function provenError(solver: Solver): f64 {
  return prove(solver) ? solver.p.error : Infinity;
}

export function error(solver: Solver): f64 {
  return solver.p.error;
}

/** Makes α the answer that `settle` falls back on, whatever later stages find. */
export function holdAnswer(solver: Solver): void {
  solver.incumbent.copy(solver.p.alpha, solver.p.e.columns);
  solver.incumbentValue = -Infinity;
}

export function blurred(solver: Solver): bool {
  return isBlurred(solver.p);
}

/** Whether QR is a route at all: it needs E, and makes a sparse face dense. */
export function affordsQr(solver: Solver): bool {
  const e = solver.p.e;
  return !e.isGram && ((!e.isSparse && !e.roots) || <f64>e.height * <f64>e.rank <= LARGEST_Q);
}

/** False only if the generators are known to be independent, which takes their LU factorization. */
export function mayBeDependent(solver: Solver): bool {
  const e = solver.p.e;
  return e.columns > e.rows || !hasRoom(24 * <f64>e.rows * <f64>e.columns) || !isFinite(solver.factorLu().inverseNorm);
}

/** The wrong signs of the best face in the last run of swaps. */
export function fewestWrong(solver: Solver): i32 {
  return solver.fewestWrong;
}

/** Flops spent on faces so far, by all points together. */
export function work(solver: Solver): f64 {
  return solver.p.tally.work;
}

/** The columns of G that are not yet formed. */
export function missingColumns(solver: Solver): i32 {
  return solver.cholesky ? solver.cholesky!.gram.missing : solver.p.e.isGram ? 0 : solver.p.e.columns;
}

/** The numbers stored for sparse generators, or −1 for dense ones. */
export function sparseEntries(solver: Solver): f64 {
  return solver.p.e.isSparse ? solver.p.e.entries : -1;
}

export function columnsOf(solver: Solver): i32 {
  return solver.p.e.columns;
}

/** Analyses sparse generators. Returns the flops of one exact solve on all of them, or infinity if the factor has no room. */
export function sparseFlops(solver: Solver): f64 {
  const gram = solver.analyse();
  return gram.flops + 64 * <f64>gram.denseRows * solver.p.e.entries;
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

/** Makes the polar's half of the answer its apex. */
export function giveApexToPolar(solver: Solver): void {
  zeroResidual(solver.p);
}

export function widenFace(solver: Solver): void {
  flagLevelGenerators(solver.p);
}

export function contains(solver: Solver, polar: bool, tolerance: f64): bool {
  return isNear(solver.p, polar, tolerance);
}

/** Scratch that holds a Summary, α, β and, if asked, the point and the polar point, in the user's units. */
export function publish(solver: Solver, polar: bool, signed: bool, withPoints: bool): Vector {
  const p = solver.p;
  const m = withPoints ? p.e.rows : 0;
  const n = p.e.columns;
  const out = summarize(p.error, distanceOf(p, polar), p.tally, 2 * (m + n));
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
  const out = summarize(p.error, 0, p.tally, 2 * n);
  const parts = out.from(Summary.Length);
  writeAlpha(parts, p);
  writeSlacks(q, p, solved);
  parts.from(n).copy(q, n);
  if (!isFinite(largest(parts, 2 * n))) out[Summary.Error] = 1;
  return out;
}
