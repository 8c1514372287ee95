// The constraints of a program as the simplex method sees them, equilibrated. Its basis is square and needs no
// regularization, so it gives a point to the last digit, and tells a clash however large x is.

import { Proof } from '../codes';
import { timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Basis } from '../simplex/basis';
import { Ending, Simplex } from '../simplex/simplex';
import { SparseMatrix } from '../sparse/matrix';
import { certificateError } from './certificate';
import { Constraints } from './constraints';
import { makeWhole } from './sharpen';
import { isShort } from './short';
import { ProgramSolve } from './solve';
import { RELAXATION, ROUNDING } from './tolerances';

/** Pivots may cost this many flops, which take about a second, and as much again as the search has cost. */
const LEAST_BUDGET: f64 = 1e10;

/** It starts from the estimate, and lies in scratch. */
@unmanaged
export class Pivoting {
  private solve!: ProgramSolve;
  private constraints!: Constraints;
  /** Whether they hold limits as equations, so that a clash of theirs need not be one of the solve's. */
  private isFace: bool;
  /** Whether a row has given way by the rounding of its terms. */
  hasGivenWay: bool;
  simplex!: Simplex;
  /** The value of each constraint is that of its variable times 2 to this power. */
  private exponents!: Indices;
  /** q in the units of the variables. */
  costs!: Vector;
  /** Room for the multipliers of all constraints. */
  private y!: Vector;

  /** Null if there is no room. */
  static of(solve: ProgramSolve, constraints: Constraints, isFace: bool): Pivoting | null {
    const program = solve.program;
    if (!program.mayFit) return null;
    const equilibration = program.metric.isZero ? program.equilibrate() : program.newEquilibration(false, false);
    const it = allocateRecord<Pivoting>();
    it.solve = solve;
    it.constraints = constraints;
    it.isFace = isFace;
    it.exponents = Indices.allocate(constraints.count);
    it.costs = Vector.zeros(constraints.count);
    it.y = Vector.allocate(constraints.count);
    for (let i = 0; i < constraints.count; i++) {
      const exponent = equilibration.exponents[constraints.unknownOf(i)];
      it.exponents[i] = i < constraints.rows ? -exponent : exponent;
      if (i >= constraints.rows) it.costs[i] = timesPowerOfTwo(solve.q[i - constraints.rows], exponent);
    }
    const byRows = it.assembleRows();
    it.simplex = Simplex.of(Basis.of(byRows.transposed(), byRows), LEAST_BUDGET + solve.tally.work);
    for (let i = 0; i < constraints.count; i++) it.poseVariable(i);
    it.poseTolerances();
    return it.simplex.start() ? it : null;
  }

  private scaled(i: i32, value: f64): f64 {
    return timesPowerOfTwo(value, -this.exponents[i]);
  }

  /** The rows of [−I A], as columns. */
  private assembleRows(): SparseMatrix {
    const constraints = this.constraints;
    const m = constraints.rows;
    const a = SparseMatrix.allocate(constraints.count, m, <i32>constraints.normals.countEntries() + m);
    for (let i = 0; i < m; i++) {
      a.beginColumn(i);
      constraints.normals.appendTo(a, i, i, constraints.dimension);
      for (let at = a.starts[i]; at < a.starts[i + 1]; at++) {
        a.indices[at] += m;
        a.values[at] = timesPowerOfTwo(a.values[at], this.exponents[a.indices[at]] - this.exponents[i]);
      }
      a.push(i, i, -1);
    }
    return a;
  }

  /** A variable starts on a limit that it has a multiplier for or meets to rounding. Any other would like to be basic. */
  private poseVariable(i: i32): void {
    const constraints = this.constraints;
    const estimate = this.solve.estimate;
    const point = this.simplex.point;
    const isIdle = constraints.lengthOf(i) == 0;
    const least = isIdle ? -Infinity : constraints.least[i];
    const most = isIdle ? Infinity : constraints.most[i];
    const rounding = i < constraints.rows ? ROUNDING * estimate.rows.terms[i] : 0;
    let value = constraints.target(i, estimate.excess(i, 0), isIdle ? 0 : estimate.y[i]);
    if (min(value - least, most - value) <= rounding) value = value - least <= most - value ? least : most;
    point.least[i] = this.scaled(i, least);
    point.most[i] = this.scaled(i, most);
    point.values[i] = this.scaled(i, value);
    this.simplex.basis.isBasic[i] = value != least && value != most;
  }

