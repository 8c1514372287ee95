// From a sheet and its outline to a table of numbers.

import { badCell, decimalMark, isMissing, isNumber, isValue, type Mark, valueOf } from '../numbers.js';
import {
  bareTable,
  cellOf,
  checkWidth,
  type Clues,
  counted,
  type Flaw,
  type Hints,
  type Label,
  numbered,
  problem,
  quote,
  type Row,
  type Sheet,
  type Table,
  usedWidth,
} from '../table.js';
import { isWords } from './labels.js';
import { hasValue, isClosing, isRemark, type Outline } from './outline.js';

type Cells = Row<string | number>;

export function fill(sheet: Sheet, outline: Outline, hints: Hints): Table {
  const { file } = sheet;
  const { header, labelColumns, dataColumns, width } = outline;
  const mark = decimalMark(
    file,
    markedCells(sheet, outline, hints),
    sheet.separator === ';' ? 'comma' : 'point',
    hints.decimal,
  );
  const columns = dataColumns.length;
  const data = new Float64Array(sheet.mostRows * columns);
  const lines = new Int32Array(sheet.mostRows);
  const rowLabels = labelColumns.map((): string[] => []);
  const gaps: NonNullable<Clues['gaps']> = [];
  const flaws = new Map<number, Flaw>();
  let rows = 0;
  /** A bad cell is refused at once, unless it is in a coordinate that may yet be left out. */
  const blame = (along: 'rows' | 'columns' | undefined, column: number, error: Flaw['error']): void => {
    if (!along || along !== hints.mayLose) throw error();
    const coordinate = along === 'rows' ? rows : column;
    if (!flaws.has(coordinate)) flaws.set(coordinate, { row: rows, column, error });
  };
  dataColumns.forEach((k, j) => header && !header.cells[k] && blame('columns', j, unlabelled(file, cellOf(header, k))));
  const closing: Cells[] = [];
  for (const row of bodyOf(sheet, outline, hints, closing)) {
    const { cells, line } = row;
    if (cells.every((cell) => cell === '')) {
      gaps.push({ row: rows, line: cells.length > 1 || row.quoted ? line : -line });
      continue;
    }
    checkWidth(file, row, width);
    for (let j = 0; j < columns; j++) {
      const cell = cells[dataColumns[j]];
      const value = (data[rows * columns + j] = typeof cell === 'number' ? cell : valueOf(cell, mark));
      if (Number.isFinite(value) || (hints.skipsMissing && isMissing(cell as string))) continue;
      blame(hints.mayLose, j, faultOf(file, cellOf(row, dataColumns[j]), dataColumns[j], mark, outline, hints));
    }
    if (labelColumns.length > 0 && labelColumns.every((k) => cells[k] === ''))
      blame('rows', 0, unlabelled(file, cellOf(row, labelColumns[0])));
    labelColumns.forEach((k, at) => rowLabels[at].push(copyOf(String(cells[k]).normalize())));
    lines[rows++] = line;
    cells.length = 0; // the readers hold on to a row until they have cut the next, and one can take 50 MB
  }

  const table = bareTable(file, rows, columns, data.subarray(0, rows * columns));
  table.rowLabels = rowLabels;
  table.labelHeadings = labelColumns.map((k) => header?.cells[k]?.normalize() || String(k + 1));
  table.nameColumns = sheet.nameColumns;
  table.flaws = [...flaws.values()];
  table.columnLabels = header && dataColumns.map((k) => (header.cells[k] ?? '').normalize());
  table.lines = lines.subarray(0, rows);
  table.reading = readingOf(sheet, outline, mark, closing[0]?.line);
  // A bare blank line at either end means nothing.
  const inside = gaps
    .filter(({ row, line }) => line > 0 || (row < rows && (row > 0 || width === 1)))
    .map(({ row, line }) => ({ row, line: Math.abs(line) }));
  table.clues = {
    ...cluesOf(sheet, outline, hints),
    gaps: inside,
    decimalComma: mark === 'comma' ? 'certain' : sheet.decimalComma,
  };
  checkNoTotals(table, data, (labelColumns[0] ?? 0) + 1);
  return table;
}

/** The rows below the header, empty ones included. Those that close the file are left in `closing` instead. */
function* bodyOf(sheet: Sheet, outline: Outline, hints: Hints, closing: Cells[] = []): Generator<Cells> {
  const { skipped, width, labelColumns, dataColumns } = outline;
  let [index, isApart] = [0, false];
  for (const row of sheet.rows()) {
    if (index++ < skipped) continue;
    if (!isRemark(row, width, hints)) {
      const mayClose = closing.length > 0 ? !hasValue(row) : isClosing(row, width, isApart, hints);
      isApart = usedWidth(row) === 0;
      closing.push(row);
      if (!mayClose) yield* closing.splice(0);
    } else if (
      hints.comments === undefined &&
      labelColumns[0] === 0 &&
      sheet.separator !== ' ' &&
      row.cells.length === width
    ) {
      if (!dataColumns.every((k) => isNumber(row.cells[k] as string))) continue;
      throw problem(
        sheet.file,
        cellOf(row, 0),
        'this may be a comment or a labelled row. Pass --comments yes or --comments no',
      );
    }
  }
}

