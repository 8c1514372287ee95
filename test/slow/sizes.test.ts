// Problems so large that each takes a second or more.

import { nnls, project } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, largest } from '../support/dense.js';
import { expectClose, expectTrials } from '../support/expect.js';
import { sparseFault } from '../support/judges/sparse.js';
import { Random } from '../support/problems.js';
import { SPARSE_KINDS } from '../support/sparse.js';
import { bigTrial } from '../support/trials/routes.js';
import { sparseTrial } from '../support/trials/sparse.js';

// The wide kind is left to the trials: at this size its factor fills in, and a solve takes minutes.
test.each(Object.keys(SPARSE_KINDS).filter((name) => !name.startsWith('wide')))(
  '%s is solved where no dense factor would be tried',
  (name) => {
    const { a, b } = SPARSE_KINDS[name](20_000, new Random(1));
    const { x, status } = nnls(a, b);
    expect([status, sparseFault(a, b, x)]).toEqual(['optimal', undefined]);
  },
);

test('millions of smooth rows do not pile up rounding error', () => {
  const rows = 3_000_000;
  const x = new Float64Array(rows).fill(0.1).fill(0.7, rows / 2);
  const data = new Float64Array(2 * rows)
    .fill(0.3)
    .fill(0.9, rows, 1.25 * rows)
    .fill(0.1, 1.25 * rows);
  const result = project({ data, rows, columns: 2, order: 'column-major' }, x, { free: [1] });
  expect(result.status).toBe('optimal');
  expectClose(result.coefficients, [11 / 6, -0.5], 2e-14);
});

test('many sparse problems of up to a thousand unknowns are exact', () => expectTrials(sparseTrial, 200, 30));

test('many big dense cones are exact', () => expectTrials(bigTrial, 60, 30));

test('the image example brings the stars back', async () => {
  const { truth, observed, restored, status } = await import('../../examples/deblur-image.js');
  expect(status).toBe('optimal');
  expect(largest(add(observed, truth, -1))).toBeGreaterThan(0.5);
  expect(largest(add(restored, truth, -1))).toBeLessThan(0.05);
});
