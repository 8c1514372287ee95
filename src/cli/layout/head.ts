// The first rows of a file, on which its layout is judged.

import { isNumber, isWord } from '../cell.js';
import { InputError, quote } from '../errors.js';
import type { Hints } from '../hints.js';
import { hasCommentMark, type Row, type Sheet, usedWidth } from '../read/sheet.js';

/** The head ends once it has as many rows with numbers, and as many cells, as one of these asks. */
const ENOUGH = [
  { rows: 1000, cells: 0 },
  { rows: 12, cells: 200_000 },
  { rows: 2, cells: 1_000_000 },
];

/** An amount in a notation that is not read, such as (5), 5%, $5 or TRUE. A column of these is not one of words. */
const AMOUNT = /^[(+\-$€£]*[\d.,]+[)\-%$€£ ]+$|^[+-]?[$€£][\d.,]+$|^(true|false)$/i;

export interface HeadRow extends Row {
  hasNumber: boolean;
  /** Whether a blank line follows. */
  isSetApart?: boolean;
}

export interface Head {
  /** The rows that are neither blank nor comments, and the comments. */
  rows: HeadRow[];
  comments: HeadRow[];
  /** The number of cells in most rows with numbers, and that number without the columns at the end that are empty. */
  length: number;
  width: number;
}

export function headOf(sheet: Sheet, hints: Hints): Head {
  const all: HeadRow[] = [];
  let [count, cells] = [0, 0];
  for (const row of sheet.rows()) {
    if (usedWidth(row) > 0) all.push({ ...row, hasNumber: row.cells.some(isNumber) });
    else if (all.length > 0) all[all.length - 1].isSetApart = true;
    if (all.at(-1)?.line !== row.line || !all[all.length - 1].hasNumber || hasCommentMark(row.text)) continue;
    [count, cells] = [count + 1, cells + row.cells.length];
    if (ENOUGH.some((enough) => count >= enough.rows && cells >= enough.cells)) break;
  }
  const numeric = all.filter((row) => row.hasNumber && (count === 0 || !hasCommentMark(row.text)));
  const counts = new Map<number, number>();
  let length = 0;
  for (const { cells } of numeric) {
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
    if (counts.get(cells.length)! >= (counts.get(length) ?? 0)) length = cells.length;
  }
  const width = numeric.reduce((most, row) => Math.max(most, row.cells.length === length ? usedWidth(row) : 0), 0);
  const rows = all.filter((row) => !isComment(row, width, hints));
  if (rows.some((row) => row.hasNumber))
    return { rows, comments: all.filter((row) => isComment(row, width, hints)), length, width };
  const last = all.at(-1);
  throw new InputError(
    `${sheet.file} has no numbers${last ? `; it ends in ${quote(last.cells[usedWidth(last) - 1])}` : ''}`,
  );
}

/** Whether a line that begins with # or % is a comment. One such as "#N/A,1" or "%CO2,5,6" is a row like any other. */
export function isComment({ text, cells }: Row, width: number, hints: Hints): boolean {
  if (!hasCommentMark(text)) return false;
  return (
    hints.comments ??
    (/^[#%]+(\s|$)/.test(cells[0]) || cells.length < width || (width === 1 && isWord(cells[0], hints)))
  );
}

/** What most cells of a column are. `values` are numbers and what stands in their place. */
export function kindOf(rows: Row[], k: number, hints: Hints): 'words' | 'values' | 'empty' {
  let [words, values, filled] = [0, 0, 0];
  for (const { cells } of rows) {
    if (!cells[k]) continue;
    filled++;
    if (isNumber(cells[k]) || AMOUNT.test(cells[k])) values++;
    else if (isWord(cells[k], hints)) words++;
  }
  return words > values ? 'words' : filled > 0 ? 'values' : 'empty';
}
