// Stopping early. The clock here moves only when it is read, so no test depends on the speed of the machine.

import {
  Cone,
  LeastSquares,
  nnls,
  nnlsMany,
  Polyhedron,
  project,
  QuadraticProgram,
  solveLcp,
  solveQp,
} from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import * as reference from 'simplicial-cone/reference';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { list, multiply, transpose } from '../support/dense.js';
import { expectClose, expectTruthful } from '../support/expect.js';
import { lcpLapse } from '../support/judges/complementarity.js';
import { denseFit, fitLapse, sparseFit } from '../support/judges/fit.js';
import { plainOf } from '../support/judges/least-squares.js';
import { identity, programFault, programLapse } from '../support/judges/program.js';
import { sparseFault } from '../support/judges/sparse.js';
import { LARGE_KINDS, LARGE_POLYHEDRA } from '../support/large.js';
import { Random } from '../support/problems.js';
import { diagonal, differences, laplacian, scattered } from '../support/sparse.js';

afterEach(() => vi.restoreAllMocks());

/** Replaces the clock with one that moves on by `step` milliseconds each time it is read. */
function useClock(step = 1) {
  const clock = { time: 0, step };
  vi.spyOn(performance, 'now').mockImplementation(() => (clock.time += clock.step));
  return clock;
}

const random = new Random(3);
const N = 40;
const e = random.conditioned(N, N, 100);
const [b, points] = [random.vector(N), random.matrix(6, N)];
const m = multiply(transpose(e), e);
const limits = { matrix: random.matrix(N, N), atMost: 0.5, lower: -1, upper: 1 };
const photograph = LARGE_KINDS['a blurred photograph'](900, random);
const surface = LARGE_POLYHEDRA['a monotone surface'](900, random);
const grid = laplacian(30);
const load = random.vector(grid.rows);

const reportOf = ({ status, error }, lapse) => ({ status, error, lapse });
const ofFit = (x, result, point = b) => reportOf(result, fitLapse(denseFit(plainOf(e, point, {})), [...x], result));
const ofProjection = (result) => [ofFit(result.coefficients, result)];
const ofNnls = (result) => [ofFit(result.x, result)];
const ofLcp = (m, q, result) => [reportOf(result, lcpLapse(m, q, [...result.z], result))];
const ofProgram = (p, q, limits, result) => [
  reportOf(result, programLapse(p, q, limits, result.x ?? result.point, result)),
];
const ofBatch = ({ x, coefficients = x, statuses, errors }) =>
  points.map((point, k) =>
    ofFit(coefficients.subarray(k * N, (k + 1) * N), { status: statuses[k], error: errors[k] }, point),
  );
const negated = (x) => x.map((value) => -value);

/** Each call gives a report for each of its points, with the promise that the result breaks, if any. */
const CALLS = {
  project: (options) => ofProjection(project(e, b, options)),
  'Cone.project': (options) => ofProjection(new Cone(e).project(b, options)),
  'Cone.projectMany': (options) => ofBatch(new Cone(e).projectMany(points, options)),
  nnls: (options) => ofNnls(nnls(e, b, options)),
  'nnls, sparse'(options) {
    const { a, b, options: terms } = photograph;
    const result = nnls(a, b, { ...terms, ...options });
    return [reportOf(result, fitLapse(sparseFit(a, b, terms), [...result.x], result))];
  },
  nnlsMany: (options) => ofBatch(nnlsMany(e, points, options)),
  'LeastSquares.solve': (options) => ofNnls(new LeastSquares(e).solve(b, options)),
  'LeastSquares.solveMany': (options) => ofBatch(new LeastSquares(e).solveMany(points, options)),
  solveLcp: (options) => ofLcp(m, b, solveLcp(m, b, options)),
  'solveLcp, sparse': (options) => ofLcp(laplacian(30, 1), load, solveLcp(laplacian(30, 1), load, options)),
  Polyhedron: (options) => ofProgram(identity(N), negated(b), limits, new Polyhedron(limits).project(b, options)),
  'Polyhedron, sparse': (options) =>
    ofProgram(
      surface.p,
      surface.q,
      surface.limits,
      new Polyhedron(surface.limits).project(negated(surface.q), options),
    ),
  solveQp: (options) => ofProgram(m, b, limits, solveQp(m, b, limits, options)),
  'solveQp, sparse'(options) {
    const box = { lower: -1, upper: 1 };
    return ofProgram(grid, load, box, solveQp(grid, load, box, options));
  },
  QuadraticProgram: (options) => ofProgram(m, b, limits, new QuadraticProgram(m, limits).solve(b, options)),
};

