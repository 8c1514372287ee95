import { Proof, Reason, Verdict, verdictOf } from '../codes';
import { exponentOf, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { largest, scale } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { exactProduct, over, plus, rounded, twofold } from '../matrix/twofold';
import { allocateRecord } from '../memory';
import { EPSILON } from '../tolerances';
import { ConvexFit } from './convex';
import { areBestPools, isotonic } from './isotonic';
import { evaluateLine } from './line';
import { Nodes } from './nodes';

/** The largest value and weight are scaled to about 2 to this power. Σwy² then stays finite, and the smallest have most room. */
const HEADROOM: i32 = 300;

/** The least scaled value, weight or product of the two whose remainder is still a normal number. */
const FAINTEST_TERM: f64 = f64.MIN_NORMAL_VALUE / EPSILON;

/** What `fitShape` found. */
@unmanaged
export class ShapeOutcome {
  reason: Reason;
  proof: Proof;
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
  const fit = allocateRecord<ShapeOutcome>();
  fit.fitted = Vector.copyOf(t, count);

  // The unit of t lies midway between its smallest gap and its range, and that of y lets no slope overflow.
  const gap = convex ? smallestGap(t, count) : 1;
  const top = exponentOf(max(abs(t[0]), abs(t[count - 1])));
  const tExponent = max((exponentOf(gap) + top) / 2, top - 1020);
  const yExponent = exponentOf(most) - (convex ? min(HEADROOM, 950 + exponentOf(gap) - tExponent) : HEADROOM);
  if (!weighted) w.fill(count, 1);
  if (tSign < 0) mirror(t, y, w, count);
  const nodes = Nodes.of(t, y, w, count);
  if (weighted) {
    dropWeightless(nodes);
    rescale(w, 1, HEADROOM - exponentOf(largest(w, nodes.count)), w, nodes.count);
  }
  const mayUnderflow = weighted || timesPowerOfTwo(f64.MIN_VALUE, -yExponent) < FAINTEST_TERM;
  const isInRange = !mayUnderflow || keepsRange(nodes, yExponent);
  rescale(y, ySign, -yExponent, y, nodes.count);
  if (ties > 0) poolTies(nodes);

  if (convex && nodes.count > 1) fitConvex(fit, nodes, tExponent, increasing);
  else fitIncreasing(fit, nodes);
  rescale(y, ySign, yExponent, y, fit.knots);
  if (tSign < 0) mirror(t, y, w, fit.knots);
  evaluateLine(fit.fitted, count, t, y, fit.knots, convex);
  const isFiniteFit = isFinite(largest(y, fit.knots)) && isFinite(largest(fit.fitted, count));
  fit.verdict = verdictOf(isInRange && isFiniteFit ? fit.proof : Proof.None, 0, 0, fit.reason);
  return fit;
}

function smallestGap(t: Vector, count: i32): f64 {
  let gap = f64.MAX_VALUE;
  for (let i = 1; i < count; i++) if (t[i] > t[i - 1] && t[i] - t[i - 1] < gap) gap = t[i] - t[i - 1];
  return gap;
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

function dropWeightless(nodes: Nodes): void {
  const count = nodes.count;
  nodes.count = 0;
  for (let i = 0; i < count; i++) if (nodes.w[i] != 0) nodes.put(nodes.count++, nodes.t[i], nodes.y[i], nodes.w[i]);
}

/** Whether no value or weight would underflow if the values were divided by 2^yExponent. No weight stays zero. */
function keepsRange(nodes: Nodes, yExponent: i32): bool {
  const y = nodes.y;
  const w = nodes.w;
  let isInRange = true;
  for (let i = 0; i < nodes.count; i++) {
    const value = timesPowerOfTwo(y[i], -yExponent);
    if (w[i] < FAINTEST_TERM || (abs(w[i] < 1 ? w[i] * value : value) < FAINTEST_TERM && y[i] != 0)) {
      isInRange = false;
      w[i] = max(w[i], FAINTEST_TERM);
    }
  }
  return isInRange;
}

/** Points with the same t become one node, with their mean and the sum of their weights. */
function poolTies(nodes: Nodes): void {
  const t = nodes.t;
  const count = nodes.count;
  nodes.count = 0;
  for (let i = 0; i < count;) {
    const place = t[i];
    let sum = twofold(0);
    let weight = sum;
    for (; i < count && t[i] == place; i++) {
      sum = plus(sum, exactProduct(nodes.w[i], nodes.y[i]));
      weight = plus(weight, twofold(nodes.w[i]));
    }
    nodes.put(nodes.count++, place, rounded(over(sum, weight)), rounded(weight));
  }
}

/** The corners are the two ends of each pool. */
function fitIncreasing(fit: ShapeOutcome, nodes: Nodes): void {
  const starts = Indices.allocate(nodes.count + 1);
  const means = Vector.allocate(nodes.count);
  const pools = isotonic(starts, means, nodes);
  fit.proof = areBestPools(starts, means, pools, nodes) ? Proof.Optimal : Proof.None;
  for (let k = 0; k < pools; k++) {
    addKnot(fit, nodes, starts[k], means[k]);
    if (starts[k + 1] - 1 > starts[k]) addKnot(fit, nodes, starts[k + 1] - 1, means[k]);
  }
}

/** The corners are the two ends, and the members that bend. */
function fitConvex(fit: ShapeOutcome, nodes: Nodes, tExponent: i32, increasing: bool): void {
  const scaled = Vector.allocate(nodes.count);
  rescale(scaled, 1, -tExponent, nodes.t, nodes.count);
  const convex = ConvexFit.of(Nodes.of(scaled, nodes.y, nodes.w, nodes.count), increasing);
  fit.reason = convex.search();
  fit.proof = convex.proof;
  const spline = convex.spline;
  addKnot(fit, nodes, 0, spline.value(0));
  for (let k = 0; k <= spline.face.size; k++) {
    const j = spline.knot(k);
    if (j > 0 && (k == spline.face.size || convex.state.alpha[j] > 0)) addKnot(fit, nodes, j, spline.value(k));
  }
}

function addKnot(fit: ShapeOutcome, nodes: Nodes, node: i32, value: f64): void {
  nodes.t[fit.knots] = nodes.t[node];
  nodes.y[fit.knots++] = value;
}
