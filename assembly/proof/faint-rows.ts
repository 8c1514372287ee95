// A correction has its limits too. A factor cannot see a row whose entries are rounding beside its generators, and twice the
// precision cannot see one whose pull is lost beside the misfit of others. Such a faint row does no harm while it lies in
// the span of the visible ones, which then decide all that it could.

import { orthogonalize } from '../linalg/gram-schmidt';
import { normalize } from '../linalg/scaling';
import { largest, norm, scale } from '../linalg/vector';
import { Flags, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, hasRoom } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { EPSILON, FAINTEST_ROW, HALF_PRECISION, LIGHT_ROW } from '../tolerances';
import { isAbsent, isUndecided, LightRows, termsOfRows } from './light-rows';

/** Beyond this many flops the visible rows are only counted. */
const MOST_WORK: f64 = 1e9;

/** The rows as they bear on the generators that a problem leaves undecided. It lies in scratch. */
@unmanaged
export class FaintRows {
  /** Whether an unfitted row is faint. */
  exist: bool;
  private e!: Generators;
  /** 1 for each undecided generator, and their number. */
  private undecided!: Vector;
  private count: i32;
  /** For the rows of E, then those of a ridge, then that of a sum. A row that does not matter is neither. */
  private isVisible!: Flags;
  private isFaint!: Flags;

  /**
   * For the answer of `whole`, by the slopes of p, which is that problem or its correction. They have the rounding of a `move`
   * of the point, and in twice the precision that of the misfit.
   */
  static of(whole: ConeProblem, p: ConeProblem, light: LightRows, move: f64): FaintRows {
    const e = p.e;
    const rows = allocateRecord<FaintRows>();
    const undecided = (rows.undecided = Vector.allocate(e.columns));
    rows.e = e;
    rows.isVisible = Flags.allocate(e.height + 1);
    rows.isFaint = Flags.allocate(e.height + 1);
    const most = largest(whole.alpha, e.columns);
    for (let j = 0; j < e.columns; j++) {
      undecided[j] = <f64>(isUndecided(p, j) && !isAbsent(whole, j, whole.alpha[j] / most));
      rows.count += <i32>undecided[j];
    }
    const leastPull = HALF_PRECISION * (move + EPSILON * light.misfit);
    const terms = termsOfRows(whole, whole.alpha);
    const bearing = Vector.zeros(e.rows);
    e.addMagnitudes(bearing, undecided);
    for (let i = 0; i < e.rows; i++) {
      // A row with heavy entries holds its generators however small its data, unless a sum hands them the misfit of others.
      const holds = bearing[i] >= LIGHT_ROW && (whole.x[i] == 0 || !p.hasSum);
      const isVisible = holds || (bearing[i] >= FAINTEST_ROW && bearing[i] * terms[i] >= leastPull);
      rows.classify(i, isVisible, light.isUnfitted[i] && (bearing[i] > 0 || e.hasSpecks));
    }
    for (let j = 0; e.roots && j < e.columns; j++) {
      const root = undecided[j] * e.roots![j];
      rows.classify(e.rows + j, root >= FAINTEST_ROW, root > 0 && light.isUnfitted[e.rows + j]);
    }
    rows.classify(e.height, p.hasSum, false);
    return rows;
  }

  private classify(i: i32, isVisible: bool, pulls: bool): void {
    this.isVisible[i] = isVisible;
    this.isFaint[i] = pulls && !isVisible;
    this.exist = this.exist || this.isFaint[i];
  }

  /** Whether they tell generators apart that the visible rows do not. */
  get decide(): bool {
    if (!this.exist) return false;
    const count = this.count;
    const height = this.e.height + 1;
    const numbers = <f64>count * <f64>(height + count);
    if (numbers * <f64>count > MOST_WORK || !hasRoom(16 * numbers)) return this.countVisible() < count;
    const rows = this.gatherRows();
    const basis = Matrix.allocate(count, count);
    const coordinates = Vector.allocate(count);
    let rank = 0;
    for (let i = 0; i < height && rank < count; i++) {
      if (!this.isVisible[i]) continue;
      const outside = orthogonalize(rows.column(i), coordinates, basis, rank);
      if (outside > FAINTEST_ROW * norm(coordinates, rank))
        scale(basis.column(rank++), 1 / outside, rows.column(i), count);
    }
    for (let i = 0; i < height && rank < count; i++) {
      if (!this.isFaint[i]) continue;
      // A row that has lost all its entries as specks may have pointed anywhere.
      const row = rows.column(i);
      normalize(row, count);
      if (orthogonalize(row, coordinates, basis, rank) >= HALF_PRECISION * norm(coordinates, rank)) return true;
    }
    return false;
  }

  private countVisible(): i32 {
    let visible = 0;
    for (let i = 0; i <= this.e.height; i++) visible += <i32>this.isVisible[i];
    return visible;
  }

  /** A new matrix whose columns are the rows, with their entries for the undecided generators. */
  private gatherRows(): Matrix {
    const e = this.e;
    const rows = Matrix.allocate(this.count, e.height + 1);
    const column = Vector.allocate(e.rows);
    rows.clear();
    for (let j = 0, k = 0; j < e.columns; j++) {
      if (!this.undecided[j]) continue;
      e.column(column, j, 1);
      for (let i = 0; i < e.rows; i++) rows.set(k, i, column[i]);
      if (e.roots) rows.set(k, e.rows + j, e.roots![j]);
      if (e.shares) rows.set(k, e.height, e.shares![j]);
      k++;
    }
    return rows;
  }
}
