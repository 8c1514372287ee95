import { project } from 'simplicial-cone';
import { normalVector, uniformSource } from '../solve/random.js';

const DIMENSION = 1000;

/** Projects a seeded random point onto a seeded random cone, and describes the result. */
export function example(): string {
  const uniform = uniformSource(1);
  const generators = { data: normalVector(DIMENSION ** 2, uniform), rows: DIMENSION, columns: DIMENSION };
  const x = normalVector(DIMENSION, uniform);
  const start = performance.now();
  const { status, distance, face, stats, error } = project(generators, x);
  const milliseconds = performance.now() - start;
  return `A random point projected onto a random simplicial cone in ${DIMENSION} dimensions:
  status      ${status}
  distance    ${distance.toFixed(6)}
  face size   ${face.length}
  iterations  ${stats.iterations}
  error       ${error.toExponential(1)}
  time        ${milliseconds.toFixed(1)} ms, compilation included
Pass --help to see how to project your own points.
`;
}
