import { asNnlsResults, batchOf } from '../batch.js';
import { Cone, definitionOf } from '../cone.js';
import { badNumber, describe } from '../input/describe.js';
import { pointsOf } from '../input/generators.js';
import { checkNames, PROJECT_OPTIONS } from '../input/options.js';
import { nnlsBatch } from '../nnls.js';
import type { BatchOptions, ConeOptions, Matrix, NnlsOptions, NnlsResults, Projections } from '../types.js';
import type { Host } from './messages.js';
import { type Controls, Pool } from './pool.js';

/** The options of a batch, but for `onIteration`, which cannot reach a worker. */
export interface ParallelOptions extends Omit<BatchOptions, 'onIteration'> {
  /** How many workers share the batch, from 1 to 256. Default: one for each core. */
  workers?: number;
  /** Stops the workers and rejects the promise with the signal's reason. */
  signal?: AbortSignal;
}

/** The functions of `simplicial-cone/parallel`. A wrong call, like a dead worker, rejects the promise. */
export interface Parallel {
  /**
   * `Cone.projectMany` on a pool of workers.
   *
   * @param cone - A `Cone`, or a matrix whose columns generate one.
   * @param points - One point in each row. They are copied before the call returns.
   */
  projectMany: (cone: Cone | Matrix, points: Matrix, options?: ParallelOptions & ConeOptions) => Promise<Projections>;
  /**
   * `nnlsMany` on a pool of workers.
   *
   * @param bs - One right-hand side in each row. They are copied before the call returns.
   */
  nnlsMany: (
    a: Matrix,
    bs: Matrix,
    options?: ParallelOptions & Pick<NnlsOptions, 'free' | 'weights'>,
  ) => Promise<NnlsResults>;
}

const MOST_WORKERS = 256;

const OPTIONS = [...PROJECT_OPTIONS.filter((name) => name !== 'onIteration'), 'onProgress', 'workers', 'signal'];

export function parallelOn(host: Host): Parallel {
  const pool = new Pool(host);
  return {
    async projectMany(cone, points, options) {
      const prepared = cone instanceof Cone;
      checkNames(options, prepared ? OPTIONS : [...OPTIONS, 'free']);
      const { generators, side } = definitionOf(prepared ? cone : new Cone(cone, { free: options?.free }));
      const batch = batchOf(generators, side, pointsOf('points', points, generators), options, true);
      return pool.run(batch, controlsOf(options, host));
    },
    async nnlsMany(a, bs, options) {
      checkNames(options, [...OPTIONS, 'free', 'weights']);
      return asNnlsResults(await pool.run(nnlsBatch(a, bs, options), controlsOf(options, host)));
    },
  };
}

function controlsOf(options: ParallelOptions | undefined, host: Host): Controls {
  const { workers = Math.min(host.cores, MOST_WORKERS), signal, onProgress } = options ?? {};
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS) {
    throw badNumber('workers', `an integer from 1 to ${MOST_WORKERS}`, workers);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new TypeError(`signal must be an AbortSignal, but is ${describe(signal)}`);
  }
  return { workers, signal, onProgress };
}
