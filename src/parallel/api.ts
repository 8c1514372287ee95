import { Cone, definitions } from '../api/cone.js';
import { nnlsBatch } from '../api/nnls.js';
import { checkCallback, checkNames } from '../input/checks.js';
import { badNumber, describe } from '../input/describe.js';
import { pointsOf } from '../input/generators.js';
import { PROJECT_OPTIONS, settingsOf } from '../input/options.js';
import { TERM_OPTIONS } from '../input/terms.js';
import type { ConeOptions, LeastSquaresOptions, Matrix, ObservationTable, SolveManyOptions } from '../input/types.js';
import { asNnlsResults, batchOf } from '../projections/batch.js';
import type { NnlsResults, Projections } from '../solve/types.js';
import type { Host } from './messages.js';
import { type Controls, Pool } from './pool.js';
import type { Signal } from './signal.js';

/** The options of a batch, but for `onIteration`, which cannot reach a worker. */
export interface ParallelSolveOptions extends Omit<SolveManyOptions, 'onIteration'> {
  /** How many workers share the batch, from 1 to 256. Default: one for each core. */
  workers?: number;
  /** Stops the workers and rejects the promise with the signal's reason. */
  signal?: Signal;
}

/** The functions of `simplicial-cone/parallel`. A wrong call, like a dead worker, rejects the promise. */
export interface Parallel {
  /**
   * `Cone.projectMany` on a pool of workers.
   *
   * @param cone - A `Cone`, or a matrix whose columns generate one.
   * @param points - One point in each row. They are copied before the call returns.
   */
  projectMany: (
    cone: Cone | Matrix,
    points: Matrix,
    options?: ParallelSolveOptions & ConeOptions,
  ) => Promise<Projections>;
  /**
   * `nnlsMany` on a pool of workers.
   *
   * @param bs - One right-hand side in each row. They are copied before the call returns.
   */
  nnlsMany: (
    a: Matrix,
    bs: ObservationTable,
    options?: ParallelSolveOptions & LeastSquaresOptions,
  ) => Promise<NnlsResults>;
}

const MOST_WORKERS = 256;

const OPTIONS = [...PROJECT_OPTIONS.filter((name) => name !== 'onIteration'), 'onProgress', 'workers', 'signal'];

export function parallelOn(host: Host): Parallel {
  const pool = new Pool(host);
  return {
    async projectMany(cone, points, options) {
      const prepared = definitions.has(cone);
      checkNames(options, prepared ? OPTIONS : [...OPTIONS, 'free']);
      const { generators, side } = definitions.get(prepared ? cone : new Cone(cone as Matrix, { free: options?.free }));
      const table = pointsOf('points', points, generators);
      const batch = batchOf(generators, side, table, settingsOf(options, generators.columns, table.rows), true);
      return pool.run(batch, controlsOf(options, host));
    },
    async nnlsMany(a, bs, options) {
      checkNames(options, [...OPTIONS, ...TERM_OPTIONS]);
      return asNnlsResults(await pool.run(nnlsBatch(a, bs, options), controlsOf(options, host)));
    },
  };
}

function controlsOf(options: ParallelSolveOptions | undefined, host: Host): Controls {
  const { workers = Math.min(host.cores, MOST_WORKERS), signal, onProgress } = options ?? {};
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    throw badNumber('workers', `an integer from 1 to ${MOST_WORKERS}`, workers);
  }
  if (signal !== undefined && !isSignal(signal)) {
    throw new TypeError(`signal must be an AbortSignal, but is ${describe(signal)}`);
  }
  checkCallback('onProgress', onProgress);
  return { workers, signal, onProgress };
}

/** By its members, so that one from another realm will do. */
function isSignal(value: unknown): boolean {
  const signal = value as Partial<Signal> | null;
  return typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function';
}
