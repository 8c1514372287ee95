import { InputError, locator, problem } from './table.js';

/** Bytes to text with \n line ends. `encoding` is used only where the bytes do not tell. */
export function decode(
  file: string,
  bytes: Uint8Array,
  encoding: string | undefined,
  note: (text: string) => void,
): string {
  const marked = markedEncoding(bytes);
  let text = tryDecoding(bytes, marked ?? 'utf-8');
  if (text === undefined && marked) throw new InputError(`${file} begins as ${marked} but is not valid ${marked}`);
  const guessed = text === undefined && encoding === undefined;
  text ??= tryDecoding(bytes, encoding ?? 'windows-1252');
  if (text === undefined) throw new InputError(`${file} is not valid ${encoding}`);
  text = text.replace(/\r\n?/g, '\n');

  if (text.includes('\0')) {
    throw problem(file, locator(text)(text.indexOf('\0')), 'this is not a text file; save a workbook as CSV first');
  }
  if (guessed) {
    const place = locator(text)(text.search(/[^ -~\s]/));
    note(problem(file, place, 'not UTF-8, so read as windows-1252; if labels look wrong, pass --encoding').message);
  }
  return text;
}

/** From a byte-order mark, or from the zero bytes of UTF-16 without one. */
function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0)) return 'utf-16be';
  return undefined;
}

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // In a single call, some versions of Node read windows-1252 as Latin-1 and lose € and its neighbours.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}
