// Fitting light rows, by iterative refinement of the whole problem. The origin moves to α, and the slopes there are found in
// twice the working precision. The change of α is then the answer to a problem on the same generators, with no point and
// those slopes as its linear term. The heavy rows have cancelled in it, so the same stages and the same proof see the light ones.

import { Proof, Start } from '../codes';
import { Solver } from '../face/solver';
import { exponentOf, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, clamp, largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { allocateRecord, mark, rewind } from '../memory';
import { evaluate } from '../problem/error';
import { ensureMember } from '../problem/sum';
import { startFrom } from '../search/start';
import { EPSILON, HALF_PRECISION, HUGE, LIGHT_ROW } from '../tolerances';
import { FaintRows } from './faint-rows';
import { isDecisive, LightRows, missesLightWeight } from './light-rows';
import { clearRounding } from './optimality';

/** One round. It lies in scratch. */
@unmanaged
export class LightCorrection {
  /** The problem of the change, which starts on the face of the answer. */
  solver!: Solver;
  private whole!: Solver;
  private rows!: LightRows;
  /** x − Eα, without the entries that are only the rounding of their own row. */
  private residual!: Vector;
  /** The change is in units of 2 to this power. */
  private exponent: i32;

  /** Null if the answer needs none. An operator has no more digits to give, so there the answer loses its proof instead. */
  static of(whole: Solver): LightCorrection | null {
    if (!whole.p.e.hasRows && missesLightWeight(whole.p)) whole.outcome.proof = Proof.None;
    if (whole.p.cone.isReduced || isDecisive(whole)) return null;
    const rows = LightRows.of(whole);
    if (rows.lightest == 1) return null;
    const correction = allocateRecord<LightCorrection>();
    correction.whole = whole;
    correction.rows = rows;
    correction.solver = Solver.of(whole.factors);
    return correction.pose() ? correction : null;
  }

  /** False if the slopes are as small already as the lightest row asks, and no faint row can be lost in them. */
  private pose(): bool {
    const rows = this.rows;
    const given = this.whole.p;
    const p = this.solver.p;
    const e = p.e;
    const n = e.columns;
    const d = (p.d = Vector.allocate(n));
    const noise = (p.dTerms = Vector.allocate(n));
    this.findGradient(d, noise);
    // A slope below this moves the lightest row by less than half its digits.
    let enough = HALF_PRECISION * rows.lightest * rows.lightest * rows.largestTerms;
    if (given.asksForPolar) enough = min(enough, EPSILON * given.distance);
    let most: f64 = 0;
    for (let j = 0; j < n; j++) {
      noise[j] += (enough / e.rounding) * e.widths[j];
      const isFree = d[j] > 0 ? given.alpha[j] > given.lower[j] : given.alpha[j] < given.upper[j];
      if (isFree && abs(d[j]) > e.rounding * noise[j]) most = max(most, abs(d[j]));
    }
    if (most == 0 && !FaintRows.of(given, given, rows, 0).decide) return false;
    if (most == 0) most = e.rounding * largest(noise, n);

    // The change is far larger than the slopes along the light rows, and as large along the others.
    const exponent = (this.exponent = exponentOf(most / LIGHT_ROW));
    for (let j = 0; j < n; j++) {
      d[j] = clamp(timesPowerOfTwo(d[j], -exponent), -HUGE, HUGE);
      p.dTerms[j] = abs(d[j]) + min(timesPowerOfTwo(noise[j], -exponent), HUGE);
      p.lower[j] = timesPowerOfTwo(given.lower[j] - given.alpha[j], -exponent);
      p.upper[j] = timesPowerOfTwo(given.upper[j] - given.alpha[j], -exponent);
    }
    p.x.clear(e.rows);
    p.noteNewPoint();
    p.isCorrection = true;
    p.asksForPolar = given.asksForPolar;
    p.tally = given.tally;
    p.tally.enough = 0;
    p.face.inside.copy(given.face.inside, n);
    startFrom(this.solver, Start.Given);
    return true;
  }

  /** The gradient at α, with the multiplier of a sum, rounded once; and the size of a number whose rounding is its error. */
  private findGradient(gradient: Vector, noise: Vector): void {
    const p = this.whole.p;
    const e = p.e;
    this.residual = Vector.allocate(e.height);
    const scratch = mark();
    const misfit = CompensatedSums.allocate(e.rows);
    misfit.clear(e.rows);
    misfit.addScaled(-1, p.x, e.rows);
    misfit.addImage(1, e, p.alpha);
    for (let i = 0; i < e.rows; i++) {
      if (abs(misfit.total(i)) <= e.rounding * misfit.terms[i]) misfit.values[i] = misfit.remainders[i] = 0;
      this.residual[i] = -misfit.total(i);
    }
    const sums = p.cone.multiplyTransposed(misfit);
    for (let j = 0; j < e.columns; j++) {
      if (e.roots) sums.add(j, -e.roots![j], (this.residual[e.rows + j] = -e.roots![j] * p.alpha[j]));
      if (p.d) sums.add(j, 1, p.d![j]);
      if (p.hasSum) sums.add(j, p.multiplier, e.shares![j]);
      gradient[j] = sums.total(j);
      noise[j] = EPSILON * sums.terms[j];
    }
    rewind(scratch);
  }

  /**
   * Takes the proved change, and returns whether it is the last. It is if α has kept half its digits and no faint row decides
   * it. It is also if the point moved about as far as last time, by the rounding of each row; faint rows then undo the proof.
   */
  take(): bool {
    const outcome = this.whole.outcome;
    const move = timesPowerOfTwo(this.solver.p.distance, this.exponent);
    const stagnates = move == 0 || (outcome.lastMove > 0 && move > 0.5 * outcome.lastMove);
    outcome.lastMove = move;
    if (this.addChange() > HALF_PRECISION && !stagnates) return false;
    if (!FaintRows.of(this.whole.p, this.solver.p, this.rows, move).decide) return true;
    if (stagnates) outcome.proof = Proof.None;
    return stagnates;
  }

  /**
   * Adds the change to α, and evaluates that. Returns the largest change of a coefficient as a share of its size. A
   * change whose rounding would outweigh its effect on the point is not taken.
   */
  private addChange(): f64 {
    const p = this.whole.p;
    const change = this.solver.p;
    const n = p.e.columns;
    const before = p.size();
    const alpha = Vector.copyOf(p.alpha, n);
    let most: f64 = 0;
    for (let j = 0; j < n; j++) {
      const step = timesPowerOfTwo(change.alpha[j], this.exponent);
      if (step == 0) continue;
      const isAtBound = !change.isBetweenBounds(j);
      p.alpha[j] = isAtBound ? (step < 0 ? p.lower[j] : p.upper[j]) : p.clamp(j, alpha[j] + step);
      most = max(most, abs(step) / max(abs(alpha[j]), abs(p.alpha[j])));
    }
    if (EPSILON * (p.size() - 2 * before) > timesPowerOfTwo(change.distance, this.exponent)) {
      p.alpha.copy(alpha, n);
      return 0;
    }
    const polar = this.whole.polar;
    rescale(polar, 1, this.exponent, change.residual, p.e.height);
    addScaled(polar, polar, 1, this.residual, p.e.height);
    p.distance = p.e.measure(polar);
    if (p.reachesX(p.size())) clearRounding(polar, p);
    this.whole.outcome.hasPolar = this.whole.outcome.isCurrent = true;
    p.face.inside.copy(change.face.inside, n);
    p.face.list();
    p.slope.copy(change.slope, n);
    ensureMember(p);
    evaluate(p);
    return most;
  }
}
