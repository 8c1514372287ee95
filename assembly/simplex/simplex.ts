// The primal simplex method, from any point. A variable that is not basic may lie between its limits, until it is pushed.

import { clamp } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { pulse } from '../pulse';
import { CANCELLED } from '../sparse/accumulator';
import { Basis } from './basis';
import { Point } from './point';
import { COST_ROUNDING, DEPENDENT, DOUBTFUL_PIVOT } from './tolerances';

/** How a run of pivots has ended. */
export const enum Ending {
  /** The point meets the limits, and no step lowers its cost. */
  Solved,
  /** The variable `violated` cannot reach its limit, and the multipliers show why. */
  Clash,
  /** Nothing stops the variable `entering`, whose column is the last solution of the basis. */
  Ray,
  /** The work or the room has run out, or the basis is too ill-conditioned. */
  Failed,
}

const NONE: i32 = -1;

/** More pivots than this are a sign of cycling. */
const PRICINGS_PER_VARIABLE: i32 = 20;

/** It lies in scratch. The caller writes the point, flags the variables that should be basic, and then calls `start`. */
@unmanaged
export class Simplex {
  basis!: Basis;
  point!: Point;
  /** The multipliers of the rows, as of the last pricing. */
  y!: Vector;
  /** The variable that is being brought to its limit, and the costs that do it. */
  violated: i32;
  private repairCosts!: Vector;
  /** The variable that moves, and the sign of its move. */
  entering: i32;
  direction: f64;
  /** The step that the ratio test allows it, and the row of the basic variable that ends it, or −1. */
  private step: f64;
  private leaving: i32;
  /** The order of the pushes. In that of a chain, each would have to move all the variables before it. */
  private order!: Indices;
  isPushed: bool;
  /** What pricing may still cost, in flops of the micro-kernel and in rounds. */
  private budget: f64;
  private pricingsLeft: i32;

  static of(basis: Basis, budget: f64): Simplex {
    const simplex = allocateRecord<Simplex>();
    simplex.basis = basis;
    simplex.point = Point.of(basis);
    simplex.y = Vector.zeros(basis.rows);
    simplex.repairCosts = Vector.zeros(basis.matrix.columns);
    simplex.order = shuffled(basis.matrix.columns);
    simplex.violated = NONE;
    simplex.budget = budget;
    simplex.pricingsLeft = PRICINGS_PER_VARIABLE * basis.matrix.columns;
    return simplex;
  }

  /** Returns false if the factor has no room. */
  start(): bool {
    for (let j = 0; j < this.point.count; j++) this.point.findRoom(j);
    return this.basis.choose();
  }

  /**
   * Moves each variable that is neither basic nor on a limit, until it or a basic one meets a limit. That is Megiddo's
   * primal push, and it ends at a vertex. Each goes toward 0 first, and stays there if no limit lies either way.
   */
  push(): bool {
    const point = this.point;
    const order = this.order;
    for (let k = 0; k < point.count; k++) {
      const j = order[k];
      if (this.basis.isBasic[j] || point.values[j] == point.least[j] || point.values[j] == point.most[j]) continue;
      if (this.basis.isStale && !this.refactor()) return false;
      const rest = clamp(0, point.least[j], point.most[j]);
      const way = point.values[j] > rest ? -1.0 : 1.0;
      this.aim(j, way, abs(point.values[j] - rest));
      this.advance(rest);
      if (this.basis.isBasic[j] || rest == point.least[j] || rest == point.most[j]) continue;
      const up = this.aim(j, 1, point.room(j, 1));
      const sign = this.aim(j, -1, point.room(j, -1)) <= up ? -1.0 : 1.0;
      if (sign > 0) this.aim(j, 1, point.room(j, 1));
      if (this.step < Infinity) this.advance(sign > 0 ? point.most[j] : point.least[j]);
    }
    return (this.isPushed = true);
  }

  /** Brings one variable after another within its limits, and then lowers the costs, if there are any. */
  run(costs: Vector | null): Ending {
    const point = this.point;
    if (!point.isExact && !point.solve()) return Ending.Failed;
    while ((this.budget -= this.basis.pricingWork) > 0 && this.pricingsLeft-- > 0) {
      if (this.basis.isStale && !(this.refactor() && point.solve())) break;
      const isRepair = this.findViolated();
      if (
        (isRepair || costs != null) &&
        this.price(isRepair ? this.repairCosts : costs!, isRepair ? DEPENDENT : COST_ROUNDING)
      ) {
        const j = this.entering;
        if (this.aim(j, this.direction, point.room(j, this.direction)) == Infinity)
          return isRepair ? Ending.Clash : Ending.Ray;
        this.advance(this.direction > 0 ? point.most[j] : point.least[j]);
      } else if (point.isExact) {
        return isRepair ? Ending.Clash : Ending.Solved;
      } else if (!point.solve()) {
        break;
      }
    }
    return Ending.Failed;
  }

