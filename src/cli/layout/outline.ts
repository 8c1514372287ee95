// All that the first rows of a file tell. The rows themselves are not kept, since those of a wide file are large.

import { isNumber } from '../cell.js';
import { numbered } from '../errors.js';
import type { Hints } from '../hints.js';
import { type Row, type Sheet, usedWidth } from '../read/sheet.js';
import { type Axis, axisOf, joined } from '../table.js';
import { type Body, raggedRow } from './body.js';
import { type Columns, columnsOf } from './columns.js';
import { headOf } from './head.js';
import { headerOf } from './header.js';

export interface Outline extends Body {
  /** The columns of numbers with their names, and the headings of the columns of labels. */
  axis: Axis;
  headings: string[];
  reading: string[];
}

/** `used` takes the entries of `--drop` that name a column of this file. */
export function outlineOf(sheet: Sheet, hints: Hints, used: Set<unknown>): Outline {
  const head = headOf(sheet, hints);
  const header = headerOf(sheet, head, hints);
  const [first] = header.body;
  const long = header.names.find((row) => usedWidth(row) > head.length);
  if (long) throw raggedRow(sheet, long, head.length, hints, true);
  const width = Math.max(head.width, ...header.names.map(usedWidth));

  // NumPy writes its header as a comment. Among blanks any comment may have a word for each column by chance, so there
  // it holds names only if the rows have labels.
  const comment = head.comments.find(({ line }) => line === first.line - 1);
  const commented = comment && header.names.length === 0 && hints.header !== 0 ? namesIn(comment, width) : undefined;
  const names = commented && (sheet.separator !== ' ' || hints.rowLabels) ? [commented] : header.names;
  const columns = columnsOf(sheet, { ...header, names }, width, hints, used);

  // The names are the first row that tells the columns apart, since units and groups tend to repeat. Among blanks and
  // above one column they are the last such row, since a title may fit there by chance.
  const levels = names.map(({ cells }) => columns.data.map((k) => (cells[k] ?? '').normalize()));
  const inTurn = sheet.separator === ' ' || width === 1 ? levels.toReversed() : levels;
  const telling = levels.length > 1 ? inTurn.find((level) => new Set(level).add('').size > level.length) : undefined;
  const axis = {
    ...axisOf('column', columns.data.length, 1, fromOne(columns.data)),
    levels,
    names: telling ?? joined(levels),
    firstInComment: commented?.cells[columns.data[0]],
    depth: header.names.length,
    isSettled: header.isSettled || (hints.missing === 'zero' && columns.data.some((k) => first.cells[k] === '')),
  };
  const above = (commented ?? head.rows[head.rows.indexOf(first) - 1])?.line ?? 0;
  const headings = columns.labels.map((k) => (header.index ?? names.at(-1))?.cells[k] ?? '');
  return { above, width, columns, axis, headings, reading: readingOf(sheet, names, header.below, columns) };
}

/** The comment as a row of names, if it has one for each column. */
function namesIn({ cells: [first, ...others], line, text = '' }: Row, width: number): Row | undefined {
  const name = first.replace(/^[#%]+\s*/, '');
  const cells = name === '' && /^\s*[#%]+ /.test(text) ? others : [name || first, ...others];
  const fits = cells.length === width && width > 1 && !cells.includes('') && !cells.slice(1).some(isNumber);
  return fits ? { cells, line } : undefined;
}

function readingOf({ unit, note }: Sheet, names: Row[], below: Row[], { labels, dropped, unused }: Columns): string[] {
  const [header, units] = [names, below].map((rows) => rows.map(({ line }) => line));
  const leftOut = fromOne(dropped.concat(unused).sort((a, b) => a - b));
  return [
    header.length === 0 ? 'no header' : unit ? 'a header' : `header in ${numbered('line', header)}`,
    labels.length === 0 ? 'no labels' : `labels in ${numbered('column', fromOne(labels))}`,
    note,
    units.length > 0 && `${numbered('line', units)} left out`,
    leftOut.length > 0 && `${numbered('column', leftOut)} left out`,
  ].filter((phrase) => typeof phrase === 'string');
}

function fromOne(columns: number[]): number[] {
  return columns.map((k) => k + 1);
}
