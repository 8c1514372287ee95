// Small and repeated calls, where the time goes to everything but the arithmetic.

import { add, apply, flat, gap, leastSquares, list, norm, type Rows, transpose } from '../../test/support/dense.js';
import { faultOf } from '../../test/support/judges/cone.js';
import { leastSquaresFault, type Options, plainOf } from '../../test/support/judges/least-squares.js';
import { identity, programFault } from '../../test/support/judges/program.js';
import { normal, Random } from '../../test/support/problems.js';
import { diagonal, tripletsOf } from '../../test/support/sparse.js';
import { ancestries, mixtures, spectra } from '../workloads.js';
import { type Case, packed, task } from './case.js';
import { projections } from './dense.js';

/** How many points of a batch are verified. They are spread over it, since its routes change as it goes. */
const VERIFIED = 20;

/** The Jacobian at one projection, times many directions. It projects each onto the span of the face. */
const derivatives: Case = ({ Cone }) => {
  const random = new Random(1);
  const { e, x } = normal(200, random);
  const cone = new Cone(e);
  const [at, directions] = [cone.project(x), list(20, () => Float64Array.from(random.vector(200)))];
  const members = transpose(e).filter((_, j) => at.face.includes(j));
  const expected = apply(transpose(members), leastSquares(members, directions.at(-1)!));
  return task(
    () => directions.map((direction) => cone.derivative(at, direction)),
    (moves) => (gap(moves.at(-1)!, expected) <= 1e-10 * norm(expected) ? undefined : 'the derivative is wrong'),
    directions.length,
  );
};

function batch(draw: (random: Random) => { e: Rows; points: Rows }, options: Options = {}, isSparse = false): Case {
  return ({ nnlsMany }) => {
    const { e, points } = draw(new Random(1));
    const [a, bs, n] = [flat(e), isSparse ? packed(tripletsOf(points)) : flat(points), e[0].length];
    const sample = list(VERIFIED, (k) => Math.floor((k * (points.length - 1)) / (VERIFIED - 1)));
    return task(
      () => nnlsMany(a, bs, options),
      ({ x }) =>
        sample
          .map((k) => leastSquaresFault(plainOf(e, points[k], options), x.subarray(n * k, n * k + n)))
          .find(Boolean),
      points.length,
    );
  };
}

/** Batches on one kept cone of nearly orthogonal generators, with nearly all of them on each face. */
const largeFaces: Case = ({ Cone }) => {
  const [random, n] = [new Random(1), 400];
  const e = identity(n).map((row) => add(row, random.vector(n), 0.01));
  const amounts = (): number[] => list(n, () => (random.chance(0.97) ? 0.5 + random.uniform() : -0.5));
  const points = list(40, () => apply(e, amounts()));
  const [cone, all] = [new Cone(e), flat(points)];
  return task(
    () => cone.projectMany(all),
    ({ coefficients }) => faultOf({ e, x: points.at(-1)!, coefficients: coefficients.subarray(-n) }),
    points.length,
  );
};

const simplex: Case = ({ Polyhedron }) => {
  const [random, ones] = [new Random(1), list(1000, () => 1)];
  const limits = { matrix: [ones], atLeast: 1, atMost: 1, lower: 0 };
  const [set, points] = [new Polyhedron(limits), list(20, () => Float64Array.from(random.vector(1000)))];
  const q = Array.from(points[0], (value) => -value);
  return task(
    () => points.map((point) => set.project(point)),
    ([first]) => programFault(diagonal(ones), q, limits, first.point, first),
    points.length,
  );
};

function withHoles(random: Random): { e: Rows; points: Rows } {
  const { e, points } = mixtures(200, 10, 2000, random);
  return { e, points: points.map((point) => point.map((value) => (random.chance(0.05) ? NaN : value))) };
}

/** Topics, and documents that each have a few of the words. */
function documents(random: Random): { e: Rows; points: Rows } {
  const { e } = mixtures(5000, 20, 0, random);
  return { e, points: list(1000, () => list(5000, () => (random.chance(0.01) ? random.integer(1, 5) : 0))) };
}

export const EVERYDAY: Record<string, Case> = {
  '`project`, n = 3': projections(normal, 3, 500),
  '`project`, n = 10': projections(normal, 10, 500),
  'repeated `derivative`, n = 200': derivatives,
  'a simplex, n = 1000': simplex,
  'a batch, n = 10': batch((random) => ({ e: random.matrix(10, 10), points: random.matrix(5000, 10) })),
  'a batch with large faces, n = 400': largeFaces,
  'a batch of mixtures, 200 × 4': batch((random) => mixtures(200, 4, 10_000, random)),
  'a batch of mixtures, 200 × 20': batch((random) => mixtures(200, 20, 2000, random)),
  'a batch of spectra, 200 × 60': batch((random) => spectra(200, 60, 500, random)),
  'a batch with a sum, 25 × 800': batch((random) => ancestries(25, 800, 100, random), { sum: 1 }),
  'a wide batch, 40 × 100': batch((random) => mixtures(40, 100, 300, random)),
  'a batch with holes, 200 × 10': batch(withHoles, { missing: 'skip' }),
  'a batch of sparse points, 5000 × 20': batch(documents, {}, true),
};
