import { withResident, withTemporary } from '../core/residence.js';
import { checkNames } from '../input/checks.js';
import { checkSolution, listIn, programStartOf, readPart } from '../input/earlier.js';
import type { Into } from '../input/into.js';
import type { Table } from '../input/matrix.js';
import { SEARCH_OPTIONS, type Settings } from '../input/options.js';
import {
  checkConstraints,
  fixed,
  LIMIT_OPTIONS,
  ofAnyLength,
  ownedProgram,
  type Program,
  programOf,
  readLimits,
  squareOf,
} from '../input/program.js';
import type { Constraints, Limits, Matrix, ProgramSolveOptions, Vector } from '../input/types.js';
import { checkLength, checkList } from '../input/vector.js';
import { differentiateProgram } from '../programs/derivative.js';
import { checkConvex } from '../programs/dual-stages.js';
import type { LoadedProgram } from '../programs/run.js';
import { loadProgram, pose, programInto, programSettings, readSolved, solveProgram } from '../programs/solve.js';
import type { Doubles, ProgramResult } from '../solve/types.js';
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
export type QpAt = { x: Vector; multipliers: Vector; boundMultipliers: Vector; limits?: Vector };

const SOLVE_OPTIONS = ['into', ...SEARCH_OPTIONS, ...LIMIT_OPTIONS];

/** Gives the program for a q of some length. */
const state = /* @__PURE__ */ slot<(length: number) => Program>('QuadraticProgram');

/**
 * Minimises ½ xᵀPx + qᵀx under linear constraints. An empty polyhedron is the status `'infeasible'`.
 *
 * @param p - Symmetric and positive semidefinite: dense, sparse or singular. It is null for a linear program.
 * @throws RangeError if P is indefinite or asymmetric beyond rounding, and UnboundedError if the objective has no floor.
 */
export function solveQp(
  p: Matrix | null,
  q: Vector,
  constraints?: Constraints,
  options?: ProgramSolveOptions,
): QpResult {
  checkNames(options, SEARCH_OPTIONS);
  checkConstraints(constraints);
  const settings = programSettings(options);
  if (p === null) checkList('q', q);
  const program =
    p === null
      ? programOf(constraints ?? {}, zeros(q.length), q.length, `q has length ${q.length}`)
      : quadraticOf(p, constraints);
  return withTemporary(program.bytes, (core) =>
    solve(loadProgram(core, program), program.limits, q, settings, options),
  );
}

/** `solveQp` where P and the matrix stay, and q and the limits change. It copies its input and keeps its factors. */
export class QuadraticProgram {
  /** @throws RangeError if P is indefinite or asymmetric beyond rounding. */
  constructor(p: Matrix | null, constraints?: Constraints) {
    checkConstraints(constraints);
    const program = p === null ? undefined : ownedProgram(quadraticOf(p, constraints));
    if (program) withResident(program, loadProgram, checkConvex);
    state.set(this, program ? fixed(program) : ofAnyLength(constraints ?? {}, zeros));
  }

  /** Limits in the options replace those of the constructor, for this call. Pass the last result as `warmStart`. */
  solve(q: Vector, options?: ProgramSolveOptions & Limits & Into<QpResult>): QpResult {
    checkNames(options, SOLVE_OPTIONS);
    checkList('q', q);
    const settings = programSettings(options);
    const program = state.get(this)(q.length);
    const into = programInto(options, 'x', program);
    const isLimited = options && LIMIT_OPTIONS.some((name) => options[name as keyof Limits] !== undefined);
    const limits = isLimited ? program.limits.slice() : program.limits;
    if (isLimited) readLimits(limits, options, program);
    const result = withResident(program, loadProgram, (loaded) => solve(loaded, limits, q, settings, options, into));
    if (!isLimited) {
      if (into?.limits) delete into.limits;
    } else if (into?.limits?.length === limits.length && ArrayBuffer.isView(into.limits)) {
      into.limits.set(limits);
    } else {
      result.limits = limits as Doubles;
    }
    return result;
  }

  /**
   * The change of x for a change `dq` of q. The Jacobian is its own transpose. At a kink it is that of one side.
   *
   * @param at - A result of `solve` on this object.
   */
  derivative(at: QpAt, dq: Vector): Doubles {
    checkList('dq', dq);
    const program = state.get(this)(dq.length);
    checkSolution(at, 'x', program.dimension, program.reason);
    const change = readPart('dq', dq, program.dimension, program.reason);
    const limits = limitsOf(at, program);
    return withResident(program, loadProgram, (loaded) => differentiateProgram(loaded, limits, at, change, -1));
  }
}

/** The limits under which a result was found. JSON has turned an infinite one into null, and NaN binds no more than that. */
function limitsOf(at: QpAt, { limits }: Program): Float64Array {
  if (at.limits === undefined) return limits;
  const given = listIn(at.limits);
  checkLength('at.limits', given, limits.length, `this program has ${limits.length} limits`);
  return limits.map((_, i) => given[i] ?? NaN);
}

function quadraticOf(p: Matrix, constraints: Constraints | undefined): Program {
  const metric = squareOf('p', p);
  return programOf(constraints ?? {}, metric, metric.rows, `p is ${metric.rows} × ${metric.rows}`);
}

/** The P of a linear program. */
function zeros(n: number): Table {
  return squareOf('p', { rows: n, columns: n, rowIndices: [], columnIndices: [], values: [] });
}

function solve(
  loaded: LoadedProgram,
  limits: Float64Array,
  q: Vector,
  settings: Settings,
  options: ProgramSolveOptions | undefined,
  into?: QpResult,
): QpResult {
  const { program } = loaded;
  const solved = solveProgram(pose(loaded, limits, 'q', q, 1), settings, programStartOf(options?.warmStart, program));
  const { multipliers, boundMultipliers, status, error, stats } = readSolved(solved, into);
  const x = solved.out.part(0, program.dimension, into?.x);
  if (into) into.objective = solved.out.value;
  return into ?? { x, objective: solved.out.value, multipliers, boundMultipliers, status, error, stats };
}
