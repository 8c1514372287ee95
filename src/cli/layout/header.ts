// Whether a row above the data, or the first of them, is a header.

import { badCell, isFraction, isNumber, isValue } from '../numbers.js';
import { cellOf, checkWidth, type Hints, problem, type Row, usedWidth } from '../table.js';
import { isDistinct, isOrdered, largest, TELLING } from './series.js';

/** The header among the rows above the data. The others must be a title, details of the export, or units. */
export function headerAbove(
  file: string,
  above: Row[],
  body: Row[],
  width: number,
  separator: string,
  hints: Hints,
): Row | undefined {
  const last = above.at(-1);
  if (!last) return undefined;
  const second = above.at(-2);
  // pandas prints the name of the index on a line of its own, below the header.
  if (second && last.cells.length === 1 && last.span?.start === 0 && isPrintedAbove(second, body[0]))
    return { ...second, cells: ['', ...second.cells] };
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
  if (width === 1) return isHeader ? last : undefined;
  // Of several rows of words, the names are the first that tell the columns apart, since units and groups tend to
  // repeat. Among blanks they are the last such, since a title may have a word for each column by chance.
  const first = above.findLastIndex((row) => row !== last && (row.setApart || usedWidth(row) !== width)) + 1;
  const rows = above.slice(first, isHeader ? undefined : -1);
  if (byWords) rows.reverse();
  return rows.find(({ cells }) => new Set(cells.slice(0, width)).size === Math.min(cells.length, width)) ?? rows[0];
}

/** Whether a row that is one cell short is a header as R writes it, above row names. It might be a title. */
function lacksCorner(file: string, row: Row, body: Row[], width: number, separator: string, hints: Hints): boolean {
  if (row.cells.length !== width - 1 || row.setApart || hints.header === false || hints.rowLabels === 0) return false;
  const isQuoted = body[0].quoted?.[0] && !body[0].quoted[width - 1];
  if (hints.rowLabels || isQuoted || isPrintedAbove(row, body[0])) return true;
  if (!isValue(body[0].cells[0]))
    return row.cells.every(isNumber) || !row.cells.slice(1).some(isNumber) || !isNumber(row.cells.at(-1));
  if (row.cells.some(isValue)) return false;
  if (separator !== ' ' && width > 2) return true;
  if (!mayBeRowNames(body)) return false;
  throw problem(
    file,
    cellOf(row, 0),
    'this may be a title, or a header above numbered rows. Pass --row-labels yes or --row-labels no',
  );
}

/** Whether the row is names as R and pandas print them: none above the first column, and flush right with the numbers. */
function isPrintedAbove({ cells, span, setApart }: Row, below: Row): boolean {
  if (!span || !below.span || setApart || cells.length !== below.cells.length - 1) return false;
  const isFlush = span.start > below.span.start + below.cells[0].length && span.end === below.span.end;
  return isFlush && (!cells.some(isFraction) || isOrdered(cells.map(Number)));
}

/** Whether the first column is distinct whole numbers, and these rise, are large as ids are, or stand beside fractions. */
function mayBeRowNames(body: Row[]): boolean {
  const names = body.map(({ cells }) => Number(cells[0]));
  if (!body.every(({ cells }) => /^\d+$/.test(cells[0]))) return body.length >= TELLING.steps && isOrdered(names);
  if (body.length < 2 || !isDistinct(names)) return false;
  if (body[0].cells.some(isFraction)) return true;
  return body.length > 2 && ((isOrdered(names) && names[0] < names[1]) || largest(names) > 100);
}

/** Whether the first row with values is plainly a header of numbers: by its quotes, or by an empty corner above labels. */
export function isMarkedHeader([first, ...rest]: Row[]): boolean {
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
