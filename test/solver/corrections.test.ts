// Programs that the first solve leaves unproved, each of which needs one more thing of the rounds that correct it.

import { solveQp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { apply, dot, list, matrix, multiply, transpose } from '../support/dense.js';
import { forAll } from '../support/expect.js';
import { certificateFault, programFault } from '../support/judges/program.js';
import { Random } from '../support/problems.js';
import { programOf } from '../support/programs/program.js';
import { SPARSE_PROGRAMS } from '../support/programs/sparse.js';
import { inUnits, withClash } from '../support/programs/variants.js';
import { wholeProgram } from '../support/programs/whole.js';
import { diagonal } from '../support/sparse.js';

const rows = (...lines) => lines;

function expectSolved({ p, q, limits }, options = {}) {
  const result = solveQp(p, q, limits, options);
  expect(programFault(p, q, limits, result.x, result)).toBeUndefined();
  return result;
}

/** The same program with an x that is so many times larger. In such units only an exact zero passes for one. */
const enlarged = (program, size) =>
  inUnits(program, { ofColumns: program.q.map(() => 1 / size), ofRows: program.limits.atLeast.map(() => size) });

const SIZES = [2 ** 60, 2 ** 85];

test.each(SIZES)('a limit that is next to nothing decides the objective, beside entries of %d', (size) => {
  const matrix = rows([2 ** -80, 0, 0], [3, -3, 0], [-2, 1, 0], [0, 0, 1]);
  const atLeast = [(1e-14 / 3) * 2 ** -80, -9, 0, 512];
  const limits = { matrix, atLeast, atMost: [2 ** -80, -8, 4, 512] };
  const program = enlarged(programOf('', diagonal([1, 0, 0]), [3, 0, 0], limits), size);
  const { objective } = expectSolved(inUnits(program, { ofColumns: [1, 1, 1], ofRows: [1 / size, 1, 1, 1] }));
  expect(objective / 1e-14).toBeCloseTo(1, 6);
});

test.each(SIZES)('a tiny P leads x all across the face of the costs, in units of %d', (size) => {
  const limits = {
    matrix: rows([0, 0, 0, -1, 0, -1], [3, 0, -3, 0, 0, -2]),
    atLeast: [-1, -1],
    atMost: [0, Infinity],
    lower: [1, -Infinity, -1, -2, -Infinity, -1],
    upper: [1, Infinity, 2, Infinity, Infinity, Infinity],
  };
  const p = diagonal([0, 1, 1, 3, 0, 0].map((value) => value * 2 ** -50));
  expectSolved(enlarged(programOf('', p, [-1, 0, 0, 0, 0, 0], limits), size));
});

test('many parts that nothing connects are corrected at once, each in units of its own', () => {
  const random = new Random(1);
  let unproved = 0;
  for (let trial = 0; trial < 30; trial++) {
    const parts = list(40, () => enlarged(wholeProgram(4, random), 2 ** random.integer(0, 80)));
    const joined = (pick) => parts.flatMap(pick);
    const alongDiagonal = (pick) => {
      const all = { rows: 0, columns: 0, rowIndices: [], columnIndices: [], values: [] };
      for (const { rows, columns, rowIndices, columnIndices, values } of parts.map(pick)) {
        all.rowIndices.push(...rowIndices.map((i) => i + all.rows));
        all.columnIndices.push(...columnIndices.map((j) => j + all.columns));
        all.values.push(...values);
        all.rows += rows;
        all.columns += columns;
      }
      return all;
    };
    const sides = ['atLeast', 'atMost', 'lower', 'upper'].map((key) => [key, joined(({ limits }) => limits[key])]);
    const limits = { matrix: alongDiagonal(({ limits }) => limits.matrix), ...Object.fromEntries(sides) };
    const [p, q] = [alongDiagonal(({ p }) => p), joined(({ q }) => q)];
    const result = solveQp(p, q, limits);
    if (result.status === 'inaccurate') unproved++;
    else expect(programFault(p, q, limits, result.x, result)).toBeUndefined();
  }
  // About one such program in a hundred is left unproved, and rounding decides which.
  expect(unproved).toBeLessThan(2);
});

test('transport with amounts that balance only to rounding is solved, though some routes cost 1e9', () => {
  forAll(300, 5, (n, random) => {
    const [side, digits] = [n + 1, random.integer(0, 9)];
    const cents = list(side ** 2, () =>
      random.chance(0.4) ? 0 : random.integer(1, 999) * 10 ** random.integer(0, digits),
    );
    const sums = matrix(2 * side, side ** 2, (i, j) => Number(i === Math.floor(j / side) || i === side + (j % side)));
    const amounts = apply(sums, cents).map((sum) => sum / 100);
    const limits = {
      matrix: sums,
      atLeast: amounts.map((amount, i) => (i < side ? -Infinity : amount)),
      atMost: amounts.map((amount, i) => (i < side ? amount : Infinity)),
      lower: 0,
    };
    const q = cents.map(() => (random.chance(0.1) ? 1e9 : random.integer(1, 99) / 10));
    expectSolved(programOf('', diagonal(q.map(() => 0)), q, limits));
  });
});

test.each([1e40, 1e140])('a linear program is followed to a limit of %d', (far) => {
  const limits = { matrix: rows([1, -1], [0, 1]), atMost: [1, far], lower: 0 };
  expect(expectSolved(programOf('', diagonal([0, 0]), [-1, 0], limits)).objective / far).toBeCloseTo(-1, 12);
});

test('a cycle of exchange rates that gains 1e-8 is a ray', () => {
  const rates = rows(
    [1, 1, -0.21122666666666667, 0, -2.306060629121212, 0, 1],
    [-4.634831507022472, 0, 1, 1, 0, -10.431685393258427, 0],
    [0, -0.41282522996057813, 0, -0.09356110474638633, 1, 1, 0],
  );
  const q = [0, 0, 0, 0, 0, 0, -1];
  expect(() => solveQp(null, q, { matrix: rates, atMost: [0, 1000, 0], lower: 0 })).toThrow('unbounded');
});

test('a start that is far out along a direction that costs nothing does not spoil the objective', () => {
  forAll(600, 20, (n, random) => {
    const root = matrix(n + 2, Math.ceil(n / 3), () => random.integer(-2, 2));
    const p = multiply(root, transpose(root));
    const inner = list(n + 2, () => random.integer(-3, 3));
    const warmStart = { x: inner.map(() => random.pick([-1, 1]) * 10 ** random.integer(6, 8)) };
    const q = apply(p, inner).map((value) => -value);
    const row = inner.map(() => random.integer(-3, 3));
    const limits = { matrix: [row], atLeast: dot(row, inner), atMost: dot(row, inner) };
    const { objective } = expectSolved(programOf('', p, q, limits), { warmStart });
    expect(objective).toBeCloseTo(dot(q, inner) / 2, 4);
  });
});

test('empty sets take no more iterations to prove than two solves of the programs that they are made from', () => {
  const random = new Random(2);
  let [solving, proving] = [0, 0];
  for (const kind of Object.values(SPARSE_PROGRAMS)) {
    const program = kind(300, random);
    const { p, q, limits } = withClash(program, random, 1);
    const result = solveQp(p, q, limits);
    expect(certificateFault(limits, result)).toBeUndefined();
    proving += result.stats.iterations;
    solving += expectSolved(program).stats.iterations;
  }
  expect(proving).toBeLessThan(2 * solving);
});
