import { Proof, Reason, Verdict, verdictOf } from '../codes';
import { exponentOf, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { largest, scale } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Coefficients } from '../problem/coefficients';
import { descend } from '../search/descent';
import { LIGHTEST_WEIGHT } from '../tolerances';
import { isotonic, meanOf } from './isotonic';
import { evaluateLine } from './line';
import { SplineSystem } from './spline-system';

/** What `fitShape` found. */
@unmanaged
export class ShapeOutcome {
  reason: Reason;
  verdict: Verdict;
  /** The fit at each t. */
  fitted!: Vector;
  /** The corners of the fitted line, which overwrite the first so many t and y. */
  knots: i32;
}

/**
 * Fits an increasing function, a convex one or one that is both to ySign · y over tSign · t, and turns it back.
 * Null if t does not ascend, ties allowed, or if t or y is not finite. Without `weighted`, w need not be written.
 */
export function fitShape(
  t: Vector,
  y: Vector,
  w: Vector,
  count: i32,
  weighted: bool,
  tSign: f64,
  ySign: f64,
  increasing: bool,
  convex: bool,
): ShapeOutcome | null {
  const most = largest(y, count);
  let ties = 0;
  for (let i = 1; i < count; i++) {
    if (t[i] > t[i - 1]) continue;
    if (t[i] != t[i - 1]) return null;
    ties++;
  }
  if (!isFinite(most) || !isFinite(t[0]) || !isFinite(t[count - 1])) return null;
  const exponent = exponentOf(most);
  const fit = allocateRecord<ShapeOutcome>();
  fit.fitted = Vector.copyOf(t, count);
  rescale(y, ySign, -exponent, y, count);
  if (!weighted) w.fill(count, 1);
  if (tSign < 0) mirror(t, y, w, count);
  const n = weighted || ties > 0 ? gatherNodes(t, y, w, count) : count;
  if (convex && n > 1) fitConvex(fit, t, y, w, n, increasing);
  else fitIncreasing(fit, t, y, w, n);
  rescale(y, ySign, exponent, y, fit.knots);
  if (tSign < 0) mirror(t, y, w, fit.knots);
  evaluateLine(fit.fitted, count, t, y, fit.knots, convex);
  const isFiniteFit = isFinite(largest(y, fit.knots)) && isFinite(largest(fit.fitted, count));
  fit.verdict = verdictOf(fit.reason == Reason.Settled && isFiniteFit ? Proof.Optimal : Proof.None, 0, 0, fit.reason);
  return fit;
}

/** Negates t, and reverses all three so that it ascends again. */
function mirror(t: Vector, y: Vector, w: Vector, count: i32): void {
  scale(t, -1, t, count);
  reverse(t, count);
  reverse(y, count);
  reverse(w, count);
}

function reverse(v: Vector, count: i32): void {
  for (let i = 0, k = count - 1; i < k; i++, k--) {
    const entry = v[i];
    v[i] = v[k];
    v[k] = entry;
  }
}

/** Drops the points of weight zero and pools those with the same t. Returns the number of nodes that are left. */
function gatherNodes(t: Vector, y: Vector, w: Vector, count: i32): i32 {
  const exponent = exponentOf(largest(w, count));
  let n = 0;
  for (let i = 0; i < count; i++) {
    if (w[i] == 0) continue;
    const weight = max(timesPowerOfTwo(w[i], -exponent), LIGHTEST_WEIGHT);
    if (n > 0 && t[i] == t[n - 1]) {
      y[n - 1] = meanOf(y[n - 1], w[n - 1], y[i], weight);
      w[n - 1] += weight;
    } else {
      t[n] = t[i];
      y[n] = y[i];
      w[n++] = weight;
    }
  }
  return n;
}

/** The corners are the two ends of each pool. */
function fitIncreasing(fit: ShapeOutcome, t: Vector, y: Vector, w: Vector, n: i32): void {
  const starts = Indices.allocate(n + 1);
  const pools = isotonic(starts, y, w, n);
  starts[pools] = n;
  w.copy(y, pools);
  for (let k = 0; k < pools; k++) {
    addKnot(fit, t, y, starts[k], w[k]);
    if (starts[k + 1] - 1 > starts[k]) addKnot(fit, t, y, starts[k + 1] - 1, w[k]);
  }
}

function addKnot(fit: ShapeOutcome, t: Vector, y: Vector, node: i32, value: f64): void {
  t[fit.knots] = t[node];
  y[fit.knots++] = value;
}

/** The first hinge is the straight line: it is free unless the fit must increase. */
function fitConvex(fit: ShapeOutcome, t: Vector, y: Vector, w: Vector, n: i32, increasing: bool): void {
  const state = allocateRecord<Coefficients>();
  state.initialize(n - 1);
  state.tally.limit = i32.MAX_VALUE;
  if (!increasing) {
    state.lower[0] = -Infinity;
    state.face.inside[0] = true;
  }
  state.face.list();
  const system = SplineSystem.allocate(state, centred(t, n), y, w);
  system.solve(state.alpha);
  system.hasGained();
  fit.reason = descend(system, state);
  system.solve(state.alpha);
  system.hasGained();
  for (let j = 0; j < n; j++) if (j == 0 || j == n - 1 || state.alpha[j] > 0) addKnot(fit, t, y, j, system.fit[j]);
}

/** A copy of t in units midway between its smallest gap and its range, so that no gradient leaves the range of doubles. */
function centred(t: Vector, n: i32): Vector {
  let gap = f64.MAX_VALUE;
  for (let i = 1; i < n; i++) gap = min(gap, t[i] - t[i - 1]);
  const top = exponentOf(largest(t, n));
  const scaled = Vector.allocate(n);
  rescale(scaled, 1, -max((exponentOf(gap) + top) / 2, top - 1020), t, n);
  return scaled;
}
