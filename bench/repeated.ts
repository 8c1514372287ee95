// Many points on one cone.

import { fcnnls } from 'ml-fcnnls';
import { Matrix } from 'ml-matrix';
import { Cone, nnlsMany, type Projection } from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import { flat, list, type Rows, transpose, unflat } from '../test/support/dense.js';
import { HARD, type Problem, Random } from '../test/support/problems.js';
import { firstFault, RIVAL_TOLERANCE } from './rivals.js';
import { timeScipy, VERIFIED } from './scipy.js';
import { duration, printTable, progress, ratio, time, timeOurs } from './timing.js';
import { drift, mixtures } from './workloads.js';

function problemsOf(e: Rows, points: Rows): Problem[] {
  return points.map((x) => ({ e, x }));
}

function solutionsOf(x: Float64Array, count: number): Rows {
  return unflat({ data: x, rows: Math.min(count, VERIFIED), columns: x.length / count });
}

function prepared(name: string, e: Rows, points: Rows, warm: boolean): string[] {
  progress(name);
  const cone = new Cone(e);
  const run = (): Float64Array[] => {
    let last: Projection | undefined;
    return points.map((x) => (last = cone.project(x, { warmStart: warm ? last?.face : undefined })).coefficients);
  };
  const lastFew = problemsOf(e, points.slice(-3));
  const ours = timeOurs(run, (answers) => firstFault(lastFew, answers.slice(-3))) / points.length;
  return [name, duration(ours), ratio(`SciPy on ${name}`, timeScipy(lastFew), ours), ''];
}

function batch(kind: string, { e, points }: { e: Rows; points: Rows }): string[] {
  const count = points.length;
  const name = `batch of ${count} ${kind}, ${e.length} × ${e[0].length}`;
  progress(name);
  const problems = problemsOf(e, points);
  const sample = problems.slice(0, VERIFIED);
  const [a, bs, x, y] = [flat(e), flat(points), new Matrix(e), new Matrix(transpose(points))];
  const ours =
    timeOurs(
      () => nnlsMany(a, bs),
      (result) => firstFault(sample, solutionsOf(result.x, count)),
    ) / count;
  const theirs = time(
    () => fcnnls(x, y, { gradientTolerance: 1e-10, maxIterations: 1000 }).K,
    (k) => firstFault(sample, k.transpose().to2DArray(), RIVAL_TOLERANCE) && 'inexact',
  );
  const fc = ratio(`ml-fcnnls on ${name}`, typeof theirs === 'string' ? theirs : theirs / count, ours);
  return [name, duration(ours), ratio(`SciPy on ${name}`, timeScipy(problems), ours), fc];
}

export function benchRepeated(): void {
  const random = new Random(1);
  const e = random.matrix(1000, 1000);
  const curves = list(100, () => HARD.convex(300, random));
  const rows = [
    prepared('prepared cone, n = 1000', e, random.matrix(10, 1000), false),
    prepared('warm start on a drifting point, n = 1000', e, drift(1000, 200, random), true),
    batch('mixtures', mixtures(200, 4, 10_000, random)),
    batch('mixtures', mixtures(100, 60, 200, random)),
    batch('curves on hinges', { e: curves[0].e, points: curves.map(({ x }) => x) }),
  ];
  printTable(
    "One cone, many points: our time a point, and each rival's time over ours.",
    ['case', 'ours', 'SciPy', 'ml-fcnnls'],
    rows,
  );
}

export async function benchWorkers(): Promise<void> {
  progress('workers');
  const random = new Random(1);
  const [e, points] = [random.matrix(200, 200), random.matrix(12_000, 200)];
  const [a, bs] = [flat(e), flat(points)];
  const verify = ({ x }: { x: Float64Array }): string | undefined =>
    firstFault(problemsOf(e, points.slice(0, VERIFIED)), solutionsOf(x, points.length));
  const alone = timeOurs(() => nnlsMany(a, bs), verify);
  const rows: string[][] = [];
  for (const name of ['two workers, first call', 'two workers, second call']) {
    const start = performance.now();
    const result = await parallel.nnlsMany(a, bs, { workers: 2 });
    const pooled = performance.now() - start;
    if (verify(result)) throw new Error('the workers gave a wrong answer');
    rows.push([name, duration(pooled), ratio(`one thread against ${name}`, alone, pooled)]);
  }
  printTable(
    `A batch of ${points.length} points at n = 200.`,
    ['run on', 'time', 'speed-up'],
    [['the calling thread', duration(alone), ''], ...rows],
  );
}
