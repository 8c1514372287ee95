import { output } from '../test/support/process.js';

/**
 * Runs a module in a new process and returns what it prints. A child inherits its parent's peak of memory, so a
 * small process stands between.
 */
export function inNewProcess(source: string): string {
  return output(`
    import { execFileSync } from 'node:child_process';
    execFileSync(process.execPath, ['--input-type=module', '--eval', ${JSON.stringify(source)}], { stdio: 'inherit' });`);
}
