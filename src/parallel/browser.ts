// `simplicial-cone/parallel` wherever there are web workers.

import { program } from '../../build/worker-program.js';
import { type Parallel, parallelOn } from './api.js';
import type { Reply } from './messages.js';

export type { Parallel, ParallelSolveOptions } from './api.js';
export type { Signal } from './signal.js';

let url: string | undefined;

const parallel = parallelOn({
  cores: (typeof navigator === 'object' && navigator.hardwareConcurrency) || 2,
  start(onReply, onDeath) {
    url ??= URL.createObjectURL(new Blob([`const port = self;${program}`], { type: 'text/javascript' }));
    const worker = new Worker(url);
    worker.onmessage = (event: MessageEvent<Reply>) => onReply(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(
        new Error(
          `a worker died: ${event.message || 'it could not start; the page must allow workers from blob: URLs'}`,
        ),
      );
    };
    return {
      send: (request, transfer = []) => worker.postMessage(request, transfer),
      setBusy() {},
      stop: () => worker.terminate(),
    };
  },
});

/** `Cone.projectMany` on a pool of workers, for a `Cone` or a matrix of generators. */
export const projectMany: Parallel['projectMany'] = parallel.projectMany;

/** `nnlsMany` on a pool of workers. */
export const nnlsMany: Parallel['nnlsMany'] = parallel.nnlsMany;
