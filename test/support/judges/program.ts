// The judge of polyhedra and quadratic programs, dense or sparse. It shares no code with the solver.
//
// A status must be exact for data that differ from the given ones, entry by entry, by rounding.

import { add, dot, entrywise, largest, matrix, type Rows, sizes, total } from '../dense.js';
import { diagonal, forEntries, magnitudes, times, transposed, type Triplets, tripletsOf, widths } from '../sparse.js';
import { exactSum } from './exact.js';
import { spread } from './least-squares.js';
import { errorLapse, type Report } from './report.js';

type Numbers = ArrayLike<number>;

export interface Limits {
  matrix?: Rows | Triplets;
  atLeast?: number | number[];
  atMost?: number | number[];
  lower?: number | number[];
  upper?: number | number[];
}

interface Answer {
  multipliers: Numbers;
  boundMultipliers: Numbers;
  status: string;
}

/** Each condition must hold to this share of its own terms. */
const OWN = 1e-14;

/** An optimum may miss by a little more: no more than the first share of the largest terms, nor than the second number. */
const SHARE = 1e-15;
const ABSOLUTE = 1e-12;

/** The duality gap may be this share of the objective's parts. It loses digits in step with the condition of P. */
const GAP = 1e-6;

/** A zero row has no terms, and by the manual may miss its limit by this much. */
const ZERO_ROW = 1.5e-14;

export const identity = (n: number): Rows => matrix(n, n, (i, j) => Number(i === j));

/** The constraints as least ≤ a · x ≤ most. The limits of the rows come first, and then the bounds. */
interface Constraints {
  a: Triplets;
  least: number[];
  most: number[];
}

function constraintsOf(limits: Limits, n: number): Constraints {
  const a = tripletsOf(limits.matrix ?? [], n);
  return {
    a,
    least: spread(limits.atLeast, -Infinity, a.rows).concat(spread(limits.lower, -Infinity, n)),
    most: spread(limits.atMost, Infinity, a.rows).concat(spread(limits.upper, Infinity, n)),
  };
}

/** The sum of each multiplier times the limit on its side, and the size of its terms. */
function support({ least, most }: Constraints, answer: Answer): [number, number] {
  const y = Array.from(answer.multipliers).concat(Array.from(answer.boundMultipliers));
  const limits = y.map((value, i) => (value === 0 ? 0 : value > 0 ? least[i] : most[i]));
  const { sums, terms } = exactSum([0], [tripletsOf([y]), limits]);
  return [sums[0], terms[0]];
}

/** What each condition misses by, the size of its own terms, and that of the largest terms in its units. */
interface Misses {
  misses: number[];
  terms: number[];
  largestTerms: number[];
}

/** The first condition that misses by more than rounding, or −1. */
function firstMiss({ misses, terms, largestTerms }: Misses): number {
  const allowed = (i: number): number => OWN * terms[i] + Math.min(SHARE * largestTerms[i], ABSOLUTE);
  return misses.findIndex((miss, i) => !(Math.abs(miss) <= allowed(i) && terms[i] < Infinity));
}

/** The limit that a value must meet: the one that its multiplier claims, or else the nearest value allowed. */
function targetOf({ least, most }: Constraints, i: number, value: number, multiplier: number): number {
  return multiplier > 0 ? least[i] : multiplier < 0 ? most[i] : Math.min(Math.max(value, least[i]), most[i]);
}

/** The largest terms that a row could have are those with every entry of x as large as the largest. */
function rowMisses(constraints: Constraints, x: Numbers, y: Numbers, extent = largest(x)): Misses {
  const { a } = constraints;
  const scales = widths(a);
  const values = exactSum(
    scales.map(() => 0),
    [a, x],
  ).sums;
  const targets = values.map((value, i) => targetOf(constraints, i, value, y[i]));
  const { sums, terms } = exactSum(
    targets.map((target) => -target),
    [a, x],
  );
  const misses = sums.map((miss, i) => (scales[i] === 0 && Math.abs(miss) <= ZERO_ROW ? 0 : miss));
  return { misses, terms, largestTerms: scales.map((scale) => scale * extent) };
}

