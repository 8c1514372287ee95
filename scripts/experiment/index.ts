// Usage: npm run experiment -- [--full] [--out FOLDER]
// Reruns the published study on standard normal E and x: a fiftieth of it, or with --full all of it.

import { join } from 'node:path';
import { parseArgs } from 'node:util';
import * as Plot from '@observablehq/plot';
import { project, type Stats } from 'simplicial-cone';
import { normalVector, uniformSource } from '../../src/solve/random.js';
import { markdownTable } from '../markdown.js';
import { writePlot } from '../svg.js';
import { LARGEST_SIZE, MOST_ITERATIONS, PUBLISHED } from './published.js';
import { boxOf, meanInterval, shareInterval } from './statistics.js';

const { values: flags } = parseArgs({
  options: { full: { type: 'boolean' }, out: { type: 'string', default: 'build/experiment' } },
});

interface Study {
  n: number;
  runs: number;
  /** Of the runs that ended without a loop. */
  finished: Stats[];
  loops: number;
  /** Of the runs that looped and were then solved with restarts. */
  cured: Stats[];
}

function study(n: number, runs: number): Study {
  console.error(`n = ${n}: ${runs} runs`);
  const uniform = uniformSource(n);
  const found: Study = { n, runs, finished: [], loops: 0, cured: [] };
  for (let seed = 0; seed < runs; seed++) {
    const e = { data: normalVector(n * n, uniform), rows: n, columns: n };
    const x = normalVector(n, uniform);
    const { status, stats } = project(e, x, { method: 'heuristic', restarts: 0 });
    if (status === 'optimal') found.finished.push(stats);
    if (status !== 'loop') continue;
    found.loops++;
    const restarted = project(e, x, { method: 'heuristic', seed });
    if (restarted.status === 'optimal') found.cured.push(restarted.stats);
  }
  return found;
}

function mean({ finished }: Study, count: 'changes' | 'iterations'): string {
  const { mean, margin } = meanInterval(finished.map((stats) => stats[count]));
  return `${mean.toFixed(2)} ± ${margin.toFixed(2)}`;
}

function percent(hits: number, trials: number, digits: number): string {
  const [share, low, high] = Object.values(shareInterval(hits, trials)).map((value) => (100 * value).toFixed(digits));
  return `${share} (${low}–${high})`;
}

function most(runs: Stats[], count: 'iterations' | 'restarts'): number {
  return runs.reduce((largest, stats) => Math.max(largest, stats[count]), 0);
}

function plotBoxes(studies: Study[], count: 'changes' | 'iterations' | 'increases', label: string): void {
  const boxes = studies.map(({ n, finished }) => ({ n, ...boxOf(finished.map((stats) => stats[count])) }));
  type Box = (typeof boxes)[number];
  const outliers = boxes.flatMap(({ n, outliers }) => outliers.map((value) => ({ n, value })));
  writePlot(join(flags.out, `${count}.svg`), {
    x: { type: 'band', label: 'dimension n', padding: 0.45 },
    y: { label, grid: true, zero: true, nice: true, ticks: count === 'increases' ? 4 : 7, tickFormat: 'd' },
    marks: [
      Plot.ruleX(boxes, { x: 'n', y1: (box: Box) => box.whiskers[0], y2: (box: Box) => box.whiskers[1] }),
      Plot.rect(boxes, {
        x: 'n',
        y1: (box: Box) => box.quartiles[0],
        y2: (box: Box) => box.quartiles[2],
        fill: '#a9c7f0',
      }),
      Plot.tickY(boxes, { x: 'n', y: (box: Box) => box.quartiles[1], stroke: '#17458f', strokeWidth: 2 }),
      Plot.dot(outliers, { x: 'n', y: 'value', r: 1.5, fill: '#555' }),
    ],
  });
}

const studies = PUBLISHED.map(({ n, runs }) => study(n, flags.full ? runs : runs / 50));
const largest = study(LARGEST_SIZE, flags.full ? 10 : 3);

const comparison = studies.map((ours, k) => {
  const { n, changes, iterations, increases, loops } = PUBLISHED[k];
  const rose = percent(ours.finished.filter((stats) => stats.increases > 0).length, ours.finished.length, 1);
  const looped = percent(ours.loops, ours.runs, 3);
  return [n, mean(ours, 'changes'), changes, mean(ours, 'iterations'), iterations, rose, increases, looped, loops].map(
    String,
  );
});
console.log(
  markdownTable(
    ['n', 'changes', 'paper', 'iterations', 'paper', 'runs with an increase, %', 'paper', 'loops, %', 'paper'],
    comparison,
  ),
);

const restarts = studies.map(({ n, runs, finished, loops, cured }) => {
  const solved = percent(finished.length + cured.length, runs, 3);
  return [n, runs, most(finished, 'iterations'), loops, cured.length, most(cured, 'restarts'), solved].map(String);
});
console.log(
  `\n${markdownTable(['n', 'runs', 'most iterations', 'loops', 'cured', 'most restarts', 'solved with restarts, %'], restarts)}`,
);

const iterations = largest.finished.map((stats) => stats.iterations).join(', ');
console.log(
  `\nAt n = ${LARGEST_SIZE}, ${largest.finished.length} of ${largest.runs} runs finished, in ${iterations} iterations.`,
);
console.log(`The authors saw at most ${MOST_ITERATIONS} at any size. Brackets and ± give 95% intervals.`);

plotBoxes(studies, 'changes', 'changes');
plotBoxes(studies, 'iterations', 'iterations');
plotBoxes(studies, 'increases', 'iterations in which the changes rose');
console.log(`The three box plots are in ${flags.out}.`);
