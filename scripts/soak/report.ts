// The tables that the soak prints.

import type { Census } from '../../test/support/census.js';
import { markdownTable } from '../markdown.js';
import type { Outcome } from './series.js';

const whole = (count: number): string => count.toLocaleString('en');

/** What became of the problems of one form. */
export class Tally {
  problems = 0;
  falseClaims = 0;
  inaccurate = 0;
  others = 0;
  error = 0;
  iterations = 0;
  milliseconds = 0;

  add({ status, error, iterations, complaint }: Outcome, milliseconds: number): void {
    this.problems++;
    this.milliseconds += milliseconds;
    this.iterations = Math.max(this.iterations, iterations);
    if (complaint?.includes('FALSE')) this.falseClaims++;
    else if (status === 'inaccurate') this.inaccurate++;
    else if (complaint) this.others++;
    else if (status !== 'iteration-limit') this.error = Math.max(this.error, error);
  }
}

export function tableOfForms(tallies: Map<string, Tally>): string {
  const counts = ['Problems', 'False claims', 'Inaccurate', 'Other failures'];
  const rows = [...tallies]
    .filter(([, { problems }]) => problems > 0)
    .map(([form, { problems, falseClaims, inaccurate, others, error, iterations, milliseconds }]) => [
      form,
      ...[problems, falseClaims, inaccurate, others].map(whole),
      error.toExponential(1),
      iterations > 0 ? whole(iterations) : '',
      (milliseconds / 1000).toFixed(1),
    ]);
  return markdownTable(['Form', ...counts, 'Largest error', 'Most iterations', 'Seconds'], rows);
}

export function tableOfStages({ stages }: Census): string {
  const rows = stages.map(({ list, name, ran, decided }) => [`${list} ${name}`, whole(ran), whole(decided)]);
  return markdownTable(['Stage', 'Ran', 'Decided'], rows);
}

export function tableOfFastPaths({ fastPaths }: Census): string {
  const rows = fastPaths.map(({ name, taken }) => [name, whole(taken)]);
  return markdownTable(['Fast path', 'Taken'], rows);
}
