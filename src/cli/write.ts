import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from './errors.js';

/** These would end the process with its draft left behind. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function statOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

/** Refuses, before any work is done, an output that cannot be written or that is one of the inputs. */
export function checkOutput(path: string, inputs: string[]): void {
  try {
    const existing = statOf(path);
    const isSame = (other: fs.Stats | undefined): boolean =>
      other?.ino === existing?.ino && other?.dev === existing?.dev;
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing?.isFile() && inputs.map((input) => (input === '-' ? fs.fstatSync(0) : statOf(input))).some(isSame))
      throw new Error('it is one of the input files');
    fs.accessSync(existing ? path : dirname(path), fs.constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${(error as Error).message}`);
  }
}

/** Writes to standard output, or to a file that is replaced only once the new one is whole. */
export async function write(pieces: Iterable<string>, path: string | Writable): Promise<void> {
  if (typeof path !== 'string') {
    return pipeline(pieces, path, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error; // a reader such as `head` has seen enough
    });
  }
  const existing = statOf(path);
  if (existing && !existing.isFile()) return pipeline(pieces, fs.createWriteStream(path));
  const target = existing ? fs.realpathSync(path) : path;
  const draft = join(dirname(target), `.${randomUUID()}.tmp`);
  const tidy = (signal?: NodeJS.Signals): void => {
    fs.rmSync(draft, { force: true });
    for (const name of SIGNALS) process.off(name, tidy);
    if (signal) process.kill(process.pid, signal);
  };
  for (const name of SIGNALS) process.on(name, tidy);
  try {
    await pipeline(pieces, fs.createWriteStream(draft, { fd: fs.openSync(draft, 'wx', existing?.mode) }));
    fs.renameSync(draft, target);
  } finally {
    tidy();
  }
}
