// Quadratic programs.

import { type QpResult, QuadraticProgram, solveQp } from 'simplicial-cone';
import { add, apply, flat, gap, list, matrix, multiply, norm, transpose } from '../test/support/dense.js';
import { identity, programFault } from '../test/support/judges/program.js';
import { Random } from '../test/support/problems.js';
import { quadprog } from './rivals.js';
import { printTable, progress, rivalRow, time, timeOurs } from './timing.js';
import { program } from './workloads.js';

function againstQuadprog(n: number, count: number, random: Random): string[] {
  const programs = list(count, () => program(n, random));
  const packed = programs.map(
    ({ p, q, limits }) =>
      [
        flat(p),
        Float64Array.from(q),
        { matrix: flat(limits.matrix), atLeast: Float64Array.from(limits.atLeast) },
      ] as const,
  );
  const solveAll = (): QpResult[] => packed.map((call) => solveQp(...call));
  const ours = timeOurs(solveAll, (results) =>
    programs.map(({ p, q, limits }, k) => programFault(p, q, limits, results[k].x, results[k])).find(Boolean),
  );

  const exact = solveAll();
  let calls: (() => number[])[] = [];
  const theirs = time(
    () => calls.map((call) => call()),
    (xs) => (xs.every((x, k) => gap(x, exact[k].x) <= 1e-7 * norm(x)) ? undefined : 'inexact'),
    () => (calls = programs.map(({ p, q, limits }) => quadprog(p, q, limits.matrix, limits.atLeast))),
  );
  const name = `n = ${n}, ${2 * n} inequalities`;
  return rivalRow(name, ours / count, 'quadprog', typeof theirs === 'string' ? theirs : theirs / count);
}

/** A cart that follows a moving target, with limits on its force and its speed. */
function controller(horizon: number): string[] {
  const dt = 0.1;
  const speeds = matrix(horizon, horizon, (k, j) => (j <= k ? dt : 0));
  const pulls = transpose(matrix(horizon, horizon, (k, j) => (j <= k ? (k - j + 0.5) * dt ** 2 : 0)));
  const gram = multiply(pulls, transpose(pulls));
  const p = identity(horizon).map((row, i) => add(gram[i], row, 0.05));
  const forces = { matrix: flat(speeds), lower: -1, upper: 1 };
  const [metric, planner] = [flat(p), new QuadraticProgram(p, forces)];

  let [position, speed] = [0, 0];
  const steps = list(200, (step) => {
    const misses = list(horizon, (k) => position + (k + 1) * dt * speed - 5 * Math.sin(0.04 * (step + k)));
    const [q, limits] = [apply(pulls, misses), { atLeast: -1.5 - speed, atMost: 1.5 - speed }];
    const [force] = planner.solve(q, limits).x;
    [position, speed] = [position + dt * speed + (dt ** 2 / 2) * force, speed + dt * force];
    return { q, limits };
  });
  const verify = (results: QpResult[]): string | undefined =>
    steps
      .map(({ q, limits }, k) => programFault(p, q, { ...forces, ...limits, matrix: speeds }, results[k].x, results[k]))
      .find(Boolean);

  let plan: QpResult | undefined;
  const warm = timeOurs(
    () => steps.map(({ q, limits }) => (plan = planner.solve(q, { ...limits, warmStart: plan }))),
    verify,
  );
  const cold = timeOurs(() => steps.map(({ q, limits }) => solveQp(metric, q, { ...forces, ...limits })), verify);
  return rivalRow(
    `a controller's warm step, n = ${horizon}`,
    warm / steps.length,
    'our cold `solveQp`',
    cold / steps.length,
  );
}

export function benchPrograms(): void {
  progress('programs');
  const random = new Random(1);
  const rows = [
    againstQuadprog(10, 200, random),
    againstQuadprog(50, 10, random),
    againstQuadprog(200, 1, random),
    controller(50),
  ];
  printTable('Quadratic programs.', ['case', 'ours', 'rival', 'ratio'], rows);
}
