import { Generators } from '../matrix/generators';
import { GramColumns } from '../matrix/gram-columns';
import { hasRoom, keep, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { choleskyFlops } from './cholesky';
import { INVERSION } from './polar-side';
import { Splitting } from './splitting';

/** ρ is learnt from at least this many answers. */
const FEWEST_LESSONS: f64 = 4;

/** About what a point costs with splitting: this much for each entry of G, and this many factors of its face. */
const STEPS_WORK: f64 = 15;
const FACTORS: f64 = 2;

/** With a ρ below this, the inverse would keep too few digits. */
const LEAST_SHIFT: f64 = 1e-10;

/**
 * Whether the points of a matrix begin with splitting. The first points do without. They teach ρ, and what a point costs. The
 * inverse is formed once later points would repay it, and is used until it has lost as much as it or they have cost. It starts as zeros.
 */
@unmanaged
export class SplittingBudget {
  /** Null before it is formed, and after it has lost. */
  splitting: Splitting | null;
  private lessons: f64;
  /** The work of those points, and at what work the inverse is next begun. */
  private work: f64;
  private due: f64;
  /** The sum of the reciprocals of the ρ that suits each, and of the sizes of their faces. */
  private inverseShifts: f64;
  private members: f64;
  /** What splitting may still lose. */
  private credit: f64;

  /** Takes note of a proved answer that was found with splitting, in this much work. */
  charge(work: f64): void {
    this.credit += this.work / this.lessons - work;
    if (this.credit < 0) this.splitting = null;
  }

  /** The same for one that was found without. */
  learn(p: ConeProblem, work: f64): void {
    if (this.due == Infinity) return;
    let coefficients: f64 = 0;
    let slopes: f64 = 0;
    for (let j = 0; j < p.e.columns; j++) {
      const alpha = p.alpha[j];
      const room = min(abs(alpha), min(alpha - p.lower[j], p.upper[j] - alpha));
      if (p.face.inside[j]) coefficients += room * p.e.lengths[j];
      else slopes += abs(p.slope[j]) * p.e.reciprocals[j];
    }
    // A point that the face fits exactly, or that has no face, tells nothing.
    if (coefficients == 0 || !(slopes > LEAST_SHIFT * coefficients)) return;
    this.inverseShifts += (coefficients * <f64>p.face.outside) / (slopes * <f64>p.face.size);
    this.members += p.face.size;
    this.work += work;
    this.lessons++;
  }

  /** Forms the inverse and keeps it, if the points that are `waiting`, or as many as there have been, would repay that. */
  prepare(e: Generators, gram: GramColumns, waiting: f64): void {
    const n = <f64>e.columns;
    const lessons = this.lessons;
    const cost = (INVERSION * n + 50) * n * n;
    if (lessons < FEWEST_LESSONS || this.work < max(this.due, cost / 4)) return;
    const saving = this.work / lessons - STEPS_WORK * n * n - FACTORS * choleskyFlops(<i32>(this.members / lessons));
    if (saving * max(waiting, lessons) < cost || !hasRoom(32 * n * n)) return;
    this.due = 2 * this.work; // a time limit may cut it off
    const scratch = mark();
    this.splitting = Splitting.of(e, gram, lessons / this.inverseShifts);
    if (this.splitting) keep();
    rewind(scratch);
    this.due = Infinity;
    this.credit = max(this.work, cost);
  }
}
