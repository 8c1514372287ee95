// Work that only saves time never costs a call its answer. The clock here ticks once at each look, so it counts work.

import { LeastSquares } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { withCore } from '../../src/core/bridge.js';
import { LeastSquares as FromSource } from '../../src/index.js';
import { withCountingClock } from '../support/clock.js';
import { add, apply, list } from '../support/dense.js';
import { Random } from '../support/problems.js';

/** A test on the counting clock. */
const counted = (name: string, job: () => void): void => test(name, () => withCountingClock(job));

/** The statuses of many calls that each have three times the ticks of the first. */
function statusesUnderLimit(solve: (timeLimit: number) => string, between = () => {}): Set<string> {
  const start = performance.now();
  solve(1e9);
  const timeLimit = 3 * (performance.now() - start);
  between();
  return new Set(list(30, () => solve(timeLimit)));
}

counted("the polar's side waits for the answer", () => {
  const random = new Random(1);
  const a = random.matrix(900, 500);
  const fit = apply(
    a,
    list(500, (j) => (j % 20 ? 1.5 + random.uniform() : -0.3)),
  );
  const prepared = new LeastSquares(a);
  const solve = (timeLimit?: number) => prepared.solve(add(fit, random.vector(900), 0.01), { timeLimit }).status;
  list(3, () => solve());
  expect(statusesUnderLimit(solve)).toEqual(new Set(['optimal']));
});

counted('the reduction of a tall batch waits for the answers', () => {
  const random = new Random(2);
  const prepared = new LeastSquares(random.matrix(8000, 60));
  const bs = random.matrix(2, 8000);
  prepared.solveMany(bs);
  const solve = (timeLimit: number) => prepared.solveMany(bs, { timeLimit }).statuses[1];
  expect(statusesUnderLimit(solve, () => void list(130, () => prepared.solve(bs[0])))).toEqual(new Set(['optimal']));
});

counted('G is formed bit by bit, under a limit that is too short for all of it', () => {
  const random = new Random(4);
  const [prepared, b] = [new LeastSquares(random.matrix(1400, 700)), random.vector(1400)];
  let last = prepared.solve(b);
  const ticksOfCall = () => {
    const start = performance.now();
    last = prepared.solve(add(b, random.vector(1400), 1e-3), { warmStart: last, timeLimit: 12 });
    return performance.now() - start;
  };
  const spent = list(80, ticksOfCall);
  expect([last.status, spent.at(-1) < spent[0]]).toEqual(['optimal', true]);
});

test('derivatives that alternate with and without a sum hold no more memory', () => {
  const random = new Random(3);
  const prepared = new FromSource(random.matrix(20, 8));
  const rounds = () => {
    for (let k = 0; k < 40; k++) {
      const b = random.vector(20);
      prepared.derivative(prepared.solve(b, k % 2 ? { sum: 1 } : {}), b);
    }
    return withCore((core) => core.call.mark());
  };
  const [first, later] = [rounds(), Math.max(...list(5, rounds))];
  expect(later - first).toBeLessThan(20_000);
});
