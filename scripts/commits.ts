// Builds of other commits, for the benchmark and the soak.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../test/support/process.js';

/** Builds the commit under build/commits, once, with the tools that are installed here. `entry` is its main file. */
export function builtCommit(commit: string): { hash: string; entry: string } {
  const revision = ['rev-parse', '--verify', '--short', '--end-of-options', `${commit}^{commit}`];
  const hash = execFileSync('git', revision, { cwd: ROOT, encoding: 'utf8' }).trim();
  const folder = join(ROOT, 'build', 'commits', hash);
  const stamp = join(folder, 'built');
  if (!existsSync(stamp)) {
    console.error(`building ${hash}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const input = execFileSync('git', ['archive', hash], { cwd: ROOT, maxBuffer: 1e9 });
    execFileSync('tar', ['-x'], { cwd: folder, input });
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
    execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder, stdio: ['ignore', 2, 2] });
    writeFileSync(stamp, '');
  }
  return { hash, entry: join(folder, 'dist', 'index.js') };
}
