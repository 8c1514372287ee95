import { createReadStream, openSync, readSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../errors.js';
import { Spool } from '../spool.js';

/** Of a file, and of what a compressed one unpacks to. */
const MOST_BYTES = 2 ** 29;

const CHUNK = 2 ** 16;

/** The bytes of a file. They can be gone through many times, and a large file is never held whole. */
export interface Source {
  file: string;
  size: number;
  chunks(): Iterable<Uint8Array>;
}

/** The first `count` bytes, or all if there are fewer. */
export function firstBytes(source: Source, count: number): Buffer {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const chunk of source.chunks()) {
    chunks.push(chunk);
    if ((length += chunk.length) >= count) break;
  }
  return Buffer.concat(chunks, Math.min(length, count));
}

/** Opens a file, or standard input for `-`, and unpacks it if it is gzipped. */
export async function openSource(path: string): Promise<Source> {
  const file = path === '-' ? 'standard input' : path;
  try {
    const source = await plainSource(file, path);
    if (firstBytes(source, 2).toString('hex') !== '1f8b') return source;
    const unpacked = pipeline(source.chunks(), createGunzip({ chunkSize: CHUNK }), () => {}); // reading it throws
    return await spooled(file, unpacked);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read ${file}: ${(error as Error).message}`);
  }
}

async function plainSource(file: string, path: string): Promise<Source> {
  if (path === '-') return spooled(file, process.stdin);
  const stats = statSync(path);
  if (!stats.isFile()) return spooled(file, createReadStream(path));
  checkSize(file, stats.size);
  const descriptor = openSync(path, 'r');
  function* chunks(): Generator<Uint8Array> {
    for (let position = 0; position < stats.size; position += CHUNK) {
      const chunk = Buffer.allocUnsafe(CHUNK);
      yield chunk.subarray(0, readSync(descriptor, chunk, { position }));
    }
  }
  return { file, size: stats.size, chunks };
}

async function spooled(file: string, stream: AsyncIterable<Uint8Array>): Promise<Source> {
  const spool = new Spool();
  for await (const chunk of stream) {
    spool.add(chunk);
    checkSize(file, spool.size);
  }
  return { file, size: spool.size, chunks: () => spool.chunks() };
}

function checkSize(file: string, size: number): void {
  const limit = `${MOST_BYTES / 2 ** 20} MiB for a file, once unpacked`;
  if (size > MOST_BYTES) throw new InputError(`${file} is past the limit of ${limit}. Split its points among several`);
}
