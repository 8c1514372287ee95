import { createRequire } from 'node:module';
import type { Writable } from 'node:stream';
import { type Job, jobOf } from './arguments.js';
import { emptySamplesNote, nnls, project } from './commands.js';
import { InputError } from './errors.js';
import { example } from './example.js';
import { formatted, type Report } from './format.js';
import { HELP } from './help.js';
import type { Hints } from './hints.js';
import { layOut } from './layout/index.js';
import { memoryAdvice } from './memory.js';
import { Progress } from './progress.js';
import { readContents } from './read/index.js';
import { openSource, type Source } from './read/source.js';
import type { Pair, Table } from './table.js';
import { checkOutput, write } from './write.js';

const EXIT = { optimal: 0, failed: 1, badInput: 2, notOptimal: 3 };

/** From this many generators on, a single point can take long enough to want a sign of life. */
const SLOW_GENERATORS = 1000;

/** Runs the command, and returns its exit code. */
export async function run(args: string[], stdout: Writable, stderr: Writable): Promise<number> {
  const progress = new Progress(stderr);
  try {
    const job = jobOf(args);
    if (typeof job === 'object') return await runOnFiles(job, stdout, progress);
    await write([job === 'version' ? `${version()}\n` : job === 'help' ? HELP : example()], stdout);
    return EXIT.optimal;
  } catch (error) {
    progress.say(memoryAdvice(error) ?? (error as Error).message);
    return error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}

function version(): string {
  return (createRequire(import.meta.url)('simplicial-cone/package.json') as { version: string }).version;
}

async function runOnFiles(job: Job, stdout: Writable, progress: Progress): Promise<number> {
  if (job.output !== undefined) checkOutput(job.output, job.files);
  const [generators, points] = await readTables(job, progress);
  const note = job.terms.missing === 'skip' && emptySamplesNote(points);
  if (note) progress.say(note);
  const report = solve(job, generators, points, progress);

  progress.stage(job.output === undefined ? '' : `writing ${job.output}`);
  await write(formatted(report, job.format), job.output ?? stdout);
  progress.stage('');
  const failures = report.statuses.filter((status) => status !== 'optimal').length;
  if (failures > 0) progress.say(`${failures} of ${points.columns.length} results are not optimal; see their status`);
  if (job.timeLimit !== undefined && report.statuses.includes('iteration-limit'))
    progress.say(`--time-limit allowed ${job.timeLimit} milliseconds for all of them together`);
  return failures > 0 ? EXIT.notOptimal : EXIT.optimal;
}

async function readTables({ files, layout }: Job, progress: Progress): Promise<Pair> {
  const sources: Source[] = [];
  for (const file of files) {
    progress.stage(`opening ${file}`);
    sources.push(await openSource(file));
  }
  const read = (hints: Hints): ReturnType<typeof readContents> => {
    progress.stage(`reading ${files[hints.position]}`);
    return readContents(sources[hints.position], hints);
  };
  return layOut(read, layout, (line) => progress.say(line));
}

function solve({ command, terms, timeLimit }: Job, generators: Table, points: Table, progress: Progress): Report {
  let state = `solved 0 of ${points.columns.length}`;
  progress.stage(state);
  const watched = progress.visible && generators.columns.length >= SLOW_GENERATORS;
  const options = {
    timeLimit,
    onProgress: (done: number, total: number) => progress.update((state = `solved ${done} of ${total}`)),
    onIteration: watched
      ? ({ iteration }: { iteration: number }) => progress.update(`${state}, iteration ${iteration}`)
      : undefined,
  };
  try {
    return command === 'nnls' ? nnls(generators, points, terms, options) : project(generators, points, options);
  } catch (error) {
    throw error instanceof RangeError && !memoryAdvice(error)
      ? new InputError(`${generators.file} and ${points.file}: ${error.message}`)
      : error;
  }
}
