// Numbers that were read as data, but could be labels. The signs here are too weak to refuse a file, since data can show
// them too. Yet the other file cannot confirm the reading: it fits just as well with one generator or point more.

import { isNumber } from '../numbers.js';
import { type Pair, quote, type Table } from '../table.js';
import { labelAnswers } from './first-column.js';
import { headerAnswers } from './first-row.js';
import { kindOf, mayNameAxis } from './headings.js';
import { isRowNumbers } from './keys.js';
import {
  belowFirstRow,
  besideFirstColumn,
  firstColumnOf,
  firstRowOf,
  hasFractions,
  isMostlyOrdered,
  isOrdered,
  largest,
  medianOf,
  type Series,
  TELLING,
} from './series.js';

/** Ids are sought in so many rows and columns. */
const SOUGHT = { rows: 1000, columns: 100 };

/** Measured whole numbers begin to repeat in a list of this length. */
const LONG = 50;

/** The warnings for two files as they stand on disk. */
export function labelDoubts(files: Pair, areTurned: boolean[]): string[] {
  const [headers, columns] = [files.map(mayHaveHeader), files.map(labelColumnOf)];
  // A coordinate too many would show in the sizes, unless both files had one.
  const inBoth = areTurned.every((isTurned, k) => (isTurned ? columns[k] >= 0 : headers[k]));
  const byRow = areTurned.map((isTurned, k) => headers[k] && (isTurned || inBoth));
  const byColumn = areTurned.map((isTurned, k) => columns[k] >= 0 && (!isTurned || inBoth));
  const byFirstColumn = files.map(({ clues }, k) => byColumn[k] && columns[k] === 0 && clues.firstColumn !== undefined);

  const warnings: string[] = [];
  files.forEach(({ file, columnLabels, rowLabels, clues }, k) => {
    const asHeader = `is read as data, but may be a header. Pass ${headerAnswers(files, byRow)}`;
    if (byRow[k]) warnings.push(`${file}: line ${clues.firstRow!.line} ${asHeader}`);
    else if (areTurned[k] && rowLabels.some(([label]) => kindOf(label) === 'wavelength'))
      warnings.push(`${file}: the row of wavelengths is read as data. Make it the only header, and pass --header yes`);
    if (!byColumn[k]) return;
    const name = columnLabels ? quote(columnLabels[columns[k]]) : clues.dataColumns![columns[k]] + 1;
    const remedy = byFirstColumn[k] ? labelAnswers(files, byFirstColumn) : `If so, pass --drop ${name}`;
    warnings.push(
      `${file}: column ${name} is read as data, but may hold labels, such as wavelengths or ids. ${remedy}`,
    );
  });
  return warnings;
}

function mayHaveHeader(table: Table): boolean {
  if (!table.clues.firstRow || table.rows < 2) return false;
  return [mayBeAxis, mayBeIds].some((test) => test(firstRowOf(table), belowFirstRow(table)));
}

/** The column of numbers that may hold labels, or −1. Beside one axis, a column in order is just a smooth spectrum. */
function labelColumnOf(table: Table): number {
  if (!table.clues.dataColumns) return -1;
  const hasAxis = table.rowLabels.some((labels) => isNumber(labels[0]) && !isRowNumbers(labels));
  if (!hasAxis && mayBeAxis(firstColumnOf(table), besideFirstColumn(table))) return 0;
  const { rows, columns, data } = table;
  const lists = Array.from({ length: Math.min(columns, SOUGHT.columns) }, (_, j) =>
    Array.from({ length: Math.min(rows, SOUGHT.rows) }, (_, i) => (data as Float64Array)[i * columns + j]),
  );
  return lists.findIndex(
    (list, j) =>
      mayBeIds(list, [...(lists[j + 1] ?? []), ...(lists[j - 1] ?? [])]) ||
      (mayNameAxis(table.columnLabels?.[j] ?? '') && isMostlyOrdered(list)),
  );
}

/** Three numbers are often in order by chance, so they must also lie above the others. */
function mayBeAxis(series: Series, others: Series): boolean {
  return isMostlyOrdered(series) || (isOrdered(series) && Math.min(series[0], series[2]) > 2 * largest(others));
}

/** Whether a series is distinct whole numbers, and its neighbours are not: they are fractions, or smaller, or repeat. */
function mayBeIds(series: Series, others: Series): boolean {
  if (!isDistinctWhole(series)) return false;
  const sizes = Array.from(others, Math.abs).filter((size) => size > 0);
  const areFractions = 2 * sizes.filter((size) => size % 1 > 0).length > sizes.length;
  const doRepeat = series.length >= LONG && !isDistinctWhole(others.slice(0, series.length));
  return areFractions || doRepeat || medianOf(series) > 10 * medianOf(sizes);
}

/** A few ids may be missing or repeat. */
function isDistinctWhole(series: Series): boolean {
  if (series.length < TELLING.order || hasFractions(series) || series.some((value) => value < 0)) return false;
  return new Set(series.slice(0, SOUGHT.rows)).size >= 0.9 * Math.min(series.length, SOUGHT.rows);
}
