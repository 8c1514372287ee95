import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, dot, transpose } from '../support/dense.js';
import { expectClose } from '../support/expect.js';
import { output, ROOT } from '../support/process.js';

const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

test('the complementarity example finds x in the cone with f(x) in the dual and orthogonal to it', async () => {
  const { generators, f, solution } = await import('../../examples/complementarity.js');
  const { point, coefficients, face } = solution;
  expectClose(apply(generators, coefficients), point);
  expect(Math.min(...coefficients, ...apply(transpose(generators), f(point)))).toBeGreaterThan(-1e-9);
  expect(Math.abs(dot(point, f(point)))).toBeLessThan(1e-9);
  expect(face.length > 0 && face.length < point.length).toBe(true);
});

test('the deblurring example recovers the peaks', async () => {
  const { truth, restored, status } = await import('../../examples/deblur.js');
  expect(status).toBe('optimal');
  expect(largestGap(restored, truth)).toBeLessThan(0.03);
});

test('the unmixing example recovers the amounts', async () => {
  const { amounts, found, statuses } = await import('../../examples/unmix.js');
  expect(new Set(statuses)).toEqual(new Set(['optimal']));
  expect(largestGap(found, amounts.flat())).toBeLessThan(0.02);
});

test.each(['README.md', 'docs/guide.md', 'docs/migrating.md'])(
  'each example in %s prints what stands below it',
  (file) => {
    const text = readFileSync(join(ROOT, file), 'utf8');
    const examples = [...text.matchAll(/```js\n([^]*?)```\s+(?:```text\n([^]*?)```)?/g)];
    expect(examples.length).toBeGreaterThan(0);
    for (const [, code, printed] of examples) expect(output(code)).toBe(printed);
  },
);