/** The rows times their multipliers, the bounds among them, with this sign. */
function pushes({ a }: Constraints, { multipliers, boundMultipliers }: Answer, sign: number): [Triplets, Numbers][] {
  const signed = (values: Numbers): number[] => Array.from(values, (value) => sign * value);
  const ones = diagonal(Array.from(boundMultipliers, () => 1));
  return [
    [transposed(a), signed(multipliers)],
    [ones, signed(boundMultipliers)],
  ];
}

/** What is left of the rows of a certificate. Nothing but its own terms excuses an entry. */
function leftOver(constraints: Constraints, answer: Answer): Misses {
  const zeros = Array.from(answer.boundMultipliers, () => 0);
  const { sums, terms } = exactSum(zeros, ...pushes(constraints, answer, 1));
  return { misses: sums, terms, largestTerms: zeros };
}

/** What the multipliers leave of the gradient Px + q. */
function imbalance(p: Triplets, q: number[], constraints: Constraints, x: Numbers, answer: Answer): Misses {
  const { sums, terms: products } = exactSum(q, [p, x], ...pushes(constraints, answer, -1));
  const terms = add(products, sizes(q));
  return { misses: sums, terms, largestTerms: new Array<number>(q.length).fill(largest(terms)) };
}

function isIdentity(p: Triplets): boolean {
  let count = 0;
  forEntries(p, (i, j, value) => (count += i === j && value === 1 ? 1 : NaN));
  return count === p.rows;
}

/** Bounds hold exactly, and bind exactly where they have a multiplier. */
function boundFault(constraints: Constraints, x: Numbers, y: Numbers): string | undefined {
  const wrong = Array.from(x).findIndex(
    (value, j) => !Number.isFinite(value) || value !== targetOf(constraints, constraints.a.rows + j, value, y[j]),
  );
  return wrong < 0 ? undefined : `x[${wrong}] is ${x[wrong]}, outside its bounds or off one that has a multiplier`;
}

/**
 * An x or a multiplier that has run away inflates the terms of every other condition, until q is lost in them. So the
 * gap is set against sums in which such terms have cancelled. Where q is zero there is nothing to lose, and
 * where x is known to lie far out along the null space of P, the rounding of Px cannot be helped.
 */
function gapFault(
  p: Triplets,
  q: number[],
  constraints: Constraints,
  x: Numbers,
  answer: Answer,
  isFarOut: boolean,
): string | undefined {
  const [curvature, [bound, boundTerms]] = [dot(x, times(p, x)), support(constraints, answer)];
  const gap = curvature + dot(q, x) - bound;
  const terms = dot(sizes(x), times(magnitudes(p), sizes(x))) + boundTerms;
  const rounding = (largest(q) === 0 ? GAP / 10 : isFarOut ? 100 * OWN : 0) * terms;
  const allowed = GAP * (Math.abs(curvature) + largest(q) * largest(x) + Math.abs(bound)) + rounding;
  return Math.abs(gap) <= allowed ? undefined : `the duality gap is ${gap}, where ${allowed} is allowed`;
}

/** Which limit x breaks, or misses though it has a multiplier. `extent` is the largest unknown. */
export function limitsFault(limits: Limits, x: Numbers, answer: Answer, extent = largest(x)): string | undefined {
  const constraints = constraintsOf(limits, x.length);
  const rows = rowMisses(constraints, x, answer.multipliers, extent);
  const row = firstMiss(rows);
  if (row < 0) return boundFault(constraints, x, answer.boundMultipliers);
  const what = answer.multipliers[row] === 0 ? 'is broken' : 'has a multiplier but misses its limit';
  return `row ${row} ${what} by ${rows.misses[row]}, where its terms are ${rows.terms[row]}`;
}

