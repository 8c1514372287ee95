// Posing a polyhedron or a quadratic program for the driver, and reading its result.

import { Verdict } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import { checkSymmetric } from '../core/symmetric.js';
import { loadMatrix } from '../core/workspace.js';
import type { ProgramStart } from '../input/earlier.js';
import type { Generators } from '../input/generators.js';
import { checkRoom, type Into, intoOf } from '../input/into.js';
import { firstBadEntry } from '../input/matrix.js';
import { type Settings, settingsOf } from '../input/options.js';
import type { Program, Sizes } from '../input/program.js';
import type { ProgramSolveOptions, Vector } from '../input/types.js';
import { checkLength, copyVector, firstBadNumber } from '../input/vector.js';
import { drive, statusOf, watchOver } from '../solve/driver.js';
import { Published } from '../solve/published.js';
import type { Doubles, ProgramResult, ProgramStatus } from '../solve/types.js';
import { finish } from './finish.js';
import { type LoadedProgram, type Posed, ProgramRun } from './run.js';
import { PROGRAM_STAGES } from './stages.js';
import { UnboundedError } from './unbounded.js';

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
export function programSettings(options: ProgramSolveOptions | undefined): Settings {
  return settingsOf(
    options?.warmStart === undefined ? (options as undefined) : { ...options, warmStart: undefined },
    0,
  );
}

/** A solve that has ended. It has published x, the multipliers and those of the bounds, with the objective or the distance. */
export interface Solved {
  out: Published;
  status: ProgramStatus;
  task: ProgramRun;
}

export function solveProgram(posed: Posed, settings: Settings, start: ProgramStart | undefined): Solved {
  return solveFrom(posed, settings, start ? writeStart(posed, 'warmStart', start) : 0);
}

/** The same from a start that lies in scratch, or from none if that is 0. */
export function solveFrom(posed: Posed, settings: Settings, start: Address): Solved {
  const { core, program, history } = posed.loaded;
  const task = new ProgramRun(posed, settings.tolerance, watchOver(core, posed.tally, settings), start, finish);
  history.uses++;
  const verdict = drive(task, PROGRAM_STAGES);
  const n = program.dimension;
  const out = new Published(core, core.call.publishProgram(posed.solve));
  if (verdict === Verdict.Unbounded) throw new UnboundedError(out.part(0, n).slice());
  return { out, status: statusOf<ProgramStatus>(verdict), task };
}

/** Checks a result to overwrite, whose x has this name. */
export function programInto<Name extends string, Result extends ProgramResult & Record<Name, Doubles>>(
  options: Into<Result> | undefined,
  name: Name,
  { dimension, normals }: Sizes,
): Result | undefined {
  const into = intoOf(options);
  if (!into) return undefined;
  checkRoom(name, into[name], dimension);
  checkRoom('multipliers', into.multipliers, normals.columns);
  checkRoom('boundMultipliers', into.boundMultipliers, dimension);
  return into;
}

/** Reads what every result has, into an earlier one if that is given. */
export function readSolved({ out, status, task }: Solved, into?: ProgramResult): ProgramResult {
  const { dimension: n, normals } = task.loaded.program;
  if (into) out.overwrite(into, status, task);
  const multipliers = out.part(n, normals.columns, into?.multipliers);
  const boundMultipliers = out.part(n + normals.columns, n, into?.boundMultipliers);
  return into ?? { multipliers, boundMultipliers, status, error: out.error, stats: out.stats(task) };
}

/** Copies x and the multipliers into scratch. Without x that is 0, and without multipliers they name the face of x. */
export function writeStart({ loaded, solve }: Posed, name: string, start: ProgramStart): Address {
  const { core, program } = loaded;
  const [n, rows] = [program.dimension, program.normals.columns];
  const scratch = core.call.allocateDoubles(2 * n + rows);
  const first = scratch >>> 3;
  if (start.x) core.doubles.set(start.x, first);
  else core.doubles.fill(0, first, first + n);
  if (start.multipliers) {
    copyVector(`${name}.multipliers`, start.multipliers, core.doubles, first + n);
    copyVector(`${name}.boundMultipliers`, start.boundMultipliers!, core.doubles, first + n + rows);
  } else {
    core.call.flagFaceOf(solve, scratch);
  }
  return scratch;
}
