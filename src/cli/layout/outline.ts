// What the first rows of one file show: which are title, header and data, and which columns hold labels.

import { badCell, isMissing, isNumber, isValue } from '../numbers.js';
import { cellOf, type Hints, InputError, problem, quote, type Row, type Sheet } from '../table.js';

/** The layout is judged on this many rows, or on fewer if they have this many cells. */
const HEAD = { rows: 1000, fewestRows: 12, cells: 200_000 };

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
  const fills = (row: Row): boolean => (hints.skipsMissing ? row.cells.length : usedWidth(row)) >= width;
  let start = sheet.header ? 1 : rows.findIndex((row) => holdsValues(row) && fills(row));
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
  const dropped = columns.filter((k) => hints.drop?.some((name) => name === (header?.cells[k] || String(k + 1))));
  const kept = columns.filter((k) => !dropped.includes(k));
  const labelColumns = labelColumnsOf(kept, header, body, hints.rowLabels ?? sheet.labelColumns);
  const dataColumns = kept.filter((k) => !labelColumns.includes(k));
  if (dataColumns.length === 0) throw new InputError(`${file} has no column of numbers`);
  if (header && usedWidth(header) > width) {
    throw problem(
      file,
      cellOf(header, width),
      `the column ${quote(header.cells[usedWidth(header) - 1])} has empty cells only`,
    );
  }
  const skipped = (rows[start - 1]?.index ?? -1) + 1;
  return {
    width,
    skipped,
    header,
    labelColumns,
    dataColumns,
    dropped,
    body,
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
    cells += row.cells.length;
    if (++count >= HEAD.rows || (count >= HEAD.fewestRows && cells > HEAD.cells)) break;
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

function namesIn(comment: Row, width: number, separator: string): Row | undefined {
  const [first, ...others] = comment.cells;
  const name = first.replace(/^[#%]\s*/, '');
  const cells = separator === ' ' && name === '' ? others : [name || first, ...others];
  return cells.length === width && width > 1 && !cells.includes('') && !cells.slice(1).some(isNumber)
    ? { ...comment, cells }
    : undefined;
}

function usedWidth({ cells }: Row<string | number>): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** A header may have a name such as NA, but no number, and not only such names. */
function holdsValues(row: Row): boolean {
  const cells = row.cells.slice(0, usedWidth(row));
  return cells.some(isNumber) || cells.slice(cells.length > 1 ? 1 : 0).every(isValue);
}

/** The commonest width among rows with values; of two equally common, the greater. Missing cells may end a row early. */
function widthOf(file: string, head: Row[], hints: Hints): number {
  const rows = head.some((row) => !row.isComment && holdsValues(row)) ? head.filter((row) => !row.isComment) : head;
  const longest = Math.max(...rows.map(usedWidth));
  const counts = new Map<number, number>();
  for (const row of rows.filter(holdsValues)) {
    const width = hints.skipsMissing ? Math.min(row.cells.length, longest) : usedWidth(row);
    counts.set(width, (counts.get(width) ?? 0) + 1);
  }
  if (counts.size === 0) throw new InputError(rows.length === 0 ? `${file} is empty` : `${file} has no numbers`);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0][0];
}

export function checkWidth(file: string, row: Row<string | number>, width: number): void {
  if (row.cells.length === width || (row.cells.length > width && usedWidth(row) <= width)) return;
  const cells = row.cells.length < width ? row.cells.length : usedWidth(row);
  throw problem(file, cellOf(row, Math.min(cells, width)), `this row has ${cells} cells, but others have ${width}`);
}

/** The header among the rows above the data. The others must be a title, or details of the export. */
function headerAbove<R extends Row>(
  file: string,
  above: R[],
  body: Row[],
  width: number,
  separator: string,
  hints: Hints,
): R | undefined {
  const last = above.at(-1);
  if (!last) return undefined;
  const cornerless = lacksCorner(file, last, body, width, separator, hints);
  for (const row of cornerless ? above.slice(0, -1) : above) {
    const [first, ...others] = row.cells.slice(0, usedWidth(row));
    const labelled = row === last && !row.setApart && others.length > 0;
    if (others.every(isValue) && (isValue(first) || labelled)) {
      checkWidth(file, row, width); // it is data, with cells missing
      throw badCell(file, cellOf(row, usedWidth(row)), 'point');
    }
  }
  const names = usedWidth(last);
  const byWords = separator === ' ';
  const isHeader = names === width || cornerless || (names > 1 && !byWords && (names > width || !last.setApart));
  const second = above.at(-2);
  if (second && !second.setApart && width > 1 && usedWidth(second) === width && !(byWords && isHeader)) {
    const cause = `lines ${second.line} and ${last.line} both stand where the header should. Keep one row of names`;
    throw problem(file, cellOf(last, 0), cause);
  }
  return isHeader ? last : undefined;
}

/** Whether a row that is one cell short is a header as R writes it, above row names. It might be a title. */
function lacksCorner(file: string, row: Row, body: Row[], width: number, separator: string, hints: Hints): boolean {
  if (row.cells.length !== width - 1 || row.setApart || hints.header === false || hints.rowLabels === 0) return false;
  const isQuoted = body[0].quoted?.[0] && !body[0].quoted[width - 1];
  if (hints.rowLabels || isQuoted) return true;
  if (!isValue(body[0].cells[0]))
    return row.cells.every(isNumber) || !row.cells.slice(1).some(isNumber) || !isNumber(row.cells.at(-1));
  if (row.cells.some(isValue)) return false;
  if (separator !== ' ' && width > 2) return true;
  if (
    body.length < 3 ||
    !body.every(
      ({ cells }, i) => /^\d+$/.test(cells[0]) && (i === 0 || Number(cells[0]) > Number(body[i - 1].cells[0])),
    )
  )
    return false;
  throw problem(
    file,
    cellOf(row, 0),
    'this may be a title, or a header above numbered rows. Pass --row-labels yes or --row-labels no',
  );
}

/** Whether the first row with values is plainly a header of numbers: by its quotes, or by an empty corner above labels. */
function isMarkedHeader([first, ...rest]: Row[]): boolean {
  if (rest.length === 0) return false;
  const [corner, ...names] = first.cells.slice(0, usedWidth(first));
  const last = names.length;
  const isQuoted = first.quoted?.slice(0, last + 1).every((quoted, k) => quoted && !first.cells[k].includes(','));
  if (isQuoted && rest.every((row) => !row.quoted?.[last])) return true;
  const counts = (cells: string[]): boolean => cells.every((cell, k) => cell === String(k));
  const stubs = rest.map((row) => row.cells[0]);
  if (corner !== '' || stubs.includes('')) return false;
  return (
    stubs.every((stub) => !isValue(stub)) ||
    (counts(names) && names.length > 1) ||
    (counts(stubs) && (stubs.length > 1 || counts(names)))
  );
}

/** The first columns that are all words, or one that the header has no name for; or else the last, if it is words. */
function labelColumnsOf(columns: number[], header: Row | undefined, body: Row[], hint: Hints['rowLabels']): number[] {
  if (typeof hint === 'number') return columns.slice(0, columns.length > 1 ? hint : 0);
  if (columns.length === 1) return [];
  let count = hint || header?.cells[columns[0]] === '' ? 1 : 0;
  while (count < columns.length - 1 && isWords(body, columns[count])) count++;
  if (count > 0) return columns.slice(0, count);
  return header && body.length > 1 && isWords(body, columns.at(-1)) ? columns.slice(-1) : [];
}

export function isWords(body: Row[], k: number): boolean {
  return (
    !body.some(({ cells }) => isNumber(cells[k])) &&
    body.some(({ cells }) => !isMissing(cells[k]) && !isValue(cells[k]))
  );
}
