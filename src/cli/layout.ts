// From rows of text to a table: which rows are title, header and data, and which column holds labels.

import { badCell, decimalMark, isNumber, isValue, valueOf } from './numbers.js';
import { cellOf, type Hints, InputError, type Label, problem, quote, type Row, type Table } from './table.js';

/** Headings under which a column holds labels, even if they are numbers. */
export const LABEL_HEADING =
  /^(id|index|name|label|row|band|channel|wavelength|wavenumber|frequency|gene|date|year|time)s?( *[([].*)?$/i;

/** `separator` is a space for whitespace-separated text, where a title falls into as many cells as it has words. */
export function tableOfRows(file: string, rows: Row[], separator: string, hints: Hints): Table {
  const width = widthOf(file, rows);
  let start = rows.findIndex((row) => holdsValues(row) && usedWidth(row) >= width);
  let header = headerAbove(file, rows.slice(0, start), rows[start], width, separator);
  if (header && hints.header === false) throw badCell(file, cellOf(header, width - 1), 'point');
  if (!header && isNumericHeader(file, rows.slice(start), hints)) header = rows[start++];
  const body = rows.slice(start);
  if (body.length === 0) throw new InputError(`${file} has a header but no numbers`);
  for (const row of body) checkWidth(file, row, width);

  const labelColumn = labelColumnOf(header, body, width, hints);
  const columns = Array.from({ length: width }, (_, k) => k).filter((k) => k !== labelColumn);
  const mark = decimalMark(file, cellsOf(body, columns), separator === ';' ? 'comma' : 'point', hints.decimal);
  const data = new Float64Array(body.length * columns.length);
  body.forEach((row, i) => {
    columns.forEach((k, j) => {
      const value = (data[i * columns.length + j] = valueOf(row.cells[k] ?? '', mark));
      if (!Number.isFinite(value)) throw badCell(file, cellOf(row, k), mark, adviceFor(row, k, i === 0 && !header));
    });
  });

  const table: Table = { file, rows: body.length, columns: columns.length, data };
  if (mark === 'comma') table.decimalComma = 'certain';
  if (labelColumn !== undefined) table.rowLabels = body.map((row) => labelOf(file, row, labelColumn));
  if (header) table.columnLabels = namesOf(file, header, columns, width);
  if (width === 1) table.passedOver = passedOver(rows, start);
  checkNoTotals(table);
  return table;
}

/** In a single column, an empty cell looks like a blank row and a damaged first cell like a header. */
function passedOver(rows: Row[], start: number): Label | undefined {
  if (start > 0 && /\s\d|^\d/.test(rows[start - 1].cells[0])) return cellOf(rows[start - 1], 0);
  const before = rows.slice(Math.max(start - 1, 0), -1).find((row) => row.setApart);
  return before && { text: '', line: before.line + 1, column: 1 };
}

function usedWidth({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** A header may have a name such as NA, but no number, and not only such names. */
function holdsValues(row: Row): boolean {
  const cells = row.cells.slice(0, usedWidth(row));
  return cells.some(isNumber) || cells.slice(cells.length > 1 ? 1 : 0).every(isValue);
}

/** The commonest width among rows with values; of two equally common, the greater. */
function widthOf(file: string, rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const row of rows) if (holdsValues(row)) counts.set(usedWidth(row), (counts.get(usedWidth(row)) ?? 0) + 1);
  if (counts.size === 0) throw new InputError(rows.length === 0 ? `${file} is empty` : `${file} has no numbers`);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0][0];
}

function checkWidth(file: string, row: Row, width: number): void {
  if (row.cells.length >= width && usedWidth(row) <= width) return;
  const cells = row.cells.length < width ? row.cells.length : usedWidth(row);
  throw problem(file, cellOf(row, Math.min(cells, width)), `this row has ${cells} cells, but others have ${width}`);
}

/** The header among the rows above the data. The others must be a title, or details of the export. */
function headerAbove(file: string, above: Row[], below: Row, width: number, separator: string): Row | undefined {
  const last = above.at(-1);
  if (!last) return undefined;
  for (const row of above) {
    const [first, ...others] = row.cells.slice(0, usedWidth(row));
    const labelled = row === last && !row.setApart && others.length > 0;
    if (others.every(isValue) && (isValue(first) || labelled)) {
      checkWidth(file, row, width); // it is data, with cells missing
      throw badCell(file, cellOf(row, usedWidth(row)), 'point');
    }
  }
  const names = usedWidth(last);
  const byWords = separator === ' ';
  const cornerless = last.cells.length === width - 1 && !last.setApart && !isValue(below.cells[0]);
  const isHeader = names === width || cornerless || (names > 1 && !byWords && (names > width || !last.setApart));
  const second = above.at(-2);
  if (second && !second.setApart && width > 1 && usedWidth(second) === width && !(byWords && isHeader)) {
    const cause = `lines ${second.line} and ${last.line} both stand where the header should. Keep one row of names`;
    throw problem(file, cellOf(last, 0), cause);
  }
  return isHeader ? last : undefined;
}

/** Whether the first row with values is a header of numbers, such as years. */
function isNumericHeader(file: string, [first, ...rest]: Row[], hints: Hints): boolean {
  if (hints.header !== undefined || rest.length === 0) return hints.header ?? false;
  const [corner, ...names] = first.cells.slice(0, usedWidth(first));
  const counts = (cells: string[]): boolean => cells.every((cell, k) => cell === String(k));
  const stubs = rest.map((row) => row.cells[0]);
  // As pandas writes it: an empty corner, and labels or row numbers below.
  if (corner === '') return stubs.every((stub) => stub !== '' && !isValue(stub)) || (counts(names) && counts(stubs));
  if (isValue(corner) || !names.every(isNumber)) return false;
  const numbered = names.length > 2 && names.every((name, k) => name === String(Number(names[0]) + k));
  const unlikeTheRest = numbered && rest.some((row) => row.cells.slice(1).some((cell) => /[.,]/.test(cell)));
  if (!LABEL_HEADING.test(corner) && !unlikeTheRest) return false;
  const question = 'this row may be a header of numbers or a labelled row of data. Pass --header yes or --header no';
  throw problem(file, cellOf(first, 0), question);
}

/** The first column or else the last, if it is all words or the header has no name for it. */
function labelColumnOf(header: Row | undefined, body: Row[], width: number, hints: Hints): number | undefined {
  if (width === 1 || hints.rowLabels === false) return undefined;
  const isWords = (k: number): boolean => {
    const cells = body.map((row) => row.cells[k]);
    return !cells.some(isNumber) && cells.some((cell) => cell !== '' && !isValue(cell));
  };
  if (hints.rowLabels || header?.cells[0] === '' || isWords(0)) return 0;
  return header && body.length > 1 && isWords(width - 1) ? width - 1 : undefined;
}

function* cellsOf(body: Row[], columns: number[]): Generator<Label> {
  for (const row of body) for (const k of columns) yield cellOf(row, k);
}

function adviceFor(row: Row, k: number, mayBeHeader: boolean): string {
  if (isValue(row.cells[k])) return '';
  if (k === 0) return '. If the first column holds labels, pass --row-labels yes';
  return mayBeHeader ? '. If this row is a header, pass --header yes' : '';
}

function labelOf(file: string, row: Row, k: number): Label {
  const label = cellOf(row, k);
  if (label.text === '') throw problem(file, label, 'the cell is empty, where a label should be');
  return { ...label, text: label.text.normalize() };
}

function namesOf(file: string, header: Row, columns: number[], width: number): Label[] {
  if (usedWidth(header) > width) {
    throw problem(
      file,
      cellOf(header, width),
      `the column ${quote(header.cells[usedWidth(header) - 1])} has empty cells only`,
    );
  }
  const shift = header.cells.length === width - 1 && columns[0] === 1 ? 1 : 0; // as R writes it: no corner cell
  return columns.map((k) => labelOf(file, header, k - shift));
}

/** A last row of totals would pass for one more coordinate. */
function checkNoTotals({ file, rows, columns, data, rowLabels }: Table): void {
  const label = rowLabels?.at(-1);
  if (!label || rows < 2 || !/^(grand )?(totals?|sums?)\W*$/i.test(label.text)) return;
  for (let j = 0; j < columns; j++) {
    let sum = -data[(rows - 1) * columns + j];
    let size = 0;
    for (let i = 0; i < rows - 1; i++)
      [sum, size] = [sum + data[i * columns + j], size + Math.abs(data[i * columns + j])];
    if (Math.abs(sum) > 0.01 * size) return;
  }
  throw problem(
    file,
    label,
    `the row ${quote(label.text)} adds up the others. Remove it, or rename it if it is a coordinate`,
  );
}
