// The proof lets every row move by the rounding of the largest. That says nothing of a row that is far lighter: one beside a
// heavy weight or a huge entry of x, or that of a slight ridge. Most often the heavy rows decide α alone, and the signs and
// the pivots show that. Only where they do not are the rows looked at one by one.

import { Solver } from '../face/solver';
import { addMagnitudes, largest } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { FAINTEST_ROW, HALF_PRECISION, LIGHT_ROW, NOISY_COEFFICIENT, SPECK } from '../tolerances';
import { areSignsClear } from './optimality';

/**
 * Whether the heavy rows alone fix the face and half the digits of α, for an answer that is proved and final. For a reduced
 * problem, `whole` has the rows and the point as they were given, or is null if those are not at hand.
 */
export function isDecisive(solver: Solver, whole: ConeProblem | null = solver.p): bool {
  const p = solver.p;
  if (!areSignsClear(p, null, p.size()) && !(whole && areClearOrAbsent(p, whole))) return false;
  return solver.hasFactor ? solver.leastPivot >= LIGHT_ROW : !mayHaveLightRows(p, p.x, p.e.rows, 1);
}

function areClearOrAbsent(p: ConeProblem, whole: ConeProblem): bool {
  const size = p.size();
  const most = largest(p.alpha, p.e.columns);
  let holds = p.isConic;
  for (let j = 0; holds && j < p.e.columns; j++)
    holds = p.alpha[j] > HALF_PRECISION * size || !isUndecided(p, j) || isAbsent(whole, j, p.alpha[j] / most);
  return holds;
}

/**
 * Whether generator j of a cone, whose coefficient is this share of the largest, is absent, as a peak is where nothing was counted. Its
 * slope is rounding. But no row that a factor could see it in holds data, and without negative entries those push it toward zero.
 */
export function isAbsent(p: ConeProblem, j: i32, share: f64): bool {
  const e = p.e;
  if (!p.isConic || !e.hasRows || p.cone.isReduced || !(share <= NOISY_COEFFICIENT)) return false;
  return e.isNonnegative && e.liesOnZeros(j, p.x, FAINTEST_ROW);
}

/** From x alone, whether a row can be light. The terms of any row are at most about `growth` times the largest entry of x. */
export function mayHaveLightRows(p: ConeProblem, x: Vector, rows: i32, growth: f64): bool {
  return countHeavy(x, rows, growth) < rows || lightestPenalty(p) < 1;
}

/** Whether a row is not fitted that is light by its weight. A weight that only undoes the row's units does not make it so. */
export function missesLightWeight(p: ConeProblem): bool {
  const e = p.e;
  const roots = p.cone.rootWeights;
  if (!roots || countHeavy(roots, e.rows, 1) == e.rows) return false;
  const terms = termsOfRows(p, Vector.filled(e.columns, largest(p.alpha, e.columns)));
  const leastRoot = LIGHT_ROW * largest(roots, e.rows);
  const leastTerms = LIGHT_ROW * p.size();
  for (let i = 0; i < e.rows; i++) {
    const isLight = roots[i] < leastRoot && terms[i] < leastTerms;
    if (isLight && abs(p.x[i] - p.point[i]) > HALF_PRECISION * terms[i]) return true;
  }
  return false;
}

/** A new vector of |x| + |E||α|. */
export function termsOfRows(p: ConeProblem, alpha: Vector): Vector {
  const terms = Vector.zeros(p.e.rows);
  addMagnitudes(terms, 1, p.x, p.e.rows);
  p.e.addMagnitudes(terms, alpha);
  return terms;
}

function countHeavy(terms: Vector, rows: i32, growth: f64): i32 {
  const least = LIGHT_ROW * growth * largest(terms, rows);
  let count = 0;
  for (let i = 0; i < rows; i++) count += <i32>(abs(terms[i]) >= least);
  return count;
}

/** Whether generator j is a member, or no slope beyond rounding holds it at its bound. */
export function isUndecided(p: ConeProblem, j: i32): bool {
  const isHeld = !p.face.inside[j] && p.pull(j) == 0 && abs(p.slope[j]) > 2 * p.e.rounding * p.terms[j];
  return !isHeld && p.lower[j] < p.upper[j] && p.e.lengths[j] > 0;
}

/**
 * The lightest row of a ridge that bears on such a generator, as a share of its length; or 1 if none is light. A linear term
 * counts as the row that would pull as hard.
 */
