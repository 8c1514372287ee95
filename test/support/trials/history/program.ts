// Prepared programs. Each lies in a box, so that it has a floor whatever its q.

import { Polyhedron, type PolyhedronProjection, type QpResult, QuadraticProgram } from 'simplicial-cone';
import { add, list, matrix, type Rows } from '../../dense.js';
import { certificateFault, programFault, programLapse } from '../../judges/program.js';
import type { Random } from '../../problems.js';
import { denseOf, diagonal, gram, merged, scattered, times, type Triplets, tripletsOf, widths } from '../../sparse.js';
import type { Findings } from '../trial.js';
import { recent, startAmong, type Subject } from './subject.js';

/** No bound lies further from zero. */
const REACH = 2;

interface Sides {
  atLeast: number[];
  atMost: number[];
  lower: number[];
  upper: number[];
}

/** Limits that a known point meets. It is in eighths, so that rows of whole numbers meet them with no rounding. */
function randomSides(a: Triplets, random: Random): Sides {
  const inner = list(a.columns, () => random.integer(-8, 8) / 8);
  const values = times(a, inner);
  const [atLeast, atMost] = [-1, 1].map((side) => values.map((v) => v + side * random.pick([0, 0.5, 2, Infinity])));
  const [lower, upper] = [-1, 1].map((side) => inner.map((v) => v + side * random.pick([0, 0.5, 1, 1, 1])));
  return { atLeast, atMost, lower, upper };
}

/** The first row asks for more than it can reach in the box. */
function outOfReach(a: Triplets, sides: Sides): Sides {
  return { ...sides, atLeast: sides.atLeast.with(0, REACH * widths(a)[0] + 1), atMost: sides.atMost.with(0, Infinity) };
}

interface DrawnSet {
  name: string;
  n: number;
  a: Triplets;
  sides: Sides;
  /** Another matrix of whole numbers with n columns, and a matrix in the form in which the solver gets it. */
  whole: (rows: number) => Triplets;
  stored: (entries: Triplets) => Triplets | Rows;
  /** A new q, which may be near the last one. */
  point: () => number[];
}

function drawSet(size: number, random: Random): DrawnSet {
  const isSparse = random.chance(0.15);
  const n = isSparse ? 100 + Math.min(size, 100) : Math.min(size, 30);
  const whole = (rows: number): Triplets => {
    if (!isSparse) return tripletsOf(matrix(rows, n, () => random.integer(-3, 3)));
    const pattern = scattered(rows, n, 2, random);
    return merged({ ...pattern, values: pattern.values.map(() => random.pick([-2, -1, 1, 3])) });
  };
  const a = whole(isSparse ? n >> 1 : random.integer(1, 2 * n));
  let last = random.vector(n);
  const point = (): number[] =>
    (last = random.chance(0.4) ? add(last, random.vector(n), 0.03) : random.vector(n).map((value) => 3 * value));
  const stored = (entries: Triplets): Triplets | Rows => (isSparse ? entries : denseOf(entries));
  const name = `${isSparse ? 'sparse' : 'dense'}, ${a.rows} × ${n}`;
  return { name, n, a, sides: randomSides(a, random), whole, point, stored };
}

function judgeProgram(
  p: Triplets,
  q: number[],
  limits: Sides & { matrix: Triplets },
  x: Float64Array,
  result: QpResult | PolyhedronProjection,
  expected = 'optimal',
): Findings {
  const fault = expected === 'optimal' ? programFault(p, q, limits, x, result) : certificateFault(limits, result);
  return { result, expected, fault, lapse: programLapse(p, q, limits, x, result) };
}

const isOptimal = ({ status }: { status: string }): boolean => status === 'optimal';

export function polyhedronSubject(size: number, random: Random): Subject<Polyhedron> {
  const { name, n, a, sides, point, stored } = drawSet(size, random);
  const p = diagonal(list(n, () => 1));
  const results: PolyhedronProjection[] = [];
  return {
    name: `Polyhedron, ${name}`,
    prepare: () => new Polyhedron({ matrix: stored(a), ...sides }),
    single() {
      const [q, warmStart] = [point(), startAmong(results, random)];
      const x = q.map((value) => -value);
      return (polyhedron, stop) => {
        const result = polyhedron.project(x, { warmStart, ...stop });
        results.push(result);
        return [judgeProgram(p, q, { matrix: a, ...sides }, result.point, result)];
      };
    },
    derivative() {
      const [at, direction] = [recent(results.filter(isOptimal), random), random.vector(n)];
      return at && ((polyhedron) => polyhedron.derivative(at, direction));
    },
  };
}

export function programSubject(size: number, random: Random): Subject<QuadraticProgram> {
  const { name, n, a, sides, whole, point, stored } = drawSet(size, random);
  const metrics = {
    'full P': () => gram(whole(2 * n)),
    'low-rank P': () => gram(whole(Math.ceil(n / 2))),
    'partly zero diagonal P': () => diagonal(list(n, () => random.integer(0, 2))),
  };
  const [kind, metric] = random.pick(Object.entries(metrics));
  const p = metric();
  const results: QpResult[] = [];
  return {
    name: `QuadraticProgram, ${name}, ${kind}`,
    prepare: () => new QuadraticProgram(stored(p), { matrix: stored(a), ...sides }),
    single() {
      const [q, warmStart] = [point(), startAmong(results, random)];
      const isEmpty = random.chance(0.1);
      const own = isEmpty ? outOfReach(a, sides) : random.chance(0.4) ? randomSides(a, random) : undefined;
      return (program, stop) => {
        const result = program.solve(q, { ...own, warmStart, ...stop });
        results.push(result);
        const limits = { matrix: a, ...(own ?? sides) };
        return [judgeProgram(p, q, limits, result.x, result, isEmpty ? 'infeasible' : 'optimal')];
      };
    },
    derivative() {
      const [at, dq] = [recent(results.filter(isOptimal), random), random.vector(n)];
      return at && ((program) => program.derivative(at, dq));
    },
  };
}
