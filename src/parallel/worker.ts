// The program of a worker. The build bundles it into a string, so no bundler has a file to find.

import { init } from '../core/bridge.js';
import { now } from '../input/clock.js';
import { tableOf } from '../input/matrix.js';
import { type Batch, projectBatch } from '../projections/batch.js';
import type { Reply, Request } from './messages.js';

/** Each host defines this ahead of the program. */
declare const port: {
  onmessage: (event: { data: Request }) => void;
  postMessage(reply: Reply, transfer?: ArrayBufferLike[]): void;
};

let batch: Omit<Batch, 'points'>;

port.onmessage = ({ data: request }) => {
  try {
    if (request.kind === 'module') {
      init(request.module);
    } else if (request.kind === 'cone') {
      batch = request.batch;
    } else {
      const points = tableOf('points', { data: request.data, rows: request.count, columns: batch.generators.rows });
      const deadline = now() + request.timeLimit; // each thread has its own clock
      const settings = { ...batch.settings, starts: request.starts, deadline };
      const results = projectBatch({ ...batch, points, settings });
      const arrays = [results.points, results.coefficients, results.distances, results.errors];
      port.postMessage(
        { results },
        arrays.map((array) => array.buffer),
      );
    }
  } catch (error) {
    port.postMessage({ error });
  }
};
