import { Matrix } from 'ml-matrix';
import {
  Cone,
  fitShape,
  init,
  LeastSquares,
  nnls,
  nnlsMany,
  Polyhedron,
  project,
  QuadraticProgram,
  solveLcp,
  solveQp,
} from 'simplicial-cone';
import { expect, test } from 'vitest';
import { flat, matrix, transpose } from '../support/dense.js';
import { expectOptimal } from '../support/expect.js';
import { normal, Random } from '../support/problems.js';

const E = [
  [1, 1],
  [0, 1],
  [2, -1],
];
const X = [1, 2, -3];
const SPARSE = { rows: 3, columns: 2, values: [1, 2], rowIndices: [0, 2], columnStarts: [0, 1, 2] };
const cone = new Cone(E);

test('every form of matrix and vector gives the same answer, also across staging blocks', () => {
  for (const [rows, columns] of [
    [3, 2],
    [401, 173],
    [5, 9001],
  ]) {
    const random = new Random(rows);
    const e = matrix(rows, columns, () => random.integer(-9, 9));
    const x = e.map(() => random.integer(-9, 9));
    const padded = Float64Array.from([7, ...e.flat(), 7]);
    const forms = [
      e.map((row) => Float32Array.from(row)),
      { data: e.flat(), rows, columns },
      { data: padded.subarray(1, -1), rows, columns, order: 'row-major' },
      { data: Int8Array.from(transpose(e).flat()), rows, columns, order: 'column-major' },
      new Matrix(e),
    ];
    const [expected, prepared] = [project(e, x), new Cone(e).project(x)];
    expectOptimal(e, x, expected);
    expectOptimal(e, x, prepared);
    for (const form of forms) {
      expect(project(form, Int16Array.from([0, ...x]).subarray(1)).coefficients).toEqual(expected.coefficients);
      expect(new Cone(form).project(x).coefficients).toEqual(prepared.coefficients);
    }
  }
});

test('inputs are neither changed nor kept, and results are not overwritten', () => {
  const [e, x] = [flat(E), Float64Array.from(X)];
  const kept = new Cone(e);
  const first = project(e, x);
  const copy = structuredClone(first);
  expect([e, x]).toEqual([flat(E), Float64Array.from(X)]);
  e.data.fill(0);
  kept.generators().data.fill(0);
  const large = normal(400, new Random(1));
  project(large.e, large.x);
  expect(first).toEqual(copy);
  expect(kept.project(x)).toEqual(copy);
});

const untouchable = (rows, columns) => ({ rows, columns, get: () => expect.unreachable() });

