// `simplicial-cone/parallel` in Node.

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { program } from '../../build/worker-program.js';
import { type Parallel, parallelOn } from './api.js';

export type { Parallel, ParallelSolveOptions } from './api.js';
export type { Signal } from './signal.js';

const parallel = parallelOn({
  cores: availableParallelism(),
  start(onReply, onDeath) {
    // An inherited flag such as --input-type=module would change how the program is read.
    const worker = new Worker(`const port = require('node:worker_threads').parentPort;${program}`, {
      eval: true,
      execArgv: [],
      env: {},
    });
    worker.on('message', onReply);
    worker.on('error', (cause) => onDeath(new Error(`a worker died: ${cause.message}`, { cause })));
    worker.on('exit', (code) => onDeath(new Error(`a worker died with exit code ${code}`)));
    return {
      send: (request, transfer) => worker.postMessage(request, transfer),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  },
});

/** `Cone.projectMany` on a pool of workers, for a `Cone` or a matrix of generators. */
export const projectMany: Parallel['projectMany'] = parallel.projectMany;

/** `nnlsMany` on a pool of workers. */
export const nnlsMany: Parallel['nnlsMany'] = parallel.nnlsMany;
