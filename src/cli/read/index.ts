import { InputError } from '../errors.js';
import type { Hints } from '../hints.js';
import type { Table } from '../table.js';
import { readDelimited } from './delimited.js';
import { refuseForeign } from './foreign.js';
import { isGct, readGct } from './gct.js';
import { readJson } from './json.js';
import { readMatrixMarket } from './matrix-market.js';
import { isNpy, readNpy } from './npy.js';
import type { Sheet } from './sheet.js';
import type { Source } from './source.js';
import { FENCE, type Text, textOf } from './text.js';

/** JSON opens with an object, or with a list that is not a heading such as [nm], maybe after comments. */
const JSON_START = /^(\s*\/\/.*\n)*\s*(\{\s*["}]|\[\s*([-[\]{"]|(null|[\d.e+-]+)\s*,(?!\])|[\d.e+-]+\s*\]\s*$))/;

/** The cells of a file, or its matrix if the format holds nothing else. The content tells the format. */
export function readContents(source: Source, hints: Hints): Sheet | Table {
  if (isNpy(source)) return readNpy(source, hints);
  refuseForeign(source);
  const text = textOf(source, hints);
  const opening = openingOf(text);
  if (/^%%?MatrixMarket/i.test(opening)) return readMatrixMarket(text, opening, hints);
  if (isGct(opening)) return readGct(text, opening, hints);
  const isJson = JSON_START.test(opening) || /\.json(\.gz)?$/i.test(text.file);
  return isJson ? readJson(text) : readDelimited(text, hints);
}

/** Enough of the text to tell its format, however small the pieces that a pipe gives. */
function openingOf(text: Text): string {
  let opening = '';
  for (const piece of text.pieces()) if ((opening = (opening + piece).trimStart()).length > 2 ** 15) break;
  if (opening === '') throw new InputError(`${text.file} is empty`);
  return opening.replace(/\r\n?/g, '\n').replace(FENCE, '').trimStart();
}
