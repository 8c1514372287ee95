// The limits of a host, each in a process of its own: no clock, and little memory.

import { expect, test } from 'vitest';
import { list, multiply, transpose } from '../support/dense.js';
import { programFault } from '../support/judges/program.js';
import { sparseFault } from '../support/judges/sparse.js';
import { Random } from '../support/problems.js';
import { node, ROOT } from '../support/process.js';
import { diagonal, differences, gram, scattered } from '../support/sparse.js';

const PRELUDE = `
  import { readFileSync } from 'node:fs';
  import { Cone, LeastSquares, nnls, nnlsMany, Polyhedron, QuadraticProgram, solveLcp, solveQp } from 'simplicial-cone';
  const { Instance } = WebAssembly;
  let memory;
  WebAssembly.Instance = function (...args) { const instance = new Instance(...args); ({ memory } = instance.exports); return instance; };
  const megabytes = () => memory.buffer.byteLength / 1e6;
  const input = JSON.parse(readFileSync(0, 'utf8'));
  const print = (...values) => console.log(JSON.stringify(values, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value)));
`;

function run(source, input = {}, flags = []) {
  const { status, stdout, stderr } = node(
    [...flags, '--input-type=module', '--eval', PRELUDE + source],
    ROOT,
    JSON.stringify(input),
  );
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test.each(['delete globalThis.performance', 'globalThis.performance = null', 'globalThis.performance = {}'])(
  'time limits go by the date after %s',
  (removal) => {
    const random = new Random(5);
    const e = random.matrix(20, 20);
    const [cut, whole] = run(
      `
      ${removal};
      let time = 0;
      Date.now = () => (time += 10);
      const reference = await import('simplicial-cone/reference');
      const { m, q } = input;
      const statuses = (options) => [
        nnls(m, q, { ...options, onIteration() {} }).status, nnlsMany(m, [q], options).statuses[0], solveLcp(m, q, options).status,
        solveQp(m, q, { lower: 0 }, options).status, new Polyhedron({ matrix: m, atLeast: 0 }).project(q, options).status,
        reference.project(m, q, options).status,
      ];
      print(statuses({ timeLimit: 5 }), statuses({ timeLimit: 1e6 }));`,
      { m: multiply(transpose(e), e), q: random.vector(20) },
    );
    expect([cut, whole]).toEqual([list(6, () => 'iteration-limit'), list(6, () => 'optimal')]);
  },
);

test('limits that change with every call hold no memory', () => {
  const random = new Random(1);
  const n = 30;
  const [optimal, early, late] = run(
    `
    const program = new QuadraticProgram(input.p, { matrix: input.matrix, atMost: 1 });
    const some = (k, limit) => input.q.map((_, j) => ((k * 2654435761) >>> j) & 1 ? limit : limit * Infinity);
    let [optimal, early] = [0, 0];
    for (let k = 1; k <= 2000; k++) {
      optimal += program.solve(input.q, { atLeast: some(k, -1), atMost: some(3 * k, 1), lower: some(5 * k, -1) }).status === 'optimal';
      if (k === 200) early = megabytes();
    }
    print(optimal, early, megabytes());`,
    { p: diagonal(list(n, (j) => j + 1)), matrix: random.matrix(n, n), q: random.vector(n).map((value) => 10 * value) },
  );
  expect(optimal).toBe(2000);
  expect(late).toBeLessThanOrEqual(2 * early);
});

test('batches that are refused or interrupted hold no memory', () => {
  const random = new Random(2);
  const [refused, early, late] = run(
    `
    const { a, b } = input;
    const [cone, problem] = [new Cone(a), new LeastSquares(a, { sum: 1 })];
    const [holed, infinite] = [NaN, Infinity].map((value) => b.with(3, value));
    const stop = () => { throw new RangeError('enough'); };
    const calls = [
      () => cone.projectMany([b, holed]), () => problem.solveMany([b, infinite]), () => problem.solveMany([b], { onIteration: stop }),
      () => nnlsMany(a, [b, infinite]), () => nnlsMany(a, [b], { onProgress: stop }), () => nnlsMany(a, [holed, infinite], { missing: 'skip' }),
    ];
    let [refused, early] = [0, 0];
    for (let k = 1; k <= 300; k++) {
      for (const call of calls) try { call(); } catch (error) { refused += error instanceof RangeError; }
      if (k === 20) early = megabytes();
    }
    print(refused, early, megabytes());`,
    { a: random.matrix(60, 20), b: random.vector(60) },
  );
  expect(refused).toBe(6 * 300);
  expect(late).toBeLessThanOrEqual(2 * early);
});

/** Solves with all the memory that it likes, and then with less than that took. Returns the second result. */
function withLessMemory(call, input, megabytes) {
  const source = `const result = ${call}; print(result, megabytes());`;
  const [, taken] = run(source, input);
  expect(taken).toBeGreaterThan(megabytes);
  return run(source, input, [`--wasm-max-mem-pages=${Math.floor((megabytes * 1e6) / 65536)}`])[0];
}

test('least squares does without a factor that does not fit', () => {
  const a = differences(70);
  const b = new Random(3).vector(a.rows);
  const options = { lower: -100, ridge: 1e-4 };
  const { status, x } = withLessMemory('nnls(input.a, input.b, input.options)', { a, b, options }, 3);
  expect([status, sparseFault(a, b, x, options)]).toEqual(['optimal', undefined]);
});

test('least squares does without a dense factor that does not fit', () => {
  const random = new Random(3);
  const [a, b] = [scattered(1500, 1500, 6, random), random.vector(1500)];
  const options = { lower: -100, ridge: 1e-6 };
  const { status, x } = withLessMemory('nnls(input.a, input.b, input.options)', { a, b, options }, 3);
  expect([status, sparseFault(a, b, x, options)]).toEqual(['optimal', undefined]);
});

test('a projection onto a polyhedron does without a factor that does not fit', () => {
  const limits = { matrix: differences(40), atLeast: 0 };
  const x = new Random(4).vector(limits.matrix.columns);
  const result = withLessMemory('new Polyhedron(input.limits).project(input.x)', { limits, x }, 2);
  const q = x.map((value) => -value);
  expect(programFault(diagonal(x.map(() => 1)), q, limits, result.point, result)).toBeUndefined();
});

test('a program whose factor does not fit is refused, unless its set is empty', () => {
  const n = 80_000;
  const [message, status] = run(
    `
    const q = new Array(${n}).fill(1);
    let message;
    try { solveQp(input.p, q, { lower: 0 }); } catch (error) { message = String(error); }
    print(message, solveQp(input.p, q, { matrix: [q], atMost: -1, lower: 0 }).status);`,
    { p: gram(scattered(n, n, 3, new Random(4))) },
  );
  expect([message, status]).toEqual([
    expect.stringMatching(/^RangeError: p and matrix have \d+ entries/),
    'infeasible',
  ]);
});

test('batches with holes hold no memory', () => {
  const [early, late] = run(`
    const problem = new LeastSquares([[1, 0], [0, 1], [1, 1]], { missing: 'skip' });
    let early = 0;
    for (let k = 1; k <= 5000; k++) {
      problem.solveMany([[NaN, 1, 2]]);
      if (k === 100) early = megabytes();
    }
    print(early, megabytes());`);
  expect(late).toBeLessThanOrEqual(2 * early);
});
