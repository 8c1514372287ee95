// One whole solve on a `FewCone`: the tableau's search, the proof and the report, in the user's units. It answers only where the
// driver's first stage would end with 'optimal'. Everything else, bad input included, it leaves to the driver.

import { noteFastPath } from '../census';
import { FastPath, Proof, Reason, Summary, Verdict, verdictOf } from '../codes';
import { TABLEAU_WIDTH } from '../face/tableau';
import { addScaled, norm, sumOfLanes, sumOfSquares } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, clearRecord } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { grade } from '../problem/error';
import { mayHaveLightRows } from '../proof/light-rows';
import { areSignsClear, clearRounding, hasClearSigns, isFeasible, refineFace } from '../proof/optimality';
import { summarizeProjection } from '../proof/report';
import { Pivots, rest } from '../search/pivots';
import { MOST_CANCELLATION } from '../tolerances';
import { FewCone, isOrdinary } from './cone';
import { multiplyTransposed, subtractImage } from './products';

/** The slopes at zero, a step, and coefficients in the user's units times the sign of the cone. Each is written before it is read. */
const C = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));
const STEP = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));
const GIVEN = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));

/** It lies in scratch. */
@unmanaged
export class FewSolve {
  p!: ConeProblem;
  cone!: FewCone;
  private pivots!: Pivots;
  private sign: f64;
  /** The two halves of x. They need room for whole pairs. */
  point!: Vector;
  residual!: Vector;
  /** s as of the last product. */
  private size: f64;

  /** For projections onto sign times the cone, or onto the polar of that. */
  static of(cone: FewCone, sign: f64, polar: bool): FewSolve {
    const solve = allocateRecord<FewSolve>();
    solve.p = cone.p;
    solve.p.asksForPolar = polar;
    solve.cone = cone;
    solve.sign = sign;
    solve.pivots = Pivots.of(cone.p, cone.tableau, C, null);
    solve.point = Vector.allocate(cone.rows);
    solve.residual = Vector.allocate(cone.rows);
    return solve;
  }

  /** Searches from a face. Coefficients off it start at the bound nearest to `start`, or to zero. False if it leaves x to the driver. */
  run(x: Vector, face: u32, start: Vector | null, tolerance: f64): bool {
    const p = this.p;
    const cone = this.cone;
    const squares = sumOfSquares((p.x = x), cone.rows);
    if (!isOrdinary(squares)) return false;
    multiplyTransposed(C, this.sign, cone.scales, cone.entries, cone.rows, cone.columns, p.x);
    p.length = sqrt(squares);
    clearRecord(p.tally).limit = i32.MAX_VALUE;
    rest(p);
    this.weigh(p.length);
    for (let j = 0; start && j < cone.columns; j++) {
      const value = p.clamp(j, start[j] / cone.scales[j]);
      if (value > p.lower[j] && value < p.upper[j]) face |= 1 << j;
      else if (abs(value) <= MOST_CANCELLATION * p.length) p.alpha[j] = value; // the way back from a far bound would lose digits
    }
    if (this.pivots.search(face, p.e.rounding * p.length) != Reason.Settled) return false;

    this.subtract(p.alpha, p.x, this.residual);
    if (!(this.size <= MOST_CANCELLATION * p.length)) return false;
    this.correct(STEP);
    if (hasClearSigns(p, STEP, this.size)) grade(p);
    else if (!(refineFace(this, STEP) && this.conclude())) return false;
    noteFastPath(FastPath.AsGiven);
    return verdictOf(Proof.Optimal, p.error, tolerance, Reason.Settled) == Verdict.Optimal;
  }

  get seesDependence(): bool {
    return false;
  }

  correct(step: Vector): void {
    this.cone.tableau.solve(step, this.p.slope, 0);
  }

  advance(step: Vector): void {
    addScaled(this.p.alpha, this.p.alpha, 1, step, this.cone.columns);
    this.subtract(step, this.residual, this.residual);
  }

