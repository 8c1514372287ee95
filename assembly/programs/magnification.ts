import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Correction } from './correction';
import { Estimate } from './estimate';
import { Scale } from './scale';
import { FAR_MOVE, ROUNDING, STIFFEST, TRUST_RADIUS } from './tolerances';

/** The numbers in a `Block`. */
const BLOCK_LENGTH = <i32>offsetof<Block>() / 8;

/**
 * Chooses the units of each correction: how far the values and the multipliers of the estimate are likely to move. Blocks
 * that nothing connects are programs of their own, and get their own units. It lies in scratch, and serves many rounds.
 */
@unmanaged
export class Magnification {
  private estimate!: Estimate;
  private scale!: Scale;
  private blocks!: Vector;
  /** All units are this many times larger than they would be. */
  backtracking: f64;

  static of(estimate: Estimate, scale: Scale): Magnification {
    const magnification = allocateRecord<Magnification>();
    magnification.estimate = estimate;
    magnification.scale = scale;
    magnification.blocks = Vector.allocate(scale.size * BLOCK_LENGTH);
    magnification.reset();
    return magnification;
  }

  /** Forgets what earlier rounds have shown. */
  reset(): void {
    this.blocks.clear(this.scale.size * BLOCK_LENGTH);
    this.backtracking = 1;
  }

  private blockAt(k: i32): Block {
    return changetype<Block>(this.blocks.from(this.scale.blocks[k] * BLOCK_LENGTH));
  }

  /**
   * A new scale in which the largest residual of each block is about 1. A block whose conditions hold is idle. If all
   * hold, the duality gap or a slope is in doubt, and its cause lies in what was taken for rounding. The scale is then
   * exact, and magnifies that. With `takesAll`, no block is idle while it has any residual at all.
   */
  magnify(takesAll: bool): Scale {
    const scale = this.scale.copy();
    for (let k = 0; k < scale.size; k++) memory.fill(changetype<usize>(this.blockAt(k)), 0, offsetof<Block>('values'));
    scale.isExact = true;
    for (let k = 0; k < scale.size; k++) {
      this.measure(k);
      if (this.blockAt(k).fails) scale.isExact = false;
    }
    for (let k = 0; k < scale.size; k++) {
      const block = this.blockAt(k);
      if (!block.fails && (scale.isExact || takesAll)) {
        block.primal = block.primalRounding;
        block.dual = block.dualRounding;
      }
      scale.isIdle[k] = !block.fails;
      if (block.fails) block.magnify(scale, k, this.backtracking);
    }
    return scale;
  }

  private measure(k: i32): void {
    const estimate = this.estimate;
    const block = this.blockAt(k);
    const i = this.scale.constraints[k];
    const j = i - estimate.constraints.rows;
    const ofValue = this.scale.value(k, 1);
    const ofMultiplier = this.scale.multiplier(k, 1);
    if (j >= 0) {
      const imbalance = abs(estimate.imbalance.values[j]);
      block.x = max(block.x, abs(estimate.x[j]) * ofValue);
      block.gradient = max(block.gradient, estimate.imbalance.terms[j] * ofMultiplier);
      block.curvature = max(block.curvature, (estimate.metric.diagonal(j) * ofMultiplier) / ofValue);
      block.addResiduals(0, imbalance * ofMultiplier, imbalance <= (ROUNDING / 2) * estimate.termsOfColumn(j));
      return;
    }
    const isRounding = estimate.miss(i) <= ROUNDING * estimate.termsOfRow(i);
    const miss = estimate.miss(i) * ofValue;
    const multiplier = abs(estimate.y[i]) * ofMultiplier;
    // A multiplier on a limit that does not bind is cured by moving whichever of the two is smaller.
    const movesRow = estimate.violation(i) > 0 || miss < multiplier;
    block.addResiduals(movesRow ? miss : 0, movesRow ? 0 : multiplier, isRounding);
  }

  /**
   * Learns from a correction whether its units were too small, and returns that. One that was found may rest on limits that
   * were cut off, and the next must reach further. One that was not found shows only how far it has wandered, which is
   * believed up to the size of x and of the gradient.
   */
  widen(correction: Correction, isFound: bool): bool {
    const kkt = correction.kkt;
    let isWider = false;
    for (let k = 0; k < kkt.size; k++) {
      const block = this.blockAt(k);
      const move = abs(kkt.z[k]);
      if (isFound ? !correction.isCutOff(k) : !(move > FAR_MOVE)) continue;
      const values = timesPowerOfTwo(1, correction.scale.ofValues[k] - this.scale.ofValues[k]);
      const multipliers = timesPowerOfTwo(1, correction.scale.ofMultipliers[k] - this.scale.ofMultipliers[k]);
      if (isFound) block.values = TRUST_RADIUS * TRUST_RADIUS * values;
      else if (kkt.isRow(k)) block.multipliers = max(block.multipliers, min(move * multipliers, block.gradient));
      else block.values = max(block.values, min(move * values, block.x));
      if (block.values > 2 * values || block.multipliers > 2 * multipliers) isWider = true;
    }
    return isWider;
  }
}

/** The sizes of one block of an estimate, in the units of its scale. */
@unmanaged
class Block {
  /** The largest residuals of the rows and of the columns: those that are beyond rounding, and the others. */
  primal: f64;
  dual: f64;
  primalRounding: f64;
  dualRounding: f64;
  /** The largest entry of x, terms of an entry of the imbalance, and diagonal entry of P. */
  x: f64;
  gradient: f64;
  curvature: f64;
  /** The least units that earlier rounds have shown it to need. These alone outlast a round. */
  values: f64;
  multipliers: f64;

  get fails(): bool {
    return this.primal + this.dual > 0;
  }

  addResiduals(primal: f64, dual: f64, isRounding: bool): void {
    if (isRounding) {
      this.primalRounding = max(this.primalRounding, primal);
      this.dualRounding = max(this.dualRounding, dual);
    } else {
      this.primal = max(this.primal, primal);
      this.dual = max(this.dual, dual);
    }
  }

  /**
   * Each side moves by its largest residual. Where one has none, the other may still need a long step of it. On such a step
   * a stiff P would drown the costs, so it is softened. That finds the same limits, and the next round finds the rest.
   */
  magnify(scale: Scale, k: i32, backtracking: f64): void {
    if (this.x == 0) this.x = 1;
    if (this.gradient == 0) this.gradient = 1;
    const step = this.primal > 0 ? this.primal : min(this.x, (TRUST_RADIUS * this.dual) / this.curvature);
    const change = this.dual > 0 ? this.dual : this.gradient * min(1, (TRUST_RADIUS * this.primal) / this.x);
    const values = max(this.values, backtracking * step);
    const multipliers = max(this.multipliers, backtracking * max(change, (step * this.curvature) / TRUST_RADIUS));
    const softening = min(1, (STIFFEST * multipliers) / (this.curvature * values));
    scale.magnify(k, exponentOf(values), exponentOf(multipliers), exponentOf(softening));
  }
}
