// Where the data begin, and which of the rows above them are the header. The others are a title or details.

import { isNumber, isWord, valuesOf } from '../cell.js';
import { InputError, refusal } from '../errors.js';
import { type Hints, optionFor } from '../hints.js';
import { type Row, type Sheet, usedWidth } from '../read/sheet.js';
import { indicesOf } from '../table.js';
import { type Head, type HeadRow, kindOf } from './head.js';
import { isDistinct, mayBeNames } from './series.js';

export interface Header {
  /** The rows of names, each with a cell for every column. */
  names: Row[];
  /** Rows between them and the data that are left out, such as units for only some of the columns. */
  below: Row[];
  /** The names of the label columns, where pandas gives them a line of their own. */
  index?: Row;
  /** The first rows of data. */
  body: HeadRow[];
  /** Whether an option or the format has fixed how many rows hold names. */
  isSettled: boolean;
}

export function headerOf(sheet: Sheet, head: Head, hints: Hints): Header {
  const count = Number(sheet.hasHeader ?? 0);
  const stated = { names: head.rows.slice(0, count), below: [], body: head.rows.slice(count), isSettled: true };
  const header = sheet.hasHeader === undefined ? new Search(sheet, head, hints).header() : stated;
  if (header.body.length === 0) throw new InputError(`${sheet.file} has a header but no numbers`);
  return header;
}

/** The search for the header of a file whose format does not tell it. */
class Search {
  private readonly rows: HeadRow[];
  /** The columns that hold values, and the place of the first row that is plainly data. */
  private readonly columns: number[];
  private readonly first: number;
  private readonly isLabelled: boolean;

  constructor(
    private readonly sheet: Sheet,
    private readonly head: Head,
    private readonly hints: Hints,
  ) {
    const { width } = head;
    this.rows = head.rows;
    const full = this.rows.filter((row) => row.hasNumber && row.cells.length >= width);
    this.columns = indicesOf({ length: width }).filter((k) => kindOf(full, k, hints) === 'values');
    this.isLabelled = [0, 1].map((k) => kindOf(full, k, hints)).find((kind) => kind !== 'empty') === 'words';
    // Details of an export, such as "Runs,5,,", have two cells at most.
    const isData = (row: HeadRow): boolean => !this.hasWord(row) && usedWidth(row) >= Math.min(width, 3);
    const fitting = full.filter((row) => usedWidth(row) <= width);
    this.first = this.rows.indexOf(fitting.find(isData) ?? fitting[0]);
  }

  header(): Header {
    const { rows, hints } = this;
    const [top, end] = this.rowsOfNames();
    const rest = rows.slice(top);
    const count = typeof hints.header === 'number' ? hints.header : Math.max(end - top, Number(hints.header ?? 0));
    const names = rest.splice(0, count).map((row) => this.withCorner(row));
    // pandas may have several rows of numbers above empty corners.
    while (typeof hints.header !== 'number' && rest.length > 1 && this.isMarked(rest, names.at(-1)))
      names.push(rest.shift()!);
    const isSettled = typeof hints.header === 'number' || (hints.header === true && end === top);
    const index = rest.length > 1 && this.namesIndex(rest[0], names) ? rest.shift() : undefined;
    const below: Row[] = [];
    while (names.length > 0 && !isSettled && rest.length > 1 && this.isUnits(rest[0])) below.push(rest.shift()!);
    return { names, below, index, body: rest, isSettled };
  }

  /** The places of the first row of names and of the row after the last. They are equal if no row holds names. */
  private rowsOfNames(): [number, number] {
    const { rows, first } = this;
    const above = rows.slice(0, first);
    const isNames = (row: HeadRow): boolean => !row.hasNumber && this.spans(row);
    let last = above.findLastIndex(isNames);
    const mixed = above.findLastIndex((row) => row.hasNumber && this.spans(row) && this.isMixed(row));
    if (mixed > last && (last < 0 || rows[last].isSetApart || last + 1 < mixed)) last = mixed;
    if (last < 0) {
      const short = above.filter(
        (row) => row.cells.length === this.head.length - 1 && usedWidth(row) === this.head.width - 1,
      );
      const row = short.find(isIndented) ?? short.at(-1);
      if (row && this.lacksCorner(row)) return [rows.indexOf(row), rows.indexOf(row) + 1];
      const start = rows.findIndex((row, i) => i === first || !this.isTitle(row));
      return [start, start];
    }
    let top = last;
    while (top > 0 && isNames(rows[top - 1]) && !rows[top - 1].isSetApart) top--;
    return [top, last + 1];
  }

  /** Whether the row has a word where the rows of data have values. */
  private hasWord({ cells }: Row): boolean {
    return this.columns.some((k) => k < cells.length && isWord(cells[k], this.hints));
  }

