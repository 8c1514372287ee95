// The cases that run in Node and in a browser alike.

import { nnls, nnlsMany, project, solveQp } from 'simplicial-cone';
import * as reference from 'simplicial-cone/reference';
import { flat, list } from '../test/support/dense.js';
import { faultOf } from '../test/support/judges/cone.js';
import { programFault } from '../test/support/judges/program.js';
import { sparseFault } from '../test/support/judges/sparse.js';
import { HARD, normal, type Problem, Random } from '../test/support/problems.js';
import { SPARSE_KINDS } from '../test/support/sparse.js';
import { timeOurs } from './timing.js';
import { mixtures, program } from './workloads.js';

function cones(problems: Problem[], solver: typeof reference.project = project): number {
  const calls = problems.map(({ e, x }) => [flat(e), Float64Array.from(x)] as const);
  const milliseconds = timeOurs(
    () => calls.map(([e, x]) => solver(e, x)),
    (results) =>
      problems.map(({ e, x }, k) => faultOf({ e, x, coefficients: results[k].coefficients }, 1e-9)).find(Boolean),
  );
  return milliseconds / problems.length;
}

/** Milliseconds by case. Small problems are timed together, because a browser's clock is coarse. */
export function measure(): Record<string, number> {
  const random = new Random(1);
  const normals = (n: number, count: number): Problem[] => list(count, () => normal(n, random));
  const [tiny, middling, large] = [normals(10, 2000), normals(100, 50), normals(1000, 1)];
  const { e, points } = mixtures(200, 4, 10_000, random);
  const [spectra, samples] = [flat(e), flat(points)];
  const { p, q, limits } = program(200, random);
  const { a, b } = SPARSE_KINDS.scattered(100_000, random);
  return {
    'normal, n = 10': cones(tiny),
    'normal, n = 100': cones(middling),
    'normal, n = 1000': cones(large),
    'the same by the plain reference': cones(large, reference.project),
    'condition 1e6, n = 500': cones([HARD['condition 1e6'](500, random)]),
    'batch of 10000, 200 × 4': timeOurs(
      () => nnlsMany(spectra, samples),
      ({ x }) => faultOf({ e, x: points[0], coefficients: x.subarray(0, 4) }),
    ),
    'quadratic program, n = 200': timeOurs(
      () => solveQp(p, q, limits),
      (result) => programFault(p, q, limits, result.x, result),
    ),
    'sparse, scattered, n = 100000': timeOurs(
      () => nnls(a, b),
      ({ x }) => sparseFault(a, b, x),
    ),
  };
}
