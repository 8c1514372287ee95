// Posing a polyhedron or a quadratic program for the driver, and reading its result.

import { Verdict } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import { loadMatrix } from '../core/workspace.js';
import { programResultOf } from '../input/earlier.js';
import type { Generators } from '../input/generators.js';
import { firstBadEntry } from '../input/matrix.js';
import { type Settings, settingsOf } from '../input/options.js';
import type { Program } from '../input/program.js';
import type { Vector } from '../input/types.js';
import { checkLength, copyVector, firstBadNumber, isList } from '../input/vector.js';
import { drive, statusOf } from './driver.js';
import { type LoadedProgram, type Posed, ProgramRun } from './program-run.js';
import { PROGRAM_STAGES } from './program-stages.js';
import { Published } from './result.js';
import { checkSymmetric } from './symmetric.js';
import type { Doubles, Stats, Status } from './types.js';

/** How a point of a polyhedron is found. */
export interface ProgramOptions {
  /** The largest `error` that counts as `'optimal'`. Default 1e-12. */
  tolerance?: number;
  /** For all stages together. By default there is no limit. */
  maxIterations?: number;
  /** Milliseconds for the call, a whole batch included. When they are up, the status is `'iteration-limit'`. */
  timeLimit?: number;
  /** The solver may stop once `error` is at most this. Unless the answer is proved by then, it is `'inaccurate'`. */
  stopAtError?: number;
  /** An earlier result. A bad one is slower, never wrong. */
  warmStart?: { multipliers: Vector; boundMultipliers: Vector } | null | undefined;
}

/** What a projection onto a polyhedron and a quadratic program both report. */
export interface ProgramResult {
  /**
   * One for each row: positive only at `atLeast`, negative only at `atMost`. If `'infeasible'`, they and the
   * `boundMultipliers` are the proof: their rows cancel, but their limits add up to more than 0.
   */
  multipliers: Doubles;
  /** The same for `lower` and `upper`. */
  boundMultipliers: Doubles;
  status: Status | 'infeasible';
  /** The largest violation of a condition of optimality, or of the proof, relative to its own terms. */
  error: number;
  stats: Stats;
}

export function loadProgram(core: Core, program: Program): LoadedProgram {
  const { table, sparse } = program.normals;
  const metric = program.metric ? loadMetric(core, program.metric) : 0;
  const address = core.call.newProgram(loadMatrix(core, table, true, sparse, false), metric);
  if (!address) throw firstBadEntry(table);
  return { core, address, program, history: { uses: 0, swapDelay: 0 } };
}

function loadMetric(core: Core, { table, sparse }: Generators): Address {
  const p = loadMatrix(core, table, false, sparse, true);
  if (!core.call.scaleMetric(p)) throw firstBadEntry(table);
  checkSymmetric(core, p, table, 'Give both triangles, or the mean of the matrix and its transpose');
  return p;
}

/** Copies in the limits and sign · q. */
export function pose(loaded: LoadedProgram, limits: Float64Array, name: string, q: Vector, sign: number): Posed {
  const { core, address, program } = loaded;
  checkLength(name, q, program.dimension, program.reason);
  const solve = core.call.newProgramSolve(address);
  core.doubles.set(limits, core.call.limitsInput(solve) >>> 3);
  copyVector(name, q, core.doubles, core.call.offsetInput(solve) >>> 3);
  const tally = core.call.acceptProgram(solve, sign);
  if (!tally) throw firstBadNumber(name, q);
  return { loaded, solve, tally };
}

/** Starts the clock, so it comes before the matrices are loaded. */
export function programSettings(options: ProgramOptions | undefined): Settings {
  return settingsOf(options && { ...options, warmStart: undefined }, 0);
}

/** `value` is the objective, or without a metric the distance. */
export function solveProgram(
  posed: Posed,
  settings: Settings,
  warmStart: ProgramOptions['warmStart'],
): ProgramResult & { x: Doubles; value: number } {
  const { core, program, history } = posed.loaded;
  const task = new ProgramRun(
    posed,
    settings,
    warmStart === undefined || warmStart === null ? 0 : writeResult(posed.loaded, 'warmStart', warmStart),
  );
  history.uses++;
  const verdict = drive(task, PROGRAM_STAGES);

  const [n, rows] = [program.dimension, program.normals.columns];
  const out = new Published(core, core.call.publishProgram(posed.solve), 2 * n + rows);
  const [x, multipliers, boundMultipliers] = [out.part(0, n), out.part(n, rows), out.part(n + rows, n)];
  if (verdict === Verdict.Unbounded) throw unboundedError(x.slice());
  const status = verdict === Verdict.Infeasible ? 'infeasible' : statusOf(verdict);
  return { x, value: out.value, multipliers, boundMultipliers, status, error: out.error, stats: out.stats(task) };
}

function unboundedError(direction: Float64Array): RangeError {
  const message =
    "the program is unbounded: p is singular, and along this error's direction x stays feasible while the objective " +
    'falls without end. Add a limit that stops it';
  return Object.assign(new RangeError(message), { direction });
}

/** Copies the x and the multipliers of an earlier result into scratch. One that is cut down to its multipliers has x = 0. */
export function writeResult({ core, program }: LoadedProgram, name: string, given: unknown): Address {
  const { multipliers, boundMultipliers, x } = programResultOf(name, given);
  const [n, rows] = [program.dimension, program.normals.columns];
  checkLength(`${name}.multipliers`, multipliers, rows, `matrix has ${rows} rows`);
  checkLength(`${name}.boundMultipliers`, boundMultipliers, n, program.reason);
  const scratch = core.call.allocateDoubles(2 * n + rows);
  const first = scratch >>> 3;
  if (isList(x) && x.length === n) core.doubles.set(x, first);
  else core.doubles.fill(0, first, first + n);
  copyVector(`${name}.multipliers`, multipliers, core.doubles, first + n);
  copyVector(`${name}.boundMultipliers`, boundMultipliers, core.doubles, first + n + rows);
  return scratch;
}