function lightestPenalty(p: ConeProblem): f64 {
  const roots = p.e.roots;
  const d = p.d;
  let lightest: f64 = 1;
  for (let j = 0; (roots || d) && j < p.e.columns; j++) {
    const ofRidge = roots && roots[j] > 0 ? roots[j] * p.e.reciprocals[j] : 1;
    const share = d && d[j] != 0 ? min(ofRidge, sqrt(abs(d[j]) * p.e.reciprocals[j])) : ofRidge;
    if (share < LIGHT_ROW && isUndecided(p, j)) lightest = min(lightest, share);
  }
  return lightest;
}

/** The light rows that are not fitted, and that bear on an undecided generator. It lies in scratch. */
@unmanaged
export class LightRows {
  /** The terms of the lightest as a share of the largest, or 1 if there are none. The rest is set only if there are. */
  lightest: f64;
  largestTerms: f64;
  /** Which rows they are. That of a ridge is fitted where its coefficient is zero. */
  isUnfitted!: Flags;
  /** The hardest pull of any row on an undecided generator: its residual times its entries. */
  misfit: f64;

  /** For an answer that is proved and final. Coefficients that may be noise count as zero, or they alone would make rows light. */
  static of(solver: Solver): LightRows {
    const p = solver.p;
    const e = p.e;
    const rows = allocateRecord<LightRows>();
    rows.lightest = 1;
    if (!e.hasRows) return rows;
    const alpha = Vector.allocate(e.columns);
    const undecided = Vector.allocate(e.columns);
    const most = largest(p.alpha, e.columns);
    const noise = NOISY_COEFFICIENT * p.size();
    let count = 0;
    for (let j = 0; j < e.columns; j++) {
      alpha[j] = abs(p.alpha[j]) > noise ? p.alpha[j] : 0;
      undecided[j] = <f64>(isUndecided(p, j) && !isAbsent(p, j, p.alpha[j] / most));
      count += <i32>undecided[j];
    }
    const terms = termsOfRows(p, alpha);
    rows.largestTerms = largest(terms, e.rows);
    rows.lightest = lightestPenalty(p);
    const heavy = countHeavy(terms, e.rows, 1);
    if (heavy < e.rows || rows.lightest < 1)
      rows.examine(p, alpha, terms, undecided, solver.hasFactor || heavy < count);
    return rows;
  }

  /**
   * Unless pivots or too few heavy rows make the face suspect, a row counts only if its entries are light too, or its terms far
   * lighter. Nor does one count that holds no data and is heavy for other generators: it has only the tails of these.
   */
  private examine(p: ConeProblem, alpha: Vector, terms: Vector, undecided: Vector, isSuspect: bool): void {
    const e = p.e;
    const isUnfitted = (this.isUnfitted = Flags.allocate(e.height));
    const residual = Vector.copyOf(p.x, e.height);
    const bearing = Vector.zeros(e.rows);
    p.addImage(residual, -1, alpha);
    e.addMagnitudes(bearing, undecided);
    const widths = Vector.zeros(e.rows);
    if (!isSuspect) e.addMagnitudes(widths, Vector.filled(e.columns, 1));
    for (let i = e.rows; i < e.height; i++) isUnfitted[i] = p.alpha[i - e.rows] != 0;
    for (let i = 0; i < e.rows; i++) {
      if (bearing[i] == 0 && !e.hasSpecks) continue;
      if (p.x[i] == 0 && bearing[i] < LIGHT_ROW && widths[i] >= LIGHT_ROW) continue;
      const share = bearing[i] < FAINTEST_ROW ? 0 : terms[i] / this.largestTerms;
      const isLight = share < LIGHT_ROW && (isSuspect || share * min(bearing[i], 1) < HALF_PRECISION);
      // A row with heavy entries may have lost its tails as specks, and then misses by those.
      const lost = e.hasSpecks && bearing[i] >= LIGHT_ROW ? (SPECK / HALF_PRECISION) * this.largestTerms : 0;
      isUnfitted[i] = isLight && abs(residual[i]) > HALF_PRECISION * terms[i] + lost;
      if (isUnfitted[i]) this.lightest = min(this.lightest, share);
      const miss = abs(p.residual[i]);
      if (miss > e.rounding * terms[i]) this.misfit = max(this.misfit, min(bearing[i], 1) * miss);
    }
  }
}
