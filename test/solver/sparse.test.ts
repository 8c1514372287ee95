import * as math from 'mathjs';
import { SparseMatrix } from 'ml-sparse-matrix';
import { Cone, LeastSquares, nnls, nnlsMany, Polyhedron, project, solveLcp, solveQp } from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import { expect, test } from 'vitest';
import { add, list, transpose } from '../support/dense.js';
import { expectClose, expectTrials } from '../support/expect.js';
import { sparseFault, sparseLcpFault } from '../support/judges/sparse.js';
import { Random } from '../support/problems.js';
import {
  blur,
  denseOf,
  differences,
  laplacian,
  observed,
  scattered,
  SPARSE_KINDS,
  times,
  transposed,
  triplets,
  tripletsOf,
} from '../support/sparse.js';
import { sparseTrial } from '../support/trials/sparse.js';

test('least squares, polyhedra and complementarity are exact, entry by entry', () => expectTrials(sparseTrial, 60, 15));

test.each([12, 90])('every form of a sparse matrix of order %i gives the dense answer', (n) => {
  const random = new Random(n);
  const [a, b] = [scattered(n + 5, n, 3, random), random.vector(n + 5)];
  const rows = denseOf(a);
  const compressed = (lines) => {
    const { rowIndices, columnIndices: indices, values } = tripletsOf(lines);
    return { starts: list(lines.length + 1, (k) => rowIndices.filter((line) => line < k).length), indices, values };
  };
  const [byRows, byColumns] = [compressed(rows), compressed(transpose(rows))];
  const shape = { rows: a.rows, columns: n };
  const typed = {
    ...shape,
    columnStarts: Int32Array.from(byColumns.starts),
    rowIndices: Int32Array.from(byColumns.indices),
    values: Float64Array.from(byColumns.values),
  };
  const forms = [
    a,
    typed,
    { ...shape, rowStarts: byRows.starts, columnIndices: byRows.indices, values: byRows.values },
    new SparseMatrix(rows),
    math.sparse(rows),
    math.matrix(rows),
  ];
  const [expected, before] = [nnls(rows, b).x, structuredClone(typed)];
  for (const form of forms) {
    expectClose(nnls(form, b).x, expected);
    expect(new Cone(form).generators().data).toEqual(Float64Array.from(rows.flat()));
  }
  const cone = new Cone(typed);
  expect(typed).toEqual(before);
  typed.values.fill(0);
  expectClose(cone.project(b).coefficients, expected);
});

test('the matrices of the libraries stay sparse', () => {
  const n = 30_000;
  const ml = new SparseMatrix(n, n).set(7, 7, 2);
  const other = math.zeros(n, n, 'sparse').set([7, 7], 2);
  for (const a of [ml, other]) expect(nnls(a, new Float64Array(n).fill(1)).x[7]).toBe(0.5);
});

test('a cone of sparse inequalities projects, contains and differentiates', () => {
  const random = new Random(2);
  const cone = Cone.fromInequalities(differences(70));
  const x = random.vector(4900).map((noise, k) => k / 1000 + noise);
  const at = cone.project(x);
  expect([
    at.status,
    sparseFault(
      transposed(differences(70)),
      x.map((value) => -value),
      at.polarCoefficients,
    ),
  ]).toEqual(['optimal', undefined]);
  expect([cone.contains(at.point), cone.contains(x)]).toEqual([true, false]);
  const direction = random.vector(4900);
  const moved = cone.project(add(x, direction, 1e-8), { warmStart: at.face });
  expectClose(
    cone.derivative(at, direction),
    add(moved.point, at.point, -1).map((value) => value / 1e-8),
    1e-5,
  );
});

test('batches, workers, weights, holes and warm starts take sparse matrices', async () => {
  const random = new Random(3);
  const a = blur(400, 1);
  const bs = list(4, () => observed(a, 0.1, 0.01, random).b.with(random.integer(0, 399), NaN));
  const options = { missing: 'skip', weights: list(400, (i) => i % 3), ridge: 1e-3, upper: 0.5 };
  const { x } = nnlsMany(denseOf(a), bs, options);
  expectClose(nnlsMany(a, bs, options).x, x);
  expectClose((await parallel.nnlsMany(a, bs, options)).x, x);
  const prepared = new LeastSquares(a, options);
  expectClose(prepared.solve(bs[0], { warmStart: prepared.solve(bs[1]) }).x, x.subarray(0, 400));
  const points = scattered(6, 400, 2, random);
  expectClose(nnlsMany(a, points).x, nnlsMany(a, denseOf(points)).x);
});

