import { readFileSync } from 'node:fs';
import { decode } from './decode.js';
import { readDelimited } from './delimited.js';
import { readJson } from './json.js';
import { isMatrixMarket, readMatrixMarket } from './matrix-market.js';
import { type Hints, InputError, type Table } from './table.js';

/** JSON opens with an object, or with a list that is not a heading such as [nm], maybe after comments. */
const JSON_START = /^(\s*\/\/.*\n)*\s*(\{\s*["}]|\[\s*([-[\]{"]|(null|[\d.e+-]+)\s*,|[\d.e+-]+\s*\]\s*$))/;

/** Reads a table from a file, or from standard input for `-`. */
export function readTable(path: string, hints: Hints, note: (text: string) => void): Table {
  const file = path === '-' ? 'standard input' : path;
  let text: string;
  try {
    text = decode(file, readFileSync(path === '-' ? 0 : path), hints.encoding, note);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot read ${file}: ${(error as Error).message}`);
  }
  return parseTable(file, text, hints);
}

/** The content tells the format, and the extension helps only to name faults in JSON. */
export function parseTable(file: string, text: string, hints: Hints): Table {
  text = text.replace(/^```.*$/gm, ''); // the fence around a table copied from Markdown
  if (text.trim() === '') throw new InputError(`${file} is empty`);
  if (isMatrixMarket(text)) return readMatrixMarket(file, text);
  return JSON_START.test(text) || /\.json$/i.test(file)
    ? readJson(file, text, hints)
    : readDelimited(file, text, hints);
}
