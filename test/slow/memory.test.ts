// How much memory large and long jobs take, each in a process of its own.

import { expect, test } from 'vitest';
import { run } from '../support/host.js';

test('cones that are made and dropped in one loop need no freeing, and a kept one still works', () => {
  const [peak, optimal, before, after] = run(`
    const [kept, x] = [new Cone(matrix(50, 50)), vector(50)];
    const before = kept.project(x).distance;
    let optimal = 0;
    for (const [n, count] of [[8, 100000], [400, 600]]) {
      for (let k = 0; k < count; k++) optimal += new Cone(matrix(n, n)).project(vector(n)).status === 'optimal';
    }
    print(peakMegabytes(), optimal, before, kept.project(x).distance);`);
  expect(peak).toBeLessThan(600);
  expect([optimal, after]).toEqual([100_600, before]);
});

test('a long batch needs little memory beyond its input and output', () => {
  const [growth] = run(`
    const points = matrix(150000, 200);
    const before = peakMegabytes();
    nnlsMany(matrix(200, 4), points);
    print(peakMegabytes() - before);`);
  expect(growth).toBeLessThan(60);
});

test('a large well-conditioned cone needs one copy of E, another in 16 bits and no Gram matrix', () => {
  const [copies, status] = run(`
    const e = matrix(3000, 3000);
    const before = peakMegabytes();
    const { status } = project(e, vector(3000));
    print((peakMegabytes() - before) / 72, status);`);
  expect([copies < 1.6, status]).toEqual([true, 'optimal']);
});

test('with little memory, whatever fits alone succeeds, and a call that does not fit harms nothing', () => {
  const [statuses, message, distance] = run(
    `
    const hinges = { data: new Float64Array(1400 ** 2).map((_, k) => Math.max(0, Math.floor(k / 1400) - (k % 1400) + 1)), rows: 1400, columns: 1400 };
    const statuses = [matrix(1000, 1000), matrix(1500, 1500), matrix(1000, 1000), hinges].map((e) => new Cone(e).project(vector(e.rows)).status);
    for (let k = 0; k < 1000; k++) nnlsMany(matrix(200, 5), matrix(200, 200));
    let message;
    try { project(matrix(3000, 3000), vector(3000)); } catch (error) { message = error.message; }
    print(statuses, message, project([[1]], [-2]).distance);`,
    '--wasm-max-mem-pages=640',
  );
  expect([new Set(statuses), message, distance]).toEqual([
    new Set(['optimal']),
    expect.stringContaining('limit of this host'),
    2,
  ]);
});

test('one-off batches leave nothing in the cache, and many tiny cones stay within its budget', () => {
  const [afterBatches, afterCones] = run(`
    const { Instance } = WebAssembly;
    let memory;
    WebAssembly.Instance = function (...args) { const instance = new Instance(...args); ({ memory } = instance.exports); return instance; };
    const points = matrix(1500, 3);
    for (let k = 0; k < 100; k++) nnlsMany(matrix(3, 4), points);
    const afterBatches = memory.buffer.byteLength;
    const cones = Array.from({ length: 1500 }, () => new Cone(matrix(3, 1)));
    for (const cone of cones) cone.project([1, 2, 3]);
    for (const cone of cones) cone.projectMany(points);
    print(afterBatches, memory.buffer.byteLength);`);
  expect([afterBatches < 1e6, afterCones < 1.3e8]).toEqual([true, true]);
});
