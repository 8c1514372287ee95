// The bytes of a file as text, a piece at a time.

import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { InputError } from '../errors.js';
import { type Hints, optionFor } from '../hints.js';
import { firstBytes, type Source } from './source.js';

/** The text of a file. It can be gone through many times. */
export interface Text {
  file: string;
  size: number;
  pieces(): Iterable<string>;
}

/** As on the web, a byte-order mark tells the encoding, or else the user does, or else it is UTF-8. */
export function textOf(source: Source, hints: Hints): Text {
  const { file, size } = source;
  const encoding = getBOMEncoding(firstBytes(source, 3)) ?? hints.encoding ?? 'utf-8';
  const unreadable = (likely: string): Error => {
    const answer = optionFor(hints, 'encoding', likely);
    return new InputError(
      `${file} is not text in ${encoding}. Save it as UTF-8, or name its encoding, as in ${answer}`,
    );
  };
  function* pieces(): Generator<string> {
    const decoder = new TextDecoder(encoding, { fatal: true });
    try {
      for (const chunk of source.chunks()) {
        const piece = decoder.decode(chunk, { stream: true });
        if (piece.includes('\0')) throw unreadable('utf-16le');
        yield piece;
      }
      yield decoder.decode();
    } catch (error) {
      throw error instanceof TypeError ? unreadable('windows-1252') : error;
    }
  }
  return { file, size, pieces };
}

/** The fence around a table that was copied from Markdown. */
export const FENCE = /^```\w*$/gm;

/** The lines of a text, whatever their ends. A fence comes as a blank line. */
export function* linesOf(text: Text): Generator<string> {
  let [rest, endsInReturn] = ['', false];
  for (const piece of text.pieces()) {
    const lines = (endsInReturn ? piece.replace(/^\n/, '') : piece).split(/\r\n?|\n/);
    endsInReturn = piece.endsWith('\r');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) yield line.startsWith('```') ? '' : line;
  }
  if (rest !== '' && !rest.startsWith('```')) yield rest;
}
