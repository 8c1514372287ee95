// The endless seeded series of problems. It is bundled once for each build of the package that is to solve them.

import { Random } from '../../test/support/problems.js';
import { FORMS } from '../../test/support/trials/forms.js';
import { complaintOf } from '../../test/support/trials/trial.js';

export { init } from 'simplicial-cone';
export { Census } from '../../test/support/census.js';
export { FORMS };

// The forms take turns in a shuffled order, so that a short run has the same mix as a long one.
const inOrder = Object.entries(FORMS).flatMap(([form, { share }]) => new Array<string>(share).fill(form));
const turns = new Random(0).permutation(inOrder.length).map((place) => inOrder[place]);

export function formOf(seed: number): string {
  return turns[seed % turns.length];
}

/** Mostly tiny, where ties are common, with enough large ones to take every route. */
function sizeOf(random: Random): number {
  const draw = random.uniform();
  if (draw < 0.0005) return random.integer(201, 300);
  if (draw < 0.006) return random.integer(41, 130);
  return draw < 0.15 ? random.integer(9, 40) : random.integer(1, 8);
}

export interface Outcome {
  /** It is `'thrown'` after an exception. */
  status: string;
  error: number;
  iterations: number;
  complaint: string | undefined;
}

export function attempt(form: string, seed: number): Outcome {
  const random = new Random(seed);
  try {
    const verdict = FORMS[form].trial(sizeOf(random), random);
    const { status, error, stats } = verdict.result;
    return { status, error, iterations: stats?.iterations ?? 0, complaint: complaintOf(verdict) };
  } catch (error) {
    return { status: 'thrown', error: NaN, iterations: 0, complaint: `it threw ${String(error)}` };
  }
}
