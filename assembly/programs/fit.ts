// Least squares under constraints is a program in x and the residuals r: minimise ½rᵀr with Ax − r = b. That form never
// squares the condition number of A. Both A and b are divided by about the length of A's longest column, so that the
// program does not depend on their units.

import { exponentOf, rescale, safeNorm, timesPowerOfTwo } from '../linalg/scaling';
import { addScaled } from '../linalg/vector';
import { Flags, Matrix, Vector } from '../linalg/views';
import { generatorsOf } from '../matrix/assemble';
import { CompensatedSums } from '../matrix/compensated';
import { Generators } from '../matrix/generators';
import { scaleColumns, scaleGram } from '../matrix/scaling';
import { keep } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { SparseMatrix } from '../sparse/matrix';
import { MOST_CANCELLATION, SPECK } from '../tolerances';
import { Constraints } from './constraints';
import { Metric } from './metric';
import { Program } from './program';
import { FitRows } from './reduction';
import { ProgramSolve } from './solve';

/** The program of these rows of p, under the constraints of the set. Its last rows and unknowns are those of the fit. */
export function poseFit(p: ConeProblem, rows: FitRows, set: Constraints): ProgramSolve {
  const n = set.dimension;
  const m = set.rows;
  const count = rows.a.rows;
  const unit = unitOf(p);
  const normals = normalsOf(set.normals, rows.a, p.e, unit);
  const constraints = Constraints.of(normals, set.specks ? Flags.allocate(m + count) : null);
  if (set.specks) constraints.specks!.copy(set.specks!, m);
  for (let side = 0; side < 2; side++) {
    const given = side ? set.most : set.least;
    const limits = side ? constraints.most : constraints.least;
    limits.copy(given, m);
    rescale(limits.from(m), 1, p.exponent - unit, rows.b, count);
    limits.from(m + count).copy(given.from(m), n);
    limits.from(m + count + n).fill(count, side ? Infinity : -Infinity);
  }
  constraints.scaleLimits(0);
  for (let i = 0; i < m; i++) normals.exponents[i] += set.normals.exponents[i];
  constraints.fitRows = count;

  const program = Program.of(normals, Metric.of(squaresOfLast(count, n + count), n + count), null);
  program.fitted = p;
  program.objectiveExponent = 2 * unit;
  // Only the dual solves each column to its own rounding. On the KKT system, that would take rounds in which x may drift.
  const leeway = rows.isTriangle ? 1 : MOST_CANCELLATION;
  const lengths = (program.metric.lengths = Vector.filled(n + count, 1));
  for (let j = 0; j < n; j++)
    if (p.e.lengths[j] > 0) lengths[j] = min(1, timesPowerOfTwo(leeway, p.e.exponents[j] - unit));
  if (rows.isTriangle) program.metric.adopt(factorOf(normals, n));
  keep();
  const solve = ProgramSolve.of(program, constraints);
  solve.q.clear(n + count);
  return solve;
}

/** The exponent of the longest column of the weighted A. */
function unitOf(p: ConeProblem): i32 {
  const e = p.e;
  let most = i32.MIN_VALUE;
  for (let j = 0; j < e.columns; j++) if (e.lengths[j] > 0) most = max(most, e.exponents[j]);
  return most > i32.MIN_VALUE ? most : p.exponent;
}

/** The scaled rows of the set, and then those of [A −I]. */
function normalsOf(ofSet: Generators, a: SparseMatrix, e: Generators, unit: i32): Generators {
  const n = a.columns;
  const m = ofSet.columns;
  const byRows = a.transposed();
  const all = SparseMatrix.allocate(n + a.rows, m + a.rows, <i32>ofSet.countEntries() + a.entries + a.rows);
  for (let i = 0; i < m; i++) {
    all.beginColumn(i);
    ofSet.appendTo(all, i, i, n);
  }
  for (let k = 0; k < a.rows; k++) {
    all.beginColumn(m + k);
    for (let at = byRows.starts[k]; at < byRows.starts[k + 1]; at++) {
      const j = byRows.indices[at];
      all.push(m + k, j, timesPowerOfTwo(byRows.values[at], e.exponents[j] - unit));
    }
    all.push(m + k, n + k, -1);
  }
  const normals = generatorsOf(all, false);
  scaleColumns(normals, null, 0);
  return normals;
}

