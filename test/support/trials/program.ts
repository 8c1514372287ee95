import { Polyhedron, type QpResult, QuadraticProgram, solveQp } from 'simplicial-cone';
import { add, apply, list, matrix, multiply, type Rows, transpose } from '../dense.js';
import { certificateFault, identity, type Limits, programFault } from '../judges/program.js';
import type { Random } from '../problems.js';
import type { Trial } from './trial.js';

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

/** Constraints that a known point meets, many of them with no room at all. */
export function randomLimits(n: number, random: Random): [string, Required<Limits>] {
  const kind = random.pick(Object.keys(ROWS));
  const spread = random.pick([0, 0, 8, 60]);
  const rows = ROWS[kind](random.integer(1, 3 * n), n, random).map((row) =>
    add(
      list(n, () => 0),
      row,
      2 ** random.integer(-spread, spread),
    ),
  );
  const offset = random.pick([0, 0, 0, 1e6]);
  const inner =
    kind === 'integers' ? list(n, () => random.integer(-1, 1)) : random.vector(n).map((value) => value + offset);
  const limitsOf = (values: number[], units: number[], side: number): number[] => {
    const rooms = random.pick([[Infinity], [0, 1], [0], [1, 0.1, 1e20, Infinity], [1, Infinity, 0, 1e30]]);
    return values.map((value, i) => value + side * random.pick(rooms) * (units[i] || 1));
  };
  const [values, units, ones] = [
    apply(rows, inner),
    rows.map((row) => Math.max(...row.map(Math.abs))),
    inner.map(() => 1),
  ];
  const bounded = random.uniform() < 0.5;
  const [lower, upper] = [-1, 1].map((side) => (bounded ? limitsOf(inner, ones, side) : side * Infinity));
  return [
    kind,
    { matrix: rows, atLeast: limitsOf(values, units, -1), atMost: limitsOf(values, units, 1), lower, upper },
  ];
}

/** Adds a row that some of the others forbid. */
function withClash(limits: Required<Limits>, gap: number, random: Random): Limits {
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

export const programTrial: Trial = (n, random) => {
  const [kind, feasible] = randomLimits(n, random);
  const gap = random.pick([0, 0, 0, 0, 1, 1e-5]);
  const limits = gap > 0 ? withClash(feasible, gap, random) : feasible;
  const condition = random.pick([0, 0, 10, 1e4, gap === 1e-5 ? 1e4 : 1e8]); // beside an x of 1e8, that gap is rounding
  const p = condition > 0 ? definite(n, condition, random) : identity(n);
  const q = random.vector(n).map((value) => value * random.pick([3, 3, 3, 0]));
  const isWarm = random.uniform() < 0.3;

  let result: Omit<QpResult, 'objective'>;
  if (condition === 0) {
    const polyhedron = new Polyhedron(limits);
    const warmStart = isWarm ? polyhedron.project(random.vector(n)) : undefined;
    const { point, ...rest } = polyhedron.project(
      q.map((value) => -value),
      { warmStart },
    );
    result = { x: point, ...rest };
  } else if (isWarm) {
    const { matrix, ...others } = limits;
    const program = new QuadraticProgram(p, { matrix, atLeast: 0 });
    result = program.solve(q, { ...others, warmStart: program.solve(random.vector(n)) });
  } else {
    result = solveQp(p, q, limits);
  }
  const name = `${kind}, ${limits.matrix!.length} × ${n}, condition ${condition}`;
  return gap > 0
    ? { name, result, expected: 'infeasible', fault: certificateFault(limits, result) }
    : { name, result, fault: programFault(p, q, limits, result.x, result) };
};
