// Usage: npm run soak -- [COUNT [FIRST]] [--form NAME]
// Solves problems FIRST to FIRST + COUNT − 1 of an endless seeded series, and judges every answer.

import { parseArgs } from 'node:util';
import { Random } from '../test/support/problems.js';
import { batchTrial } from '../test/support/trials/batch.js';
import { lcpTrial } from '../test/support/trials/complementarity.js';
import { coneTrial } from '../test/support/trials/cone.js';
import { leastSquaresTrial } from '../test/support/trials/least-squares.js';
import { programTrial } from '../test/support/trials/program.js';
import { sparseTrial } from '../test/support/trials/sparse.js';
import { complaintOf, type Trial } from '../test/support/trials/trial.js';
import { markdownTable } from './markdown.js';

/** Each form, and how many of every 200 problems are of it. */
const FORMS: Record<string, [Trial, number]> = {
  cones: [coneTrial, 80],
  bounds: [leastSquaresTrial, 57],
  batches: [batchTrial, 2],
  programs: [programTrial, 30],
  complementarity: [lcpTrial, 30],
  sparse: [sparseTrial, 1],
};

const { values, positionals } = parseArgs({ options: { form: { type: 'string' } }, allowPositionals: true });
const [count = 1_000_000, first = 0] = positionals.map(Number);
if (values.form && !(values.form in FORMS))
  throw new RangeError(`--form must be one of ${Object.keys(FORMS).join(', ')}`);
const turns = Object.entries(FORMS).flatMap(([form, [, share]]) => new Array<string>(share).fill(form));

/** Mostly tiny, where ties are common, with enough large ones to take every route. */
function sizeOf(random: Random): number {
  const draw = random.uniform();
  if (draw < 0.0005) return random.integer(201, 300);
  if (draw < 0.006) return random.integer(41, 130);
  return draw < 0.15 ? random.integer(9, 40) : random.integer(1, 8);
}

const seen = new Map<string, { count: number; wrong: number; others: number; error: number; iterations: number }>();
for (let seed = first; seed < first + count; seed++) {
  const form = values.form ?? turns[seed % turns.length];
  const tally = seen.get(form) ?? { count: 0, wrong: 0, others: 0, error: 0, iterations: 0 };
  seen.set(form, tally);
  tally.count++;
  const random = new Random(seed);
  try {
    const verdict = FORMS[form][0](sizeOf(random), random);
    const complaint = complaintOf(verdict);
    if (complaint) console.log(`problem ${seed} of ${form}, ${complaint}`);
    if (complaint) tally[complaint.includes('FALSE') ? 'wrong' : 'others']++;
    else tally.error = Math.max(tally.error, verdict.result.error);
    tally.iterations = Math.max(tally.iterations, verdict.result.stats?.iterations ?? 0);
  } catch (error) {
    console.log(`problem ${seed} of ${form} threw ${String(error)}`);
    tally.others++;
  }
  if (process.stderr.isTTY && seed % 1000 === 0) process.stderr.write(`${seed - first} of ${count}\r`);
}
const rows = [...seen].map(([form, { count, wrong, others, error, iterations }]) => [
  form,
  ...[count, wrong, others].map((n) => n.toLocaleString('en')),
  error.toExponential(1),
  iterations > 0 ? iterations.toLocaleString('en') : '',
]);
console.log(
  markdownTable(['Form', 'Problems', 'False claims', 'Any other status', 'Largest error', 'Most iterations'], rows),
);
process.exitCode = [...seen.values()].some(({ wrong, others }) => wrong + others > 0) ? 1 : 0;
