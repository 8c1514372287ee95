import { add, apply, list, matrix, multiply, type Rows, transpose } from '../dense.js';
import { exactSum } from '../judges/exact.js';
import { identity, type Limits } from '../judges/program.js';
import type { Random } from '../problems.js';
import { asProjection, type Program, programOf } from '../programs/program.js';
import { UNEVEN_PROGRAMS } from '../programs/uneven.js';
import { withClash, withColumnScales, withRay, withSpecks } from '../programs/variants.js';
import { wholeProgram } from '../programs/whole.js';
import { diagonal, tripletsOf } from '../sparse.js';
import { tryProgram } from './solve-program.js';
import type { Trial } from './trial.js';

type DenseLimits = Required<Limits> & { matrix: Rows };

/** How far the limits of one side may lie from a feasible point. */
const ROOMS = [[Infinity], [0, 1], [0], [1, 0.1, 1e20, Infinity], [1, Infinity, 0, 1e30]];
const NEAR_ROOMS = [[0, 1], [1], [1, 0.1, 10]];

export function definite(n: number, condition: number, random: Random): Rows {
  const root = random.conditioned(n, n, Math.sqrt(condition));
  return multiply(root, transpose(root));
}

const ROWS: Record<string, (m: number, n: number, random: Random) => Rows> = {
  normal: (m, n, random) => random.matrix(m, n),
  integers: (m, n, random) => matrix(m, n, () => random.integer(-2, 2)),
  'mostly zero': (m, n, random) =>
    matrix(m, n, () => (random.uniform() < 2 / n ? random.pick([-1, 1, random.uniform()]) : 0)),
  repeated(m, n, random) {
    const sources = random.matrix(Math.ceil(m / 3), n);
    return list(m, () =>
      add(
        list(n, () => 0),
        random.pick(sources),
        random.pick([1, -1, 0.1, 0]),
      ),
    );
  },
  'low rank': (m, n, random) => multiply(random.matrix(m, Math.ceil(n / 2)), random.matrix(Math.ceil(n / 2), n)),
};

/** Constraints that a known point meets, many of them with no room at all. If `isBoxed`, each bound is near it. */
export function randomLimits(n: number, random: Random, isBoxed = false): [string, DenseLimits] {
  const kind = random.pick(Object.keys(ROWS));
  const spread = random.pick([0, 0, 8, 60]);
  const rows = ROWS[kind](random.integer(1, 3 * n), n, random).map((row) =>
    add(
      list(n, () => 0),
      row,
      random.power(spread),
    ),
  );
  const offset = random.pick([0, 0, 0, 1e6]);
  const inner =
    kind === 'integers' ? list(n, () => random.integer(-1, 1)) : random.vector(n).map((value) => value + offset);
  const limitsOf = (values: number[], units: number[], side: number): number[] => {
    const rooms = random.pick(isBoxed && values === inner ? NEAR_ROOMS : ROOMS);
    return values.map((value, i) => value + side * random.pick(rooms) * (units[i] || 1));
  };
  const [values, units, ones] = [
    exactSum(
      rows.map(() => 0),
      [tripletsOf(rows), inner],
    ).sums, // a plain sum could leave limits that clash beyond their rounding
    rows.map((row) => Math.max(...row.map(Math.abs))),
    inner.map(() => 1),
  ];
  const bounded = isBoxed || random.chance(0.5);
  const [lower, upper] = [-1, 1].map((side) => (bounded ? limitsOf(inner, ones, side) : side * Infinity));
  return [
    kind,
    { matrix: rows, atLeast: limitsOf(values, units, -1), atMost: limitsOf(values, units, 1), lower, upper },
  ];
}

/** Adds a row that some of the others forbid. It is their sum to rounding, which is far below the gap. */
function withRoundedClash(limits: DenseLimits, gap: number, random: Random): DenseLimits {
  const atLeast = limits.atLeast as number[];
  const units = limits.matrix.map((row) => Math.max(...row.map(Math.abs)));
  const shares = units.map((unit, i) =>
    unit > 0 && atLeast[i] > -1e19 * unit && random.uniform() < 0.7
      ? random.integer(1, 4) / 2 ** Math.round(Math.log2(unit))
      : 0,
  );
  const terms = atLeast.map((limit, i) => (shares[i] ? shares[i] * limit : 0));
  const size = terms.reduce((sum, term) => sum + Math.abs(term), 1);
  const sum = apply(transpose(limits.matrix), shares).map((value) => (Math.abs(value) < 1e-13 ? 0 : value));
  const most = terms.reduce((total, term) => total + term, -gap * size);
  return {
    ...limits,
    matrix: [...limits.matrix, sum],
    atLeast: [...atLeast, -Infinity],
    atMost: [...(limits.atMost as number[]), most],
  };
}

