// The rows of data in a file: all below the header, but for comments and the notes that close it.

import { isNumber, isWord } from '../cell.js';
import { counted, refusal } from '../errors.js';
import { type Hints, linesAdvice, optionFor } from '../hints.js';
import { hasCommentMark, type Row, type Sheet, usedWidth } from '../read/sheet.js';
import type { Columns } from './columns.js';
import { isComment } from './head.js';

export interface Body {
  /** The last line above the data. */
  above: number;
  /** The number of cells in a row of data. */
  width: number;
  columns: Columns;
}

/** The rows of data with the empty ones among them. `onNotes` is told where the closing notes begin. */
export function* bodyOf(sheet: Sheet, body: Body, hints: Hints, onNotes?: (line: number) => void): Generator<Row> {
  const held: Row[] = [];
  for (const row of sheet.rows()) {
    if (row.line <= body.above) continue;
    checkComment(sheet, row, body, hints);
    if (isComment(row, body.width, hints)) continue;
    held.push(row);
    if (row.cells.some((cell) => cell !== '' && !isWord(cell, hints))) yield* held.splice(0);
  }
  const start = held.findIndex((row, i) => isNote(row, i > 0 && usedWidth(held[i - 1]) === 0, body, hints));
  if (start >= 0) onNotes?.(held.splice(start)[0].line);
  yield* held;
}

/** Whether a row of words after the last value is a note. A label before blanks is not, unless it is set apart. */
function isNote(row: Row, isSetApart: boolean, { width, columns }: Body, hints: Hints): boolean {
  const used = usedWidth(row);
  if (used === 0 || (used === width && !isSetApart)) return false;
  const mayBeLabel = columns.data.every((k) => !row.cells[k]);
  if (!mayBeLabel) return isSetApart || row.cells.length < width || used > width;
  // One word on the very next line is what remains of a row when a file is cut short.
  return row.cells.length < width ? isSetApart || row.cells[0].includes(' ') : isSetApart && !hints.missing;
}

/** A labelled row that begins with # may be data, or may have been commented out. */
function checkComment(sheet: Sheet, row: Row, { width, columns }: Body, hints: Hints): void {
  if (hints.comments !== undefined || !hasCommentMark(row.text) || columns.labels[0] !== 0) return;
  const isUnclear = /^(#+\s*\p{L}|[#%]\s)/u.test(row.cells[0]) && row.cells.length === width;
  if (!isUnclear || !columns.data.every((k) => isNumber(row.cells[k]))) return;
  const answers = ['yes', 'no'].map((answer) => optionFor(hints, 'comments', answer)).join(' or ');
  throw refusal(sheet, row.line, 1, `this may be a comment or a labelled row. Pass ${answers}`);
}

/** Refuses a row of data that is ragged, or that has a number in a column which was taken for spacing or notes. */
export function checkShape(sheet: Sheet, row: Row, { width, columns }: Body, hints: Hints, isFirst: boolean): void {
  if (row.cells.length < width || usedWidth(row) > width) throw raggedRow(sheet, row, width, hints, isFirst);
  const stray = columns.unused.find((k) => isNumber(row.cells[k]));
  if (stray === undefined) return;
  const remedy = `To leave the column out, pass ${optionFor(hints, 'drop', stray + 1)}`;
  throw refusal(sheet, row.line, stray + 1, `this is a number, but the rows above have none here. ${remedy}`);
}

export function raggedRow(sheet: Sheet, row: Row, width: number, hints: Hints, isFirst: boolean): Error {
  const found = row.cells.length < width ? row.cells.length : usedWidth(row);
  const remedy = linesAdvice(hints, row.line, isFirst ? 'begins below it' : 'ends above it');
  const cause = `this row has ${counted(found, 'cell')}, but others have ${width}`;
  return refusal(sheet, row.line, Math.min(found, width) + 1, cause + remedy);
}
