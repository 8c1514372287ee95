import { nnls, Polyhedron, solveLcp, solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { list } from '../support/dense.js';
import { expectTrials } from '../support/expect.js';
import { programFault } from '../support/judges/program.js';
import { sparseFault, sparseLcpFault } from '../support/judges/sparse.js';
import { LARGE_KINDS, LARGE_LCPS, LARGE_POLYHEDRA } from '../support/large.js';
import { Random } from '../support/problems.js';
import { SPARSE_PROGRAMS } from '../support/programs/sparse.js';
import { blur, observed, scaled, scattered } from '../support/sparse.js';
import { largeTrial, sparseProgramTrial } from '../support/trials/sparse.js';

/** Enough unknowns that no face is left to a dense factor. */
const UNKNOWNS = 6000;

test('the large kinds are solved in any units and from any start', () => expectTrials(largeTrial, 30, 15));

test('sparse programs are solved, certified empty or refused with a direction', () =>
  expectTrials(sparseProgramTrial, 80, 15));

test.each(Object.entries(LARGE_KINDS))('least squares on %s is exact', (_, kind) => {
  const { a, b, options } = kind(UNKNOWNS, new Random(1));
  const { x, status } = nnls(a, b, options);
  expect([status, sparseFault(a, b, x, options)]).toEqual(['optimal', undefined]);
});

test('many weights between bounds are not moved one by one', () => {
  const { a, b, options } = LARGE_KINDS['survey weights with no ridge'](UNKNOWNS, new Random(1));
  expect(nnls(a, b, { ...options, maxIterations: 100 }).status).toBe('optimal');
});

test.each(Object.entries(LARGE_POLYHEDRA))('the projection for %s is exact', (_, kind) => {
  const { p, q, limits } = kind(UNKNOWNS, new Random(1));
  const result = new Polyhedron(limits).project(q.map((value) => -value));
  expect(programFault(p, q, limits, result.point, result)).toBeUndefined();
});

test.each(Object.entries(LARGE_LCPS))('complementarity on %s is exact', (_, kind) => {
  const { m, q } = kind(UNKNOWNS, new Random(1));
  const { z, status } = solveLcp(m, q);
  expect([status, sparseLcpFault(m, q, z)]).toEqual(['optimal', undefined]);
});

test.each(Object.entries(SPARSE_PROGRAMS))('the sparse program of the kind %s is exact', (_, kind) => {
  const { p, q, limits } = kind(UNKNOWNS / 2, new Random(1));
  const result = solveQp(p, q, limits);
  expect(programFault(p, q, limits, result.x, result)).toBeUndefined();
});

test('upper bounds that do not bind leave a wide sparse fit with few entries', () => {
  const random = new Random(6);
  const a = scattered(20, 5000, 4, random);
  const { x, status } = nnls(a, random.vector(20), { upper: 1e6 });
  expect([status, x.filter(Boolean).length <= 20]).toEqual(['optimal', true]);
});

test.each([
  [{}, 0],
  [{ lasso: 1e-20 }, 0],
  [{ lower: -1, upper: 5 }, 0],
  [{ lower: 1e-3 }, 1e-3],
])('an unknown with an empty column stays nearest to zero, with %o', (options, nearest) => {
  const keeps = (empty) => list(400, (j) => (j === empty ? 0 : 1));
  for (let seed = 0; seed < 4; seed++) {
    const { a, b } = observed(scaled(blur(400, 2), keeps(-1), keeps(200)), 0.5, 1e-4, new Random(seed));
    const { x, status } = nnls(a, b, options);
    expect([status, x[200]]).toEqual(['optimal', nearest]);
  }
});
