import type { Stats } from 'simplicial-cone';
import type { Random } from '../problems.js';

/** One random problem of size about n, solved and judged. The property tests run a few, and the soak a million. */
export type Trial = (n: number, random: Random) => Verdict;

export interface Verdict {
  /** What kind of problem it was. */
  name: string;
  result: { status: string; error: number; stats?: Stats };
  /** What is wrong with a result of the expected status, if anything. */
  fault: string | undefined;
  expected?: 'infeasible';
}

export function complaintOf({ name, result, fault, expected }: Verdict): string | undefined {
  if (result.status !== (expected ?? 'optimal'))
    return `${name}: the status is '${result.status}', with error ${result.error}`;
  return fault && `${name}: FALSE '${result.status}', ${fault}`;
}
