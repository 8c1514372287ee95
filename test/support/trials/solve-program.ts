// Solves a program of known status under random conditions, through any of the public calls, and judges the outcome.

import { Polyhedron, type QpResult, QuadraticProgram, solveQp } from 'simplicial-cone';
import { add, largest } from '../dense.js';
import { certificateFault, directionFault, programFault, programLapse } from '../judges/program.js';
import type { Random } from '../problems.js';
import type { Program } from '../programs/program.js';
import { inUnits } from '../programs/variants.js';
import { denseOf } from '../sparse.js';
import { type Conditions, randomConditions, wildVector } from './conditions.js';
import { type Verdict, verdictOf } from './trial.js';

type Storage = 'dense' | 'sparse';

/** All entries of x share one unit. For a projection that is also the unit of the distance, so P stays the identity. */
function rescaled(program: Program, random: Random): Program {
  const unit = random.power(100);
  return inUnits(program, {
    ofColumns: program.q.map(() => unit),
    ofRows: program.limits.atLeast.map(() => random.power(100)),
    objective: program.isProjection ? 1 / unit ** 2 : random.power(200),
  });
}

/** The result with each of its vectors made wild. */
function wild<T extends object>(result: T, random: Random): T {
  const entries = Object.entries(result).map(([key, value]: [string, unknown]) => [
    key,
    value instanceof Float64Array ? wildVector(value, random) : value,
  ]);
  return Object.fromEntries(entries) as T;
}

function solve(
  { p, q, limits, isProjection }: Program,
  storage: Storage,
  { start, maxIterations }: Conditions,
  random: Random,
): Omit<QpResult, 'objective'> & { objective?: number } {
  const { matrix: sparse, ...sides } = limits;
  const matrix = storage === 'dense' ? denseOf(sparse) : sparse;
  const otherQ = add(q, random.vector(q.length), largest(q) * random.pick([1e-3, 1]));
  const startFrom = <T extends object>(earlier: T): T => (start === 'wild' ? wild(earlier, random) : earlier);
  if (isProjection) {
    const polyhedron = new Polyhedron({ matrix, ...sides });
    const [x, other] = [q, otherQ].map((values) => values.map((value) => -value));
    const warmStart = start === 'cold' ? undefined : startFrom(polyhedron.project(other));
    const { point, ...rest } = polyhedron.project(x, { warmStart, maxIterations });
    return { x: point, ...rest };
  }
  const metric = storage === 'dense' ? denseOf(p) : p;
  if (start === 'cold') return solveQp(metric, q, { matrix, ...sides }, { maxIterations });

  // The earlier solve has the same limits or others. Its box is finite, so that it has a floor whatever its q.
  const reach = 1e3 * (largest([sides.lower, sides.upper].flat().filter(Number.isFinite)) || 1);
  const lower = sides.lower.map((bound) => Math.max(bound, -reach));
  const upper = sides.upper.map((bound) => Math.min(bound, reach));
  const program = new QuadraticProgram(metric, { matrix, ...random.pick([sides, { atLeast: 0 }]), lower, upper });
  return program.solve(q, { ...sides, maxIterations, warmStart: startFrom(program.solve(otherQ)) });
}

export function tryProgram(given: Program, storage: Storage, random: Random): Verdict {
  const conditions = randomConditions(Math.min(given.q.length, 30), random);
  const program = conditions.isRescaled ? rescaled(given, random) : given;
  const { p, q, limits, optimum, isFarOut } = program;
  const name = `${program.name}, ${limits.matrix.rows} × ${q.length}${program.isProjection ? ', a projection' : ''}`;
  let result: ReturnType<typeof solve>;
  try {
    result = solve(program, storage, conditions, random);
  } catch (thrown) {
    if (!String(thrown).includes('unbounded')) throw new Error(`${name}: ${String(thrown)}`, { cause: thrown });
    const fault = directionFault(p, q, limits, thrown);
    return verdictOf(name, conditions, {
      result: { status: 'unbounded', error: 0 },
      expected: program.isBorderline && conditions.isRescaled ? 'unbounded' : program.expected,
      fault,
      lapse: undefined,
    });
  }
  const isAmbiguous = program.hasSpecks || (program.isBorderline && conditions.isRescaled);
  const isEither = isAmbiguous && ['optimal', 'infeasible'].includes(result.status);
  const expected = isEither ? result.status : program.expected;
  const isOff = optimum !== undefined && !(Math.abs(result.objective! / optimum - 1) <= 1e-6);
  const isFinished = !conditions.isRescaled && conditions.maxIterations === undefined;
  const fault =
    expected === 'infeasible'
      ? certificateFault(limits, result)
      : (programFault(p, q, limits, result.x, result, isFarOut) ??
        (isOff ? `the objective is ${result.objective}, but the least is ${optimum}` : undefined) ??
        (isFinished ? given.exactFault?.([...result.x]) : undefined));
  return verdictOf(name, conditions, { result, expected, fault, lapse: programLapse(p, q, limits, result.x, result) });
}
