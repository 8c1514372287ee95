// A first row of numbers may be a header. One file seldom tells, so these look at both.

import { anyValueOf } from '../numbers.js';
import { type Pair, problem, type Table } from '../table.js';
import { mayNameAxis, suggestsLabels } from './headings.js';
import { withHeader } from './reshape.js';
import {
  belowFirstRow,
  firstColumnOf,
  firstRowOf,
  hasFractions,
  isDistinct,
  isOrdered,
  largest,
  looksLikeAxis,
  overlap,
  stepOf,
  TELLING,
} from './series.js';

/** For two files whose rows are the coordinates. */
export function settleFirstRows([a, b]: Pair): Pair {
  // pandas numbers the columns that have no names. If only dropping that row makes the files agree, it is a header.
  const [countsA, countsB] = [a, b].map(
    ({ clues }) => clues.firstRow?.names.every((name, k) => name === String(k)) ?? false,
  );
  const byPosition = a.rowLabels.length === 0 || b.rowLabels.length === 0;
  if (byPosition && countsA && a.rows === b.rows + 1 && b.rows > 1) return [withHeader(a), b];
  if (byPosition && countsB && (b.rows === a.rows + 1 || (b.rows === 2 && b.columns === a.rows && a.rows > 2)))
    return [a, withHeader(b)];

  const isTiny = a.columns + b.columns < 4 && !(isAboveFractions(a) && isAboveFractions(b));
  const inBoth =
    a.rows > 2 &&
    ((countsA && countsB && !isTiny && (a.rows > 3 || isAboveFractions(a))) || (standsOut(a) && standsOut(b)));
  const table = inBoth ? a : [a, b].find((table) => hasTellingCorner(table, table === a ? b : a));
  if (table) throw question(table, '--header yes or --header no');
  return [a, b];
}

/**
 * For a file whose columns are the coordinates, so that its first row may be their wavelengths. `isOtherTurned` says
 * that the same goes for the other file, and `isFirst` that this is the file of generators.
 */
export function settleTurnedRow(table: Table, other: Table, isOtherTurned: boolean, isFirst: boolean): Table {
  if (!table.clues.firstRow || table.rows < 2) return table;
  const { corner, names } = table.clues.firstRow;
  const row = firstRowOf(table);
  const isShared = (series: number[] | Float64Array): boolean =>
    isDistinct(row) && overlap(row, series, Math.min(TELLING.order, Math.max(row.length, 2)));
  const labels = isOtherTurned ? [other.columnLabels ?? []] : other.rowLabels;
  if (labels.some((texts) => isShared(texts.map(anyValueOf)))) return withHeader(table);

  // The other file may have the same numbers, and be in the same doubt about them.
  const doubt = isOtherTurned ? other.clues.firstRow && other.rows > 1 : other.clues.firstColumn;
  const isEchoed = Boolean(doubt) && isShared(isOtherTurned ? firstRowOf(other) : firstColumnOf(other));
  const heading = isOtherTurned ? other.clues.firstRow?.corner : other.clues.firstColumn?.text;
  if (isEchoed && [corner, heading].some((text) => text && mayNameAxis(text))) return withHeader(table);
  const counts = names.length > 1 && names.every((name, k) => name === String(k));
  const isSuspect =
    looksLikeAxis(row, belowFirstRow(table), true) ||
    (isEchoed && (standsOut(table) || (isOrdered(row) && corner !== undefined && corner === heading))) ||
    (isOrdered(row) && standsOut(table)) ||
    (corner !== undefined && row.length > TELLING.order && stepOf(row) !== 0 && isAboveFractions(table)) ||
    (counts && isAboveFractions(table)) ||
    hasTellingCorner(table, table);
  if (!isSuspect) return table;
  const both = isEchoed && isOtherTurned;
  throw question(table, headerAnswers(isFirst ? [table, other] : [other, table], [isFirst || both, !isFirst || both]));
}

/** The options that make headers of the rows in doubt, and that make data of them. */
export function headerAnswers(pair: Pair, doubts: boolean[]): string {
  const [yes, no] = ['yes', 'no'].map((answer) => {
    const each = pair.map(({ columnLabels }, k) => (doubts[k] ? answer : columnLabels ? 'yes' : 'no'));
    return `--header ${[...new Set(each)].join()}`;
  });
  return `${yes} or ${no}`;
}

function question({ file, clues }: Table, answers: string): Error {
  const doubt = 'this row may be a header of numbers or a row of data';
  return problem(file, { line: clues.firstRow!.line, column: 1 }, `${doubt}. Pass ${answers}`);
}

function isAboveFractions(table: Table): boolean {
  return table.clues.firstRow !== undefined && hasFractions(belowFirstRow(table));
}

/** Whether the first row is distinct whole numbers, far from the fractions below it. */
function standsOut(table: Table): boolean {
  const names = table.clues.firstRow?.names;
  if (!names?.every((name) => /^\d+$/.test(name)) || !isDistinct(firstRowOf(table)) || !isAboveFractions(table))
    return false;
  const most = largest(belowFirstRow(table));
  return names.every((name) => Number(name) > 2 * most) || isNumbered(names);
}

function isNumbered(names: string[]): boolean {
  return names.length > 2 && names.every((name, k) => name === String(Number(names[0]) + k));
}

/**
 * Whether the label of the first row is a heading, or the row counts its columns, or it stands out and is in order or is the only
 * one that the other file lacks.
 */
function hasTellingCorner(table: Table, other: Table): boolean {
  const { corner, names } = table.clues.firstRow ?? {};
  if (corner === undefined || table.rows < 2) return false;
  const isSpare =
    table.rows === other.rows + 1 &&
    other.rowLabels.length > 0 &&
    !other.rowLabels.some((labels) => labels.includes(corner));
  return (
    suggestsLabels(corner) ||
    (isNumbered(names!) && isAboveFractions(table)) ||
    ((isSpare || isOrdered(firstRowOf(table))) && standsOut(table))
  );
}
