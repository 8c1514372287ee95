import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apply, dot, gap, transpose } from '../support/dense.js';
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

test('the controller parks the cart within its limits', async () => {
  const { states, forces, statuses } = await import('../../examples/controller.js');
  expect(new Set(statuses)).toEqual(new Set(['optimal']));
  expect(Math.max(...forces.map(Math.abs))).toBe(1);
  expect(Math.max(...states.map(([, speed]) => Math.abs(speed)))).toBeCloseTo(1.5, 10);
  expectClose(states.at(-1), [0, 0], 0.01);
});

test('the surface example rises both ways, and is nearer the truth than its data', async () => {
  const { side, truth, data, fit, status } = await import('../../examples/monotone-surface.js');
  expect(status).toBe('optimal');
  const falls = fit.filter(
    (value, k) => (k >= side && value < fit[k - side] - 1e-12) || (k % side > 0 && value < fit[k - 1] - 1e-12),
  );
  expect([falls.length, gap(fit, truth) < gap(data, truth) / 3]).toEqual([0, true]);
});

test('the learning example finds the gain that made its data', async () => {
  const { trueGain, gain, losses } = await import('../../examples/learn.js');
  expect(gain).toBeCloseTo(trueGain, 4);
  expect(losses.at(-1)).toBeLessThan(1e-6 * losses[0]);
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
