// The worker that blurs a picture and sharpens it again.

import { nnls } from 'simplicial-cone';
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

self.onmessage = ({ data: { side, truth, width, noise } }: MessageEvent<Scene>) => {
  const blur = blurMatrix(side, width);
  const observed = times(blur, truth).map((light, k) => light + noise[k]);
  const start = performance.now();
  const { x: restored, status } = nnls(blur, observed, { upper: 1 });
  const reply: Sharpened = {
    observed,
    restored,
    entries: blur.values.length,
    status,
    milliseconds: performance.now() - start,
  };
  self.postMessage(reply);
};
