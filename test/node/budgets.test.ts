// A large stage gives way when it has spent what the next would cost. These tests choose the stages, and count work, not time.

import { expect, test } from 'vitest';
import { Reason, Verdict } from '../../assembly/codes.js';
import { withTemporary } from '../../src/core/residence.js';
import { load, withPoint } from '../../src/core/workspace.js';
import { generatorsOf } from '../../src/input/generators.js';
import { DEFAULTS } from '../../src/input/options.js';
import { answerOf, LEAST_SQUARES } from '../../src/projections/result.js';
import { begin, ONTO_CONE } from '../../src/projections/solve.js';
import { drive, type Stage } from '../../src/solve/driver.js';
import * as large from '../../src/projections/large-stages.js';
import { LARGE } from '../../src/projections/policy.js';
import type { Run } from '../../src/projections/run.js';
import { list } from '../support/dense.js';
import { sparseFault } from '../support/judges/sparse.js';
import { LARGE_KINDS, type LargeProblem } from '../support/large.js';
import { Random } from '../support/problems.js';
import { times, triplets } from '../support/sparse.js';

/** Solves by these stages. Returns why each ended, and its work in steps of gradients. */
function solveBy(stages: Stage<Run>[], { a, b, options }: LargeProblem) {
  const ends = new Map<Stage<Run>, { reason: Reason; steps: number }>();
  const noted = stages.map((stage) => (run: Run) => {
    const { call } = run.core;
    const before = call.work(run.w.solver);
    const reason = stage(run);
    const steps = (call.work(run.w.solver) - before) / call.gradientWork(run.w.loaded.factors);
    if (reason !== undefined) ends.set(stage, { reason, steps });
    return reason;
  });
  const generators = generatorsOf('a', a, options);
  const [verdict, { x }] = withTemporary(generators.bytes, (core) =>
    withPoint(load(core, generators), generators, 'b', b, 1, (w) => {
      const run = begin(w, DEFAULTS, ONTO_CONE);
      const verdict = drive(run, noted);
      return [verdict, LEAST_SQUARES.read(answerOf(run, verdict, false), false)] as const;
    }),
  );
  expect([verdict, sparseFault(a, b, x, options)]).toEqual([Verdict.Optimal, undefined]);
  return ends;
}

/** Descent moves these weights a few at a time, so it costs far more than the size of its face suggests. */
const SURVEY = LARGE_KINDS['survey weights with no ridge'](20_000, new Random(1));
const INTERIOR = [large.swapOnSparseFactor, large.guessFromInside];

test('descent that seemed cheaper gives way to the interior method', () => {
  const end = solveBy([large.descendIfCheaper, ...INTERIOR], SURVEY).get(large.descendIfCheaper)!;
  expect([end.reason, end.steps < 400]).toEqual([Reason.Spent, true]);
});

test('a short descent ends at once where every coefficient goes to its bound', () => {
  const flow = LARGE_KINDS['a network flow'](6000, new Random(1));
  const ends = solveBy(LARGE, { ...flow, b: flow.b.map((value) => 3 * value) });
  expect(ends.get(large.descendBriefly)!.steps).toBeLessThan(3);
});

test('rows with many entries go last in an order, so that the factor is found early', () => {
  const [random, people, levels] = [new Random(1), 20_000, [2, 8, 12, 50, 1000]];
  const a = triplets(5000, people, (put) =>
    list(people, (j) => levels.forEach((count, k) => put(1000 * k + Math.floor(count * random.uniform() ** 2), j, 1))),
  );
  const b = times(
    a,
    list(people, () => random.uniform()),
  );
  const ends = solveBy(LARGE, { a, b, options: { lower: -1, ridge: 0.01 } });
  expect([ends.get(large.gradientsWhileCheaper)!.steps < 150, ends.has(large.swapOnSparseFactor)]).toEqual([
    true,
    true,
  ]);
});
