// Usage: npm run soak -- [COUNT [FIRST]] [--form NAME] [--ordinary] [--against COMMIT]
// Solves problems FIRST to FIRST + COUNT − 1 of an endless seeded series, and judges every answer. It runs on a core
// that fills freed scratch with NaN, or with --ordinary on the core that is published. With --against, each problem
// that fails is given to that commit too, and those that it solves are listed.

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import * as esbuild from 'esbuild';
import { poisonedCore } from '../test/support/poisoned.js';
import { ROOT } from '../test/support/process.js';
import { builtCommit } from './commits.js';
import { tableOfFastPaths, tableOfForms, tableOfStages, Tally } from './soak/report.js';
import type * as Series from './soak/series.js';

/** The series, with this file in place of the package. */
async function seriesOn(entry: string, name: string): Promise<typeof Series> {
  const outfile = join(ROOT, 'build', 'soak', `${name}.js`);
  const entryPoints = [join(ROOT, 'scripts', 'soak', 'series.ts')];
  await esbuild.build({
    entryPoints,
    outfile,
    bundle: true,
    format: 'esm',
    logLevel: 'error',
    alias: { 'simplicial-cone': entry },
  });
  return (await import(pathToFileURL(outfile).href)) as typeof Series;
}

const { values, positionals } = parseArgs({
  options: { form: { type: 'string' }, ordinary: { type: 'boolean' }, against: { type: 'string' } },
  allowPositionals: true,
});
const [count = 1_000_000, first = 0] = positionals.map(Number);
if (![count, first].every((value) => Number.isInteger(value) && value >= 0))
  throw new RangeError(`COUNT and FIRST must be whole numbers, but are ${positionals.join(' and ')}`);

// Ours runs on the sources, since the census needs their lists of stages.
const ours = await seriesOn(join(ROOT, 'src', 'index.ts'), 'ours');
const forms = Object.keys(ours.FORMS);
if (values.form && !forms.includes(values.form)) throw new RangeError(`--form must be one of ${forms.join(', ')}`);
const commit = values.against === undefined ? undefined : builtCommit(values.against);
const theirs = commit && (await seriesOn(commit.entry, commit.hash));
if (!values.ordinary) ours.init(await poisonedCore(3));

const census = new ours.Census();
const tallies = new Map(forms.map((form) => [form, new Tally()]));
const losses: string[] = [];
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const [form, start] = [values.form ?? ours.formOf(seed), performance.now()];
  const outcome = ours.attempt(form, seed);
  tallies.get(form)!.add(outcome, performance.now() - start);
  census.count();
  if (outcome.complaint) {
    const line = `problem ${seed} of ${form}, ${outcome.complaint}`;
    console.log(line);
    failures++;
    const before = theirs?.attempt(form, seed);
    if (before && !before.complaint && before.status !== 'iteration-limit') losses.push(line);
  }
  if (process.stderr.isTTY && seed % 1000 === 0) process.stderr.write(`${seed - first} of ${count}\r`);
}

const tables = [tableOfForms(tallies), tableOfStages(census), ...(values.ordinary ? [] : [tableOfFastPaths(census)])];
console.log(tables.join('\n\n'));
if (commit)
  console.log([`\nOf the ${failures} that failed, ${commit.hash} solves ${losses.length}.`, ...losses].join('\n'));
process.exitCode = failures > 0 ? 1 : 0;
