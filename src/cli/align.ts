// Bringing the table of points into line with the table of generators.

import { twoReadingsError } from './delimited.js';
import { LABEL_HEADING } from './layout.js';
import { badCell } from './numbers.js';
import { type Hints, InputError, type Label, problem, quote, type Table } from './table.js';

/** Returns both tables with the same rows in the same order, that of the generators. */
export function align(generators: Table, points: Table, hints: Hints): [Table, Table] {
  checkDecimalMarks(generators, points);
  checkDecimalMarks(points, generators);
  if (hints.rowLabels === undefined) {
    if (shareKeyColumn(generators, points)) [generators, points] = [withKeyColumn(generators), withKeyColumn(points)];
    else [generators, points].forEach(checkNoKeyColumn);
  }
  if (points.rows === 1 && generators.rows > 1) {
    points = {
      ...points,
      rows: points.columns,
      columns: 1,
      rowLabels: points.columnLabels,
      columnLabels: points.rowLabels,
    };
  }
  if (generators.rowLabels && points.rowLabels) return [generators, reorder(points, generators)];
  if (points.rows === generators.rows) return [generators, points];
  const short = points.rows < generators.rows ? points : generators;
  if (short.passedOver && Math.abs(points.rows - generators.rows) === 1)
    throw badCell(short.file, short.passedOver, 'point');
  const hint = points.columns === generators.rows ? ` Is ${points.file} transposed?` : '';
  throw new InputError(
    `${points.file} gives ${points.rows} coordinates, but ${generators.file} gives ${generators.rows}. ` +
      `Generators and points are both columns.${hint}`,
  );
}

/** Beside a file with decimal commas, a column of pairs such as 1,5 may be one of numbers. */
function checkDecimalMarks(table: Table, other: Table): void {
  if (other.decimalComma === 'certain' && typeof table.decimalComma === 'object')
    throw twoReadingsError(table.file, table.decimalComma);
}

/** The first column, if it has a name and distinct values, and so could hold labels that are numbers. */
function keyColumn({ rows, columns, data, rowLabels, columnLabels }: Table): Set<number> | undefined {
  if (rowLabels || !columnLabels || columns < 2 || rows < 2) return undefined;
  const keys = new Set(Array.from({ length: rows }, (_, i) => data[i * columns]));
  return keys.size === rows ? keys : undefined;
}

/** Whether both tables open with the same such column, as spectra do with their wavelengths, and differ after it. */
function shareKeyColumn(a: Table, b: Table): boolean {
  const [keys, others] = [keyColumn(a), keyColumn(b)];
  if (!keys || !others || keys.size !== others.size || ![...keys].every((key) => others.has(key))) return false;
  const [heading, next] = a.columnLabels!.map(({ text }) => text);
  return heading === b.columnLabels![0].text && (LABEL_HEADING.test(heading) || next !== b.columnLabels![1].text);
}

function withKeyColumn(table: Table): Table {
  const { rows, columns, data } = table;
  const [heading, ...columnLabels] = table.columnLabels!;
  const rowLabels = Array.from({ length: rows }, (_, i) => ({ ...heading, text: String(data[i * columns]) }));
  return { ...table, columns: columns - 1, data: data.filter((_, at) => at % columns > 0), rowLabels, columnLabels };
}

function checkNoKeyColumn(table: Table): void {
  const heading = table.columnLabels?.[0];
  if (!heading || !keyColumn(table) || !LABEL_HEADING.test(heading.text)) return;
  throw problem(
    table.file,
    heading,
    `the column ${quote(heading.text)} may hold labels or data. Pass --row-labels yes or --row-labels no`,
  );
}

function reorder(points: Table, generators: Table): Table {
  const [wanted, given] = [generators.rowLabels!, points.rowLabels!];
  if (wanted.length === given.length && wanted.every(({ text }, i) => text === given[i].text)) return points;
  const [ofGenerators, ofPoints] = [rowsByLabel(generators), rowsByLabel(points)];
  const missing = (table: Table, label: Label, other: Table): Error =>
    problem(table.file, label, `the row ${quote(label.text)} is not in ${other.file}`);
  for (const label of given) if (!ofGenerators.has(label.text)) throw missing(points, label, generators);
  for (const label of wanted) if (!ofPoints.has(label.text)) throw missing(generators, label, points);
  const { columns } = points;
  const data = new Float64Array(points.data.length);
  given.forEach(({ text }, i) =>
    data.set(points.data.subarray(i * columns, (i + 1) * columns), ofGenerators.get(text)! * columns),
  );
  return { ...points, data, rowLabels: wanted };
}

function rowsByLabel({ file, rowLabels = [] }: Table): Map<string, number> {
  const rows = new Map<string, number>();
  rowLabels.forEach((label, i) => {
    if (rows.has(label.text))
      throw problem(file, label, `the label ${quote(label.text)} stands twice, so rows cannot be matched`);
    rows.set(label.text, i);
  });
  return rows;
}
