import { add, list } from '../dense.js';
import { fitLapse, sparseFit } from '../judges/fit.js';
import type { Options } from '../judges/least-squares.js';
import { sparseFault } from '../judges/sparse.js';
import { LARGE_KINDS, LARGE_LCPS, LARGE_POLYHEDRA, type LargeProblem } from '../large.js';
import type { Random } from '../problems.js';
import { type Program, programOf } from '../programs/program.js';
import { SPARSE_PROGRAMS } from '../programs/sparse.js';
import { withClash, withColumnScales, withRay, withSpecks } from '../programs/variants.js';
import { differences, extended, forEntries, scattered, SPARSE_KINDS, times } from '../sparse.js';
import { tryLcp } from './complementarity.js';
import { randomConditions } from './conditions.js';
import { nameOfOptions, solveLeastSquares } from './least-squares.js';
import { tryProgram } from './solve-program.js';
import { type Trial, type Verdict, verdictOf } from './trial.js';

export function tryLeastSquares(kind: string, { a, b, options }: LargeProblem, random: Random): Verdict {
  const conditions = randomConditions(30, random);
  const { result, x } = solveLeastSquares({ a, b, options }, conditions, random);
  return verdictOf(`${kind}, n = ${a.columns}, ${nameOfOptions(options)}`, conditions, {
    result,
    fault: sparseFault(a, b, x, options),
    lapse: fitLapse(sparseFit(a, b, options), x, result),
  });
}

const leastSquares: Trial = (n, random) => {
  const kind = random.pick(Object.keys(SPARSE_KINDS));
  const { a, b } = SPARSE_KINDS[kind](n, random);
  const choices = {
    upper: 0.3,
    lower: -0.01,
    sum: a.columns / 40,
    ridge: 10 ** -random.integer(1, 12),
    lasso: 10 ** -random.integer(1, 6),
  };
  const options: Options = Object.fromEntries(Object.entries(choices).filter(() => random.uniform() < 0.2));
  if (options.lasso) delete options.lower;
  return tryLeastSquares(kind, { a, b, options }, random);
};

const polyhedron: Trial = (n, random) => {
  const isGrid = random.uniform() < 0.5;
  const rows = isGrid
    ? differences(Math.ceil(Math.sqrt(n)))
    : scattered(Math.ceil(n * random.pick([0.3, 1])), n, 2, random);
  const inner = random.vector(rows.columns).map((value) => (isGrid ? 0 : value));
  const values = times(rows, inner);
  const [atLeast, atMost] = [-1, 1].map((side) =>
    values.map((value) => value + side * random.pick([0, 0.3, Infinity, 1e20])),
  );
  const limits = {
    atLeast,
    atMost,
    lower: random.pick([-Infinity, add(inner, list(inner.length, random.uniform), -1)]),
  };

  // The last row is the sum of those that have no room below, and may ask for less than they allow.
  const isFeasible = random.uniform() < 0.7;
  const tight = values.map((value, i) => Number(atLeast[i] === value && random.uniform() < 20 / n));
  const matrix = extended(rows, 1, 0, (put) => forEntries(rows, (i, j, value) => put(rows.rows, j, value * tight[i])));
  atLeast.push(-Infinity);
  atMost.push(values.reduce((sum, value, i) => sum + value * tight[i], isFeasible ? 0.1 : -0.1));
  const name = `${isGrid ? 'a grid' : 'a scattered'} polyhedron`;
  const program = programOf(name, undefined, random.vector(matrix.columns), { matrix, ...limits });
  return tryProgram({ ...program, expected: isFeasible ? 'optimal' : 'infeasible' }, 'sparse', random);
};

const complementarity: Trial = (n, random) => {
  const kind = random.pick(Object.keys(LARGE_LCPS));
  const { m, q } = LARGE_LCPS[kind](n, random);
  return tryLcp(kind, m, q, random);
};

const largeLeastSquares: Trial = (n, random) => {
  const kind = random.pick(Object.keys(LARGE_KINDS));
  return tryLeastSquares(kind, LARGE_KINDS[kind](n, random), random);
};

const largePolyhedron: Trial = (n, random) => {
  const program = random.pick(Object.values(LARGE_POLYHEDRA))(n, random);
  return tryProgram(random.chance(0.2) ? withClash(program, random) : program, 'sparse', random);
};

/** Sparse problems are far larger than the dense ones of the same `size`, or they would be made dense. */
const unknownsOf = (size: number): number => 70 + 40 * size;

export const sparseTrial: Trial = (size, random) =>
  random.pick([leastSquares, leastSquares, leastSquares, polyhedron, complementarity])(unknownsOf(size), random);

/** The kinds that users bring, with the options that belong to them. */
export const largeTrial: Trial = (size, random) =>
  random.pick([largeLeastSquares, largePolyhedron])(unknownsOf(size), random);

/** Scattered rows, whose factor would fill in, so that gradients on the dual go first. */
function scatteredProjection(random: Random): Program {
  const matrix = scattered(3000, 6000, 4, random);
  return programOf('scattered rows', undefined, random.vector(6000), { matrix, atMost: 1 });
}

export const sparseProgramTrial: Trial = (size, random) => {
  if (random.chance(0.02)) return tryProgram(scatteredProjection(random), 'sparse', random);
  const variant = random.pick([undefined, undefined, undefined, undefined, withClash, withRay, withSpecks]);
  let program = random.pick(Object.values(SPARSE_PROGRAMS))(Math.min(unknownsOf(size), 4000), random);
  if (variant) program = variant(program, random);
  if (variant !== withSpecks && random.chance(0.2)) program = withColumnScales(program, random);
  return tryProgram(program, 'sparse', random);
};
