import { solveLcp } from 'simplicial-cone';
import { add, apply, list, matrix, multiply, type Rows, transpose } from '../dense.js';
import { lcpFault } from '../judges/complementarity.js';
import type { Random } from '../problems.js';
import { definite } from './program.js';
import type { Trial } from './trial.js';

const gramOf = (a: Rows): Rows => multiply(transpose(a), a);

/** Any semidefinite M has a solution for q = w − Mz with z, w ≥ 0. */
function solvable(m: Rows, random: Random, entry = random.uniform): [Rows, number[]] {
  const [z, w] = list(2, () => m.map(() => (random.uniform() < 0.5 ? entry() : 0)));
  return [m, add(w, apply(m, z), -1)];
}

const KINDS: Record<string, (n: number, random: Random) => [Rows, number[]]> = {
  definite: (n, random) => [definite(n, 10 ** random.integer(0, 12), random), random.vector(n)],
  singular: (n, random) => solvable(gramOf(random.matrix(random.integer(1, n), n)), random),
  'small integers': (n, random) =>
    solvable(gramOf(matrix(random.integer(1, n), n, () => random.integer(-1, 1))), random, () => random.integer(0, 2)),
  'low rank with a tiny ridge'(n, random) {
    const ridge = 10 ** -random.integer(8, 11);
    const m = gramOf(random.matrix(random.integer(1, n), n)).map((row, i) => row.with(i, row[i] + ridge));
    return random.uniform() < 0.5 ? solvable(m, random) : [m, random.vector(n)];
  },
  'rounded to float32'(n, random) {
    const a = matrix(random.integer(1, n), n, random.uniform);
    const q = apply(transpose(a), list(a.length, random.uniform));
    return [gramOf(a).map((row) => row.map(Math.fround)), q.map((value) => -Math.fround(value))];
  },
  'one huge entry': (n, random) => [
    definite(n, 100, random),
    random.vector(n).with(0, random.pick([1e20, -1e20, 1e200])),
  ],
  banded: (n, random) => [
    matrix(n, n, (i, j) => [2.5, -1][Math.abs(i - j)] ?? 0),
    list(n, () => random.pick([0, 0, 0, -1, 1])),
  ],
};

export const lcpTrial: Trial = (n, random) => {
  const kind = random.pick(Object.keys(KINDS));
  const [plain, offset] = KINDS[kind](n, random);
  const spread = random.pick([0, 100]);
  const units = list(n, () => 2 ** random.integer(-spread, spread));
  const [m, q] = [
    matrix(n, n, (i, j) => plain[i][j] * units[i] * units[j]),
    offset.map((value, j) => value * units[j]),
  ];
  const warmStart = random.uniform() < 0.25 ? random.subset(n) : undefined;
  const result = solveLcp(m, q, { warmStart });
  return { name: `${kind}, n = ${n}`, result, fault: lcpFault(m, q, result.z) };
};
