// SciPy on one thread, where Python has it.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { flat } from '../test/support/dense.js';
import type { Problem } from '../test/support/problems.js';
import { firstFault, RIVAL_TOLERANCE } from './rivals.js';

const PYTHON = process.env.PYTHON ?? 'python3';

const probe = spawnSync(PYTHON, ['-c', 'import scipy; print(scipy.__version__)'], { encoding: 'utf8' });
export const scipyVersion = probe.status === 0 ? probe.stdout.trim() : undefined;

/** How many answers are verified: the judge is slow. */
export const VERIFIED = 200;

/** The milliseconds that a script reports, or why there is no figure. */
function timeScript(
  [script, ...parameters]: string[],
  input: Buffer | string,
  isWrong: (solutions: number[][]) => unknown,
): number | string {
  if (!scipyVersion) return 'absent';
  const { status, stdout } = spawnSync(PYTHON, [fileURLToPath(new URL(script, import.meta.url)), ...parameters], {
    input,
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' },
    maxBuffer: 1e9,
  });
  if (status !== 0) return 'failed';
  const { milliseconds, solutions } = JSON.parse(stdout.toString()) as { milliseconds: number; solutions: number[][] };
  return isWrong(solutions) ? 'inexact' : milliseconds;
}

/** The milliseconds of `nnls` for a problem. The problems have one shape, and may share one matrix. */
export function timeScipy(problems: Problem[]): number | string {
  const [{ e }] = problems;
  const shared = problems.every((problem) => problem.e === e);
  const arrays = problems.flatMap((problem, k) => [
    ...(shared && k > 0 ? [] : [flat(problem.e).data]),
    Float64Array.from(problem.x),
  ]);
  const counts = [e.length, e[0].length, ...(shared ? [1, problems.length] : [problems.length, 1])];
  const timed = timeScript(
    ['scipy_nnls.py', ...counts.map(String)],
    Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer))),
    (solutions) => firstFault(problems.slice(0, VERIFIED), solutions, RIVAL_TOLERANCE),
  );
  return typeof timed === 'string' ? timed : timed / problems.length;
}

/** The milliseconds of a solver of scipy_others.py. */
export function timeOtherScipy(
  solver: 'bvls' | 'lbfgsb' | 'isotonic',
  problem: object,
  isWrong: (solution: number[]) => unknown,
): number | string {
  return timeScript(['scipy_others.py', solver], JSON.stringify(problem), ([solution]) => isWrong(solution));
}
