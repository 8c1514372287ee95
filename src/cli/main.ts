#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Cone, type Projections } from 'simplicial-cone';
import { align } from './align.js';
import { HELP, type Job, jobOf } from './arguments.js';
import { example } from './example.js';
import { FORMATS } from './format.js';
import { Progress } from './progress.js';
import { readTable } from './read.js';
import { InputError, type Label, type Table } from './table.js';
import { checkOutput, write } from './write.js';

const EXIT = { optimal: 0, failed: 1, badInput: 2, notOptimal: 3 };

/** From this many generators on, a single point can take long enough to want a sign of life. */
const SLOW_GENERATORS = 1000;

const progress = new Progress();

async function run(args: string[]): Promise<number> {
  const job = jobOf(args);
  if (typeof job === 'object') return projectFiles(job);
  if (job === 'version') {
    console.log((createRequire(import.meta.url)('simplicial-cone/package.json') as { version: string }).version);
  } else {
    process.stdout.write(job === 'help' ? HELP : example());
  }
  return EXIT.optimal;
}

async function projectFiles(job: Job): Promise<number> {
  if (job.output !== undefined) checkOutput(job.output, [job.generators, job.points]);
  const read = (path: string): Table => {
    progress.stage(`reading ${path}`);
    return readTable(path, job.hints, (note) => progress.say(note));
  };
  const [generators, points] = align(read(job.generators), read(job.points), job.hints);
  const results = projectColumns(generators, points);

  progress.stage(job.output === undefined ? '' : `writing ${job.output}`);
  const report = {
    generators: namesOf(generators.columnLabels, generators.columns),
    coordinates: namesOf(generators.rowLabels ?? points.rowLabels, generators.rows),
    points: namesOf(points.columnLabels, points.columns),
    results,
  };
  await write(FORMATS[job.format](report), job.output);
  progress.stage('');
  const failures = results.statuses.filter((status) => status !== 'optimal').length;
  if (failures > 0) progress.say(`${failures} of ${points.columns} results are not optimal; see their status`);
  return failures > 0 ? EXIT.notOptimal : EXIT.optimal;
}

function projectColumns(generators: Table, { data, rows, columns }: Table): Projections {
  let state = `projected 0 of ${columns} points`;
  progress.stage(state);
  const watched = progress.visible && generators.columns >= SLOW_GENERATORS;
  try {
    return new Cone(generators).projectMany(
      { data, rows: columns, columns: rows, order: 'column-major' },
      {
        onProgress: (done, total) => progress.update((state = `projected ${done} of ${total} points`)),
        onIteration: watched ? ({ iteration }) => progress.update(`${state}, iteration ${iteration}`) : undefined,
      },
    );
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`${generators.file}: ${error.message}`) : error;
  }
}

/** Rows and columns without labels are numbered from 1, like the lines of a file. */
function namesOf(labels: Label[] | undefined, count: number): string[] {
  return labels?.map(({ text }) => text) ?? Array.from({ length: count }, (_, k) => String(k + 1));
}

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  progress.say((error as Error).message);
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
}
