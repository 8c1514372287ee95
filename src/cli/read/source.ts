import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../table.js';

/** Of a file, and of what a compressed one unpacks to. */
const MOST_BYTES = 2 ** 29;

const CHUNK = 2 ** 16;

/** The bytes of a file. They can be gone through many times, and a plain file is never held whole. */
export interface Source {
  file: string;
  size: number;
  chunks(): Iterable<Uint8Array>;
}

export function sourceOfBytes(file: string, bytes: Uint8Array): Source {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, k) =>
    bytes.subarray(k * CHUNK, (k + 1) * CHUNK),
  );
  return { file, size: bytes.length, chunks: () => chunks };
}

/** Opens a file, or standard input for `-`, and unpacks it if it is gzipped. */
export function openSource(path: string): Source {
  const file = path === '-' ? 'standard input' : path;
  try {
    const source = plainSource(file, path);
    const [[first, second] = []] = source.chunks();
    if (first !== 0x1f || second !== 0x8b) return source;
    return sourceOfBytes(file, gunzipSync(Buffer.concat([...source.chunks()]), { maxOutputLength: MOST_BYTES }));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(`${file}, once unpacked,`);
    throw error instanceof InputError ? error : new InputError(`cannot read ${file}: ${(error as Error).message}`);
  }
}

function tooLarge(file: string): Error {
  return new InputError(
    `${file} is past the limit of ${MOST_BYTES / 2 ** 20} MiB for a file. Split its points among several`,
  );
}

function plainSource(file: string, path: string): Source {
  const descriptor = path === '-' ? 0 : openSync(path, 'r');
  const stats = fstatSync(descriptor);
  if (stats.size > MOST_BYTES) throw tooLarge(file);
  if (stats.isFile() && path !== '-') return { file, size: stats.size, chunks: () => chunksOf(descriptor, 0) };
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunksOf(descriptor, null)) {
    chunks.push(chunk);
    if ((size += chunk.length) > MOST_BYTES) throw tooLarge(file);
  }
  if (path !== '-') closeSync(descriptor);
  return { file, size, chunks: () => chunks };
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
