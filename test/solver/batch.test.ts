import { Cone, nnls, nnlsMany } from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import { describe, expect, test } from 'vitest';
import { add, apply, flat, list, transpose } from '../support/dense.js';
import { expectClose, forProblems } from '../support/expect.js';
import { distanceOf, faultOf, scaleOf } from '../support/judges/cone.js';
import { HARD, Random } from '../support/problems.js';

const part = (values, k, length) => values.subarray(k * length, (k + 1) * length);

test('each point of a batch is as exact as a single call', () => {
  forProblems(150, 15, ({ e, x }, random) => {
    const [m, n] = [e.length, e[0].length];
    const free = random.subset(n, 0.1);
    const neighbours = list(12, () => add(x, random.vector(m), 1e-3));
    const points = [x, ...neighbours, ...random.matrix(4, m), list(m, () => 0), x.map((value) => value * 1e100)];
    const cone = new Cone(e, { free });
    const results = cone.projectMany(points);
    expect(results.statuses).toEqual(points.map(() => 'optimal'));
    points.forEach((point, k) => {
      const coefficients = part(results.coefficients, k, n);
      const scale = scaleOf(e, point, coefficients);
      expect(faultOf({ e, x: point, coefficients, free, rival: cone.project(point).coefficients })).toBeUndefined();
      expectClose(part(results.points, k, m), apply(e, coefficients), 1e-13, scale);
      expectClose([results.distances[k]], [distanceOf(e, point, coefficients)], 1e-13, scale);
      expect(results.errors[k]).toBeLessThan(1e-12);
    });
  });
});

test('a batch takes every option of a single call, and every side of a cone', () => {
  const random = new Random(1);
  const [e, points] = [random.matrix(7, 7), random.matrix(30, 7)];
  for (const cone of [new Cone(e), new Cone(e).dual()]) {
    for (const options of [
      {},
      { method: 'heuristic' },
      { method: 'exhaustive' },
      { warmStart: [1, 2] },
      { maxIterations: 1 },
    ]) {
      const many = cone.projectMany(points, options);
      const singles = points.map((x) => cone.project(x, options));
      expect(many.statuses).toEqual(singles.map(({ status }) => status));
      expectClose(
        many.points,
        singles.flatMap(({ point }) => [...point]),
      );
      expectClose(
        many.coefficients,
        singles.flatMap(({ coefficients }) => [...coefficients]),
      );
      expectClose(
        many.distances,
        singles.map(({ distance }) => distance),
      );
    }
  }
});

test('a point that fails does not disturb the others', () => {
  const { statuses, x } = nnlsMany([[1e-200]], [[2e-200], [1e200], [3e-200]]);
  expect(statuses).toEqual(['optimal', 'inaccurate', 'optimal']);
  expectClose([x[0], x[2]], [2, 3]);
});

test('nnlsMany runs in chunks, reports progress and lets the callback use the package', () => {
  const random = new Random(2);
  const [a, bs] = [random.matrix(200, 4), random.matrix(1000, 200)];
  const options = { weights: list(200, (i) => i % 3), free: [1] };
  const reports = [];
  const onProgress = (done, total) => reports.push([done, total, nnls([[2]], [4]).x[0]]);
  const columnMajor = { data: flat(transpose(bs)).data, rows: 1000, columns: 200, order: 'column-major' } as const;
  const many = nnlsMany(a, columnMajor, { ...options, onProgress });
  expect(reports.length).toBeGreaterThan(2);
  expect(reports.at(-1)).toEqual([1000, 1000, 2]);
  const singles = bs.map((b) => nnls(a, b, options));
  expectClose(
    many.x,
    singles.flatMap(({ x }) => [...x]),
  );
  expectClose(
    many.residualNorms,
    singles.map(({ residualNorm }) => residualNorm),
  );
});

test('a batch may be empty', () => {
  expect(nnlsMany([[1, 2]], [])).toMatchObject({ x: new Float64Array(0), statuses: [] });
});

describe('the worker pool', () => {
  const random = new Random(3);
  const [e, points] = [random.matrix(12, 9), random.matrix(500, 12)];

  test('gives the answers of one thread, in order, with progress', async () => {
    const reports = [];
    const options = { free: [0], weights: list(12, (i) => i) };
    const pooled = await parallel.nnlsMany(e, points, {
      ...options,
      workers: 2,
      onProgress: (done) => reports.push(done),
    });
    const alone = nnlsMany(e, points, options);
    expectClose(pooled.x, alone.x);
    expectClose(pooled.residualNorms, alone.residualNorms);
    expect(pooled.statuses).toEqual(alone.statuses);
    expect(reports.length).toBeGreaterThan(2);
    expect(reports).toEqual(reports.toSorted((a, b) => a - b));
    expect(reports.at(-1)).toBe(500);
  });

  test('takes a Cone or a matrix, serves calls in turn and keeps no reference to the points', async () => {
    const cone = Cone.fromInequalities(transpose(e));
    const copy = flat(points);
    const calls = [
      parallel.projectMany(cone, copy),
      parallel.projectMany(e, copy, { workers: 3 }),
      parallel.projectMany(e, []),
    ];
    copy.data.fill(NaN);
    const [inequalities, generated, none] = await Promise.all(calls);
    expectClose(inequalities.points, cone.projectMany(points).points);
    expectClose(generated.points, new Cone(e).projectMany(points).points);
    expect(none.statuses).toEqual([]);
  });

  test('stops at an abort, and works afterwards', async () => {
    const hard = HARD['condition 1e8'](60, random).e;
    const controller = new AbortController();
    const reports = [];
    const onProgress = (done) => {
      reports.push(done);
      controller.abort(new Error('enough'));
    };
    const { signal } = controller;
    await expect(parallel.projectMany(hard, random.matrix(2000, 60), { signal, onProgress })).rejects.toThrow('enough');
    await expect(parallel.projectMany(e, points, { signal })).rejects.toThrow('enough');
    expect((await parallel.projectMany(e, points)).statuses).toHaveLength(500);
    expect(reports).toHaveLength(1);
  });

  test('rejects a wrong call, whether it is found here or in a worker', async () => {
    await expect(
      parallel.nnlsMany(
        e,
        points.with(
          400,
          list(12, () => NaN),
        ),
      ),
    ).rejects.toThrow('bs[400][0]');
    await expect(parallel.nnlsMany(e, points, { workers: 0 })).rejects.toThrow(RangeError);
    await expect(parallel.nnlsMany(e, points, { onIteration() {} })).rejects.toThrow(TypeError);
    await expect(parallel.nnlsMany([[1, 1]], [[1]], { method: 'heuristic' })).rejects.toThrow(/independent/);
  });
});
