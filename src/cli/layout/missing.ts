// Cells that are not numbers.

import { anyValueOf, isMarked, isWord } from '../cell.js';
import { InputError, option, quote } from '../errors.js';
import { linesAdvice } from '../hints.js';
import { columnOf, findEntry, indicesOf, type Pair, type Table, turned, valueAt, withRows } from '../table.js';
import { dropOption, labelOption, placeOf, refusalAt } from './advice.js';

/** Refuses the first cell that cannot be used. */
export function checkCells(table: Table): void {
  const upright = table.rows.noun === 'row' ? table : turned(table);
  const found = findEntry(upright, (value) => Math.abs(value) === Infinity);
  if (found) throw refusalAt(upright, ...found, faultOf(upright, ...found));
}

function faultOf(table: Table, i: number, j: number): string {
  const { hints, cells, rows, columns } = table;
  const skip = (marker = ''): string =>
    hints.canSkip ? `. To leave out such cells, pass ${marker}--missing skip` : '';
  const remedies = (marker = ''): string => `${skip(marker)}. To read such cells as 0, pass ${marker}--missing zero`;
  if (!cells) return `this is not a finite number, or is marked as missing${skip()}`;
  const [line, column] = placeOf(table, i, j);
  const text = textAt(table, line, column);
  const value = anyValueOf(text);
  if (isMarked(value, text, hints)) return `${quote(text)} marks a missing value${remedies()}`;
  if (Number.isFinite(value)) return `${quote(text)} does not fit the decimal mark of other cells`;

  const marker = `${option('missing-value', text)} `;
  const isUnusable = rows.length > 1 && indicesOf(rows).every((k) => !Number.isFinite(valueAt(table, k, j)));
  const [isText, isWords] = [isWord(text, hints), cells.wordColumns.includes(column)];
  const mayBeNames = !cells.sheet.unit && !isWords && (isText || (i === 0 && j === 0 && text === ''));
  // pandas names its index on a line of its own, below a header of several rows.
  const mayNameIndex = i > 0 && i < 4 && columns.depth > 0 && text === '' && columnOf(turned(table), i).length === 0;
  return [
    text === '' ? 'the cell is empty' : `${quote(text)} is not a finite number`,
    !isWords && (text === '' || text === 'null' ? remedies() : remedies(marker)),
    isUnusable && `. To leave this column out, pass ${dropOption(hints, columns, j)}`,
    isText &&
      (isWords || j === 0) &&
      j + 1 < columns.length &&
      `. If it holds labels, pass ${labelOption([table, j + 1])}`,
    mayBeNames && i === 0 && `. If this row holds names, pass ${labelOption([turned(table), 1])}`,
    mayNameIndex && `. If the rows above it all hold names, pass ${labelOption([turned(table), i])}`,
    mayBeNames && i > 0 && linesAdvice(hints, line, 2 * i < rows.length ? 'begins here' : 'ends above it'),
  ]
    .filter(Boolean)
    .join('');
}

function textAt({ cells }: Table, line: number, column: number): string {
  for (const row of cells!.sheet.rows()) if (row.line === line) return row.cells[column - 1] ?? '';
  return '';
}

/** A coordinate that one generator lacks is of no use to any point. */
export function withoutHoles(pair: Pair): Pair {
  const [a] = pair;
  if (!findEntry(a, Number.isNaN)) return pair;
  const columns = indicesOf(a.columns);
  const kept = indicesOf(a.rows).filter((i) => !columns.some((j) => Number.isNaN(valueAt(a, i, j))));
  if (kept.length === 0) throw new InputError(`every ${a.rows.noun} of ${a.file} has a missing value`);
  return pair.map((table) => withRows(table, kept, ` for missing values in ${a.file}`)) as Pair;
}
