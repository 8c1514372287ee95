// A program with a factored P = LLᵀ, as a projection.
//
// Each finite limit gives a generator ±L⁻¹aᵢ whose coefficient is its multiplier; an equation gives a free one.
// About an estimate (x, y), the change of the multipliers solves the one problem, with the imbalance
// L⁻¹(Px + q − Σ yᵢaᵢ) as its point and the slacks as its linear term. Its residual r moves x by −L⁻ᵀr.
// The first round starts from zero. Any later ones are iterative refinement, and may still change the face.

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
import { Attempt } from './attempt';

/** Poses the next round, and flags the generators that have a multiplier. Null if the numbers have overflowed. */
export function poseRound(attempt: Attempt, isFirst: bool): Solver | null {
  const constraints = attempt.constraints;
  const estimate = attempt.estimate;
  const program = attempt.program;
  if (isFirst) estimate.reset();
  includeLimits(attempt);
  const solver = Solver.of(program.dual!);
  const p = solver.p;
  const cone = p.cone;
  p.tally = attempt.tally;
  p.x.copy(estimate.imbalance, constraints.dimension);
  program.metric.solve(p.x, false);
  for (let j = 0; j < p.e.columns; j++) {
    const source = program.sources[j];
    const i = max(source, ~source);
    const isEquation = constraints.least[i] >= constraints.most[i];
    const slack = source < 0 ? constraints.most[i] - estimate.values[i] : estimate.values[i] - constraints.least[i];
    const isIdle = slack == Infinity || (isEquation && source < 0);
    const held = isIdle ? 0 : isEquation ? estimate.y[i] : max(source < 0 ? -estimate.y[i] : estimate.y[i], 0);
    cone.lower![j] = isEquation && !isIdle ? -Infinity : -held;
    cone.upper![j] = isIdle ? 0 : Infinity;
    cone.d![j] = isIdle ? 0 : slack;
    cone.dTerms![j] = isFirst ? 0 : max(estimate.terms[i], abs(estimate.values[i]));
    p.face.inside[j] = held != 0;
  }
  if (!acceptPoint(p, 1)) return null;
  // At first nothing is known of x, but that it may be as large as the point.
  if (isFirst) addScaled(p.dTerms, p.dTerms, p.e.measure(p.x), p.e.widths, p.e.columns);
  return solver;
}

/** Flags the generators to which these multipliers, of the rows and then of the bounds, give a share. */
export function flagMultipliers(attempt: Attempt, solver: Solver, y: Vector): void {
  for (let j = 0; j < solver.p.e.columns; j++) {
    const source = attempt.program.sources[j];
    solver.p.face.inside[j] = source < 0 ? y[~source] < 0 : y[source] > 0;
  }
}

/** Adds the finalized answer of a round to the estimate, and offers that. */
export function finishRound(attempt: Attempt, solver: Solver, isFirst: bool): void {
  const n = attempt.constraints.dimension;
  const x = attempt.estimate.x;
  const tally = attempt.tally;
  const scratch = mark();
  const move = Vector.allocate(n);
  const changes = Vector.allocate(solver.p.e.columns);
  writePoint(move, solver.p, true);
  attempt.program.metric.solve(move, true);
  addScaled(x, x, -1, move, n);
  writeAlpha(changes, solver.p);
  addMultipliers(attempt.estimate.y, changes, attempt.program.sources, solver.p.e.columns);
  // An error that was enough for the round need not be so for the program.
  if (tally.hasEnough) tally.enough /= 100;
  tally.hasEnough = false;
  const noise = isFirst ? 0 : sqrt(EPSILON) * largest(move, n);
  rewind(scratch);
  attempt.offerWithZeros(noise);
}

/** Where the dual has no floor, its ray may prove that the set is empty. */
export function offerDualRay(attempt: Attempt, solver: Solver): void {
  const p = solver.p;
  const y = Vector.zeros(attempt.constraints.count);
  for (let j = 0; j < p.e.columns; j++) p.alpha[j] = timesPowerOfTwo(p.alpha[j], -p.e.exponents[j]);
  addMultipliers(y, p.alpha, attempt.program.sources, p.e.columns);
  attempt.offerCertificate(y);
}

function addMultipliers(y: Vector, changes: Vector, sources: Indices, count: i32): void {
  for (let j = 0; j < count; j++) y[max(sources[j], ~sources[j])] += sources[j] < 0 ? -changes[j] : changes[j];
}

/**
 * Makes sure that each limit which may bind has a generator. One that is far beyond the scale of the problem gets it
 * only once it is broken. A limit that comes late brings all of its kind, so the dual is made five times at most.
 */
function includeLimits(attempt: Attempt): void {
  const constraints = attempt.constraints;
  const program = attempt.program;
  const count = constraints.count;
  const isLate = program.dual != null;
  const scratch = mark();
  const included = Flags.allocate(2 * count);
  if (isLate) included.copy(program.included, 2 * count);
  let scale = constraints.forced;
  for (let j = 0; j < constraints.dimension; j++) scale = max(scale, abs(attempt.q[j]) / program.metric.diagonal(j));
  let grown = !isLate;
  for (let k = 0; k < 2 * count; k++) {
    const i = k < count ? k : k - count;
    if (included[k] || constraints.lengthOf(i) == 0) continue;
    const isEquation = constraints.least[i] >= constraints.most[i];
    const room = k < count ? -constraints.least[i] : constraints.most[i];
    const isBroken = k < count ? attempt.estimate.values[i] <= -room : attempt.estimate.values[i] >= room;
    if (!(isEquation ? k < count : room < FAR_LIMIT * scale || isBroken)) continue;
    const first = !isLate ? i : i < constraints.rows ? 0 : constraints.rows;
    const end = !isLate ? i + 1 : i < constraints.rows ? constraints.rows : count;
    for (let other = first; other < end; other++) included[other + k - i] = constraints.lengthOf(other) > 0;
    grown = true;
  }
  if (grown) build(attempt, included);
  rewind(scratch);
}

function build(attempt: Attempt, included: Flags): void {
  const program = attempt.program;
  const limits = attempt.constraints.count;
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
