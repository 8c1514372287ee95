// A build of the core that fills freed scratch with NaN, so that a read of unwritten memory shows in the result. It also
// reads the clock at every pulse, so that a time limit can end a small solve at any point where it could end a large one.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './process.js';

const EVERY_PULSE = `import { onPulse } from './host';
  export function resetPulse(): void {}
  export function pulse(flops: f64): void { onPulse(); }`;

function readFile(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  if (path === join(ROOT, 'assembly', 'pulse.ts')) return EVERY_PULSE;
  return existsSync(path) ? readFileSync(path, 'utf8') : null;
}

/**
 * The module for `init`. It is compiled here, and only if the ordinary core has been built since.
 *
 * @param level - Of optimization. At 0 it compiles in a fraction of the time, which suits a short run.
 */
export async function poisonedCore(level: 0 | 3): Promise<WebAssembly.Module> {
  const [ordinary, poisoned] = ['core', `poisoned-${level}`].map((name) => join(ROOT, 'build', `${name}.wasm`));
  if ((statSync(poisoned, { throwIfNoEntry: false })?.mtimeMs ?? 0) < statSync(ordinary).mtimeMs) {
    const { default: asc } = await import('assemblyscript/asc');
    const flags = ['--baseDir', ROOT, '--target', 'poisoned', '--outFile', poisoned, '--optimizeLevel', `${level}`];
    const { error, stderr } = await asc.main(['assembly/soak.ts', ...flags], { readFile });
    if (error) throw new Error(`the poisoned core did not compile: ${stderr.toString()}`, { cause: error });
  }
  return new WebAssembly.Module(readFileSync(poisoned));
}
