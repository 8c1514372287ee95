import { withResident, withTemporary } from '../core/residence.js';
import { checkNames } from '../input/options.js';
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
import {
  findCertificate,
  type LoadedProgram,
  loadProgram,
  PROGRAM_OPTIONS,
  type ProgramOptions,
  type ProgramResult,
  setOffset,
  solveProgram,
} from '../solve/program.js';
import { slot } from './state.js';

/** The minimiser of ½ xᵀPx + qᵀx: Px + q = matrixᵀ · multipliers + boundMultipliers. */
export interface QpResult extends ProgramResult {
  /** Within `lower` and `upper` exactly, whatever the status. */
  x: Float64Array;
  objective: number;
}

const SOLVE_OPTIONS = [...PROGRAM_OPTIONS, ...LIMIT_OPTIONS];

const state = /* @__PURE__ */ slot<Program>('QuadraticProgram');

/**
 * Minimises ½ xᵀPx + qᵀx under linear constraints. An empty polyhedron is the status `'infeasible'`.
 *
 * @param p - Symmetric and positive definite.
 * @throws RangeError if P is singular, indefinite, or asymmetric beyond rounding.
 */
export function solveQp(p: AnyMatrix, q: Vector, constraints?: Constraints, options?: ProgramOptions): QpResult {
  checkNames(options, PROGRAM_OPTIONS);
  const program = quadraticOf(p, constraints);
  const attempt = withTemporary(program.bytes, (core) => solve(loadProgram(core, program), program.limits, q, options));
  return certified(attempt, program, program.limits);
}

/** `solveQp` where P and the matrix stay, and q and the limits change. It copies its input and keeps its factors. */
export class QuadraticProgram {
  /** @throws RangeError if P is singular, indefinite, or asymmetric beyond rounding. */
  constructor(p: AnyMatrix, constraints?: Constraints) {
    const program = ownedProgram(quadraticOf(p, constraints));
    withResident(program, loadProgram, () => {});
    state.set(this, program);
  }

  /** Limits in the options replace those of the constructor, for this call. Pass the last result as `warmStart`. */
  solve(q: Vector, options?: ProgramOptions & Limits): QpResult {
    checkNames(options, SOLVE_OPTIONS);
    const program = state.get(this);
    const limits = program.limits.slice();
    if (options) readLimits(limits, options, program);
    const attempt = withResident(program, loadProgram, (loaded) => solve(loaded, limits, q, options));
    return certified(attempt, program, limits);
  }
}

function quadraticOf(p: AnyMatrix, constraints: Constraints | undefined): Program {
  checkConstraints(constraints);
  const metric = squareOf('p', p);
  return programOf(constraints ?? {}, metric, metric.rows, `p is ${metric.rows} × ${metric.rows}`);
}

/** A result, and whether it may hide that no x is feasible. */
type Attempt = [QpResult, boolean];

function solve(loaded: LoadedProgram, limits: Float64Array, q: Vector, options: ProgramOptions | undefined): Attempt {
  setOffset(loaded, limits, 'q', q, 1);
  const { x, value, multipliers, boundMultipliers, status, error, stats } = solveProgram(loaded, options);
  const isDoubtful =
    status === 'inaccurate' || (status === 'optimal' && loaded.core.call.multipliersCancel(loaded.address) === 1);
  return [{ x, objective: value, multipliers, boundMultipliers, status, error, stats }, isDoubtful];
}

function certified([result, isDoubtful]: Attempt, program: Program, limits: Float64Array): QpResult {
  return isDoubtful ? { ...result, ...findCertificate(program, limits) } : result;
}
