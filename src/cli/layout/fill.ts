// From a sheet of cells to a table of numbers, as far as one file tells by itself.

import { entryOf, valueOf } from '../cell.js';
import { InputError } from '../errors.js';
import { type Hints, isDropped } from '../hints.js';
import { type Sheet, usedWidth } from '../read/sheet.js';
import { axisOf, joined, type Table } from '../table.js';
import { bodyOf, checkShape } from './body.js';
import { decimalMarkOf } from './decimal.js';
import { outlineOf } from './outline.js';

export function tableOf(sheet: Sheet, hints: Hints): Table {
  const { file, unit } = sheet;
  const dropped = new Set<string | number>();
  const outline = outlineOf(sheet, hints, dropped);
  const { axis: columns, headings, reading } = outline;
  const { labels, data: places, words, isSettled } = outline.columns;
  const mark = decimalMarkOf(sheet, bodyOf(sheet, outline, hints), places, hints);
  const data = new Float64Array(sheet.mostRows * columns.length);
  const levels = labels.map((): string[] => []);
  const lines: number[] = [];
  const spaced = { indices: [] as number[], lines: [] as number[] };

  for (const row of bodyOf(sheet, outline, hints, (line) => reading.push(`the text from line ${line} on left out`))) {
    const { cells, line } = row;
    const isEmpty = usedWidth(row) === 0;
    const names = labels.map((k) => cells[k] ?? '');
    if (isDropped(hints.dropRows, line, names, dropped)) {
      reading.push(`${unit ?? 'line'} ${line} left out`);
      continue;
    }
    // A blank line above the data is no row at all, unless the table is a single column.
    if (isEmpty && cells.length < outline.width && lines.length === 0) continue;
    spaced.lines.push(line);
    spaced.indices.push(isEmpty ? -1 : lines.length);
    if (isEmpty) continue;
    checkShape(sheet, row, outline, hints, lines.length === 0);
    const start = lines.length * columns.length;
    places.forEach((k, j) => (data[start + j] = entryOf(valueOf(cells[k], mark), cells[k], hints)));
    // V8 keeps a long substring as a view, which would keep its whole piece of the file alive. So a label is copied.
    names.forEach((name, level) => levels[level].push(Buffer.from(name.normalize()).toString()));
    lines.push(line);
    cells.length = 0; // The readers hold on to a row until they have cut the next, and one can take 50 MB.
  }
  if (lines.length === 0) throw new InputError(`${file} has no row of numbers left`);
  if (mark === 'comma') reading.push('decimal commas');

  const depth = labels.filter((k) => k < places[0]).length;
  const names = joined(levels.slice(0, sheet.nameCount));
  const rows = { ...axisOf('row', lines.length, columns.length, lines), levels, headings, names, depth, isSettled };
  const cells = {
    sheet,
    spaced: spaced.lines.length > lines.length ? spaced : undefined,
    wordColumns: words.map((k) => k + 1),
    dropped,
    hasDecimalCommas: mark === 'comma',
  };
  return { file, unit, hints, rows, columns, data, reading, cells };
}
