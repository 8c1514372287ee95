import { expect, test, vi } from 'vitest';
import { solveInParts } from '../../src/cli/parts.js';
import { matrixTable } from '../../src/cli/table.js';

test("the command's time limit and progress cover all parts of a batch together", () => {
  let clock = 0;
  const now = vi.spyOn(performance, 'now').mockImplementation(() => clock);
  const points = matrixTable('p', {}, { rows: 1, columns: 30_000 }, new Float64Array(30_000));
  const [limits, reports] = [[], []];
  const options = { timeLimit: 100, onProgress: (...counts) => reports.push(counts) };
  solveInParts(points, 1000, options, ({ rows }, { timeLimit, onProgress }) => {
    limits.push(timeLimit);
    clock += 40;
    onProgress(rows, rows);
    return [Array(rows).fill('optimal'), new Float64Array(rows)];
  });
  now.mockRestore();
  expect([limits, reports.at(-1)]).toEqual([
    [100, 60, 20, 0],
    [30_000, 30_000],
  ]);
});
