// The worker of the race. It gets a dimension, and reports each solver as it finishes.

import { project } from 'simplicial-cone';
import * as reference from 'simplicial-cone/reference';
import { normal } from './random.js';

export interface Finish {
  lane: string;
  milliseconds: number;
  distance: number;
  status: string;
}

/** Each solver repeats for this long, in rounds long enough for a browser's coarse clock, and its best round counts. */
const MILLISECONDS = 400;
const ROUND_MILLISECONDS = 20;

const SOLVERS: Record<string, typeof project> = {
  auto: project,
  heuristic: (e, x) => project(e, x, { method: 'heuristic' }),
  reference: reference.project,
};

onmessage = ({ data: n }: MessageEvent<number>) => {
  const e = { data: new Float64Array(n * n).map(normal), rows: n, columns: n };
  const x = new Float64Array(n).map(normal);
  for (const [lane, solve] of Object.entries(SOLVERS)) {
    const finish: Finish = { lane, milliseconds: Infinity, distance: NaN, status: '' };
    for (const end = performance.now() + MILLISECONDS; performance.now() < end;) {
      const start = performance.now();
      let calls = 0;
      for (; calls === 0 || performance.now() - start < ROUND_MILLISECONDS; calls++) {
        ({ distance: finish.distance, status: finish.status } = solve(e, x));
      }
      finish.milliseconds = Math.min(finish.milliseconds, (performance.now() - start) / calls);
    }
    postMessage(finish);
  }
};
