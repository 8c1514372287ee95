// SciPy's nnls on one thread, where Python has it.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { flat } from '../test/support/dense.js';
import type { Problem } from '../test/support/problems.js';
import { firstFault, RIVAL_TOLERANCE } from './rivals.js';

const PYTHON = process.env.PYTHON ?? 'python3';
const SCRIPT = fileURLToPath(new URL('scipy_nnls.py', import.meta.url));

const probe = spawnSync(PYTHON, ['-c', 'import scipy; print(scipy.__version__)'], { encoding: 'utf8' });
export const scipyVersion = probe.status === 0 ? probe.stdout.trim() : undefined;

/** How many answers are verified: the judge is slow. */
export const VERIFIED = 200;

/** Milliseconds a problem, or why there is no figure. The problems have one shape, and may share one matrix. */
export function timeScipy(problems: Problem[]): number | string {
  if (!scipyVersion) return 'absent';
  const [{ e }] = problems;
  const shared = problems.every((problem) => problem.e === e);
  const arrays = problems.flatMap((problem, k) => [
    ...(shared && k > 0 ? [] : [flat(problem.e).data]),
    Float64Array.from(problem.x),
  ]);
  const counts = [e.length, e[0].length, ...(shared ? [1, problems.length] : [problems.length, 1])];
  const { status, stdout } = spawnSync(PYTHON, [SCRIPT, ...counts.map(String)], {
    input: Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer))),
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' },
    maxBuffer: 1e9,
  });
  if (status !== 0) return 'failed';
  const { milliseconds, solutions } = JSON.parse(stdout.toString()) as { milliseconds: number; solutions: number[][] };
  return firstFault(problems.slice(0, VERIFIED), solutions, RIVAL_TOLERANCE)
    ? 'inexact'
    : milliseconds / problems.length;
}
