// What needs a process of its own: high addresses, start-up and the life of workers.

import { expect, test } from 'vitest';
import { run } from '../support/host.js';
import { node, output, ROOT } from '../support/process.js';

test('every entry point works at addresses past 2 GiB', () => {
  const results = run(`
    const { Instance } = WebAssembly;
    let exports;
    WebAssembly.Instance = function (...args) { const instance = new Instance(...args); ({ exports } = instance); return instance; };
    const { fitShape, init, nnls, solveLcp, solveQp } = await import('simplicial-cone');
    const module = new WebAssembly.Module((await import('node:fs')).readFileSync('dist/core.wasm'));
    const [e, x, points] = [matrix(30, 30), vector(30), matrix(5, 30)];
    const places = (shift) => Array.from({ length: 1500 }, (_, k) => Math.min(499, Math.floor(k / 3) + shift * (k % 3)));
    const [sparse, b] = [{ rows: 500, columns: 500, rowIndices: places(1), columnIndices: places(0), values: vector(1500) }, vector(500)];
    const all = () => [
      project(e, x, { free: [1], warmStart: [2] }), nnls(e, x, { weights: x.map(Math.abs) }), new Cone(e).dual().projectMany(points),
      new Cone(e).polar().generators(), solveLcp([[2, 1], [1, 2]], [-1, 1]), nnls(sparse, b),
      solveQp([[2, 1], [1, 2]], [-1, 1], { matrix: [[1, 1]], atLeast: 3 }), nnlsMany(e, points, { sum: 1, missing: 'skip' }), fitShape(x, points.data.subarray(0, 30), { shape: 'convex' }),
    ];
    const low = all();
    init(module);
    exports.allocateDoubles(2 ** 28); exports.newFactors(exports.newCone(exports.newGenerators(0, 0, -1, 0), NaN), 0); // fills the first 2 GiB, untouched
    print(low, all(), exports.mark() < 0);`);
  expect(results).toEqual([results[0], results[0], true]);
});

test('a host without SIMD is told so', () => {
  const [message] = run(
    `WebAssembly.validate = () => false; try { project([[1]], [1]); } catch (error) { print(error.message); }`,
  );
  expect(message).toMatch(/needs WebAssembly SIMD/);
});

test('a host that forbids compiling is told of init, and works after it', () => {
  const [message, distance] = run(`
    const module = new WebAssembly.Module((await import('node:fs')).readFileSync('dist/core.wasm'));
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct() { throw new WebAssembly.CompileError('forbidden'); } });
    let message;
    try { project([[1]], [-2]); } catch (error) { message = error.message; }
    (await import('simplicial-cone')).init(module);
    print(message, project([[1]], [-2]).distance);`);
  expect([message, distance]).toEqual([expect.stringMatching(/'wasm-unsafe-eval'.*init\(\)/), 2]);
});

test('a dead worker rejects the promise, and an idle pool lets the process end', () => {
  const [message, statuses, wait] = run(`
    const { Worker } = await import('node:worker_threads');
    const parallel = await import('simplicial-cone/parallel');
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function () { this.terminate(); };
    const message = await parallel.nnlsMany([[1]], [[1], [2]]).catch((error) => error.message);
    Worker.prototype.postMessage = postMessage;
    const { statuses } = await parallel.nnlsMany([[1]], [[1], [2]]);
    const start = performance.now();
    process.on('exit', () => print(message, statuses, performance.now() - start));`);
  expect([message, statuses]).toEqual([expect.stringContaining('a worker died'), ['optimal', 'optimal']]);
  expect(wait).toBeLessThan(9000); // that is, before the idle workers are dismissed
});

test.each([
  ['frozen built-ins', ['--frozen-intrinsics'], ''],
  ['no TextDecoder or atob', [], 'delete globalThis.TextDecoder; delete globalThis.atob;'],
])('the import works with %s', (_, flags, first) => {
  const source = `${first} console.log(String((await import('simplicial-cone')).project([[1]], [-2]).distance));`;
  expect(output(source, ROOT, flags)).toBe('2\n');
});

test('if the core cannot load, the workers reject and the process ends', () => {
  const source = `require('simplicial-cone/parallel').projectMany([[1]], [[2]]).catch((error) => console.log(error.message));`;
  expect(node(['--jitless', '--eval', source])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('needs WebAssembly'),
  });
});

test("workers take a CommonJS Cone and another realm's signal, whatever NODE_OPTIONS says", () => {
  const [distances, reason] = run(`
    process.env.NODE_OPTIONS = '--input-type=module';
    const { projectMany } = await import('simplicial-cone/parallel');
    const { Cone: Required } = (await import('node:module')).createRequire(process.cwd() + '/')('simplicial-cone');
    const signalOf = (aborted) => ({ aborted, reason: 'enough', addEventListener() {}, removeEventListener() {} });
    const { distances } = await projectMany(new Required([[1]]).dual(), [[-2]], { signal: signalOf(false) });
    print([...distances], await projectMany([[1]], [[1]], { signal: signalOf(true) }).catch((reason) => reason));`);
  expect([distances, reason]).toEqual([[2], 'enough']);
});