  /** A column that turns out to be dependent leaves the basis, and stays within its limits. */
  private refactor(): bool {
    const point = this.point;
    if (!this.basis.refactor()) return false;
    for (let j = 0; j < point.count; j++)
      if (!this.basis.isBasic[j]) point.place(j, clamp(point.values[j], point.least[j], point.most[j]));
    return true;
  }

  /** Keeps to the variable at hand while that is outside its limits, and then takes the one that is furthest out. */
  private findViolated(): bool {
    const point = this.point;
    if (this.violated != NONE) this.repairCosts[this.violated] = 0;
    if (this.violated == NONE || point.violatedSide(this.violated) == 0) {
      this.violated = NONE;
      for (let i = 0, worst: f64 = 0; i < this.basis.rows; i++) {
        const j = this.basis.variables[i];
        const side = point.violatedSide(j);
        if (side == 0 || point.room(j, side) >= worst) continue;
        worst = point.room(j, side);
        this.violated = j;
      }
    }
    if (this.violated != NONE) this.repairCosts[this.violated] = point.violatedSide(this.violated);
    return this.violated != NONE;
  }

  /** Chooses the variable whose move lowers the costs fastest, by a slope beyond this share of its terms. Returns whether there is one. */
  private price(costs: Vector, rounding: f64): bool {
    const a = this.basis.matrix;
    const y = this.y;
    this.basis.findMultipliers(y, costs);
    pulse(this.basis.pricingWork / 3);
    let steepest: f64 = 0;
    for (let j = 0; j < a.columns; j++) {
      if (this.basis.isBasic[j] || this.point.least[j] == this.point.most[j]) continue;
      let slope = costs[j];
      let terms = abs(slope);
      for (let at = a.starts[j]; at < a.starts[j + 1]; at++) {
        const term = a.values[at] * y[a.indices[at]];
        slope -= term;
        terms += abs(term);
      }
      if (abs(slope) <= steepest || abs(slope) <= rounding * terms || this.point.room(j, -slope) <= 0) continue;
      steepest = abs(slope);
      this.entering = j;
      this.direction = copysign(1.0, -slope);
    }
    return steepest > 0;
  }

  /** Returns how far variable j can go in this direction, up to `most`. */
  private aim(j: i32, direction: f64, most: f64): f64 {
    this.entering = j;
    this.direction = direction;
    const size = this.basis.solveColumn(j);
    this.testRatios(most);
    if (this.leaving != NONE && abs(this.basis.solution.values[this.leaving]) < DOUBTFUL_PIVOT * size) {
      this.basis.refineColumn(j);
      this.testRatios(most);
    }
    return this.step;
  }

  /** Harris's ratio test: of the basic variables that meet a limit first, to their tolerance, the fastest leaves. */
  private testRatios(most: f64): void {
    const w = this.basis.solution;
    let bound = Infinity;
    for (let k = 0; k < w.count; k++) {
      const i = w.pattern[k];
      if (w.values[i] == 0) continue;
      const room = this.roomInRow(i) * (1 + CANCELLED) + this.point.tolerances[this.basis.variables[i]] / 2;
      bound = min(bound, max(0, room) / abs(w.values[i]));
    }
    this.step = most;
    this.leaving = NONE;
    for (let k = 0, fastest: f64 = 0; most > bound && k < w.count; k++) {
      const i = w.pattern[k];
      const speed = abs(w.values[i]);
      if (speed <= fastest || this.roomInRow(i) / speed > bound) continue;
      fastest = speed;
      this.step = max(0, this.roomInRow(i)) / speed;
      this.leaving = i;
    }
  }

  /**
   * How far the basic variable of row i may go on this step. One that is outside its limits stops as it comes back to them,
   * and nothing keeps it from going further out.
   */
  private roomInRow(i: i32): f64 {
    const j = this.basis.variables[i];
    const move = -this.direction * this.basis.solution.values[i];
    const side = this.point.violatedSide(j);
    return side == 0 ? this.point.room(j, move) : side * move < 0 ? -this.point.room(j, side) : Infinity;
  }

  /** Takes the step. Unless a basic variable ends it, the entering one arrives at `end`. */
  private advance(end: f64): void {
    const point = this.point;
    const w = this.basis.solution;
    const step = this.direction * this.step;
    const row = this.leaving;
    const leaving = row == NONE ? this.entering : this.basis.variables[row];
    if (row != NONE) {
      const side = point.violatedSide(leaving);
      end = (side != 0 ? side : -this.direction * w.values[row]) > 0 ? point.most[leaving] : point.least[leaving];
    }
    point.move(this.entering, step);
    for (let k = 0; step != 0 && k < w.count; k++)
      point.move(this.basis.variables[w.pattern[k]], -step * w.values[w.pattern[k]]);
    point.place(leaving, end);
    if (row != NONE) this.basis.exchange(this.entering, row);
  }
}

/** 0, 1, 2, … in an order that looks random, and is always the same. */
function shuffled(count: i32): Indices {
  const order = Indices.range(count);
  for (let k = 1, state: u32 = 1; k < count; k++) {
    state = state * 1664525 + 1013904223;
    const other = <i32>((<u64>state * <u64>(k + 1)) >> 32);
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}
