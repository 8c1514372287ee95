// The trials on the core of the soak, where freed scratch holds NaN and a time limit can end a solve at every pulse.

import { init, LeastSquares } from 'simplicial-cone';
import { beforeAll, expect, test } from 'vitest';
import { Census } from '../support/census.js';
import { withCountingClock } from '../support/clock.js';
import { add, apply, list, total } from '../support/dense.js';
import { expectClose, expectTrials } from '../support/expect.js';
import { poisonedCore } from '../support/poisoned.js';
import { Random } from '../support/problems.js';
import { FORMS } from '../support/trials/forms.js';
import { HISTORIES } from '../support/trials/history/index.js';

beforeAll(async () => init(await poisonedCore(0)));

test.each(Object.entries(FORMS))('%s: no result depends on freed scratch', (_, { trial, share }) =>
  expectTrials(trial, Math.min(3 * share, 10) + Math.ceil(share / 4), 12),
);

test.each(Object.entries(HISTORIES))('nothing that a %s remembers spoils a later answer', (_, trial) =>
  expectTrials(trial, 80, 12),
);

// The proof would refuse what a spoilt factor gives, and QR would then find the answer. So only the work shows it.
test.each([38, 90])('the Gram matrix and the factor of %i columns are whole wherever the time runs out', (n) => {
  const random = new Random(n);
  const a = random.matrix(2 * n, n);
  const amounts = list(n, (j) => (j % 10 > 0 ? 1 + random.uniform() : -1));
  const noise = random.vector(2 * n);
  const bs = [amounts, amounts.with(n >> 2, -1).with(0, 1)].map((x) => add(apply(a, x), noise, 0.01));
  const answers = bs.map((b) => new LeastSquares(a).solve(b));
  for (const last of [0, 1]) {
    const [b, warmStart] = [bs[last], answers[last]];
    let cuts = 0;
    for (let status = ''; status !== 'optimal'; cuts++) {
      const prepared = new LeastSquares(a);
      if (last > 0) prepared.solve(bs[0], { warmStart: answers[0] });
      ({ status } = withCountingClock(() => prepared.solve(b, { warmStart, timeLimit: cuts })));
      const after = prepared.solve(b, { warmStart });
      expect(after).toMatchObject({ status: 'optimal', stats: { iterations: 0, usedFinisher: false } });
      expectClose(after.x, warmStart.x);
    }
    expect(cuts).toBeGreaterThan(3);
  }
});

test('the trials take every fast path', () => {
  const census = new Census();
  const isMissed = ({ taken }) => taken === 0;
  const trials = [
    FORMS.batches.trial,
    FORMS.histories.trial,
    FORMS.cones.trial,
    FORMS.correlated.trial,
    FORMS.big.trial,
    FORMS['few-rows'].trial,
    FORMS['working-set'].trial,
  ];
  census.count();
  for (const path of census.fastPaths) path.taken = 0;
  for (let seed = 0; seed < 200 && census.fastPaths.some(isMissed); seed++) {
    trials[seed < trials.length ? seed : seed % 4](8, new Random(seed));
    census.count();
  }
  expect(census.fastPaths.filter(isMissed)).toEqual([]);
});

test('the census counts a stage as deciding only where a proof follows it', () => {
  const census = new Census();
  const [a, b] = [new Random(1).matrix(90, 80), new Random(2).vector(90)];
  const totalsAfter = (options) => {
    new LeastSquares(a).solve(b, options);
    census.count();
    return ['ran', 'decided'].map((key) => total(census.stages.map((stage) => stage[key])));
  };
  expect(totalsAfter({ maxIterations: 0 })).toEqual([expect.toSatisfy((ran) => ran > 0), 0]);
  expect(totalsAfter({})[1]).toBe(1);
});
