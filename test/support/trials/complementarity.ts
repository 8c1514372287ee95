import { solveLcp } from 'simplicial-cone';
import { add, apply, entrywise, list, matrix, multiply, type Rows, total, transpose } from '../dense.js';
import { lcpFault, lcpLapse } from '../judges/complementarity.js';
import { sparseLcpFault } from '../judges/sparse.js';
import type { Random } from '../problems.js';
import { differences, gram, scaled, type Triplets } from '../sparse.js';
import { randomConditions, wildFace } from './conditions.js';
import { definite } from './program.js';
import { type Trial, type Verdict, verdictOf } from './trial.js';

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
  'a solution of many scales'(n, random) {
    const spread = random.pick([20, 80, 150]);
    return solvable(gramOf(random.matrix(n + 3, n)), random, () => random.power(spread));
  },
  banded: (n, random) => [
    matrix(n, n, (i, j) => [2.5, -1][Math.abs(i - j)] ?? 0),
    list(n, () => random.pick([0, 0, 0, -1, 1])),
  ],
};

/** Solves under random conditions, with a unit for each entry of z and one for the objective, and judges. */
export function tryLcp(name: string, m: Rows | Triplets, q: number[], random: Random): Verdict {
  const conditions = randomConditions(Math.min(q.length, 30), random);
  const spread = conditions.isRescaled ? 100 : 0;
  const [units, objective] = [q.map(() => random.power(spread)), random.power(spread)];
  const ofRows = units.map((unit) => unit * objective);
  const result = solveLcp(scaled(m, ofRows, units), entrywise(q, ofRows), {
    warmStart: conditions.start === 'cold' ? undefined : wildFace(q.length, random),
    maxIterations: conditions.maxIterations,
  });
  const z = entrywise(result.z, units);
  const fault = Array.isArray(m) ? lcpFault(m, q, z) : sparseLcpFault(m, q, z);
  return verdictOf(`${name}, n = ${q.length}`, conditions, { result, fault, lapse: lcpLapse(m, q, z, result) });
}

export const lcpTrial: Trial = (n, random) => {
  const kind = random.pick(Object.keys(KINDS));
  return tryLcp(kind, ...KINDS[kind](n, random), random);
};

/** The rows of this M add up to zero and the entries of q to less, so Mz + q has a negative entry for every z. */
export const unsolvableTrial: Trial = (size, random) => {
  const m = gram(differences(1 + Math.min(size, 20) * random.integer(1, 2)));
  const whole = list(m.rows, () => random.integer(-3, 3));
  const q = whole.with(0, whole[0] - total(whole) - random.pick([1, m.rows]));
  const claim = {
    name: `a floating grid, n = ${q.length}`,
    expected: 'infeasible',
    mayStop: false,
    fault: undefined,
    lapse: undefined,
  };
  try {
    return { ...claim, result: solveLcp(m, q) };
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('no solution'))) throw error;
    return { ...claim, result: { status: 'infeasible', error: 0 } };
  }
};
