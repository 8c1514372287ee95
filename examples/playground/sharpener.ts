// The worker that blurs a picture and sharpens it again.

import { LeastSquares, type NnlsResult } from 'simplicial-cone';
import { blurMatrix, times } from '../blur.js';

export interface Scene {
  side: number;
  truth: Float64Array;
  width: number;
  noise: Float64Array;
}

export interface Sharpened {
  observed: Float64Array;
  restored: Float64Array;
  entries: number;
  status: string;
  milliseconds: number;
}

/** As long as the blur stays, so do its analysis and the last answer. */
let kept: { width: number; blur: ReturnType<typeof blurMatrix>; problem: LeastSquares; last?: NnlsResult } | undefined;

self.onmessage = ({ data: { side, truth, width, noise } }: MessageEvent<Scene>) => {
  const blur = kept?.width === width ? kept.blur : blurMatrix(side, width);
  const observed = times(blur, truth).map((light, k) => light + noise[k]);
  const start = performance.now();
  if (kept?.blur !== blur) kept = { width, blur, problem: new LeastSquares(blur, { upper: 1 }) };
  const { x: restored, status } = (kept.last = kept.problem.solve(observed, { warmStart: kept.last }));
  const reply: Sharpened = {
    observed,
    restored,
    entries: blur.values.length,
    status,
    milliseconds: performance.now() - start,
  };
  self.postMessage(reply);
};
