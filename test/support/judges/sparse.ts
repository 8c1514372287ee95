// The judge of large sparse problems. It goes entry by entry, since a norm over so many would hide a wrong one.

import { add, list } from '../dense.js';
import { magnitudes, times, transposed, type Triplets } from '../sparse.js';
import { type Limits } from './program.js';
import { type Options, spread } from './least-squares.js';

type Numbers = ArrayLike<number>;

const TOLERANCE = 2e-12;

const largest = (values: Numbers): number =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const sizes = (values: Numbers): number[] => Array.from(values, Math.abs);

/** What is wrong with the claim that x solves least squares, if anything. */
export function sparseFault(a: Triplets, b: number[], x: Numbers, options: Options = {}): string | undefined {
  const n = a.columns;
  const [lower, upper] = [spread(options.lower, 0, n), spread(options.upper, Infinity, n)];
  const [ridge, lasso] = [spread(options.ridge, 0, n), spread(options.lasso, 0, n)];
  const gradient = times(transposed(a), add(times(a, x), b, -1));
  const size = largest(add(times(magnitudes(a), sizes(x)), sizes(b)));
  const widths = times(
    transposed(magnitudes(a)),
    list(a.rows, () => 1),
  );
  let [least, most] = options.sum === undefined ? [0, 0] : [-Infinity, Infinity];
  let total = 0;
  for (let j = 0; j < n; j++) {
    if (!(x[j] >= lower[j] && x[j] <= upper[j])) return `x[${j}] is ${x[j]}, outside its bounds`;
    const penalty = ridge[j] * x[j] + lasso[j];
    const slack = TOLERANCE * ((widths[j] + Math.sqrt(ridge[j])) * size + Math.abs(penalty));
    if (x[j] < upper[j]) least = Math.max(least, -slack - gradient[j] - penalty);
    if (x[j] > lower[j]) most = Math.min(most, slack - gradient[j] - penalty);
    total += x[j];
  }
  if (Math.abs(total - (options.sum ?? total)) > TOLERANCE * sizes(x).reduce((sum, value) => sum + value))
    return `the sum is ${total}`;
  return least <= most ? undefined : `a slope of ${least - most} is left`;
}

/** The same for the projection of x onto a polyhedron with the rows `a`. */
export function sparsePolyhedronFault(
  a: Triplets,
  limits: Omit<Limits, 'matrix'>,
  x: number[],
  {
    point,
    multipliers,
    boundMultipliers,
    status,
  }: { point: Numbers; multipliers: Numbers; boundMultipliers: Numbers; status: string },
): string | undefined {
  const least = [...spread(limits.atLeast, -Infinity, a.rows), ...spread(limits.lower, -Infinity, a.columns)];
  const most = [...spread(limits.atMost, Infinity, a.rows), ...spread(limits.upper, Infinity, a.columns)];
  const y = [...Array.from(multipliers), ...Array.from(boundMultipliers)];
  const push = add(times(transposed(a), multipliers), boundMultipliers);
  const terms = largest(add(times(transposed(magnitudes(a)), sizes(multipliers)), sizes(boundMultipliers)));
  if (status === 'infeasible') {
    const gap = y.reduce((sum, value, i) => (value === 0 ? sum : sum + value * (value > 0 ? least[i] : most[i])), 0);
    return gap > 0 && largest(push) <= TOLERANCE * terms ? undefined : 'the certificate proves nothing';
  }
  const size = largest(x) + largest(point);
  if (!(largest(add(add(x, push), point, -1)) <= TOLERANCE * (size + terms)))
    return 'the multipliers do not give the point';
  const values = [...times(a, point), ...Array.from(point)];
  const widths = times(
    magnitudes(a),
    list(a.columns, () => 1),
  );
  const wrong = values.findIndex((value, i) => {
    const slack = TOLERANCE * (widths[i] ?? 0) * size;
    return !(value >= (y[i] < 0 ? most[i] : least[i]) - slack && value <= (y[i] > 0 ? least[i] : most[i]) + slack);
  });
  return wrong < 0 ? undefined : `constraint ${wrong} is broken, or has a multiplier but does not bind`;
}

/** The same for a complementarity problem. */
export function sparseLcpFault(m: Triplets, q: number[], z: Numbers): string | undefined {
  const [w, terms] = [add(times(m, z), q), add(times(magnitudes(m), sizes(z)), sizes(q))];
  const floor = 1e-14 * largest(z);
  const wrong = w.findIndex(
    (value, i) => !(z[i] >= 0 && (z[i] > 0 ? Math.abs(value) : -value) <= TOLERANCE * (terms[i] + floor)),
  );
  return wrong < 0 ? undefined : `w[${wrong}] is ${w[wrong]} where z is ${z[wrong]}`;
}
