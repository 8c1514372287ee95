// Single projections, with input checks and copying included.

import * as Plot from '@observablehq/plot';
import { nnls, project, type SolveOptions } from 'simplicial-cone';
import { writePlot } from '../scripts/svg.js';
import { flat, list } from '../test/support/dense.js';
import { HARD, KINDS, normal, type Problem, Random } from '../test/support/problems.js';
import { firstFault, RIVAL_TOLERANCE, RIVALS, type Solver } from './rivals.js';
import { timeScipy } from './scipy.js';
import { duration, geometricMean, printTable, progress, ratio, time, timeOurs } from './timing.js';

/** Sizes, and how many problems are timed together at each. */
const SIZES = [
  [3, 500],
  [10, 500],
  [30, 50],
  [100, 10],
  [300, 2],
  [1000, 1],
  [2000, 1],
];
const HARD_SIZE = 500;

/** A JavaScript rival is left out above this size, or once its time, growing as n³, would pass this. */
const LARGEST_FOR_RIVALS = 1000;
const CAP_MILLISECONDS = 40_000;

function timePackage(problems: Problem[], options?: SolveOptions): number {
  const calls = problems.map(({ e, x }) => ({ e: flat(e), x: Float64Array.from(x) }));
  const run = (): Float64Array[] => calls.map(({ e, x }) => project(e, x, options).coefficients);
  return timeOurs(run, (answers) => firstFault(problems, answers)) / problems.length;
}

function timeRival(solver: Solver, problems: Problem[]): number | string {
  const calls = problems.map(solver);
  try {
    const timed = time(
      () => calls.map((call) => call()),
      (answers) => firstFault(problems, answers, RIVAL_TOLERANCE) && 'inexact',
    );
    return typeof timed === 'string' ? timed : timed / problems.length;
  } catch {
    return 'threw';
  }
}

export function benchSizes(chart: string | undefined): void {
  const points: { solver: string; n: number; milliseconds: number }[] = [];
  const rows = SIZES.map(([n, count]) => {
    const random = new Random(n);
    const problems = list(count, () => normal(n, random));
    const measure = (solver: string, run: () => number | string): number | string => {
      const last = points.findLast((point) => point.solver === solver);
      const slow = n > LARGEST_FOR_RIVALS || (last && last.milliseconds * (n / last.n) ** 3 > CAP_MILLISECONDS);
      if (solver in RIVALS && slow) return 'capped';
      progress(`n = ${n}, ${solver}`);
      const milliseconds = run();
      if (typeof milliseconds === 'number') points.push({ solver, n, milliseconds });
      return milliseconds;
    };
    const ours = measure('simplicial-cone', () => timePackage(problems)) as number;
    const heuristic = timePackage(problems, { method: 'heuristic' });
    const theirs = Object.entries(RIVALS).map(
      ([name, solver]) => [name, measure(name, () => timeRival(solver, problems))] as const,
    );
    const ratios = [['SciPy', measure('SciPy', () => timeScipy(problems))] as const, ...theirs].map(([name, timed]) =>
      ratio(`${name} at n = ${n}`, timed, ours),
    );
    return [
      String(n),
      duration(ours),
      ...ratios,
      ratio(`the reference against 'heuristic' at n = ${n}`, theirs[0][1], heuristic),
    ];
  });
  const header = ['n', 'ours', 'SciPy', ...Object.keys(RIVALS), "reference / 'heuristic'"];
  printTable("Standard normal cones: our time, and each rival's time over ours.", header, rows);
  if (chart) plot(chart, points);
}

function plot(file: string, points: { solver: string; n: number; milliseconds: number }[]): void {
  const solvers = [...new Set(points.map(({ solver }) => solver))];
  const series = { x: 'n', y: 'milliseconds', stroke: 'solver' };
  writePlot(file, {
    height: 420,
    marginLeft: 64,
    marginRight: 32,
    x: { type: 'log', label: 'dimension n', ticks: SIZES.map(([n]) => n), tickFormat: String },
    y: {
      type: 'log',
      label: 'time of one projection',
      grid: true,
      domain: [1e-3, 3e4],
      ticks: list(8, (k) => 10 ** (k - 3)),
      tickFormat: duration,
    },
    color: { domain: solvers },
    marks: [
      Plot.line(points, {
        ...series,
        marker: 'dot',
        strokeWidth: ({ solver }: { solver: string }) => (solver === solvers[0] ? 3 : 1.5),
      }),
      solvers.map((solver, k) =>
        Plot.text([solver], { frameAnchor: 'top-left', dx: 16, dy: 8 + 17 * k, fill: () => solver, fontWeight: 600 }),
      ),
    ],
  });
}

export function benchHard(): void {
  const ratios: number[] = [];
  const rows = Object.entries(HARD).map(([name, kind]) => {
    progress(name);
    const problems = [kind(HARD_SIZE, new Random(1))];
    const [ours, theirs] = [timePackage(problems), timeScipy(problems)];
    if (typeof theirs === 'number') ratios.push(theirs / ours);
    return [name, duration(ours), ratio(`SciPy on ${name}`, theirs, ours)];
  });
  if (ratios.length > 0) rows.push(['geometric mean', '', `${geometricMean(ratios).toFixed(1)}×`]);
  printTable(`Hard cones at n = ${HARD_SIZE}: our time, and SciPy's time over ours.`, ['kind', 'ours', 'SciPy'], rows);
}

export function benchShapes(): void {
  const random = new Random(1);
  const normalOf = (rows: number, columns: number): Problem => ({
    e: random.matrix(rows, columns),
    x: random.vector(rows),
  });
  const cases: [string, Problem][] = [
    ['normal', normalOf(1000, 3)],
    ['normal', normalOf(100_000, 3)],
    ['normal', normalOf(2000, 300)],
    ['normal', normalOf(20, 20_000)],
    ['positive, large face', KINDS['positive, large face'](HARD_SIZE, random)],
  ];
  const rows = cases.map(([kind, problem]) => {
    const [a, b] = [flat(problem.e), Float64Array.from(problem.x)];
    const name = `${kind}, ${a.rows} × ${a.columns}`;
    progress(name);
    const ours = timeOurs(
      () => nnls(a, b).x,
      (x) => firstFault([problem], [x]),
    );
    return [name, duration(ours), ratio(`SciPy on ${name}`, timeScipy([problem]), ours)];
  });
  printTable("Other shapes, by nnls: our time, and SciPy's time over ours.", ['problem', 'ours', 'SciPy'], rows);
}