  /** A row may miss by the rounding of its data, which short numbers do not have. An entry of x may miss by what no row would notice. */
  private poseTolerances(): void {
    const byRows = this.simplex.basis.byRows;
    const constraints = this.constraints;
    const tolerances = this.simplex.point.tolerances;
    tolerances.fill(constraints.count, f64.MAX_VALUE);
    for (let i = 0; i < constraints.rows; i++) {
      const nearer = min(abs(constraints.least[i]), abs(constraints.most[i]));
      const limit =
        nearer < Infinity && isShort(timesPowerOfTwo(nearer, constraints.normals.exponents[i])) ? 0 : nearer;
      const slack = constraints.slackOf(i, limit, constraints.forced);
      const tolerance = this.scaled(i, max(slack, constraints.rounding(i, limit, this.solve.estimate.x)));
      for (let at = byRows.starts[i]; at < byRows.starts[i + 1]; at++)
        tolerances[byRows.indices[at]] = min(tolerances[byRows.indices[at]], tolerance / abs(byRows.values[at]));
    }
  }

  /** Pivots to a point of the set that minimises the costs, if there are any, and makes that the estimate's x. */
  run(costs: Vector | null): Ending {
    while (true) {
      const extent = this.writeX();
      this.poseTolerances();
      const ending = this.runPastRounding(costs);
      // The tolerances go with x, so they are set anew if that has come much nearer.
      if (!(this.writeX() < extent / 2) || ending != Ending.Solved) return ending;
    }
  }

  private runPastRounding(costs: Vector | null): Ending {
    while (true) {
      const ending = this.simplex.run(costs);
      if (ending != Ending.Clash) return ending;
      this.writeX();
      this.writeMultipliers(this.y);
      if (this.provesClash()) return ending;
      this.writeMultipliers(this.y);
      if (makeWhole(this.y, this.constraints.rows) && this.provesClash()) return ending;
      // A certificate is judged at x, which may lie further out than it must.
      if (!(this.simplex.isPushed ? this.giveWay() : this.simplex.push())) return Ending.Failed;
    }
  }

  private provesClash(): bool {
    const solve = this.solve;
    const constraints = this.constraints;
    if (this.isFace)
      return certificateError(this.y, constraints, solve.estimate.x, constraints.forced, null) <= ROUNDING;
    solve.offerCertificate(this.y, solve.estimate.x);
    return solve.proof == Proof.Infeasible;
  }

  /** The violated row bears a clash by the rounding of its terms, or else all its rows share it so. Returns false if that is too little. */
  private giveWay(): bool {
    const constraints = this.constraints;
    const simplex = this.simplex;
    const point = simplex.point;
    const x = this.solve.estimate.x;
    const allowances = this.y;
    this.hasGivenWay = true;
    let total: f64 = 0;
    for (let i = 0; i < constraints.rows; i++) {
      if (simplex.y[i] == 0) continue;
      const terms = constraints.termsOf(i, x) + constraints.addedTerms(i, constraints.forced);
      allowances[i] = max(0, this.scaled(i, 2 * RELAXATION * ROUNDING * terms) - abs(point.shifts[i]));
      total += abs(simplex.y[i]) * allowances[i];
    }
    const j = simplex.violated;
    const violation = -point.room(j, point.violatedSide(j));
    if (j < constraints.rows && violation <= allowances[j]) {
      point.tolerances[j] = allowances[j];
      return true;
    }
    const share = violation / total;
    for (let i = 0; share <= 1 && i < constraints.rows; i++)
      if (simplex.y[i] != 0) point.shift(i, copysign(share * allowances[i], -simplex.y[i]));
    return share <= 1;
  }

  /** Makes the point the estimate's x, and returns its largest entry. */
  private writeX(): f64 {
    const constraints = this.constraints;
    for (let j = 0, i = constraints.rows; j < constraints.dimension; j++, i++)
      this.solve.estimate.x[j] = timesPowerOfTwo(this.simplex.point.values[i], this.exponents[i]);
    return largest(this.solve.estimate.x, constraints.dimension);
  }

  /** y ← the multipliers of the rows, and zeros for the bounds. */
  writeMultipliers(y: Vector): void {
    y.clear(this.constraints.count);
    for (let i = 0; i < this.constraints.rows; i++) y[i] = this.scaled(i, this.simplex.y[i]);
  }

  /** Offers the edge that nothing stops. */
  offerRay(): void {
    const constraints = this.constraints;
    const simplex = this.simplex;
    const scratch = mark();
    const d = Vector.zeros(constraints.count);
    simplex.basis.refineColumn(simplex.entering);
    d[simplex.entering] = simplex.direction;
    for (let i = 0; i < constraints.rows; i++)
      d[simplex.basis.variables[i]] = -simplex.direction * simplex.basis.solution.values[i];
    for (let i = constraints.rows; i < constraints.count; i++) d[i] = timesPowerOfTwo(d[i], this.exponents[i]);
    this.solve.offerRay(d.from(constraints.rows));
    rewind(scratch);
  }
}
