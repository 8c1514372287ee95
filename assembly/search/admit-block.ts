// Choosing several generators to enter a face together.

import { Solver } from '../face/solver';
import { addColumns } from '../linalg/columns';
import { multiplyAdd } from '../linalg/product';
import { nthLargest } from '../linalg/select';
import { solveTriangular, Triangle } from '../linalg/triangular';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { SPECK } from '../tolerances';

/** A candidate stays out if those before it have left it less than this share of its slope. */
const SPENT: f64 = 0.1;

/**
 * Lists up to `wanted` generators whose slope points inward beyond rounding, the steepest first. Each is
 * steeper than its neighbours, which in spectra, blurs and splines are nearly parallel to it.
 */
export function listSteepest(list: Indices, p: ConeProblem, wanted: i32): i32 {
  const n = p.face.total;
  const scratch = mark();
  const steepness = Vector.zeros(n + 2).from(1);
  const peaks = Vector.allocate(n + 1);
  for (let i = 0; i < p.face.outside; i++) {
    const j = p.face.others[i];
    const pull = p.pull(j);
    steepness[j] =
      pull * p.e.reciprocals[j] * <f64>((<i32>(pull > p.e.rounding * p.terms[j])) & (<i32>!p.dismissed[j]));
  }
  let count = 0;
  for (let j = 0; j < n; j++) {
    list[count] = j;
    peaks[count] = steepness[j];
    count += (<i32>(steepness[j] > steepness[j - 1])) & (<i32>(steepness[j] >= steepness[j + 1]));
  }
  const least = count > wanted ? nthLargest(peaks, count, wanted - 1) : 0;
  let chosen = 0;
  for (let k = 0; k < count && chosen < wanted; k++) {
    const j = list[k];
    if (steepness[j] < least) continue;
    const first = chosen > 0 && steepness[j] > steepness[list[0]];
    list[chosen++] = first ? list[0] : j;
    if (first) list[0] = j;
  }
  rewind(scratch);
  return chosen;
}

/**
 * Appends candidates to the Cholesky factor and the face, each time the one that would gain most beside
 * those before it, while any has a slope and a pivot left. Moves them to the head of the list, and counts them.
 */
export function admitBlock(solver: Solver, candidates: Indices, count: i32): i32 {
  const p = solver.p;
  const factor = solver.factor;
  const size = factor.size;
  if (size == factor.capacity) return 0;
  const scratch = mark();
  const rows = Matrix.allocate(size, count); // the candidates' rows of L, as columns
  const rest = Matrix.allocate(count, count); // their Gram matrix outside the span of the face
  solver.cholesky.block(rest, candidates, candidates, true);
  if (size > 0) {
    solver.cholesky.block(rows, factor.order, candidates, false);
    solveTriangular(factor.l.block(0, 0, size, size), Triangle.Lower, rows, SPECK);
    multiplyAdd(rest, -1, rows.transposed(), rows, true);
  }
  const corner = Matrix.allocate(count, count);
  const picks = Indices.allocate(count);
  const entered = pick(picks, corner, rest, solver, candidates);

  for (let k = 0; k < size + entered; k++) {
    const column = factor.l.at(size, k);
    if (k >= size) column.gather(corner.column(k - size), picks, entered);
    else for (let i = 0; i < entered; i++) column[i] = rows.get(k, picks[i]);
  }
  for (let i = 0; i < entered; i++) factor.push(candidates[picks[i]]);
  for (let i = 0; i < entered; i++) p.face.inside[(candidates[i] = factor.order[size + i])] = true;
  p.tally.work += <f64>count * <f64>(size + count) * <f64>(size + count + 30);
  rewind(scratch);
  return entered;
}

/** A Cholesky factorization of `rest` that pivots on the gain. Its columns go to `corner`, and rows keep their places. */
function pick(picks: Indices, corner: Matrix, rest: Matrix, solver: Solver, candidates: Indices): i32 {
  const p = solver.p;
  const count = rest.rows;
  const taken = Flags.allocate(count);
  const slopes = Vector.allocate(count);
  const pivots = Vector.allocate(count);
  const row = Vector.allocate(count);
  slopes.gather(p.slope, candidates, count);
  for (let i = 0; i < count; i++) pivots[i] = rest.get(i, i);
  const most = min(count, solver.factor.capacity - solver.factor.size);
  for (let k = 0; k < most; k++) {
    let best = -1;
    let gain: f64 = 0;
    for (let i = 0; i < count; i++) {
      if (taken[i] || !(pivots[i] > solver.cholesky.smallestPivot) || slopes[i] / p.slope[candidates[i]] < SPENT)
        continue;
      if (slopes[i] * slopes[i] <= gain * pivots[i]) continue;
      gain = (slopes[i] * slopes[i]) / pivots[i];
      best = i;
    }
    if (best < 0) return k;
    const column = corner.column(k);
    for (let i = 0; i < count; i++) column[i] = rest.get(max(i, best), min(i, best));
    for (let earlier = 0; earlier < k; earlier++) row[earlier] = corner.get(best, earlier);
    addColumns(column, -1, corner, null, k, row);
    const root = sqrt(pivots[best]);
    const step = slopes[best] / root;
    for (let i = 0; i < count; i++) {
      column[i] *= 1 / root;
      pivots[i] -= column[i] * column[i];
      slopes[i] -= column[i] * step;
    }
    column[best] = root;
    taken[(picks[k] = best)] = true;
  }
  return most;
}
