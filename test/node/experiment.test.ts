import { expect, test } from 'vitest';
import { boxOf, meanInterval, shareInterval } from '../../scripts/experiment/statistics.js';
import { list } from '../support/dense.js';
import { Random } from '../support/problems.js';

test('the 95% intervals hold the true value about 95% of the time', () => {
  const random = new Random(1);
  const trials = list(2000, () => {
    const { mean, margin } = meanInterval(random.vector(100));
    const { low, high } = shareInterval(random.subset(200, 0.1).length, 200);
    return [Math.abs(mean) < margin, low < 0.1 && 0.1 < high];
  });
  for (const k of [0, 1]) expect(Math.abs(trials.filter((trial) => trial[k]).length / 2000 - 0.95)).toBeLessThan(0.02);
});

test('a box has quartiles, whiskers and distinct outliers', () => {
  expect(boxOf([50, 1, 2, 3, 4, 5, 6, 7, 50])).toEqual({ quartiles: [3, 5, 7], whiskers: [1, 7], outliers: [50] });
});