test.each([
  [() => project(E.with(1, [0, NaN]), X), RangeError, /generators\[1\]\[1\].*NaN/],
  [() => project({ data: Float64Array.of(1, 2, Infinity), rows: 3, columns: 1 }, X), RangeError, /data\[2\].*Infinity/],
  [() => project({ rows: 3, columns: 1, get: (i) => (i < 2 ? 1 : '1') }, X), TypeError, /get\(2, 0\).*"1"/],
  [() => project(E.with(2, [null, 1]), X), TypeError, /generators\[2\]\[0\].*null/],
  [() => project(E.with(2, new Array(2)), X), TypeError, /generators\[2\]\[0\].*undefined/],
  [() => project(E.with(1, new BigInt64Array(2)), X), TypeError, /generators\[1\]\[0\].*0n/],
  [() => project(E.with(1, [1]), X), RangeError, /generators\[1\] has length 1, but generators\[0\] has length 2/],
  [() => project([1, 2, 3], X), TypeError, /generators\[0\], a row/],
  [() => project(null, X), TypeError, /generators must be.*null/],
  [() => project({ data: [1], rows: 3, columns: 1 }, X), RangeError, /data has length 1, but 3 × 1 needs 3/],
  [() => project({ data: [], rows: -1, columns: 0 }, X), RangeError, /generators.rows.*-1/],
  [() => project({ ...flat(E), order: 'F' }, X), RangeError, /order.*"F"/],
  [() => project(E, [1, '2', 3]), TypeError, /x\[1\].*"2"/],
  [() => project(E, '123'), TypeError, /x must be an array/],
  [() => project(E, [1, 2]), RangeError, /x has length 2.*3 × 2.*transposed/],
  [() => project(E, X, 'fast'), TypeError, /options must be an object/],
  [() => project(E, X, { weights: X }), TypeError, /options.weights is not an option/],
  [() => project(E, X, { method: 'fast' }), RangeError, /method.*"fast"/],
  [() => project(E, X, { tolerance: -1 }), RangeError, /tolerance.*-1/],
  [() => project(E, X, { maxIterations: 1.5 }), RangeError, /maxIterations.*1.5/],
  [() => project(E, X, { restarts: null }), TypeError, /restarts.*null/],
  [() => project(E, X, { seed: NaN }), RangeError, /seed.*NaN/],
  [() => project(E, X, { onIteration: 1 }), TypeError, /onIteration must be a function/],
  [() => project(E, X, { warmStart: [0, 2] }), RangeError, /warmStart\[1\].*below 2, but is 2/],
  [() => project(E, X, { free: [-1] }), RangeError, /free\[0\].*-1/],
  [() => project(matrix(3, 3, Math.max), X, { free: [0, 0, 1] }), RangeError, /free must list indices.*mask/],
  [() => project({ ...flat(E), indptr: [0, 2, 4], indices: [0, 1, 0, 1] }, X), TypeError, /has indptr beside data/],
  [() => nnls({ ...flat(E), order: 'row-major', columnStarts: [0, 2, 4] }, X), TypeError, /has columnStarts.*values/],
  [() => nnls({ ...flat(E), row_ptr: Int32Array.of(0, 2, 4) }, X), TypeError, /has row_ptr beside data/],
  [() => nnls({ ...flat(E), strides: [1, 2] }, X), TypeError, /a.strides is not read/],
  [() => nnls({ ...flat(E), stride: [2, 1], offset: 1 }, X), TypeError, /a.offset is not read/],
  [() => nnls(E, X, { warmStart: [0.5, 1] }), RangeError, /warmStart\[0\].*pass \{ x \}/],
  [() => new Polyhedron({}).project(X, { warmStart: [0.5, 1] }), TypeError, /is a list.*pass \{ x \}/],
  [() => project({ ...flat(E), layout: 'column-major' }, X), TypeError, /generators.layout.*order: 'column-major'/],
  [() => project({ ...flat(E), columnMajor: true }, X), TypeError, /generators.columnMajor/],
  [() => nnls(E, X, { lower: [0, 2], upper: 1 }), RangeError, /x\[1\] cross: lower\[1\] is 2, but upper is 1/],
  [() => nnls(E, X, { lower: Infinity }), RangeError, /lower must be.*Infinity/],
  [() => nnls(E, X, { upper: [1, NaN] }), RangeError, /upper\[1\].*NaN/],
  [() => nnls(E, X, { upper: [1] }), RangeError, /upper has length 1, but a has 2 columns/],
  [() => nnls(E, X, { upper: 1, sum: 3 }), RangeError, /sum: it is 3, but the upper bounds add up to 2/],
  [() => nnls(E, X, { sum: -1 }), RangeError, /sum: it is -1, but the lower bounds add up to 0/],
  [() => nnls(E, X, { sum: '1' }), TypeError, /sum.*"1"/],
  [() => nnls(E, X, { ridge: [1, -1] }), RangeError, /ridge\[1\].*-1/],
  [() => nnls(E, X, { lasso: 1, free: [1] }), RangeError, /lasso must be 0 for x\[1\]/],
  [() => nnls(E, [1, NaN, 3]), RangeError, /b\[1\].*missing: 'skip'/],
  [() => nnls(E, [NaN, Infinity, 3], { missing: 'skip' }), RangeError, /b\[1\].*Infinity/],
  [() => nnlsMany(E, [[NaN, 1, Infinity]], { missing: 'skip' }), RangeError, /bs\[0\]\[2\].*Infinity/],
  [() => nnls(E, X, { sum: 1, method: 'heuristic' }), RangeError, /'heuristic' does not take the option sum/],
  [() => new LeastSquares(E).solve(X, { warmStart: 0 }), TypeError, /warmStart must be an earlier result.*but is 0/],
  [() => nnls(E, X, { warmStart: { y: [0] } }), TypeError, /warmStart must be an earlier result.*has no face or x/],
  [
    () => nnls(E, X, { warmStart: { x: [0] } }),
    RangeError,
    /warmStart.x has length 1, but this call has 2 coefficients/,
  ],
  [() => project(E, X, { warmStart: { face: [2] } }), RangeError, /warmStart.face\[0\].*below 2/],
  [() => nnls(E, X, { warmStart: nnlsMany(E, [X, X]) }), RangeError, /batch of 2 points, but this call has 1/],
  [() => new Polyhedron({}).project(X, { warmStart: { face: [0] } }), TypeError, /warmStart.*has no x or point/],
  [() => new LeastSquares(E, { upper: 1 }).solve(X, { lower: 2 }), RangeError, /x\[0\] cross: lower is 2/],
  [() => new LeastSquares(E, { upper: 1 }).solveMany([X], { sum: 3 }), RangeError, /no x can meet sum/],
  [() => new LeastSquares(E, { lasso: 1 }).solve(X, { lower: -1 }), RangeError, /lasso.*lower bound is -1/],
  [() => new LeastSquares(E).solve(X, { upper: 1, method: 'heuristic' }), RangeError, /does not take the option upper/],
  [() => new LeastSquares(E).derivative(nnls(E, X), [1, 2]), RangeError, /db has length 2/],
  [() => new LeastSquares(E).derivative(nnls(E, X), [1, NaN, 2]), RangeError, /db\[1\].*NaN/],
  [() => new LeastSquares(E).pullback(nnls(E, X), X), RangeError, /dx has length 3, but a has 2 columns/],
  [
    () => new LeastSquares(E).pullback(nnlsMany(E, [X]), [1, 2]),
    TypeError,
    /at must be an earlier result.*has no face/,
  ],
  [() => new Polyhedron({}).derivative(new Polyhedron({}).project([1]), X), RangeError, /at.point has length 1/],
  [() => new Polyhedron({}).derivative({ point: X, status: 'infeasible' }, X), RangeError, /at has no derivative/],
  [() => nnls(E, X, { weights: -1 }), RangeError, /weights must be at least 0, but is -1/],
  [() => nnls(E, [1, null, 3]), TypeError, /b\[1\].*null/],
  [() => nnls(E, [null, undefined, 3], { missing: 'skip' }), TypeError, /b\[1\].*undefined/],
  [() => new Polyhedron({ matrix: E, atLeast: [0, 2, 0], atMost: 1 }), RangeError, /row 1 cross/],
  [() => new Polyhedron({ atLeast: 0 }), TypeError, /there is no matrix/],
  [() => new Polyhedron({ matrix: E, min: 0 }), TypeError, /constraints.min is not an option/],
  [() => new Polyhedron({ matrix: E }).project(X), RangeError, /x has length 3, but matrix has 2 columns/],
  [
    () =>
      solveQp(
        [
          [1, 1],
          [1, 1],
        ],
        [0, 1],
      ),
    RangeError,
    /unbounded.*direction/,
  ],
  [
    () =>
      new QuadraticProgram([
        [1, 2],
        [2, 1],
      ]),
    RangeError,
    /indefinite.*not convex/,
  ],
  [
    () =>
      solveQp(
        [
          [2, 1],
          [0, 2],
        ],
        [0, 0],
      ),
    RangeError,
    /not symmetric: p\[0\]\[1\] is 1.*both triangles/,
  ],
  [() => solveQp([[1]], [NaN]), RangeError, /q\[0\].*NaN/],
  [() => solveQp(untouchable(10000, 10000), X), RangeError, /limit is 4 GB/],
  [() => project({ ...SPARSE, rowIndices: [0, 3] }, X), RangeError, /generators.rowIndices\[1\].*below 3, but is 3/],
  [
    () => project({ ...SPARSE, rowIndices: [0] }, X),
    RangeError,
    /rowIndices has length 1, but generators.values has length 2/,
  ],
  [() => project({ ...SPARSE, columnStarts: [0, 2, 1] }, X), RangeError, /columnStarts\[2\].*is 1/],
  [
    () => project({ ...SPARSE, columnStarts: [0, 1, 1] }, X),
    RangeError,
    /columnStarts\[2\] must be the number of values/,
  ],
  [() => project({ ...SPARSE, values: [1, NaN] }, X), RangeError, /values\[1\].*NaN/],
  [() => project({ ...SPARSE, rows: 1e9 }, X), RangeError, /limit is 4 GB/],
  [() => project([[1, 2]], [1], { method: 'exhaustive' }), RangeError, /independent/],
  [() => project(matrix(21, 21, Math.min), Array(21).fill(1), { method: 'exhaustive' }), RangeError, /limit of 20/],
  [() => project(untouchable(13000, 13000), X), RangeError, /limit is 4 GB/],
  [() => new Cone({ data: [], rows: 1e9, columns: 1e9 }), RangeError, /limit is 4 GB/],
  [() => solveLcp(untouchable(10000, 10000), X), RangeError, /limit is 4 GB/],
  [() => cone.projectMany(untouchable(1e9, 3)), RangeError, /limit of 2\^31/],
  [() => new Cone([[NaN]]), RangeError, /generators\[0\]\[0\]/],
  [() => Cone.fromInequalities([[1, NaN]]), RangeError, /a\[0\]\[1\]/],
  [() => cone.projectMany([X, [1, 2, Infinity]]), RangeError, /points\[1\]\[2\].*Infinity/],
  [() => cone.projectMany(E), RangeError, /rows of points have length 2.*Is points transposed/],
  [() => cone.decompose(X, [5]), RangeError, /face\[0\].*5/],
  [() => new Cone([[1, 1]]).decompose([1], [0, 1]), RangeError, /dependent/],
  [() => cone.derivative(undefined, X), TypeError, /at must be an earlier result of project/],
  [() => cone.contains(X, NaN), RangeError, /tolerance/],
  [() => nnls(E, Float32Array.of(1, -Infinity, 3), { weights: [1, 0, 1] }), RangeError, /b\[1\].*-Infinity/],
  [() => cone.project(Float64Array.of(1, 2, NaN)), RangeError, /x\[2\].*NaN/],
  [() => nnls(E, [1, NaN, 3], { weights: [1, 0, 1] }), RangeError, /b\[1\].*NaN/],
  [() => nnls(E.with(1, [Infinity, 0]), X, { weights: [1, 0, 1] }), RangeError, /a\[1\]\[0\]/],
  [() => nnlsMany(E, [X], { weights: [1, -1, 1] }), RangeError, /weights\[1\].*-1/],
  [() => nnls(E, X, { weights: [1] }), RangeError, /weights has length 1, but a has 3 rows/],
  [() => solveLcp(E, X), RangeError, /m must be square/],
  [() => fitShape(X, X, { shape: 'wavy' }), RangeError, /shape.*"wavy"/],
  [() => fitShape(X, X), TypeError, /shape.*undefined/],
  [() => fitShape(X, [1], { shape: 'convex' }), RangeError, /y has length 1/],
  [() => fitShape(X, X, { shape: 'convex' }).predict(NaN), RangeError, /at must be/],
  [() => init(new Uint8Array(8)), TypeError, /WebAssembly.Module/],
])('wrong call %# is named and harms nothing', (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
  expectOptimal(E, X, cone.project(X));
});