const WORKERS = {
  'parallel.projectMany': async (options) => ofBatch(await parallel.projectMany(e, points, { workers: 2, ...options })),
  'parallel.nnlsMany': async (options) => ofBatch(await parallel.nnlsMany(e, points, { workers: 2, ...options })),
};

/** The reference entry returns the face that it had reached, which may be worse than the apex. */
const REFERENCE = {
  'reference.project'(options) {
    const result = reference.project(e, b, options);
    expectTruthful(e, b, result);
    return [reportOf(result, undefined)];
  },
};

/** The statuses that occur, once it is checked that every result keeps its promises. */
function statusesOf(reports) {
  expect(reports.filter(({ lapse }) => lapse)).toEqual([]);
  return [...new Set(reports.map(({ status }) => status))];
}

describe.each(Object.entries({ ...CALLS, ...WORKERS, ...REFERENCE }))('%s', (_, call) => {
  test('stops at once with a time limit of 0', async () => {
    expect(statusesOf(await call({ timeLimit: 0 }))).toEqual(['iteration-limit']);
  });

  test('finishes under limits that it does not reach', async () => {
    for (const timeLimit of [1e9, Infinity])
      expect(statusesOf(await call({ timeLimit, stopAtError: 0 }))).toEqual(['optimal']);
  });

  test.each([0.5, 1e-2, 1e-6])('meets a stopAtError of %d', async (stopAtError) => {
    const reports = await call({ stopAtError });
    expect(['optimal', 'inaccurate']).toEqual(expect.arrayContaining(statusesOf(reports)));
    expect(reports.filter(({ error }) => !(error <= stopAtError))).toEqual([]);
  });

  test.each([
    ['timeLimit', -1, RangeError],
    ['timeLimit', NaN, RangeError],
    ['timeLimit', '5', TypeError],
    ['stopAtError', -1, RangeError],
    ['stopAtError', NaN, RangeError],
    ['stopAtError', Infinity, RangeError],
    ['stopAtError', '0.1', TypeError],
  ])('refuses a %s of %o', async (name, value, type) => {
    const outcome = (async () => call({ [name]: value }))();
    await expect(outcome).rejects.toThrow(type);
    await expect(outcome).rejects.toThrow(`${name} must be`);
  });
});

// A batch may finish its easy points whatever is asked, since that is the quickest way.
test.each(Object.entries(CALLS).filter(([name]) => !name.endsWith('Many')))(
  '%s stops early at a generous stopAtError',
  (_, call) => {
    expect(statusesOf(call({ stopAtError: 0.9 }))).toEqual(['inaccurate']);
  },
);

test.each(Object.entries({ ...CALLS, ...REFERENCE }))(
  '%s stops as soon as its time is up, wherever that is',
  (_, call) => {
    const clock = useClock();
    call({ timeLimit: 1e9 });
    const whole = clock.time;
    const statuses = [0.2, 0.4, 0.6, 0.8].flatMap((share) => {
      const timeLimit = Math.floor(share * whole);
      clock.time = 0;
      const reports = call({ timeLimit });
      expect(clock.time).toBeLessThanOrEqual(timeLimit + 5);
      return statusesOf(reports);
    });
    expect(statuses).toContain('iteration-limit');
    expect(statuses).not.toContain('inaccurate');
  },
);

test('a time limit is for the whole of a batch, and the points that were done stay optimal', () => {
  const clock = useClock(0);
  const many = new Random(4).matrix(5000, 3);
  let done;
  const onProgress = (count) => ((done ??= count), (clock.time += 100));
  const { statuses } = nnlsMany(identity(3), many, { timeLimit: 50, onProgress });
  expect(done).toBeLessThan(many.length);
  expect(statuses).toEqual(list(many.length, (k) => (k < done ? 'optimal' : 'iteration-limit')));
});

