import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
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
    return await spooled(file, unpacked, `${file}, once unpacked,`);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read ${file}: ${(error as Error).message}`);
  }
}

function tooLarge(file: string): Error {
  return new InputError(
    `${file} is past the limit of ${MOST_BYTES / 2 ** 20} MiB for a file. Split its points among several`,
  );
}

async function plainSource(file: string, path: string): Promise<Source> {
  const descriptor = path === '-' ? 0 : openSync(path, 'r');
  const stats = fstatSync(descriptor);
  if (stats.size > MOST_BYTES) throw tooLarge(file);
  if (stats.isFile() && path !== '-') return { file, size: stats.size, chunks: () => chunksOf(descriptor, 0) };
  const source = await spooled(file, chunksOf(descriptor, null), file);
  if (path !== '-') closeSync(descriptor);
  return source;
}

async function spooled(
  file: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  subject: string,
): Promise<Source> {
  const spool = new Spool();
  for await (const chunk of chunks) {
    spool.add(chunk);
    if (spool.size > MOST_BYTES) throw tooLarge(subject);
  }
  return { file, size: spool.size, chunks: () => spool.chunks() };
}

/** Whole chunks but for the last, from a position or from wherever a pipe stands. */
function* chunksOf(descriptor: number, position: number | null): Generator<Uint8Array> {
  for (let length = CHUNK; length === CHUNK;) {
    const chunk = Buffer.allocUnsafe(CHUNK);
    length = 0;
    for (let got = 1; got > 0 && length < CHUNK; length += got) {
      got = readSync(descriptor, chunk, length, CHUNK - length, position === null ? null : position + length);
    }
    if (position !== null) position += length;
    if (length > 0) yield chunk.subarray(0, length);
  }
}