  /** Whether the row has words, and something above most of the columns of values. */
  private spans(row: HeadRow): boolean {
    const { length, width } = this.head;
    const isTooLong = usedWidth(row) > length && (this.sheet.separator === ' ' || row.isSetApart);
    if (isTooLong || (row.cells.length < length && usedWidth(row) < width)) return false;
    const start = row.cells.findIndex((cell, k) => cell !== '' && (k > 0 || width === 1 || row.cells[1] !== ''));
    // Blanks at the start of the row, or after a word in the corner, stand above labels.
    const columns = this.columns.filter((k) => k >= start);
    const hasName = this.hasWord(row) || (!row.hasNumber && usedWidth(row) > width);
    return hasName && start >= 0 && 2 * columns.filter((k) => row.cells[k]).length > columns.length;
  }

  /** Whether a row of words and numbers is names, as "nm,10,20" is. A cell such as "about 5" is no name. */
  private isMixed({ cells }: Row): boolean {
    const isName = (k: number): boolean => isWord(cells[k], this.hints) && !cells[k].split(' ').some(isNumber);
    return this.columns.some(isName) && mayBeNames(valuesOf(cells.filter(isNumber)));
  }

  /** Whether a row above data that have no header is a title or a detail. A label before blanks is data. */
  private isTitle(row: HeadRow): boolean {
    const isShort = row.cells.length < this.head.width;
    if (!row.hasNumber)
      return isShort || this.hasWord(row) || (row.isSetApart === true && isWord(row.cells[0], this.hints));
    const isOdd = isShort || usedWidth(row) !== this.head.width;
    return isOdd && isWord(row.cells[0], this.hints) && (this.hasWord(row) || (isShort && row.isSetApart === true));
  }

  /** Whether a row that is one cell short is a header as R writes it, above row names. It might be a title. */
  private lacksCorner(row: HeadRow): boolean {
    const { sheet, hints } = this;
    if (row.isSetApart || hints.header === 0 || hints.rowLabels === 0) return false;
    const isRaggedData = !isNumber(row.cells[0]) && row.hasNumber && row.cells.slice(1).every(isNumber);
    if (this.isLabelled || hints.header || hints.rowLabels) return !isRaggedData;
    if (isRaggedData || !areRowNames(this.rows.slice(this.first), true)) return false;
    if (isQuoted(row) || isIndented(row) || (sheet.separator !== ' ' && row.cells.length > 1)) return true;
    const answers = ['yes', 'no'].map((answer) => optionFor(hints, 'row-labels', answer)).join(' or ');
    throw refusal(sheet, row.line, 1, `this may be a header above rows that are labelled by numbers. Pass ${answers}`);
  }

  private withCorner(row: HeadRow): Row {
    const isShort = row.cells.length === this.head.length - 1 && usedWidth(row) < this.head.width;
    return isShort ? { ...row, cells: [''].concat(row.cells) } : row;
  }

  /** Whether a first row of numbers is plainly names: by its quotes, or by an empty corner above labels. */
  private isMarked([row, ...body]: HeadRow[], above: Row | undefined): boolean {
    if (!row.hasNumber || (above && above.cells[0] !== '')) return false;
    if (!above && isQuoted(row) && !body.some(({ text = '' }) => /"\s*$/.test(text))) return true;
    const corner = row.cells.findIndex((cell) => cell !== '');
    if (corner === 0 || row.cells.slice(corner, this.head.width).includes('')) return false;
    const isFilled = body.every(({ cells, hasNumber }) => !hasNumber || cells[0] !== '');
    return isFilled && (this.isLabelled || areRowNames(body, this.hints.missing !== undefined));
  }

  /** Whether the row is pandas' line for a named index. It stands below several rows of names, or a printed one. */
  private namesIndex(row: HeadRow, names: Row[]): boolean {
    const isShort = row.cells.length < this.head.width;
    const mayStand = isShort ? names.length > 0 && this.sheet.separator === ' ' : names.length > 1;
    const cells = row.cells.slice(0, usedWidth(row));
    const namesLevel = (cell: string, k: number): boolean => isWord(cell, this.hints) && !(k && names.at(-1).cells[k]);
    return mayStand && cells.length < this.head.width && cells.every(namesLevel);
  }

  /** Whether a row below the header has words for some columns, or is dashes that cannot be missing values. */
  private isUnits(row: HeadRow): boolean {
    const isDashes = row.cells.every((cell) => /^-*$/.test(cell)) && (this.isLabelled || !this.hints.missing);
    return !row.hasNumber && (this.hasWord(row) || isDashes);
  }
}

/** Whether the first column is numbers that may name the rows. */
function areRowNames(rows: HeadRow[], mustDiffer: boolean): boolean {
  const column = valuesOf(rows.flatMap(({ cells, hasNumber }) => (hasNumber ? [cells[0]] : [])));
  return mayBeNames(column) && (!mustDiffer || isDistinct(column));
}

/** R and pandas print their names flush with the numbers, and nothing above the labels. */
function isIndented({ text = '' }: Row): boolean {
  return text.startsWith('  ');
}

/** Whether every cell is in quotes, and not for a comma in it. */
function isQuoted({ text = '', cells }: Row): boolean {
  const filled = cells.filter((cell) => cell !== '');
  return (
    text.includes('"') &&
    text.split('"').length > 2 * filled.length &&
    !filled.some((cell) => cell.includes(',') && isNumber(cell))
  );
}