test('a point with a hole is ordered apart from the prepared matrix, which stays usable', () => {
  const a = triplets(400, 400, (put) => list(400, (j) => [put(j, j, 1), put(j + 1, j, -1)]));
  const b = new Random(8).vector(400).with(3, NaN);
  const prepared = new LeastSquares(a, { missing: 'skip', lower: -1e3 });
  expect([b, b, b.with(3, 0)].map((point) => prepared.solve(point).status)).toEqual(list(3, () => 'optimal'));
});

test('the calls that need a dense matrix make one, or say that they cannot', () => {
  const [a, x] = [laplacian(9, 1), new Random(4).vector(81)];
  expectClose(project(a, x, { method: 'heuristic' }).point, project(a, x).point);
  expectClose(solveQp(a, x, { lower: 0 }).x, solveLcp(a, x).z);
  expect([new Cone(a).isSimplicial, new Cone(a).isSubdual]).toEqual([true, false]);
  expect(() => new Cone(blur(20_000, 0.25)).generators()).toThrow(/must make dense.*limit/);
});

test('a long solve reports, and stops at its limit with a feasible point', () => {
  const { a, b } = SPARSE_KINDS.spikes(5000, new Random(5));
  const steps = [];
  const { stats } = nnls(a, b, { onIteration: ({ iteration }) => steps.push(iteration) });
  expect(steps).toEqual(list(stats.iterations, (k) => k + 1));
  for (const maxIterations of [1, stats.iterations - 5]) {
    const cut = nnls(a, b, { maxIterations });
    expect([cut.status, cut.stats.iterations, cut.x.every((value) => value >= 0)]).toEqual([
      'iteration-limit',
      maxIterations,
      true,
    ]);
  }
});

test('a simplex in 50,000 dimensions needs no dense matrix', () => {
  const x = new Random(6).vector(50_000);
  const { point, multipliers, status } = new Polyhedron({
    matrix: [x.map(() => 1)],
    atLeast: 1,
    atMost: 1,
    lower: 0,
  }).project(x);
  expect(status).toBe('optimal');
  expectClose(
    point,
    x.map((value) => Math.max(0, value + multipliers[0])),
    1e-13,
  );
  expectClose([point.reduce((sum, value) => sum + value)], [1], 1e-13);
});

test('a singular complementarity problem is solved if it can be, and refused if not', () => {
  const d = differences(70);
  const m = triplets(4900, 4900, (put) => {
    for (let at = 0; at < d.values.length; at += 2)
      for (const u of [at, at + 1])
        for (const v of [at, at + 1]) put(d.columnIndices[u], d.columnIndices[v], d.values[u] * d.values[v]);
  });
  const q = times(m, new Random(7).vector(4900));
  const { z, status } = solveLcp(
    m,
    q.map((value) => value + 1e-3),
  );
  expect([
    status,
    sparseLcpFault(
      m,
      q.map((value) => value + 1e-3),
      z,
    ),
  ]).toEqual(['optimal', undefined]);
  expect(() =>
    solveLcp(
      m,
      q.map((value) => value - 1e-3),
    ),
  ).toThrow(/no solution/);
  expect(() => solveLcp(laplacian(70, -1), q)).toThrow(/indefinite/);
});

test.each([
  ['a long sum of like terms', 0, { sum: 5940, ridge: 1 }],
  ['a narrow box and a far b', 1e6, { lower: 0.1, upper: 0.2, sum: 900 }],
  ['a lasso that the sum makes idle', 1, { upper: 1 / 3000, sum: 1.98, lasso: 10 }],
  ['a face that is large and ill-conditioned', 0, { lower: -2, upper: -1, sum: -11940, ridge: 1e-6 }],
])('a blur is solved with %s', (_, scale, options) => {
  const { a, b: near } = SPARSE_KINDS['spikes, shuffled'](6000, new Random(1));
  const b = near.map((value) => value * scale);
  const { x, status } = nnls(a, b, options);
  expect([status, sparseFault(a, b, x, options)]).toEqual(['optimal', undefined]);
});
