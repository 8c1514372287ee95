import type { Stats } from 'simplicial-cone';
import type { Random } from '../problems.js';
import type { Conditions } from './conditions.js';

/** One random problem of size about n, solved and judged. The property tests run a few, and the soak a million. */
export type Trial = (n: number, random: Random) => Verdict;

export interface Findings {
  /** A program with no floor throws, and that counts as the status `'unbounded'`. */
  result: { status: string; error: number; stats?: Stats };
  /** The status that is true by construction. The default is `'optimal'`. */
  expected?: string;
  /** What is wrong with a result of the expected status, if anything. */
  fault: string | undefined;
  /** A broken promise, of those that hold whatever the status. */
  lapse: string | undefined;
}

export interface Verdict extends Findings {
  /** What kind of problem it was, and how it was posed. */
  name: string;
  /** Whether the iterations were limited. */
  mayStop: boolean;
}

/** The statuses that say something about the problem, and so can be false. */
const CLAIMS = ['optimal', 'infeasible', 'unbounded'];

export function verdictOf(kind: string, { isRescaled, start, maxIterations }: Conditions, findings: Findings): Verdict {
  const mayStop = maxIterations !== undefined;
  const notes = [isRescaled && 'rescaled', start !== 'cold' && `${start} start`, mayStop && `cut at ${maxIterations}`];
  return { name: [kind, ...notes.filter(Boolean)].join(', '), mayStop, ...findings };
}

/** A complaint has the word FALSE where the result says something untrue, and not where it only falls short. */
export function complaintOf({
  name,
  result,
  expected = 'optimal',
  fault,
  lapse,
  mayStop,
}: Verdict): string | undefined {
  const { status, error } = result;
  const untruth = status === expected ? (fault ?? lapse) : CLAIMS.includes(status) ? `it is ${expected}` : lapse;
  if (untruth) return `${name}: FALSE '${status}', ${untruth}`;
  if (status === expected || (mayStop && status === 'iteration-limit')) return undefined;
  return `${name}: the status is '${status}', with error ${error}`;
}
