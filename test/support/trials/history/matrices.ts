// The matrices of prepared cones and of least squares, their points, and the judge of an answer on any of them.

import { add, apply, largest, list, matrix, type Rows } from '../../dense.js';
import { denseFit, fitLapse, sparseFit } from '../../judges/fit.js';
import { leastSquaresFault, type Options, plainOf } from '../../judges/least-squares.js';
import type { Report } from '../../judges/report.js';
import { sparseFault } from '../../judges/sparse.js';
import { KINDS, type Random } from '../../problems.js';
import { nearlyOrthogonal } from '../../routes.js';
import { merged, scaled, SPARSE_KINDS, times, type Triplets } from '../../sparse.js';
import type { Findings } from '../trial.js';

type Matrix = Rows | Triplets;

/** Each is of a shape for which a prepared object keeps something of its own. */
const MATRICES: Record<string, (size: number, random: Random) => Matrix> = {
  'any kind': (size, random) => random.pick(Object.values(KINDS))(Math.min(size, 40), random).e,
  // A batch on it is reduced to the triangular factor.
  tall: (size, random) => random.matrix(12 + Math.min(size, 20), random.integer(1, 4)),
  // Its Gram columns are formed a few at a time, and its factor is updated.
  correlated(size, random) {
    const n = 41 + Math.min(size, 20);
    return matrix(n + 10, n, (i, j) => random.uniform() - 0.4 + Number(i === j));
  },
  // Its faces are so large that they are solved by their complements.
  'nearly orthogonal': (size, random) => nearlyOrthogonal(32 + Math.min(size, 20), random),
  // With a ridge it is solved on the side of its rows.
  wide: (size, random) => random.matrix(Math.min(size, 10), random.integer(64, 80)),
  sparse: (size, random) => merged(random.pick(Object.values(SPARSE_KINDS))(100 + Math.min(size, 100), random).a),
};

/** The small ones are drawn more often, since they cost little. */
const TURNS = [...Object.keys(MATRICES), ...list(4, () => ['any kind', 'tall']).flat()];

export interface Drawn {
  name: string;
  a: Matrix;
  rows: number;
  columns: number;
  /** A new point: anywhere, near the cone, or near the last one. */
  point: () => number[];
  /** How many points a batch has. A few generators get so many that every face is met several times. */
  batchSize: () => number;
}

export function drawMatrix(size: number, random: Random): Drawn {
  const kind = random.pick(TURNS);
  const a = MATRICES[kind](size, random);
  const [rows, columns] = Array.isArray(a) ? [a.length, a[0].length] : [a.rows, a.columns];
  const outside = kind === 'nearly orthogonal' ? 0.1 : 0.4;
  let last = random.vector(rows);
  const point = (): number[] => {
    const noise = random.vector(rows);
    if (random.chance(0.2)) return (last = noise);
    if (random.chance(0.3)) return (last = add(last, noise, largest(last) * random.pick([0, 1e-3, 0.03])));
    const amounts = list(columns, () => random.uniform() - outside);
    const image = Array.isArray(a) ? apply(a, amounts) : times(a, amounts);
    return (last = add(image, noise, 0.01 * largest(image)));
  };
  const batchSize = (): number => (columns <= 4 && random.chance(0.6) ? 8 << columns : random.integer(1, 6));
  return { name: `${kind}, ${rows} × ${columns}`, a, rows, columns, point, batchSize };
}

/** A sparse matrix may not have weights or free entries. */
export function judgeFit(a: Matrix, b: number[], options: Options, answer: Float64Array, result: Report): Findings {
  const x = Array.from(answer);
  const claims = result.status === 'optimal';
  if (Array.isArray(a)) {
    const plain = plainOf(a, b, options);
    const fault = claims ? leastSquaresFault(plain, x) : undefined;
    return { result, fault, lapse: fitLapse(denseFit(plain), x, result) };
  }
  const [kept, known] = [b.map((value) => Number(!Number.isNaN(value))), b.map((value) => value || 0)];
  const rest = scaled(a, kept, new Float64Array(a.columns).fill(1));
  const fault = claims ? sparseFault(rest, known, x, options) : undefined;
  // Holes may leave so few entries that the judge would take the matrix for a sparse one where the solver does not.
  return { result, fault, lapse: kept.includes(0) ? undefined : fitLapse(sparseFit(a, b, options), x, result) };
}

/** Judges a few points of a batch, which are spread from the last one down. */
export function judgeBatch(
  a: Matrix,
  points: Rows,
  options: Options,
  all: Float64Array,
  { statuses, errors }: { statuses: string[]; errors: Float64Array },
): Findings[] {
  const [n, stride] = [all.length / points.length, Math.ceil(points.length / 6)];
  return list(Math.ceil(points.length / stride), (place) => {
    const k = points.length - 1 - place * stride;
    return judgeFit(a, points[k], options, all.subarray(n * k, n * k + n), { status: statuses[k], error: errors[k] });
  });
}
