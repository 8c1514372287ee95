// A sample of the dense problems that other sections set against rivals, to be set against another commit.

import { flat, list } from '../../test/support/dense.js';
import { faultOf } from '../../test/support/judges/cone.js';
import { programFault } from '../../test/support/judges/program.js';
import { HARD, normal, type Problem, Random } from '../../test/support/problems.js';
import { programOf } from '../../test/support/programs/program.js';
import { drift, mixtures, program } from '../workloads.js';
import { type Case, packed, packedLimits, task } from './case.js';

export function projections(kind: (n: number, random: Random) => Problem, n: number, count = 1): Case {
  return ({ project }) => {
    const random = new Random(n);
    const problems = list(count, () => kind(n, random));
    const calls = problems.map(({ e, x }) => ({ e: flat(e), x: Float64Array.from(x) }));
    return task(
      () => calls.map(({ e, x }) => project(e, x).coefficients),
      (answers) => problems.map(({ e, x }, k) => faultOf({ e, x, coefficients: answers[k] })).find(Boolean),
      count,
    );
  };
}

function shaped(rows: number, columns: number): Case {
  return projections((n, random) => ({ e: random.matrix(rows, n), x: random.vector(rows) }), columns);
}

function mixture(rows: number, columns: number): Case {
  return projections((n, random) => {
    const { e, points } = mixtures(rows, n, 1, random);
    return { e, x: points[0] };
  }, columns);
}

function prepared(n: number, isWarm: boolean): Case {
  return ({ Cone }) => {
    const random = new Random(n);
    const [e, points] = [random.matrix(n, n), isWarm ? drift(n, 50, random) : random.matrix(10, n)];
    const cone = new Cone(e);
    const start = cone.project(points[0]);
    return task(
      () => points.reduce((last, x) => cone.project(x, { warmStart: isWarm ? last.face : undefined }), start),
      ({ coefficients }) => faultOf({ e, x: points[points.length - 1], coefficients }),
      points.length,
    );
  };
}

function programs(n: number, count: number): Case {
  return ({ solveQp }) => {
    const random = new Random(n);
    const problems = list(count, () => program(n, random)).map(({ p, q, limits }) => programOf('', p, q, limits));
    const calls = problems.map((one) => [packed(one.p), Float64Array.from(one.q), packedLimits(one)] as const);
    return task(
      () => calls.map((call) => solveQp(...call)),
      (results) =>
        problems.map(({ p, q, limits }, k) => programFault(p, q, limits, results[k].x, results[k])).find(Boolean),
      count,
    );
  };
}

export const DENSE: Record<string, Case> = {
  'normal, n = 30': projections(normal, 30, 50),
  'normal, n = 100': projections(normal, 100, 10),
  'normal, n = 300': projections(normal, 300, 2),
  'normal, n = 1000': projections(normal, 1000),
  ...Object.fromEntries(
    ['condition 1e6', 'condition 1e12', 'blur 2', 'convex', 'wide'].map((kind) => [
      `${kind}, n = 300`,
      projections(HARD[kind], 300),
    ]),
  ),
  'tall, 100000 × 3': shaped(100_000, 3),
  'tall, 10000 × 30': shaped(10_000, 30),
  'positive, 2000 × 300': mixture(2000, 300),
  'wide, 20 × 5000': shaped(20, 5000),
  'a prepared cone, n = 1000': prepared(1000, false),
  'a warm start, n = 1000': prepared(1000, true),
  'a quadratic program, n = 10': programs(10, 200),
  'a quadratic program, n = 50': programs(50, 10),
  'a quadratic program, n = 200': programs(200, 1),
};
