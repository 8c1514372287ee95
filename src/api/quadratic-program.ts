import { withResident, withTemporary } from '../core/residence.js';
import { checkSolution, listIn, readPart } from '../input/earlier.js';
import { checkNames, SEARCH_OPTIONS, type Settings } from '../input/options.js';
import {
  checkConstraints,
  LIMIT_OPTIONS,
  type Limits,
  ownedProgram,
  type Program,
  programOf,
  readLimits,
  squareOf,
} from '../input/program.js';
import type { AnyMatrix, Constraints, Vector } from '../input/types.js';
import { checkLength } from '../input/vector.js';
import { differentiateProgram } from '../solve/derivative.js';
import {
  loadProgram,
  pose,
  type ProgramOptions,
  type ProgramResult,
  programSettings,
  solveProgram,
} from '../solve/program.js';
import type { LoadedProgram } from '../solve/program-run.js';
import { checkConvex } from '../solve/dual-stages.js';
import type { Doubles } from '../solve/types.js';
import { slot } from './state.js';

/** The minimiser of ½ xᵀPx + qᵀx: Px + q = matrixᵀ · multipliers + boundMultipliers. */
export interface QpResult extends ProgramResult {
  /** Within `lower` and `upper` exactly, whatever the status. */
  x: Doubles;
  objective: number;
  /** Where `QuadraticProgram.solve` was given limits: all `atLeast`, `lower`, `atMost` and `upper`. `derivative` reads them. */
  limits?: Doubles;
}

/** What a derivative reads of a result. */
type Solution = { x: Vector; multipliers: Vector; boundMultipliers: Vector; limits?: Vector };

const SOLVE_OPTIONS = [...SEARCH_OPTIONS, ...LIMIT_OPTIONS];

const state = /* @__PURE__ */ slot<Program>('QuadraticProgram');

/**
 * Minimises ½ xᵀPx + qᵀx under linear constraints. An empty polyhedron is the status `'infeasible'`.
 *
 * @param p - Symmetric and positive semidefinite: dense, sparse, singular or zero.
 * @throws RangeError if P is indefinite or asymmetric beyond rounding, or if the objective has no floor. That error has
 *   a `direction`, along which x stays feasible and the objective falls without end.
 */
export function solveQp(p: AnyMatrix, q: Vector, constraints?: Constraints, options?: ProgramOptions): QpResult {
  checkNames(options, SEARCH_OPTIONS);
  const settings = programSettings(options);
  const program = quadraticOf(p, constraints);
  return withTemporary(program.bytes, (core) =>
    solve(loadProgram(core, program), program.limits, q, settings, options?.warmStart),
  );
}

/** `solveQp` where P and the matrix stay, and q and the limits change. It copies its input and keeps its factors. */
export class QuadraticProgram {
  /** @throws RangeError if P is indefinite or asymmetric beyond rounding. */
  constructor(p: AnyMatrix, constraints?: Constraints) {
    const program = ownedProgram(quadraticOf(p, constraints));
    withResident(program, loadProgram, checkConvex);
    state.set(this, program);
  }

  /** Limits in the options replace those of the constructor, for this call. Pass the last result as `warmStart`. */
  solve(q: Vector, options?: ProgramOptions & Limits): QpResult {
    checkNames(options, SOLVE_OPTIONS);
    const settings = programSettings(options);
    const program = state.get(this);
    const limits = program.limits.slice();
    if (options) readLimits(limits, options, program);
    const result = withResident(program, loadProgram, (loaded) =>
      solve(loaded, limits, q, settings, options?.warmStart),
    );
    if (options && (options.atLeast ?? options.atMost ?? options.lower ?? options.upper) !== undefined)
      result.limits = limits;
    return result;
  }

  /**
   * The change of x for a change `dq` of q. The Jacobian is its own transpose. At a kink it is that of one side.
   *
   * @param at - A result of `solve` on this object.
   */
  derivative(at: Solution, dq: Vector): Doubles {
    const program = state.get(this);
    checkSolution(at, 'x', program.dimension, program.reason);
    const change = readPart('dq', dq, program.dimension, program.reason);
    const limits = limitsOf(at, program);
    return withResident(program, loadProgram, (loaded) => differentiateProgram(loaded, limits, at, change, -1));
  }
}

/** The limits under which a result was found. JSON has turned an infinite one into null, and NaN binds no more than that. */
function limitsOf(at: Solution, { limits }: Program): Float64Array {
  if (at.limits === undefined) return limits;
  const given = listIn(at.limits);
  checkLength('at.limits', given, limits.length, `this program has ${limits.length} limits`);
  return limits.map((_, i) => given[i] ?? NaN);
}

function quadraticOf(p: AnyMatrix, constraints: Constraints | undefined): Program {
  checkConstraints(constraints);
  const metric = squareOf('p', p);
  return programOf(constraints ?? {}, metric, metric.rows, `p is ${metric.rows} × ${metric.rows}`);
}

function solve(
  loaded: LoadedProgram,
  limits: Float64Array,
  q: Vector,
  settings: Settings,
  warmStart: ProgramOptions['warmStart'],
): QpResult {
  const { x, value, multipliers, boundMultipliers, status, error, stats } = solveProgram(
    pose(loaded, limits, 'q', q, 1),
    settings,
    warmStart,
  );
  return { x, objective: value, multipliers, boundMultipliers, status, error, stats };
}