test('after a throw from onIteration at any step, the cone still works', () => {
  for (const condition of [10, 1e10]) {
    const random = new Random(2);
    const [e, x] = [random.conditioned(30, 30, condition), random.vector(30)];
    const { stats, face, coefficients } = new Cone(e).project(x);
    for (let last = 1; last <= stats.iterations; last++) {
      const prepared = new Cone(e);
      const onIteration = ({ iteration }) => iteration === last && expect.fail('stop');
      expect(() => prepared.project(x, { onIteration })).toThrow('stop');
      expectOptimal(e, x, prepared.project(x, { warmStart: face }), { rival: coefficients });
    }
  }
});

test('a call from inside onIteration is refused without harm to the outer one', () => {
  const { e, x } = normal(20, new Random(3));
  const onIteration = () => expect(() => cone.project(X)).toThrow(/cannot be called from inside/);
  const result = project(e, x, { onIteration });
  expect(result.stats.iterations).toBeGreaterThan(0);
  expectOptimal(e, x, result);
});

test('what can have been meant is still taken', () => {
  const { coefficients } = project(E, X, { free: [0, 1] });
  expect(
    project({ ...flat(E), layout: 'row-major', name: 'F', strides: [2, 1] }, X, { free: [1, 0, 1] }).coefficients,
  ).toEqual(coefficients);
});
