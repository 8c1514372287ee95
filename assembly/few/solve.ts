// One whole solve on a `FewCone`: the tableau's search, the proof and the report, in the user's units. It answers only where the
// driver's first stage would end with 'optimal'. Everything else, bad input included, it leaves to the driver.

import { noteFastPath } from '../census';
import { FastPath, Proof, Reason, Summary, Verdict, verdictOf } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { solveOnTableau, WIDTH } from '../face/tableau';
import { addScaled, norm, sumOfLanes, sumOfSquares } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { clearRecord, keep, mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { ConeProblem } from '../problem/cone-problem';
import { grade } from '../problem/error';
import { hasClearSigns, isFeasible, isPolar, MOST_REFINEMENTS } from '../proof/optimality';
import { summarize } from '../proof/report';
import { rest, searchTableau } from '../search/pivots';
import { MOST_CANCELLATION } from '../tolerances';
import { FewCone, isOrdinary } from './cone';
import { multiplyTransposed, subtractImage } from './products';

/** All these solves take turns on one solver, at the bottom of memory. Its generators have no entries, only a cone's lengths. */
export const fewSolver = Solver.of(Factors.of(Cone.of(Generators.allocate(0, WIDTH, -1, false))));
keep();

const C = changetype<Vector>(memory.data(8 * WIDTH, 16));
const STEP = changetype<Vector>(memory.data(8 * WIDTH, 16));
/** Coefficients in the user's units, times the sign of the cone. */
const GIVEN = changetype<Vector>(memory.data(8 * WIDTH, 16));

/**
 * Projects x onto sign times the cone, from a face. Coefficients off it start at the bound nearest to `start`, or to zero.
 * The point and the residual need room for whole pairs. False if it leaves x to the driver.
 */
export function solveFew(
  cone: FewCone,
  x: Vector,
  sign: f64,
  face: u32,
  start: Vector | null,
  tolerance: f64,
  point: Vector,
  residual: Vector,
): bool {
  const p = fewSolver.p;
  const squares = sumOfSquares(x, cone.rows);
  if (!isOrdinary(squares)) return false;
  multiplyTransposed(C, sign, cone.scales, cone.entries, cone.rows, cone.columns, x);
  pose(p, cone, sqrt(squares));
  for (let j = 0; start && j < cone.columns; j++) {
    const value = p.clamp(j, start[j] / cone.scales[j]);
    if (value > p.lower[j] && value < p.upper[j]) face |= 1 << j;
    else if (abs(value) <= MOST_CANCELLATION * p.length) p.alpha[j] = value; // the way back from a far bound would lose digits
  }
  if (searchTableau(fewSolver, cone.h, C, face, cone.rounding * p.length) != Reason.Settled) return false;

  const size = evaluate(p, cone, sign, p.alpha, x, point, residual);
  if (!(size <= MOST_CANCELLATION * p.length)) return false;
  solveOnTableau(STEP, p.slope, 0);
  if (hasClearSigns(p, STEP, size)) grade(p);
  else if (!refine(p, cone, sign, x, point, residual)) return false;
  noteFastPath(FastPath.AsGiven);
  return verdictOf(Proof.Optimal, p.error, tolerance, Reason.Settled) == Verdict.Optimal;
}

/** Iterative refinement from the first step on, judged and concluded as `prove` and `finalize` would. */
function refine(p: ConeProblem, cone: FewCone, sign: f64, x: Vector, point: Vector, residual: Vector): bool {
  let size: f64 = 0;
  for (let round = 0; round == 0 || !isPolar(p, false); round++) {
    if (round == MOST_REFINEMENTS) return false;
    if (round > 0) solveOnTableau(STEP, p.slope, 0);
    addScaled(p.alpha, p.alpha, 1, STEP, cone.columns);
    size = evaluate(p, cone, sign, STEP, residual, point, residual);
  }
  p.face.list();
  if (!isFeasible(p) || !(size <= MOST_CANCELLATION * p.length)) return false;
  const reachesX = p.reachesX(size);
  const scratch = mark();
  for (let j = 0; j < cone.columns; j++) p.alpha[j] = p.clamp(j, p.alpha[j]);
  evaluate(p, cone, sign, p.alpha, x, point, Vector.allocate(cone.rows));
  rewind(scratch);
  p.findFace();
  grade(p);
  if (reachesX) residual.clear(cone.rows);
  if (reachesX && p.face.size >= cone.rows) {
    addScaled(point, residual, 1, x, cone.rows);
    if (isConic(p)) p.slope.clear(cone.columns);
    p.distance = 0;
  }
  return true;
}

/** Gives the projection this cone's shape and bounds, α at rest, and the terms of its slopes there. */
function pose(p: ConeProblem, cone: FewCone, length: f64): void {
  const e = p.e;
  const n = (e.columns = p.face.total = cone.columns);
  e.lengths = e.widths = cone.lengths;
  e.reciprocals = cone.reciprocals;
  e.rounding = cone.rounding;
  p.lower = cone.lower;
  p.upper = cone.upper;
  p.length = length;
  clearRecord(p.tally).limit = i32.MAX_VALUE;
  rest(p);
  for (let j = 0; j < n; j += 2) p.terms.setPair(j, f64x2.mul(f64x2.splat(length), cone.lengths.pair(j)));
}

function isConic(p: ConeProblem): bool {
  for (let j = 0; j < p.e.columns; j++)
    if ((p.lower[j] != 0 && isFinite(p.lower[j])) || isFinite(p.upper[j])) return false;
  return true;
}

/** image ← Ev and r ← x − Ev, with the distance and the slopes of r. Returns s for α, by which they are weighed. */
function evaluate(p: ConeProblem, cone: FewCone, sign: f64, v: Vector, x: Vector, image: Vector, r: Vector): f64 {
  const n = cone.columns;
  const lengths = cone.lengths;
  let sizes = f64x2.splat(0);
  GIVEN.setPair(cone.h.across - 2, sizes);
  for (let j = 0; j < n; j += 2) {
    GIVEN.setPair(j, f64x2.mul(f64x2.mul(f64x2.splat(sign), cone.scales.pair(j)), v.pair(j)));
    sizes = f64x2.add(sizes, f64x2.mul(f64x2.abs(p.alpha.pair(j)), lengths.pair(j)));
  }
  const size = p.length + sumOfLanes(sizes);
  for (let j = 0; j < n; j += 2) p.terms.setPair(j, f64x2.mul(f64x2.splat(size), lengths.pair(j)));
  p.distance = sqrt(subtractImage(image, r, x, cone.entries, cone.rows, n, GIVEN));
  multiplyTransposed(p.slope, sign, cone.scales, cone.entries, cone.rows, n, r);
  return size;
}

/** Writes α of the last solve, or β, as `writeAlpha` and `writeBeta` would. It may write one number more. */
export function writeFew(out: Vector, cone: FewCone, isBeta: bool): void {
  const p = fewSolver.p;
  const zero = f64x2.splat(0);
  for (let j = 0, n = cone.columns; j < n; j += 2) {
    const alpha = p.alpha.pair(j);
    let pair = f64x2.mul(alpha, cone.scales.pair(j));
    if (isBeta) {
      const isAtBound = v128.or(f64x2.le(alpha, p.lower.pair(j)), f64x2.ge(alpha, p.upper.pair(j)));
      const counts = v128.and(isAtBound, f64x2.eq(p.pulls(j), zero));
      pair = v128.and(f64x2.div(f64x2.neg(p.slope.pair(j)), cone.scales.pair(j)), counts);
    }
    out.setPair(j, f64x2.add(pair, zero));
  }
}

/** The distance of the last solve from x to the cone, or to its polar. */
export function fewDistance(cone: FewCone, point: Vector, polar: bool): f64 {
  return polar ? norm(point, cone.rows) : fewSolver.p.distance;
}

/** Solves for the cone's own x. Returns scratch that is laid out as `publish` does, or null. */
export function projectFew(
  cone: FewCone,
  sign: f64,
  polar: bool,
  face: u32,
  start: Vector | null,
  tolerance: f64,
  withPoints: bool,
): Vector | null {
  const m = cone.rows;
  const n = cone.columns;
  const point = Vector.allocate(m);
  const residual = Vector.allocate(m);
  if (!solveFew(cone, cone.x, sign, face, start, tolerance, point, residual)) return null;
  const p = fewSolver.p;
  const out = summarize(p.error, fewDistance(cone, point, polar), p.tally, 2 * (n + (withPoints ? m : 1)));
  const parts = out.from(Summary.Length);
  p.findFace();
  writeFew(parts, cone, false);
  writeFew(parts.from(n), cone, true);
  if (withPoints) {
    parts.from(2 * n).copy(point, m);
    parts.from(2 * n + m).copy(residual, m);
  }
  return out;
}