/** A P that may leave the objective with no floor, or with a very far one. */
const FLAT: Record<string, (n: number, random: Random) => Rows> = {
  'low-rank'(n, random) {
    const root = random.matrix(n, random.integer(1, Math.max(n - 1, 1)));
    return multiply(root, transpose(root));
  },
  zero: (n) => matrix(n, n, () => 0),
  'partly zero diagonal': (n, random) => matrix(n, n, (i, j) => (i === j ? random.pick([0, random.uniform()]) : 0)),
  tiny(n, random) {
    const factor = 10 ** -random.integer(12, 18);
    return random.pick([identity(n), definite(n, 100, random)]).map((row) => row.map((value) => value * factor));
  },
};

/** Real numbers and redundant rows. Where P is flat, a box gives the objective its floor. */
function realProgram(n: number, random: Random): Program {
  const flat = random.chance(0.3) ? random.pick(Object.keys(FLAT)) : undefined;
  const gap = random.pick([0, 0, 0, 0, 1, 1e-5]);
  const isBoxed = flat !== undefined && (flat !== 'tiny' || gap > 0 || random.chance(0.7));
  const [kind, feasible] = randomLimits(n, random, isBoxed);
  const limits = gap > 0 ? withRoundedClash(feasible, gap, random) : feasible;
  const condition = random.pick([0, 0, 10, 1e4, gap === 1e-5 ? 1e4 : 1e8]); // beside an x of 1e8, that gap is rounding
  const q = random.vector(n).map((value) => value * random.pick([3, 3, 3, 0]));
  const p = flat ? FLAT[flat](n, random) : condition > 0 ? definite(n, condition, random) : undefined;
  const name = `${kind} rows${flat ? `, ${flat} P` : p ? `, condition ${condition}` : ''}`;
  return { ...programOf(name, p, q, limits), expected: gap > 0 ? 'infeasible' : 'optimal' };
}

/** Whole numbers, so that each status is exactly true with no box. */
function exactProgram(n: number, random: Random): Program {
  const variant = random.pick([undefined, undefined, undefined, withClash, withRay, withSpecks]);
  let program: Program = wholeProgram(n, random);
  if (variant) program = variant(program, random);
  if (variant !== withSpecks && random.chance(0.35)) program = withColumnScales(program, random);
  return variant !== withRay && random.chance(0.25) ? asProjection(program) : program;
}

/** A diagonal P, bounds, and rows so few that each meets many unknowns. */
function fewRowsProgram(size: number, random: Random): Program {
  const m = random.integer(1, Math.min(size, 6));
  const n = m * m + random.integer(0, 4 * size);
  const a = random.pick([ROWS.integers, ROWS['mostly zero'], (m, n) => matrix(m, n, (i, j) => Number(j % m <= i))]);
  const rows = a(m, n, random);
  const inner = list(n, () => random.integer(-1, 1));
  const [atLeast, atMost, lower, upper] = [apply(rows, inner), inner].flatMap((values) =>
    [-1, 1].map((side) => {
      const rooms = random.pick(ROOMS.slice(values === inner ? 0 : 1));
      return values.map((value) => value + side * Math.ceil(random.pick(rooms)));
    }),
  );
  const spread = random.pick([0, 0, 4, 20]);
  const p = random.chance(0.5) ? undefined : diagonal(list(n, () => random.power(spread)));
  const reach = random.pick([1e-3, 1, 1, 1e4]);
  const q = random.vector(n).map((value) => reach * value);
  const program = programOf('few rows', p, q, { matrix: rows, atLeast, atMost, lower, upper });
  const isNear = [atLeast, atMost, lower, upper]
    .flat()
    .every((limit) => Math.abs(limit) < 1e19 || !Number.isFinite(limit));
  return isNear && random.chance(0.2) ? withClash(program, random) : program;
}

export const fewRowsTrial: Trial = (n, random) =>
  tryProgram(fewRowsProgram(n, random), random.pick(['dense', 'sparse']), random);

export const unevenProgramTrial: Trial = (n, random) =>
  tryProgram(random.pick(Object.values(UNEVEN_PROGRAMS))(n, random), 'dense', random);

export const programTrial: Trial = (n, random) =>
  tryProgram(random.chance(0.6) ? realProgram(n, random) : exactProgram(n, random), 'dense', random);