/** The cells that may tell the decimal mark. */
function* markedCells(sheet: Sheet, outline: Outline, hints: Hints): Generator<Label> {
  for (const row of bodyOf(sheet, outline, hints)) {
    for (const k of outline.dataColumns) {
      const cell = row.cells[k];
      if (typeof cell === 'string' && /[.,\uff0c\uff0e]/.test(cell)) yield cellOf(row, k);
    }
  }
}

/** The error for a bad cell in column k. It is made only on demand, since most are in rows that are left out. */
function faultOf(file: string, cell: Label, k: number, mark: Mark, outline: Outline, hints: Hints): () => Error {
  return () => badCell(file, cell, mark, adviceFor(cell, k, outline, hints));
}

function adviceFor({ text, line }: Label, k: number, { header, body }: Outline, hints: Hints): string {
  const mayBeHeader = !header && line === body[0].line;
  if (text === '' && k === 0 && mayBeHeader) return '. If this row is a header, pass --header yes';
  const drop = `. To leave this column out, pass --drop ${quote(header?.cells[k] || String(k + 1))}`;
  if (body.length > 1 && body.every(({ cells }) => cells[k] === '')) return drop;
  if (isMissing(text) && hints.skipsMissing === false) return '. To leave out such cells, pass --missing skip';
  if (text === '' || isValue(text)) return '';
  if (isWords(body, k)) return `${drop}; if the first ${counted(k + 1, 'column')} hold labels, --row-labels ${k + 1}`;
  if (k === 0)
    return `. If the first column holds labels, pass --row-labels yes${mayBeHeader ? '; if this row is a header, --header yes' : ''}`;
  return mayBeHeader ? '. If this row is a header, pass --header yes' : '';
}

function unlabelled(file: string, cell: Label): () => Error {
  return () => problem(file, cell, 'the cell is empty, where a label should be');
}

/** V8 keeps a long substring as a view, which would keep its whole piece of the file alive. */
function copyOf(text: string): string {
  return Buffer.from(text).toString();
}

function readingOf({ note }: Sheet, outline: Outline, mark: Mark, closing: number | undefined): Table['reading'] {
  const { header, labelColumns, dropped, subheads } = outline;
  const named = (columns: number[]): string =>
    numbered(
      'column',
      columns.map((k) => k + 1),
    );
  return {
    header: header && `header in line ${header.line}`,
    labels: labelColumns.length > 0 ? `labels in ${named(labelColumns)}` : undefined,
    notes: [
      note,
      subheads.length > 0 && `${numbered('line', subheads)} left out`,
      closing && `the text from line ${closing} on left out`,
      dropped.length > 0 && `${named(dropped)} left out`,
      mark === 'comma' && 'decimal commas',
    ].filter((phrase) => typeof phrase === 'string'),
  };
}

function cluesOf(sheet: Sheet, outline: Outline, hints: Hints): Clues {
  const { header, body, labelColumns, dataColumns, commentedNames, above, width } = outline;
  const [{ cells, line }] = body;
  const clues: Clues = { commentedNames };
  if (!header && (sheet.header ?? hints.header) === undefined) {
    clues.firstRow = { names: dataColumns.map((k) => cells[k]), corner: cells[labelColumns[0]], line };
  }
  if (typeof hints.rowLabels !== 'number' && dataColumns.length > 1) clues.dataColumns = dataColumns;
  if (clues.dataColumns && labelColumns.every((k) => k < dataColumns[0])) {
    clues.firstColumn = header
      ? cellOf(header, dataColumns[0])
      : { text: commentedNames?.[dataColumns[0]] ?? '', line, column: dataColumns[0] + 1 };
  }
  // In a single column, a damaged first cell looks like a header.
  if (width === 1 && above && /\s\d|^\d/.test(above.cells[0])) clues.passedOver = cellOf(above, 0);
  return clues;
}

/** A last row of totals would pass for one more coordinate. */
function checkNoTotals({ file, rows, columns, rowLabels, lines }: Table, data: Float64Array, column: number): void {
  const label = rowLabels[0]?.at(-1);
  if (!label || rows < 2 || !/^(grand )?(totals?|sums?)\W*$/i.test(label)) return;
  for (let j = 0; j < columns; j++) {
    let sum = -data[(rows - 1) * columns + j];
    let size = 0;
    for (let i = 0; i < rows - 1; i++)
      [sum, size] = [sum + (data[i * columns + j] || 0), size + Math.abs(data[i * columns + j] || 0)];
    if (Math.abs(sum) > 0.01 * size) return;
  }
  throw problem(
    file,
    { line: lines![rows - 1], column },
    `the row ${quote(label)} adds up the others. Remove it, or rename it if it is data`,
  );
}
