// A program with a factored P = LLᵀ, as a projection.
//
// Each finite limit gives a generator ±L⁻¹aᵢ whose coefficient is its multiplier; an equation gives a free one.
// About an estimate (x, y), the change of the multipliers solves the one problem, with the imbalance
// L⁻¹(Px + q − Σ yᵢaᵢ) as its point and the slacks as its linear term. Its residual r moves x by −L⁻ᵀr.
// The first round starts from zero. Any later ones are iterative refinement, and may still change the face.

import { Proof } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { FAR_LIMIT } from '../kkt/tolerances';
import { timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, largest } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { signedNormals } from '../matrix/derived';
import { mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { acceptPoint } from '../problem/point';
import { writeAlpha, writePoint } from '../proof/report';
import { EPSILON } from '../tolerances';
import { dropNoise } from './noise';
import { ProgramSolve } from './solve';

/** Poses the next round, and flags the generators that have a multiplier. Null if the numbers have overflowed. */
export function poseRound(solve: ProgramSolve, isFirst: bool): Solver | null {
  const constraints = solve.constraints;
  const estimate = solve.estimate;
  const program = solve.program;
  if (isFirst) estimate.reset();
  includeLimits(solve);
  const solver = Solver.of(program.dual!);
  const p = solver.p;
  const cone = p.cone;
  p.tally = solve.tally;
  const imbalance = estimate.imbalance;
  for (let j = 0; j < constraints.dimension; j++)
    p.x[j] = abs(imbalance.values[j]) <= 2 * EPSILON * imbalance.terms[j] ? 0 : imbalance.values[j];
  program.metric.solve(p.x, false);
  for (let j = 0; j < p.e.columns; j++) {
    const source = program.sources[j];
    const i = max(source, ~source);
    const isEquation = constraints.least[i] >= constraints.most[i];
    const slack = source < 0 ? -estimate.excess(i, constraints.most[i]) : estimate.excess(i, constraints.least[i]);
    const isIdle = slack == Infinity || (isEquation && source < 0 && program.included[i]);
    const multiplier = source < 0 ? -estimate.y[i] : estimate.y[i];
    const held = isIdle ? 0 : isEquation ? multiplier : max(multiplier, 0);
    cone.lower![j] = isEquation && !isIdle ? -Infinity : -held;
    cone.upper![j] = isIdle ? 0 : Infinity;
    cone.d![j] = isIdle ? 0 : slack;
    cone.dTerms![j] = isFirst
      ? 0
      : i < constraints.rows
        ? estimate.rows.terms[i]
        : abs(estimate.x[i - constraints.rows]);
    p.face.inside[j] = held != 0;
  }
  if (!acceptPoint(p, 1)) return null;
  // At first nothing is known of x, but that it may be as large as the point.
  if (isFirst) addScaled(p.dTerms, p.dTerms, p.e.measure(p.x), p.e.widths, p.e.columns);
  return solver;
}

/** Flags the generators to which these multipliers, of the rows and then of the bounds, give a share. */
export function flagMultipliers(solve: ProgramSolve, solver: Solver, y: Vector): void {
  for (let j = 0; j < solver.p.e.columns; j++) {
    const source = solve.program.sources[j];
    solver.p.face.inside[j] = source < 0 ? y[~source] < 0 : y[source] > 0;
  }
}

/** Adds the finalized answer of a round to the estimate, and offers that. */
export function finishRound(solve: ProgramSolve, solver: Solver): void {
  const n = solve.constraints.dimension;
  const x = solve.estimate.x;
  const tally = solve.tally;
  const scratch = mark();
  const move = Vector.allocate(n);
  const changes = Vector.allocate(solver.p.e.columns);
  writePoint(move, solver.p, true);
  solve.program.metric.solve(move, true);
  addScaled(x, x, -1, move, n);
  writeAlpha(changes, solver.p);
  addMultipliers(solve.estimate.y, changes, solve.program.sources, solver.p.e.columns);
  // An error that was enough for the round need not be so for the program.
  if (tally.hasEnough) tally.enough /= 100;
  tally.hasEnough = false;
  const size = largest(move, n);
  solve.offer();
  if (solve.grade.error > solve.goal) offerWithoutNoise(solve, size);
  rewind(scratch);
}

/** The next round goes on from the estimate as it was, since what was dropped may not have been noise. */
function offerWithoutNoise(solve: ProgramSolve, size: f64): void {
  const estimate = solve.estimate;
  const n = solve.constraints.dimension;
  const kept = Vector.copyOf(estimate.x, n + solve.constraints.count);
  const x = Vector.copyOf(estimate.x, n);
  let hasChanged = false;
  while (!solve.hasOptimum && dropNoise(x, n, size)) {
    estimate.x.copy(x, n);
    solve.offer();
    hasChanged = true;
  }
  if (solve.hasOptimum || !hasChanged) return;
  estimate.x.copy(kept, n + solve.constraints.count);
  solve.offer();
}

/** Where the dual is unbounded, its ray may prove that the set is empty. */
export function offerDualRay(solve: ProgramSolve, solver: Solver): void {
  const p = solver.p;
  const y = Vector.zeros(solve.constraints.count);
  for (let j = 0; j < p.e.columns; j++) p.alpha[j] = timesPowerOfTwo(p.alpha[j], -p.e.exponents[j]);
  addMultipliers(y, p.alpha, solve.program.sources, p.e.columns);
  // No point near the set is known, but it would be about as large as the limits force it to be.
  const x = Vector.filled(solve.constraints.dimension, solve.constraints.forced);
  do solve.offerCertificate(y, x);
  while (solve.proof != Proof.Infeasible && dropNoise(y, solve.constraints.rows));
}

function addMultipliers(y: Vector, changes: Vector, sources: Indices, count: i32): void {
  for (let j = 0; j < count; j++) y[max(sources[j], ~sources[j])] += sources[j] < 0 ? -changes[j] : changes[j];
}

/**
 * Makes sure that each limit which may bind has a generator. One that is far beyond the scale of the problem gets it
 * only once it is broken. A limit that comes late brings all of its kind, so the dual is made five times at most.
 */
function includeLimits(solve: ProgramSolve): void {
  const constraints = solve.constraints;
  const program = solve.program;
  const count = constraints.count;
  const isLate = program.dual != null;
  const scratch = mark();
  const included = Flags.allocate(2 * count);
  if (isLate) included.copy(program.included, 2 * count);
  let scale = constraints.forced;
  for (let j = 0; j < constraints.dimension; j++)
    if (solve.q[j] != 0) scale = max(scale, abs(solve.q[j]) / program.metric.diagonal(j));
  let grown = !isLate;
  for (let k = 0; k < 2 * count; k++) {
    const i = k < count ? k : k - count;
    const room = k < count ? -constraints.least[i] : constraints.most[i];
    if (room == Infinity || included[k] || constraints.lengthOf(i) == 0) continue;
    const isEquation = constraints.least[i] >= constraints.most[i];
    const isBroken = k < count ? solve.estimate.excess(i, -room) <= 0 : solve.estimate.excess(i, room) >= 0;
    if (!(isEquation ? k < count && !included[count + i] : room < FAR_LIMIT * scale || isBroken)) continue;
    const first = !isLate ? i : i < constraints.rows ? 0 : constraints.rows;
    const end = !isLate ? i + 1 : i < constraints.rows ? constraints.rows : count;
    for (let other = first; other < end; other++) included[other + k - i] = constraints.lengthOf(other) > 0;
    grown = true;
  }
  if (grown) build(solve, included);
  rewind(scratch);
}

function build(solve: ProgramSolve, included: Flags): void {
  const program = solve.program;
  const limits = solve.constraints.count;
  const sources = Indices.allocate(2 * limits);
  let count = 0;
  for (let k = 0; k < 2 * limits; k++) if (included[k]) sources[count++] = k < limits ? k : ~(k - limits);
  const cone = Cone.of(signedNormals(program.normals, sources, count, program.metric.l, program.metric.reciprocals));
  cone.lower = Vector.allocate(count);
  cone.upper = Vector.allocate(count);
  cone.d = Vector.allocate(count);
  cone.dTerms = Vector.allocate(count);
  cone.prepare(false);
  program.dual = Factors.of(cone);
  program.included = included;
  program.sources = sources;
}