/** The P that sums the squares of the last `count` unknowns. */
function squaresOfLast(count: i32, size: i32): Generators {
  const p = SparseMatrix.allocate(size, size, count);
  for (let j = 0; j < size; j++) {
    p.beginColumn(j);
    if (j >= size - count) p.push(j, j, 1);
  }
  const metric = generatorsOf(p, true);
  scaleGram(metric);
  return metric;
}

/**
 * Where Rx − r = c holds with a square R, P acts as the definite LLᵀ does, with Lᵀ = [[R, −I], [0, I]]. So that is a
 * factor for the dual to work with, while the proof keeps to P.
 */
function factorOf(normals: Generators, n: i32): Matrix {
  const l = Matrix.allocate(2 * n, 2 * n);
  l.clear();
  for (let k = 0, i = normals.columns - n; k < n; k++, i++) {
    normals.column(l.column(k), i, timesPowerOfTwo(1, normals.exponents[i]));
    l.set(n + k, n + k, 1);
  }
  return l;
}

/** An earlier x and y of the set, as a start for the fit. The residuals and their multipliers start at zero. */
export function startOfFit(solve: ProgramSolve, earlier: Vector): Vector {
  const constraints = solve.constraints;
  const n = constraints.dimension - constraints.fitRows;
  const m = constraints.rows - constraints.fitRows;
  const start = Vector.zeros(constraints.dimension + constraints.count);
  const y = start.from(constraints.dimension);
  start.copy(earlier, n);
  y.copy(earlier.from(n), m);
  y.from(constraints.rows).copy(earlier.from(n + m), n);
  // A multiplier that only names a face must not underflow.
  for (let i = 0; i < constraints.count; i++)
    if (y[i] != 0) y[i] = copysign(max(abs(timesPowerOfTwo(y[i], -solve.program.objectiveExponent)), SPECK), y[i]);
  return start;
}

/** The imbalance of the estimate's x, from A itself and in twice the working precision. That of the residuals is 0. */
export function imbalanceOfFit(solve: ProgramSolve): Vector {
  const p = solve.program.fitted!;
  const constraints = solve.constraints;
  const size = constraints.dimension;
  const y = Vector.zeros(constraints.rows);
  y.copy(solve.estimate.y, constraints.rows - constraints.fitRows);
  const sums = CompensatedSums.allocate(size);
  sums.clear(size);
  sums.addImage(-1, constraints.normals, y);
  const residual = CompensatedSums.allocate(p.e.rows);
  const exponent = findResidual(residual, p, solve.estimate.x) - solve.program.objectiveExponent;
  const slopes = CompensatedSums.allocate(p.e.columns);
  const rest = Vector.allocate(p.e.columns);
  p.e.dot(rest, null, p.e.columns, residual.remainders);
  for (let j = 0; j < p.e.columns; j++) {
    const unit = timesPowerOfTwo(-1, exponent + p.e.exponents[j]);
    slopes.setProduct(j, p.e, residual.values);
    sums.add(j, unit, slopes.values[j]);
    sums.add(j, unit, slopes.remainders[j] + rest[j]);
    sums.values[j] = solve.estimate.y[constraints.rows + j] == 0 ? sums.total(j) : 0;
  }
  return sums.values;
}

/** √Σ wᵢ (Ax − b)ᵢ² at the best x of the program, from A itself and in twice the working precision. */
export function residualOfFit(p: ConeProblem, solve: ProgramSolve): f64 {
  const residual = CompensatedSums.allocate(p.e.rows);
  const exponent = findResidual(residual, p, solve.best);
  addScaled(residual.values, residual.values, 1, residual.remainders, p.e.rows);
  return timesPowerOfTwo(safeNorm(residual.values, p.e.rows), exponent);
}

/** Finds the weighted b − Ax over a power of two, and returns that power. */
function findResidual(residual: CompensatedSums, p: ConeProblem, x: Vector): i32 {
  const e = p.e;
  let exponent = p.exponent;
  for (let j = 0; j < e.columns; j++)
    if (x[j] != 0 && e.lengths[j] > 0) exponent = max(exponent, exponentOf(abs(x[j])) + e.exponents[j]);
  for (let j = 0; j < e.columns; j++)
    p.alpha[j] = e.lengths[j] > 0 ? timesPowerOfTwo(x[j], e.exponents[j] - exponent) : 0;
  residual.clear(e.rows);
  rescale(residual.values, 1, p.exponent - exponent, p.x, e.rows);
  residual.addImage(-1, e, p.alpha);
  return exponent;
}
