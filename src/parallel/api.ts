import { Cone, definitions } from '../api/cone.js';
import { nnlsBatch } from '../api/nnls.js';
import { badNumber, describe } from '../input/describe.js';
import { pointsOf } from '../input/generators.js';
import { checkCallback, checkNames, PROJECT_OPTIONS, settingsOf } from '../input/options.js';
import { TERM_OPTIONS } from '../input/terms.js';
import type {
  AnyMatrix,
  BatchOptions,
  ConeOptions,
  LeastSquaresOptions,
  ObservationTable,
  SolveManyOptions,
} from '../input/types.js';
import { asNnlsResults, batchOf } from '../solve/batch.js';
import type { NnlsResults, Projections } from '../solve/types.js';
import type { Host } from './messages.js';
import { type Controls, Pool } from './pool.js';
import type { Signal } from './signal.js';

/**
 * The options of a batch, but for `onIteration`, which cannot reach a worker. Its `warmStart` is only a face; that of
 * `ParallelSolveOptions` takes an earlier result too.
 */
export interface ParallelOptions extends Omit<BatchOptions, 'onIteration'> {
  /** How many workers share the batch, from 1 to 256. Default: one for each core. */
  workers?: number;
  /** Stops the workers and rejects the promise with the signal's reason. */
  signal?: Signal;
}

/** All that both functions take, beside what a cone or a least-squares problem is. */
export interface ParallelSolveOptions extends Omit<ParallelOptions, 'warmStart'>, Pick<SolveManyOptions, 'warmStart'> {}

/** The functions of `simplicial-cone/parallel`. A wrong call, like a dead worker, rejects the promise. */
export interface Parallel {
  /**
   * `Cone.projectMany` on a pool of workers.
   *
   * @param cone - A `Cone`, or a matrix whose columns generate one.
   * @param points - One point in each row. They are copied before the call returns.
   */
  projectMany: (
    cone: Cone | AnyMatrix,
    points: AnyMatrix,
    options?: ParallelSolveOptions & ConeOptions,
  ) => Promise<Projections>;
  /**
   * `nnlsMany` on a pool of workers.
   *
   * @param bs - One right-hand side in each row. They are copied before the call returns.
   */
  nnlsMany: (
    a: AnyMatrix,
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
      const { generators, side } = definitions.get(
        prepared ? cone : new Cone(cone as AnyMatrix, { free: options?.free }),
      );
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
