import { nnls, Polyhedron, solveLcp } from 'simplicial-cone';
import { add, list } from '../dense.js';
import type { Options } from '../judges/least-squares.js';
import { sparseFault, sparseLcpFault, sparsePolyhedronFault } from '../judges/sparse.js';
import { differences, laplacian, scattered, SPARSE_KINDS, times, triplets } from '../sparse.js';
import type { Trial } from './trial.js';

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
  const result = nnls(a, b, options);
  return {
    name: `${kind}, n = ${a.columns}, with ${Object.keys(options).join(' and ') || 'no options'}`,
    result,
    fault: sparseFault(a, b, result.x, options),
  };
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
  const a = triplets(rows.rows + 1, rows.columns, (put) =>
    rows.values.forEach((value, at) => {
      put(rows.rowIndices[at], rows.columnIndices[at], value);
      put(rows.rows, rows.columnIndices[at], value * tight[rows.rowIndices[at]]);
    }),
  );
  atLeast.push(-Infinity);
  atMost.push(values.reduce((sum, value, i) => sum + value * tight[i], isFeasible ? 0.1 : -0.1));
  const x = random.vector(a.columns);
  const result = new Polyhedron({ matrix: a, ...limits }).project(x);
  const name = `${isGrid ? 'a grid' : 'a scattered'} polyhedron, ${a.rows} × ${a.columns}`;
  return {
    name,
    result,
    expected: isFeasible ? undefined : 'infeasible',
    fault: sparsePolyhedronFault(a, limits, x, result),
  };
};

const complementarity: Trial = (n, random) => {
  const m = laplacian(Math.ceil(Math.sqrt(n)), random.pick([0, 1]));
  const share = random.pick([1, 0.01]);
  const q = random.vector(m.rows).map((value) => (random.uniform() < share ? value : 0));
  const result = solveLcp(m, q);
  return { name: `an obstacle, n = ${m.rows}`, result, fault: sparseLcpFault(m, q, result.z) };
};

/** Sparse problems are far larger than the dense ones of the same `size`, or they would be made dense. */
export const sparseTrial: Trial = (size, random) =>
  random.pick([leastSquares, leastSquares, leastSquares, polyhedron, complementarity])(70 + 40 * size, random);
