import { Proof } from '../codes';

/** What one solve has achieved. It starts as zeros: nothing is proved, and there is no best point. */
@unmanaged
export class Outcome {
  proof: Proof;
  /** Whether the projection holds the evaluated answer of the last stage, which was proved. */
  isCurrent: bool;
  /** Whether `Solver.polar` holds the corrected residual of that proof, which is more exact than one formed from α. */
  hasPolar: bool;
  /** Whether `Solver.best` holds a feasible point, and its objective. */
  hasBest: bool;
  bestValue: f64;
  /** Whether the generators are known to be independent, so that any pivot above rounding will do. */
  areIndependent: bool;
  /** The wrong signs of the best face in the last run of swaps. */
  fewestWrong: i32;
  /** How far the last correction for light rows moved the point, or 0. */
  lastMove: f64;
  /** The share of the digits that are wanted which projected gradients have gained. */
  progress: f64;

  /** Notes that the projection holds an answer that has just passed the proof. */
  noteProof(): void {
    this.proof = Proof.Optimal;
    this.isCurrent = true;
  }
}
