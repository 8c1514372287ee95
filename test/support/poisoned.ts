// A build of the core that fills freed scratch with NaN, so that a read of unwritten memory shows in the result.

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './process.js';

/** The module for `init`. It is compiled here, and only if the ordinary core has been built since. */
export async function poisonedCore(): Promise<WebAssembly.Module> {
  const [ordinary, poisoned] = ['core', 'poisoned'].map((name) => join(ROOT, 'build', `${name}.wasm`));
  if ((statSync(poisoned, { throwIfNoEntry: false })?.mtimeMs ?? 0) < statSync(ordinary).mtimeMs) {
    const { default: asc } = await import('assemblyscript/asc');
    const { error, stderr } = await asc.main(['assembly/soak.ts', '--baseDir', ROOT, '--target', 'poisoned']);
    if (error) throw new Error(`the poisoned core did not compile: ${stderr.toString()}`, { cause: error });
  }
  return new WebAssembly.Module(readFileSync(poisoned));
}