/** What is wrong with the claim that x minimises ½ xᵀPx + qᵀx, if anything. */
export function programFault(
  given: Rows | Triplets,
  q: number[],
  limits: Limits,
  x: Numbers,
  answer: Answer,
  isFarOut = false,
): string | undefined {
  if (answer.status !== 'optimal') return `the status is '${answer.status}'`;
  const [p, constraints] = [tripletsOf(given, q.length), constraintsOf(limits, q.length)];
  const fault = limitsFault(limits, x, answer);
  if (fault) return fault;
  const balance = imbalance(p, q, constraints, x, answer);
  const entry = firstMiss(balance);
  if (entry >= 0) return `the multipliers leave ${balance.misses[entry]} of entry ${entry} of the gradient`;
  // The point of a projection cannot run away, and on nearly parallel rows it needs huge multipliers.
  return isIdentity(p) ? undefined : gapFault(p, q, constraints, x, answer, isFarOut);
}

/**
 * Which promise a result breaks of those that hold whatever the status. The bounds must hold, and `error` may not be
 * far below the largest violation over the largest terms.
 */
export function programLapse(
  p: Rows | Triplets,
  q: number[],
  limits: Limits,
  x: Numbers,
  answer: Answer & Report,
): string | undefined {
  const constraints = constraintsOf(limits, q.length);
  const fault = boundFault(constraints, x, new Float64Array(q.length));
  if (fault) return fault;
  const share = ({ misses, terms, largestTerms }: Misses): number =>
    largest(misses.map((miss, i) => Math.min(Math.abs(miss) / (terms[i] + largestTerms[i]), 1) || 0));
  const violation =
    answer.status === 'infeasible'
      ? share(leftOver(constraints, answer))
      : Math.max(
          share(rowMisses(constraints, x, answer.multipliers)),
          share(imbalance(tripletsOf(p, q.length), q, constraints, x, answer)),
        );
  return errorLapse(answer, violation / 10, Infinity);
}

/** What is wrong with the claim that the multipliers prove the constraints infeasible, if anything. */
export function certificateFault(limits: Limits, answer: Answer): string | undefined {
  if (answer.status !== 'infeasible') return `the status is '${answer.status}', not 'infeasible'`;
  const constraints = constraintsOf(limits, answer.boundMultipliers.length);
  const entry = firstMiss(leftOver(constraints, answer));
  if (entry >= 0) return `the rows of the certificate do not cancel in entry ${entry}`;
  const [gap, terms] = support(constraints, answer);
  return gap > 2 * Number.EPSILON * terms ? undefined : 'the certificate proves nothing';
}

/** What is wrong with an exception that claims the objective to have no floor, if anything. */
export function directionFault(p: Rows | Triplets, q: number[], limits: Limits, thrown: unknown): string | undefined {
  if (!(thrown instanceof RangeError && thrown.message.includes('unbounded')))
    return `${String(thrown)} is not a RangeError that says "unbounded"`;
  const { direction: d } = thrown as { direction?: unknown };
  if (!(d instanceof Float64Array && d.length === q.length && largest(d) < Infinity))
    return `the direction is not a Float64Array of ${q.length} finite numbers`;
  if (!(dot(q, d) < -100 * OWN * total(sizes(entrywise(q, d)))))
    return 'the objective does not fall along the direction';

  const movesOf = (a: Triplets): [number[], number[]] => {
    const { sums, terms } = exactSum(new Array<number>(a.rows).fill(0), [a, d]);
    return [sums, terms.map((size) => OWN * size)];
  };
  const [bends, bendSlack] = movesOf(tripletsOf(p, q.length));
  if (bends.some((bend, j) => Math.abs(bend) > bendSlack[j])) return 'P is not zero along the direction';
  const { a, least, most } = constraintsOf(limits, q.length);
  const [ofRows, rowSlack] = movesOf(a);
  const moves = ofRows.concat(Array.from(d));
  const slack = rowSlack.concat(new Array<number>(d.length).fill(0));
  const wrong = moves.findIndex(
    (move, i) => Math.abs(move) > slack[i] && Number.isFinite(move > 0 ? most[i] : least[i]),
  );
  return wrong < 0 ? undefined : `the direction leaves constraint ${wrong}`;
}
