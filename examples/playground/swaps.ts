import type { Cone } from 'simplicial-cone';
import type { Point } from './dom.js';
import { ofLength } from './plane.js';

/** One of the two terms of x at some step: a multiple of eⱼ or of its partner uⱼ. */
export interface Term {
  name: string;
  side: 'cone' | 'polar';
  coefficient: number;
  vector: Point;
}

function columnsOf(cone: Cone): Point[] {
  const { data } = cone.generators();
  return [0, 1].map((j) => [data[j], data[2 + j]]);
}

/** The polar's generators grow without bound as the cone narrows, so the page scales them to length 1. */
export function polarDirections(cone: Cone): Point[] {
  return columnsOf(cone.polar()).map((vector) => ofLength(vector, 1));
}

/** The decompositions of x that the published method passes through, for a simplicial cone in the plane. */
export function stepsOf(cone: Cone, x: Point): Term[][] {
  const faces = [[0, 1]];
  cone.project(x, { method: 'heuristic', onIteration: ({ face }) => faces.push([...face]) });
  const [e, u] = [columnsOf(cone), columnsOf(cone.polar())];
  return faces.map((face) => {
    const { coefficients, polarCoefficients } = cone.decompose(x, face);
    return ['₁', '₂'].map((index, j) =>
      face.includes(j)
        ? { name: `e${index}`, side: 'cone', coefficient: coefficients[j], vector: e[j] }
        : {
            name: `u${index}`,
            side: 'polar',
            coefficient: polarCoefficients[j] * Math.hypot(...u[j]),
            vector: ofLength(u[j], 1),
          },
    );
  });
}

export function isNegative({ coefficient }: Term): boolean {
  return coefficient < -1e-12;
}