  /** Evaluates a refined α, and keeps the residual that gave the proof. False if α is past a bound, or light rows may decide it. */
  private conclude(): bool {
    const p = this.p;
    const m = this.cone.rows;
    p.face.list();
    if (!isFeasible(p, this.size)) return false;
    const reachesX = p.reachesX(this.size);
    for (let j = 0; j < p.face.total; j++) p.alpha[j] = p.clamp(j, p.alpha[j]);
    this.subtract(p.alpha, p.x, Vector.allocate(m));
    if (!areSignsClear(p, null, this.size) && mayHaveLightRows(p, p.x, m, this.size / p.length)) return false;
    p.findFace();
    grade(p);
    p.isConic = p.hasConicBounds;
    if (reachesX && !clearRounding(this.residual, p)) return false;
    if (reachesX && p.face.size >= m) {
      addScaled(this.point, this.residual, 1, p.x, m);
      if (p.isConic) p.slope.clear(p.face.total);
      p.distance = 0;
    }
    return true;
  }

  /** point ← Ev and r ← from − Ev, with the distance and the slopes of r, which are weighed by the s of α. */
  private subtract(v: Vector, from: Vector, r: Vector): void {
    const p = this.p;
    const cone = this.cone;
    const n = cone.columns;
    let sizes = f64x2.splat(0);
    GIVEN.setPair(((n + 3) & ~3) - 2, sizes);
    for (let j = 0; j < n; j += 2) {
      GIVEN.setPair(j, f64x2.mul(f64x2.mul(f64x2.splat(this.sign), cone.scales.pair(j)), v.pair(j)));
      sizes = f64x2.add(sizes, f64x2.mul(f64x2.abs(p.alpha.pair(j)), p.e.lengths.pair(j)));
    }
    this.weigh((this.size = p.length + sumOfLanes(sizes)));
    p.distance = sqrt(subtractImage(this.point, r, from, cone.entries, cone.rows, n, GIVEN));
    multiplyTransposed(p.slope, this.sign, cone.scales, cone.entries, cone.rows, n, r);
  }

  @inline
  private weigh(size: f64): void {
    const terms = this.p.terms;
    const lengths = this.p.e.lengths;
    for (let j = 0, n = this.cone.columns; j < n; j += 2)
      terms.setPair(j, f64x2.mul(f64x2.splat(size), lengths.pair(j)));
  }

  /** Writes α, or β, as `writeAlpha` and `writeBeta` would. It may write one number more. */
  write(out: Vector, isBeta: bool): void {
    const p = this.p;
    const scales = this.cone.scales;
    const zero = f64x2.splat(0);
    for (let j = 0, n = this.cone.columns; j < n; j += 2) {
      const alpha = p.alpha.pair(j);
      let pair = f64x2.mul(alpha, scales.pair(j));
      if (isBeta) {
        const isAtBound = v128.or(f64x2.le(alpha, p.lower.pair(j)), f64x2.ge(alpha, p.upper.pair(j)));
        const counts = v128.and(isAtBound, f64x2.eq(p.pulls(j), zero));
        pair = v128.and(f64x2.div(f64x2.neg(p.slope.pair(j)), scales.pair(j)), counts);
      }
      out.setPair(j, f64x2.add(pair, zero));
    }
  }

  /** The distance from x to the cone, or to its polar. */
  distance(polar: bool): f64 {
    return polar ? norm(this.point, this.cone.rows) : this.p.distance;
  }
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
  const solve = FewSolve.of(cone, sign, polar);
  if (!solve.run(cone.x, face, start, tolerance)) return null;
  cone.p.findFace();
  const out = summarizeProjection(cone.p, solve.distance(polar), polar, 2 * (n + (withPoints ? m : 1)));
  const parts = out.from(Summary.Length);
  solve.write(parts, false);
  solve.write(parts.from(n), true);
  if (withPoints) {
    parts.from(2 * n).copy(solve.point, m);
    parts.from(2 * n + m).copy(solve.residual, m);
  }
  return out;
}
