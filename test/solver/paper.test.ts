import { Cone, project } from 'simplicial-cone';
import * as reference from 'simplicial-cone/reference';
import { describe, expect, test } from 'vitest';
import { add, apply, leastSquares, list, matrix, norm, transpose, unflat } from '../support/dense.js';
import { expectClose, expectOptimal, expectTruthful, forAll } from '../support/expect.js';
import { normal, planted, Random } from '../support/problems.js';

/** From all generators the faces run {0}, {1}, and all again. */
const LOOPING = { e: unflat({ data: [2, -2, 3, 3, -2, 3, -2, -1, 0], rows: 3, columns: 3 }), x: [-3, 0, -1] };

/** The paper's own form of the method, on the generators of both cones. */
function publishedSteps(e, x) {
  const n = x.length;
  const generators = transpose(e);
  const polar = list(n, (j) =>
    leastSquares(
      e,
      list(n, (i) => -Number(i === j)),
    ),
  );
  const inside = list(n, () => true);
  const steps = [];
  for (const seen = new Set(); !seen.has(inside.join());) {
    seen.add(inside.join());
    const coefficients = leastSquares(
      list(n, (j) => (inside[j] ? generators[j] : polar[j])),
      x,
    );
    const negative = list(n, (j) => j).filter((j) => coefficients[j] < 0);
    if (negative.length === 0) return { steps, status: 'optimal' };
    for (const j of negative) inside[j] = !inside[j];
    steps.push({
      iteration: steps.length + 1,
      face: Int32Array.from(inside.keys()).filter((j) => inside[j]),
      changes: negative.length,
    });
  }
  return { steps, status: 'loop' };
}

describe.each([
  ['WebAssembly', project],
  ['reference', reference.project],
])('the heuristic in %s', (_, solve) => {
  test('takes the published steps and counts them', () => {
    forAll(300, 14, (n, random) => {
      const { e, x } = normal(n, random);
      const steps = [];
      const { status, stats } = solve(e, x, {
        method: 'heuristic',
        restarts: 0,
        onIteration: (step) => steps.push(step),
      });
      expect({ steps, status }).toEqual(publishedSteps(e, x));
      expect(stats).toEqual({
        iterations: steps.length,
        changes: steps.reduce((sum, step) => sum + step.changes, 0),
        increases: steps.filter((step, k) => k > 0 && step.changes > steps[k - 1].changes).length,
        restarts: 0,
        usedFinisher: false,
      });
    });
  });

  test('reports a loop with a point of the cone, and cures it by restarts', () => {
    const { e, x } = LOOPING;
    const looped = solve(e, x, { method: 'heuristic', restarts: 0 });
    expect(looped.status).toBe('loop');
    expectTruthful(e, x, looped);
    for (let seed = 0; seed < 20; seed++) {
      const cured = solve(e, x, { method: 'heuristic', seed });
      expectOptimal(e, x, cured);
      expect(cured.stats.restarts).toBeGreaterThan(0);
      expect(solve(e, x, { method: 'heuristic', seed })).toEqual(cured);
    }
  });

  test('takes tall matrices, free generators and warm starts', () => {
    forAll(100, 12, (n, random) => {
      const [e, x, free] = [random.matrix(n + 4, n), random.vector(n + 4), random.subset(n, 0.2)];
      const cold = solve(e, x, { method: 'heuristic', free });
      expectOptimal(e, x, cold, { free });
      expect(solve(e, x, { method: 'heuristic', free, warmStart: cold.face }).stats.iterations).toBe(0);
    });
  });

  test('makes no swap inside the cone, and the published ones in the polar', () => {
    const random = new Random(3);
    const e = random.matrix(8, 8);
    const positive = list(8, () => 1 + random.uniform());
    expect(solve(e, apply(e, positive), { method: 'heuristic' }).stats.iterations).toBe(0);
    const x = apply(unflat(new Cone(e).polar().generators()), positive);
    const result = solve(e, x, { method: 'heuristic' });
    expect(result.stats.iterations).toBe(publishedSteps(e, x).steps.length);
    expect(norm(result.point)).toBe(0);
  });

  test('stops at the iteration limit, and refuses dependent generators', () => {
    const { e, x } = normal(30, new Random(4));
    const cut = solve(e, x, { method: 'heuristic', maxIterations: 1 });
    expect([cut.status, cut.stats.iterations]).toEqual(['iteration-limit', 1]);
    expectTruthful(e, x, cut);
    const dependent = e.map((row) => [...row.slice(1), 0.1 * row[1] - 0.7 * row[2]]);
    expect(() => solve(dependent, x, { method: 'heuristic' })).toThrow(/needs independent generators/);
  });
});

test('the three methods agree', () => {
  forAll(200, 10, (n, random) => {
    const subdual = random.uniform() < 0.3;
    const e = subdual ? matrix(n + 1, n, random.uniform) : random.matrix(n + random.integer(0, 1), n);
    const x = random.vector(e.length);
    const results = (['auto', 'heuristic', 'exhaustive'] as const).map((method) => project(e, x, { method }));
    for (const result of results) {
      expectOptimal(e, x, result);
      expect(result.face).toEqual(results[0].face);
      expectClose(result.point, results[0].point);
    }
  });
});

test('the heuristic and the exhaustive method stay exact where the Gram matrix is singular', () => {
  forAll(60, 6, (n, random) => {
    const { e, x, planted: rival } = planted(random, n + 1, n + 1, 1e10);
    for (const method of ['heuristic', 'exhaustive'] as const)
      expectOptimal(e, x, project(e, x, { method }), { rival });
  });
});

test('the exhaustive method tries no obtuse generator of a subdual cone', () => {
  const e = matrix(20, 20, (i, j) => Number(i === j) + (i === j + 1 ? 0.1 : 0));
  const x = list(20, (i) => (i % 5 === 0 ? 1 : -1));
  const result = project(e, x, { method: 'exhaustive' });
  expectOptimal(e, x, result);
  expect(result.stats.iterations).toBeLessThan(2 ** 4);
});

test('a point of the cone is its own projection, and a point of the polar goes to the apex at once', () => {
  forAll(40, 40, (n, random) => {
    const e = random.matrix(n, n);
    const positive = list(n, () => 1 + random.uniform());
    const inside = apply(e, positive);
    expect(project(e, inside)).toMatchObject({ point: Float64Array.from(inside), distance: 0 });
    const result = project(e, leastSquares(e, add(positive, positive, -2)));
    expect([norm(result.point), result.stats.iterations]).toEqual([0, 0]);
  });
});