test.each(Object.entries(WORKERS))(
  '%s tells its workers how much time is left, whatever their clocks say',
  async (_, call) => {
    const clock = useClock(0);
    clock.time = 1e12;
    expect(statusesOf(await call({ timeLimit: 0 }))).toEqual(['iteration-limit']);
    clock.time = -1e12;
    expect(statusesOf(await call({ timeLimit: 1e9 }))).toEqual(['optimal']);
  },
);

test('a batch that has run out of time still refuses a bad point', () => {
  expect(() => nnlsMany(e, [...points, b.map(() => NaN)], { timeLimit: 0 })).toThrow(RangeError);
});

/**
 * At several moments, cuts the first call of a new object short, and then asks that object for the whole answer.
 * The clock is read about once in 10⁷ flops, so on a large problem the cuts fall inside the ordering and the factors.
 */
function expectRecovery(prepare, expectRight) {
  const clock = useClock();
  const whole = prepare();
  clock.time = 0;
  whole({ timeLimit: 1e9 });
  const cuts = [2, 4, 6, ...[0.5, 0.7, 0.8].map((share) => share * clock.time)];
  const statuses = cuts.map((timeLimit) => {
    const solve = prepare();
    const cut = solve({ timeLimit });
    clock.step = 0;
    expectRight(solve({}));
    clock.step = 1;
    return cut.status;
  });
  expect(statuses.filter((status) => status === 'iteration-limit').length).toBeGreaterThan(cuts.length / 2);
}

describe('a prepared object is still right after its time ran out', () => {
  test('LeastSquares, in the middle of the Gram matrix or of its factor', () => {
    const random = new Random(5);
    const a = list(500, () => list(400, () => random.uniform() + 1));
    const x = list(400, () => 1 + random.uniform());
    const b = multiply(a, transpose([x])).flat();
    const prepare = () => {
      const problem = new LeastSquares(a);
      return (options) => problem.solve(b, { warmStart: { x: x.map(() => 1) }, ...options });
    };
    const expectRight = (result) => {
      expect(result.status).toBe('optimal');
      expectClose(result.x, x, 1e-9);
    };
    expectRecovery(prepare, expectRight);
  });

  test('LeastSquares, in the middle of the sparse stages', () => {
    const a = differences(40);
    const b = new Random(6).vector(a.rows);
    const terms = { lower: -100, ridge: 1e-4 };
    const prepare = () => {
      const problem = new LeastSquares(a, terms);
      return (options) => problem.solve(b, options);
    };
    const expectRight = ({ status, x }) =>
      expect([status, sparseFault(a, b, x, terms)]).toEqual(['optimal', undefined]);
    expectRecovery(prepare, expectRight);
  });

  test('QuadraticProgram, in the middle of the ordering or of a sparse factor', () => {
    const random = new Random(7);
    const n = 1000;
    const [p, q] = [diagonal(list(n, (j) => j % 2)), random.vector(n)];
    const limits = { matrix: scattered(n / 2, n, 5, random), atMost: 1, lower: -1, upper: 1 };
    const prepare = () => {
      const program = new QuadraticProgram(p, limits);
      return (options) => program.solve(q, options);
    };
    expectRecovery(prepare, (result) => expect(programFault(p, q, limits, result.x, result)).toBeUndefined());
  });
});

test('onIteration hears of the last iteration again during a long step, and only then', () => {
  const random = new Random(8);
  const a = list(500, () => list(400, () => random.uniform()));
  const b = multiply(
    a,
    list(400, () => [random.uniform() - 0.1]),
  ).flat();
  const [quick, slow] = [0, 1000].map((step) => {
    useClock(step);
    const heard = [];
    const result = nnls(a, b, { onIteration: ({ iteration, changes }) => heard.push([iteration, changes]) });
    return { heard, result };
  });
  expect(quick.heard.map(([iteration]) => iteration)).toEqual(list(quick.result.stats.iterations, (k) => k + 1));
  const isRepeat = ([iteration], k) => iteration === (slow.heard[k - 1]?.[0] ?? 0);
  expect(new Set(slow.heard.filter(isRepeat).map(([, changes]) => changes))).toEqual(new Set([0]));
  expect(slow.heard.filter((entry, k) => !isRepeat(entry, k))).toEqual(quick.heard);
  expect(slow.result).toEqual(quick.result);
});
