// Which columns of a file hold labels, which hold data, and which are left out.

import { anyValueOf, isNumber } from '../cell.js';
import { InputError } from '../errors.js';
import { type Hints, isDropped } from '../hints.js';
import { type Sheet, usedWidth } from '../read/sheet.js';
import { indicesOf } from '../table.js';
import { kindOf } from './head.js';
import type { Header } from './header.js';

/** Each list has the places of its columns, from 0. */
export interface Columns {
  labels: number[];
  data: number[];
  /** The columns among the data that hold words, and so cannot be used. */
  words: number[];
  /** Empty columns without a heading, and notes after the numbers. They are left out if they hold no number. */
  unused: number[];
  dropped: number[];
  /** Whether an option or the format has fixed how many columns hold labels. */
  isSettled: boolean;
}

/** `used` takes the entries of `--drop` that name a column of this file. */
export function columnsOf(sheet: Sheet, header: Header, width: number, hints: Hints, used: Set<unknown>): Columns {
  const { names, index } = header;
  const body = header.body.filter((row) => row.hasNumber);
  const kinds = indicesOf({ length: width }).map((k) => kindOf(body, k, hints));
  const isUnnamed = (k: number): boolean => names.every(({ cells }) => !cells[k]);
  const hasNoNumber = (k: number): boolean => !body.some(({ cells }) => isNumber(cells[k] ?? ''));
  const isWords = (k: number): boolean => kinds[k] === 'words' && hasNoNumber(k);

  const [kept, unused, dropped]: number[][] = [[], [], []];
  for (let k = 0; k < width; k++) {
    const headings = names.map(({ cells }) => cells[k] ?? '');
    // Where values may be missing and nothing has a name, an empty column may be a sample or a coordinate.
    const isSpacing = kinds[k] === 'empty' && isUnnamed(k) && (names.length > 0 || !hints.missing);
    (isDropped(hints.drop, k + 1, headings, used) ? dropped : isSpacing ? unused : kept).push(k);
  }

  const stated = Math.max(sheet.labelCount ?? 0, index ? usedWidth(index) : 0);
  const isLabels = (k: number, at: number): boolean => {
    if (k < stated || isWords(k) || (names.length > 0 && kept.slice(0, at + 1).every(isUnnamed))) return true;
    // The first column may have some numbers among its words, or be ids in front of the words that explain them.
    const isIds = body.every(({ cells }) => Number.isInteger(anyValueOf(cells[k]))) && kept.length > 2;
    return at === 0 && (kinds[k] === 'words' || (isIds && isWords(kept[1])));
  };
  let found = 0;
  while (found < kept.length - 1 && isLabels(kept[found], found)) found++;
  const asked = typeof hints.rowLabels === 'number' ? hints.rowLabels : Math.max(found, Number(hints.rowLabels ?? 0));
  const least = kept.filter((k) => k < (sheet.labelCount ?? 0)).length;
  const labels = kept.splice(0, kept.length > 1 ? Math.max(asked, least) : least);

  const isText = (k: number): boolean => isWords(k) && body.some(({ cells }) => /^\p{L}/u.test(cells[k] ?? ''));
  const notes = kept.splice(kept.findLastIndex((k) => !isText(k)) + 1);
  // Without labels in front, a last column of words labels the rows, unless it has gaps or repeats as notes do.
  const isKey = (k: number): boolean => new Set(body.map(({ cells }) => cells[k]).concat('')).size > body.length;
  if (labels.length === 0 && hints.rowLabels !== 0 && notes.length > 0 && isKey(notes.at(-1)))
    labels.push(notes.pop()!);
  if (kept.length === 0) throw new InputError(`${sheet.file} has no column of numbers`);

  const isStated = sheet.nameCount !== undefined || sheet.labelCount === 0;
  const isSettled = isStated || typeof hints.rowLabels === 'number' || (hints.rowLabels === true && found === 0);
  return { labels, data: kept, words: kept.filter(isWords), unused: unused.concat(notes), dropped, isSettled };
}
