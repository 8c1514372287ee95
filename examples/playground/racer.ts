// The worker of the race. It gets a dimension, says when it is warm, and reports each solver as it finishes.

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

/**
 * A browser optimises code, WebAssembly too, only once it has run for a while. So all solvers first race untimed, on a
 * problem of at most this size.
 */
const WARM_UP_SIZE = 200;

/** The first call at full size also pays for new memory. It counts only if it takes so long that this does not matter. */
const LONG_MILLISECONDS = 2000;

const SOLVERS: Record<string, typeof project> = {
  auto: project,
  heuristic: (e, x) => project(e, x, { method: 'heuristic' }),
  reference: reference.project,
};

onmessage = ({ data: n }: MessageEvent<number>) => {
  race(Math.min(n, WARM_UP_SIZE), () => {});
  postMessage('warm');
  race(n, (finish) => postMessage(finish));
};

function race(n: number, report: (finish: Finish) => void): void {
  const e = { data: new Float64Array(n * n).map(normal), rows: n, columns: n };
  const x = new Float64Array(n).map(normal);
  for (const [lane, solve] of Object.entries(SOLVERS)) {
    const start = performance.now();
    const { distance, status } = solve(e, x);
    const first = performance.now() - start;
    report({ lane, distance, status, milliseconds: first > LONG_MILLISECONDS ? first : bestTimeOf(() => solve(e, x)) });
  }
}

function bestTimeOf(call: () => void): number {
  let best = Infinity;
  for (const end = performance.now() + MILLISECONDS; performance.now() < end;) {
    const start = performance.now();
    let calls = 0;
    for (; calls === 0 || performance.now() - start < ROUND_MILLISECONDS; calls++) call();
    best = Math.min(best, (performance.now() - start) / calls);
  }
  return best;
}
