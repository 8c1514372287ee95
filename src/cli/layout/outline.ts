// What the first rows of one file show: which are title, header and data, and which columns hold labels.

import { badCell, isMissing, isNumber, isValue } from '../numbers.js';
import {
  cellOf,
  checkWidth,
  type Hints,
  InputError,
  problem,
  quote,
  type Row,
  type Sheet,
  usedWidth,
} from '../table.js';
import { headerAbove, isMarkedHeader } from './header.js';
import { plainText } from './keys.js';
import { labelColumnsOf } from './labels.js';

/** The layout is judged on the first rows, until there are as many rows and cells as one of these asks. */
const HEAD = [
  { rows: 1000, cells: 0 },
  { rows: 12, cells: 200_000 },
  { rows: 3, cells: 2_000_000 },
];

/** Of those rows, about this many cells are kept while the numbers are read. */
const KEPT_CELLS = 200_000;

export interface Outline {
  /** Of a row of data, labels included. */
  width: number;
  /** How many of the sheet's rows, empty ones and comments included, come before the data. */
  skipped: number;
  /** With a cell for every column. */
  header: Row | undefined;
  labelColumns: number[];
  dataColumns: number[];
  dropped: number[];
  /** The lines of words that are left out beside the header. */
  subheads: number[];
  /** The first rows of data, and the row above them. */
  body: Row[];
  above: Row | undefined;
  commentedNames: string[] | undefined;
}

type Numbered = Row & { index: number };

export function outlineOf(sheet: Sheet, hints: Hints): Outline {
  const { file, separator } = sheet;
  const all = headOf(sheet);
  const width = widthOf(file, all, hints);
  const rows = all.filter((row) => !isRemark(row, width, hints));
  const valued = rows.findLastIndex(hasValue);
  const end = rows.findIndex((row, i) => i > valued && isClosing(row, width, rows[i - 1]?.setApart, hints));
  if (end > 0) rows.length = end;
  let start = sheet.header ? 1 : startOf(rows, width, hints);
  if (start < 0 || start === rows.length) throw new InputError(`${file} has no numbers`);
  const hasHeader = sheet.header ?? hints.header;
  let header: Row | undefined = sheet.header
    ? rows[0]
    : headerAbove(file, rows.slice(0, start), rows.slice(start), width, separator, hints);
  if (header && hasHeader === false) throw badCell(file, cellOf(header, usedWidth(header) - 1), 'point');
  if (!header && (hasHeader ?? isMarkedHeader(rows.slice(start)))) header = rows[start++];
  const body = rows.slice(start);
  if (body.length === 0) throw new InputError(`${file} has a header but no numbers`);
  for (const row of body) checkWidth(file, row, width);

  // NumPy writes its header as a comment. Among blanks a comment has as many cells as words, so there it is only a clue.
  const comment = all.findLast((row) => row.index < body[0].index && isRemark(row, width, hints));
  const commented =
    !header && hints.header !== false && comment?.index === body[0].index - 1
      ? namesIn(comment, width, separator)
      : undefined;
  if (commented && separator !== ' ') header = commented;
  const isCornerless = header !== undefined && header.cells.length === width - 1;
  if (isCornerless) header = { ...header!, cells: ['', ...header!.cells] };

  const columns = Array.from({ length: width }, (_, k) => k);
  const dropped = columns.filter((k) => hints.drop?.includes(plainText(header?.cells[k] || String(k + 1))));
  const kept = columns.filter((k) => !dropped.includes(k));
  const labelColumns = labelColumnsOf(kept, header, body, hints.rowLabels, sheet.labelColumns);
  const dataColumns = kept.filter((k) => !labelColumns.includes(k));
  if (dataColumns.length === 0) throw new InputError(`${file} has no column of numbers`);
  if (header && usedWidth(header) > width) {
    throw problem(
      file,
      cellOf(header, width),
      `the column ${quote(header.cells[usedWidth(header) - 1])} has empty cells only`,
    );
  }
  // Nothing but dashes under the header are the units of plain numbers, unless they can be a row of missing values.
  const mayBeUnits = header && body.length > 1 && (labelColumns.length > 0 || !hints.skipsMissing);
  const isUnits = mayBeUnits && body[0].cells.every((cell) => /^-*$/.test(cell));
  if (isUnits) start += body.splice(0, 1).length;
  const subheads = rows.slice(0, start).flatMap(({ line }) => (header && line > header.line ? [line] : []));
  const skipped = (rows[start - 1]?.index ?? -1) + 1;
  return {
    width,
    skipped,
    header,
    labelColumns,
    dataColumns,
    dropped,
    subheads,
    body: body.slice(0, Math.ceil(KEPT_CELLS / width)),
    above: rows[start - 1],
    commentedNames: commented?.cells,
  };
}

