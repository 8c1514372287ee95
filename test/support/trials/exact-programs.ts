// Programs whose answers are known to the last digit, or whose large numbers could excuse a wrong one.

import { add, apply, dot, largest, list, matrix, total, transpose } from '../dense.js';
import { identity } from '../judges/program.js';
import { boundsOf } from '../judges/rational.js';
import { vertexFault } from '../judges/vertex.js';
import type { Random } from '../problems.js';
import { type Program, programOf } from '../programs/program.js';
import { wholeProgram } from '../programs/whole.js';
import { denseOf } from '../sparse.js';
import { tryProgram } from './solve-program.js';
import type { Trial } from './trial.js';

const zeros = (n: number): number[][] => matrix(n, n, () => 0);

function planted(
  n: number,
  random: Random,
): Required<Pick<ReturnType<typeof wholeProgram>, 'planted' | 'inner'>> & Program {
  const program = wholeProgram(n, random);
  return program.planted ? { ...program, planted: program.planted, inner: program.inner! } : planted(n, random);
}

/** The same set moved by a whole offset, and perhaps with 1e20 for each limit that it lacks. */
function moved({ limits }: Program, offset: number[], random: Random): Program['limits'] {
  const none = random.pick([Infinity, 1e20]);
  const move = (values: number[], by: number[]): number[] =>
    values.map((value, i) => (Number.isFinite(value) ? value + by[i] : Math.sign(value) * none));
  const ofRows = apply(denseOf(limits.matrix), offset);
  const [atLeast, atMost] = [move(limits.atLeast, ofRows), move(limits.atMost, ofRows)];
  return { ...limits, atLeast, atMost, lower: move(limits.lower, offset), upper: move(limits.upper, offset) };
}

const KINDS: Record<string, (n: number, random: Random) => Program> = {
  /** Half of the multipliers are left out, so that most have ties. */
  vertex(size, random) {
    const n = Math.min(size, 12);
    const whole = planted(n, random);
    const rows = denseOf(whole.limits.matrix);
    const some = (values: number[]): number[] => values.map((value) => value * random.integer(0, 1));
    const q = add(apply(transpose(rows), some(whole.planted.multipliers)), some(whole.planted.boundMultipliers));
    const reach = random.pick([0, 0, 1e6]);
    const offset = list(n, () => reach * random.integer(-3, 3));
    const limits = moved(whole, offset, random);
    const all = rows
      .map((normal, i) => ({ normal, least: limits.atLeast[i], most: limits.atMost[i] }))
      .concat(boundsOf(limits.lower, limits.upper));
    const exactFault = (x: number[]): string | undefined => vertexFault(q, all, x, add(whole.inner, offset));
    return { ...programOf('a vertex', zeros(n), q, limits), exactFault };
  },

  /** A definite P has only the planted optimum, and any other has none that lies far out. */
  quadratic(size, random) {
    const whole = planted(Math.min(size, 30), random);
    const isDefinite = whole.name.includes('definite');
    const exactFault = (x: number[]): string | undefined =>
      (isDefinite ? x.every((value, j) => value === whole.inner[j]) : largest(x) < 1e8)
        ? undefined
        : `x is ${x.join(', ')}, but ${whole.inner.join(', ')} is optimal`;
    return {
      ...whole,
      limits: moved(
        whole,
        whole.q.map(() => 0),
        random,
      ),
      exactFault,
    };
  },

  /** Rows that do not see the clock's epoch, and whose sum just closes or misses by one tick. */
  schedule(size, random) {
    const n = Math.min(size, 30) + 1;
    const rows = matrix(random.integer(1, n), n - 1, () => (random.chance(3 / n) ? random.integer(-3, 3) : 0));
    for (const row of rows) row.push(-total(row));
    const least = apply(
      rows,
      list(n, () => random.integer(0, 1000)),
    );
    const weights = rows.map(() => random.integer(1, 5));
    const [tick, slope] = [random.integer(0, 1), random.pick(random.chance(0.5) ? [0, 1] : [-1])];
    const isQuadratic = random.chance(0.5) || (slope < 0 && !tick);
    const program = programOf(
      'a schedule',
      isQuadratic ? identity(n) : zeros(n),
      list(n, () => slope),
      {
        matrix: [...rows, apply(transpose(rows), weights).map((value) => -value)],
        atLeast: [...least, tick - dot(weights, least)],
        lower: random.pick([1.7e9, 1.7e12]),
      },
    );
    return { ...program, expected: tick ? 'infeasible' : 'optimal' };
  },

  /** Supply and demand agree as decimals, and so only to rounding as doubles. */
  cents(size, random) {
    const [m, n] = [random.integer(2, 8), Math.min(size, 8)];
    const most = 10 ** random.integer(2, 11);
    const shipped = list(m * n, () => Math.ceil(most * random.uniform()));
    const rows = matrix(m + n, m * n, (i, k) => Number(i < m ? Math.floor(k / n) === i : k % n === i - m));
    const totals = apply(rows, shipped).map((value) => value / 100);
    const q = shipped.map(() => random.integer(1, 8));
    return programOf('totals in cents', zeros(m * n), q, { matrix: rows, atLeast: totals, atMost: totals, lower: 0 });
  },

  /** The values of a Markov decision process, with two actions in each state. */
  decisions(size, random) {
    const n = Math.min(10 * size, 100);
    const discount = 1 - 10 ** -random.integer(3, 7);
    const rows = list(2 * n, (action) => {
      const [state, chance] = [action >> 1, random.integer(1, 9) / 10];
      const row = list(n, (j) => Number(j === state));
      row[random.pick([random.integer(0, n - 1), Math.min(state + 1, n - 1)])] -= discount * chance;
      row[Math.max(0, state - random.integer(0, 2))] -= discount * (1 - chance);
      return row;
    });
    const limits = { matrix: rows, atLeast: rows.map(() => random.integer(0, 9)) };
    return programOf(
      `decisions at a discount of ${discount}`,
      zeros(n),
      list(n, () => 1),
      limits,
    );
  },
};

export const exactProgramTrial: Trial = (n, random) => {
  const kind = random.pick([
    'vertex',
    'vertex',
    'vertex',
    'quadratic',
    'quadratic',
    'schedule',
    'schedule',
    ...Object.keys(KINDS),
  ]);
  return tryProgram(KINDS[kind](n, random), random.pick(['dense', 'sparse']), random);
};
