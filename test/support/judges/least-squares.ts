// The judge of least squares with bounds, a sum, penalties and missing values. It shares no code with the solver.

import { add, apply, dot, leastSquares, list, norm, type Rows, transpose } from '../dense.js';

type Numbers = ArrayLike<number>;
type PerEntry = number | number[];

export interface Options {
  weights?: number[];
  free?: number[];
  lower?: PerEntry;
  upper?: PerEntry;
  ridge?: PerEntry;
  lasso?: PerEntry;
  sum?: number;
  missing?: 'skip';
}

/** The same problem with the weights multiplied in, the holes zeroed and the ridge as rows. */
export interface Plain {
  columns: Rows;
  b: number[];
  rows: number;
  lower: number[];
  upper: number[];
  lasso: number[];
  sum?: number;
}

export function spread(value: PerEntry | undefined, usual: number, count: number): number[] {
  return list(count, (j) => (Array.isArray(value) ? value[j] : (value ?? usual)));
}

export function plainOf(a: Rows, b: number[], options: Options): Plain {
  const n = a[0].length;
  const roots = b.map((value, i) => (Number.isNaN(value) ? 0 : Math.sqrt(options.weights?.[i] ?? 1)));
  const ridge = options.ridge === undefined ? [] : spread(options.ridge, 0, n);
  return {
    columns: transpose(a).map((column, j) => [
      ...column.map((value, i) => value * roots[i]),
      ...ridge.map((value, i) => (i === j ? Math.sqrt(value) : 0)),
    ]),
    b: [...b.map((value, i) => value * roots[i] || 0), ...ridge.map(() => 0)],
    rows: b.length,
    lower: spread(options.lower, 0, n).map((bound, j) => (options.free?.includes(j) ? -Infinity : bound)),
    upper: spread(options.upper, Infinity, n),
    lasso: spread(options.lasso, 0, n),
    sum: options.sum,
  };
}

export function residualOf({ columns, b }: Plain, x: Numbers): number[] {
  const image = b.map(() => 0);
  for (let j = 0; j < columns.length; j++) {
    const column = columns[j];
    const amount = x[j];
    for (let i = 0; i < column.length; i++) image[i] += column[i] * amount;
  }
  return add(image, b, -1);
}

export function sizeOf({ columns, b }: Plain, x: Numbers): number {
  return columns.reduce((sum, column, j) => sum + Math.abs(x[j]) * norm(column), norm(b));
}

/** Twice the objective, and what rounding could add to it. */
function valueOf(plain: Plain, x: Numbers): [number, number] {
  const distance = norm(residualOf(plain, x));
  const ofSum =
    Math.abs(plain.sum ?? 0) * Number.EPSILON * Math.min(...plain.columns.map((column) => norm(column) || Infinity), 1);
  const [noise, linear] = [100 * Number.EPSILON * (sizeOf(plain, x) + ofSum), 2 * dot(plain.lasso, x)];
  return [distance ** 2 + linear, noise * (2 * distance + noise) + 1e-13 * linear];
}

/** What is wrong with the claim that x is optimal, if anything. It must be as good as a feasible `rival`. */
export function leastSquaresFault(plain: Plain, x: Numbers, rival?: Numbers, tolerance = 2e-12): string | undefined {
  const { columns, lower, upper, lasso, sum } = plain;
  const outside = lower.findIndex((bound, j) => !(bound <= x[j] && x[j] <= upper[j]));
  if (outside >= 0) return `x[${outside}] is ${x[outside]}, outside its bounds`;
  const entries = Array.from(x);
  const total = entries.reduce((a, b) => a + b, 0);
  if (sum !== undefined && !(Math.abs(total - sum) <= 1e-13 * entries.reduce((a, b) => a + Math.abs(b), 0)))
    return `the sum is ${total}, not ${sum}`;

  // The multipliers of the sum that each entry allows form an interval. Without a sum, it must hold 0.
  const [residual, size] = [residualOf(plain, x), sizeOf(plain, x)];
  let [least, most] = sum === undefined ? [0, 0] : [-Infinity, Infinity];
  columns.forEach((column, j) => {
    const terms = norm(column) * (size + Math.abs(sum ?? 0) * Number.EPSILON * norm(column)); // a sum rounds every entry
    const [gradient, slack] = [dot(column, residual) + lasso[j], tolerance * (terms + lasso[j])];
    if (x[j] < upper[j]) least = Math.max(least, -slack - gradient);
    if (x[j] > lower[j]) most = Math.min(most, slack - gradient);
  });
  if (!(least <= most)) return `the gradient shows a way down, by ${least - most}`;
  if (!rival) return undefined;
  const [[ours], [theirs, noise]] = [valueOf(plain, x), valueOf(plain, rival)];
  const room = 1e-10 * norm(plain.b);
  return ours <= theirs + noise + room * (2 * Math.sqrt(theirs) + room)
    ? undefined
    : `the objective is ${ours}, but ${theirs} is possible`;
}

/** The best x over all ways to put a few entries at their bounds. It finds the gains that a small error can hide. */
export function bestOfAllFaces(plain: Plain): number[] | undefined {
  const { lower, upper, sum } = plain;
  const n = lower.length;
  let best: number[] | undefined;
  let record = Infinity;
  for (let code = 0; code < 3 ** n; code++) {
    const sides = list(n, (j) => Math.floor(code / 3 ** j) % 3);
    const x = sides.map((side, j) => [0, lower[j], upper[j]][side]);
    const face = list(n, (j) => j).filter((j) => sides[j] === 0);
    if (x.some((value) => Math.abs(value) > 1e19) || (sum !== undefined && face.length === 0)) continue;
    solveFace(plain, x, face);
    if (!x.every((value, j) => value >= lower[j] && value <= upper[j])) continue;
    const [value, noise] = valueOf(plain, x);
    if (value + noise < record) [best, record] = [x, value + noise];
  }
  return best;
}

/** With a sum, the last member takes what the others leave. A lasso shifts b by a vector whose slopes it is. */
function solveFace(plain: Plain, x: number[], face: number[]): void {
  const { columns, lasso, sum } = plain;
  const last = sum === undefined ? undefined : face.pop()!;
  if (last !== undefined) x[last] = sum! - x.reduce((a, b) => a + b, 0);
  const members = face.map((j) => (last === undefined ? columns[j] : add(columns[j], columns[last], -1)));
  const slopes = face.map((j) => lasso[j] - (last === undefined ? 0 : lasso[last]));
  const gram = members.map((member) => apply(members, member));
  const shift = slopes.some((slope) => slope !== 0) ? leastSquares(gram, slopes) : slopes;
  leastSquares(members, residualOf(plain, x)).forEach((value, place) => {
    x[face[place]] = -value - shift[place];
    if (last !== undefined) x[last] -= x[face[place]];
  });
}
