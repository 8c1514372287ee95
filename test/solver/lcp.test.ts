import { nnls, solveLcp } from 'simplicial-cone';
import { expect, test } from 'vitest';
import { add, apply, dot, list, matrix, multiply, norm, transpose } from '../support/dense.js';
import { expectClose, expectTrials, forAll } from '../support/expect.js';
import { distanceOf } from '../support/judges/cone.js';
import { lcpTrial } from '../support/trials/complementarity.js';

const gramOf = (a) => multiply(transpose(a), a);

function expectSolution(m, q, { z, w, status, face }, free = []) {
  const lengths = m.map((row, j) => Math.sqrt(row[j]) || 1);
  const relative = (values) => Array.from(values, (value: number, j) => value / lengths[j]);
  expect(status).toBe('optimal');
  expectClose(relative(w), relative(add(q, apply(m, z))), 1e-11, norm(relative(q)) + dot(z.map(Math.abs), lengths));
  expect(list(q.length, (j) => w[j] >= 0 && (z[j] >= 0 || free.includes(j)) && z[j] * w[j] === 0)).not.toContain(false);
  expect([...face]).toEqual(list(q.length, (j) => j).filter((j) => z[j] > 0 || free.includes(j)));
}

test('solves a definite problem in any units and up to condition 1e12', () => {
  forAll(300, 30, (n, random) => {
    const units = list(n, () => 10 ** random.integer(-50, 50));
    const plain = gramOf(random.conditioned(n, n, 10 ** random.integer(0, 6)));
    const m = matrix(n, n, (i, j) => plain[i][j] * units[i] * units[j]);
    const q = random.vector(n).map((value, j) => value * units[j]);
    const free = random.subset(n, 0.1);
    expectSolution(m, q, solveLcp(m, q, { free }), free);
  });
});

test('solves least squares from the Gram matrix of dependent columns', () => {
  forAll(400, 20, (n, random) => {
    const rank = random.integer(1, n);
    const a = multiply(random.matrix(n + 3, rank), random.matrix(rank, n)).map((row) => [...row, 0, row[0]]);
    const b = random.vector(n + 3);
    const q = apply(transpose(a), b).map((value) => -value);
    const result = solveLcp(gramOf(a), q);
    expectSolution(gramOf(a), q, result);
    expectClose([distanceOf(a, b, result.z)], [nnls(a, b).residualNorm], 1e-7);
  });
});

test('solves semidefinite problems of every kind, each row to its own terms', () => expectTrials(lcpTrial, 1500, 25));

test('neither a huge entry of q nor a tiny ridge leads it astray', () => {
  const ridged = (a, ridge) => matrix(3, 3, (i, j) => a[i] * a[j] + (i === j ? ridge : 0));
  expectClose(
    solveLcp(
      [
        [1, 1],
        [1, 1],
      ],
      [1, 2],
    ).z,
    [0, 0],
  );
  expectClose(
    solveLcp(
      [
        [2, 1],
        [1, 2],
      ],
      [1e20, -1],
    ).z,
    [0, 0.5],
  );
  expectClose(solveLcp(ridged([-3, 2, -1], 1e-14), [-1, 1, 5]).z, [1 / 9, 0, 0]);
});

test("the paper's methods take a definite matrix", () => {
  forAll(100, 8, (n, random) => {
    const [m, q] = [gramOf(random.conditioned(n, n, 10 ** random.integer(0, 5))), random.vector(n)];
    for (const method of ['heuristic', 'exhaustive']) expectSolution(m, q, solveLcp(m, q, { method }));
  });
});

test('a problem with no solution is refused, however it is hidden', () => {
  forAll(300, 12, (n, random) => {
    const ray = list(n + 1, () => random.integer(0, 3)).with(0, 1);
    const a = matrix(n, n + 1, () => random.integer(-3, 3)).map((row) => row.with(0, row[0] - dot(row, ray)));
    const q = random.vector(n + 1);
    expect(() => solveLcp(gramOf(a), q.with(0, q[0] - dot(q, ray) - 0.1))).toThrow(/no solution/);
  });
});

test('takes an empty problem, a zero matrix and q = 0', () => {
  expectSolution([], [], solveLcp([], []));
  expectSolution([[0]], [0], solveLcp([[0]], [0]));
  expectSolution([[3]], [0], solveLcp([[3]], [0]));
});

test.each([
  [
    [
      [2, 1],
      [0.5, 2],
    ],
    [1, 1],
    /not symmetric: m\[0\]\[1\] is 1, but m\[1\]\[0\] is 0.5/,
  ],
  [
    [
      [1, 2],
      [2, 1],
    ],
    [1, 1],
    /indefinite/,
  ],
  [
    [
      [0, 1e-30],
      [1e-30, 0],
    ],
    [0, 0],
    /indefinite/,
  ],
  [
    [
      [1, 0],
      [0, -1e-30],
    ],
    [1, 0],
    /indefinite/,
  ],
  [
    [
      [1, -1],
      [-1, 1],
    ],
    [-1, -1],
    /no solution/,
  ],
  [
    [
      [1, -1],
      [-1, 1],
    ],
    [1, -1.001],
    /no solution/,
  ],
  [
    [
      [1, 0],
      [0, 0],
    ],
    [1, -1e-30],
    /outside the range/,
  ],
])('refuses m = %j with q = %j', (m, q, message) => {
  expect(() => solveLcp(m, q)).toThrow(message);
});
