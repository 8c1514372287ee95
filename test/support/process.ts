import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function node(args: string[], cwd = ROOT, input?: string): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, args, { cwd, input, encoding: 'utf8', timeout: 100_000 });
}

/** Runs a module in a new process, where 'simplicial-cone' is the built package, and returns what it prints. */
export function output(source: string, cwd = ROOT, flags: string[] = []): string {
  const { status, stdout, stderr } = node([...flags, '--input-type=module', '--eval', source], cwd);
  if (status !== 0) throw new Error(`exit code ${status}: ${stderr}`);
  return stdout;
}