/** The first rows that hold anything, as text. */
function headOf(sheet: Sheet): Numbered[] {
  const head: Numbered[] = [];
  let [index, cells, count] = [0, 0, 0];
  for (const row of sheet.rows()) {
    if (row.cells.some((cell) => cell !== '')) head.push({ ...row, cells: row.cells.map(String), index });
    else if (head.length > 0) head[head.length - 1].setApart = true;
    index++;
    if (row.isComment || head.at(-1)?.index !== index - 1) continue;
    cells += usedWidth(row);
    count++;
    if (HEAD.some((enough) => count >= enough.rows && cells >= enough.cells)) break;
  }
  return head;
}

/** Whether a line that begins with # or % is a comment. One such as "#N/A,1" or "%CO2,5,6" is a row like any other. */
export function isRemark({ isComment, cells }: Row<string | number>, width: number, hints: Hints): boolean {
  if (!isComment || hints.comments !== undefined) return isComment === true && hints.comments === true;
  return (
    /^[#%](\s|$)/.test(cells[0] as string) || cells.length < width || (width === 1 && !isValue(cells[0] as string))
  );
}

export function hasValue({ cells }: Row<string | number>): boolean {
  return cells.some((cell) => typeof cell === 'number' || isValue(cell));
}

/**
 * Whether a row begins the notes that close a file, given that no value follows. It must not have the shape of a row
 * of data. A spreadsheet pads it to that shape, and then only an empty row above tells it from a label before holes.
 */
export function isClosing(
  row: Row<string | number>,
  width: number,
  isApart: boolean | undefined,
  hints: Hints,
): boolean {
  if ([0, width].includes(usedWidth(row)) || hasValue(row)) return false;
  return row.cells.length < width || usedWidth(row) > width || (isApart === true && !hints.skipsMissing);
}

function namesIn(comment: Row, width: number, separator: string): Row | undefined {
  const [first, ...others] = comment.cells;
  const name = first.replace(/^[#%]\s*/, '');
  const cells = separator === ' ' && name === '' ? others : [name || first, ...others];
  return cells.length === width && width > 1 && !cells.includes('') && !cells.slice(1).some(isNumber)
    ? { ...comment, cells }
    : undefined;
}

/** A header may have a name such as NA, but no number, and not only such names. */
function holdsValues(row: Row): boolean {
  const cells = row.cells.slice(0, usedWidth(row));
  return cells.some(isNumber) || cells.slice(cells.length > 1 ? 1 : 0).every(isValue);
}

/** Whether a row of data may end in empty cells. */
function mayHaveHoles({ skipsMissing, mayLose, drop }: Hints): boolean {
  return Boolean(skipsMissing || mayLose || drop);
}

/** The first row of data, or −1. It may have holes, even in place of all its numbers. */
function startOf(rows: Row[], width: number, hints: Hints): number {
  const isFull = (row: Row): boolean => usedWidth(row) >= width;
  const fits = (row: Row): boolean => holdsValues(row) && row.cells.length >= width;
  const full = rows.findIndex((row) => isFull(row) && holdsValues(row));
  let start = mayHaveHoles(hints) ? rows.findIndex(fits) : full;
  if (start < 0) return start;

  const body = rows.slice(Math.max(start, full));
  const isNumeric = (k: number): boolean =>
    body.some(({ cells }) => isNumber(cells[k] ?? '')) && body.every(({ cells }) => !cells[k] || isValue(cells[k]));
  const isHoles = ({ cells }: Row): boolean =>
    cells.length >= width && cells.every((cell, k) => isMissing(cell) || !isNumeric(k)) && cells.some(isMissing);
  const isNames = (row: Row): boolean => usedWidth(row) >= Math.max(width - 1, 2) && !holdsValues(row) && !isHoles(row);
  // Details of an export, such as "Runs,5,,", look like rows with holes, but stand above the header.
  const header = rows.slice(0, Math.max(start, full)).findLastIndex(isNames);
  if (header > start) start = rows.findIndex((row, i) => i > header && fits(row));

  // A label before nothing but holes looks like a title, unless it is below a header or the other file has it.
  const isData = (row: Row, i: number): boolean =>
    (header >= 0 && i > header && !rows[header].setApart && !row.setApart) ||
    (hints.otherLabels ?? []).some((labels) => labels.includes(row.cells[0]));
  while (start > 0 && isHoles(rows[start - 1]) && isData(rows[start - 1], start - 1)) start--;
  return start;
}

/** The commonest width among rows with values; of two equally common, the greater. Missing cells may end a row early. */
function widthOf(file: string, head: Row[], hints: Hints): number {
  const rows = head.some((row) => !row.isComment && holdsValues(row)) ? head.filter((row) => !row.isComment) : head;
  const longest = Math.max(...rows.filter((row, i) => [row, rows[i + 1] ?? row].some(holdsValues)).map(usedWidth));
  const counts = new Map<number, number>();
  for (const row of rows.filter(holdsValues)) {
    const width = mayHaveHoles(hints) ? Math.min(row.cells.length, longest) : usedWidth(row);
    counts.set(width, (counts.get(width) ?? 0) + 1);
  }
  if (counts.size === 0) throw new InputError(rows.length === 0 ? `${file} is empty` : `${file} has no numbers`);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0][0];
}
