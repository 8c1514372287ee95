// Signs that a column of numbers holds labels, such as wavelengths or ids. For a row, the table is turned first.

import { isNumber } from '../cell.js';
import { columnOf, indicesOf, type Table } from '../table.js';
import * as series from './series.js';

/** The rest of a table is judged on so many of its rows and columns. */
const JUDGED = { rows: 1000, columns: 100 };

/** Whole numbers among fractions are a sign if their chance is below this. */
const CHANCE = 0.01;

/** How many times the other numbers a column must be to stand above them. */
const FAR = 10;

/** Headings that often stand above labels. They never decide, but they are a reason to ask. */
const HEADINGS = {
  ids: /(^|[\W_])(id|ID|Id|[Ii]ndex|[Ll]ength)$|[a-z]I[Dd]$|^(entrez|Entrez|ENTREZ)|^[Gg]eneid$/,
  axis: /^(?!.*\d\d).*wave[ _]?(length|number)/i,
};

/** Whether column j is unlike the rest of its table. A constant one is not, nor one that may be so by chance. */
export function isUnlikeRest(table: Table, j: number): boolean {
  const signs = [isRegular, isInOrder, isWholeAmongFractions, isAboveAll, isFurtherLevel];
  return (
    hasHeadingOfLabels(table, j) || (!series.isConstant(columnOf(table, j)) && signs.some((sign) => sign(table, j)))
  );
}

export function hasHeadingOfLabels(table: Table, j: number): boolean {
  const heading = table.columns.names?.[j] ?? '';
  return HEADINGS.axis.test(heading) || (HEADINGS.ids.test(heading) && series.isWhole(columnOf(table, j)));
}

/** Three small numbers are often evenly spaced by chance. Nor are even steps a sign in a table that is all ramps. */
function isRegular(table: Table, j: number): boolean {
  const values = columnOf(table, j);
  const isRamp = (k: number): boolean => series.hasEvenSteps(columnOf(table, k));
  const areAllRamps = table.columns.length > 3 && indicesOf(table.columns).slice(0, JUDGED.columns).every(isRamp);
  return isRamp(j) && !areAllRamps && (values.length > 3 || Math.min(...values) >= 100);
}

/** Order is no sign beside an axis, where it is a smooth curve, nor in a decay among other curves of its size. */
function isInOrder(table: Table, j: number): boolean {
  const values = columnOf(table, j);
  const direction = series.directionOf(values);
  const labels = (j > 0 ? [columnOf(table, j - 1)] : table.rows.levels).filter((list) => !series.isCounting(list));
  const hasAxis = labels.some(([first]) => isNumber(String(first)));
  if (direction === 0 || hasAxis || values.length < (labels.length > 0 ? 6 : 5)) return false;
  const runsAlike = series.directionOf(columnOf(table, j + 1)) === direction;
  if (direction > 0) return !runsAlike || labels.length === 0;
  const ratio = values[0] / series.largestOf(restOf(table, j));
  return !runsAlike && (ratio < 0.5 || ratio > 2);
}

/** Zeros are common in any data, so they tell nothing. */
export function isWholeAmongFractions(table: Table, j: number): boolean {
  const values = columnOf(table, j);
  if (!series.isWhole(values) || series.isConstant(values.filter(Boolean))) return false;
  const rest = restOf(table, j).filter(Boolean);
  const share = (rest.filter(Number.isInteger).length + 1) / (rest.length + 2);
  return share < 0.75 && share ** values.filter(Boolean).length < CHANCE;
}

function isAboveAll(table: Table, j: number): boolean {
  const [values, largest] = [columnOf(table, j), series.largestOf(restOf(table, j))];
  return series.mayBeNames(values) && largest > 0 && values.every((value) => value > FAR * largest);
}

/** Labels that repeat may need a further level, such as the number of a replicate, to tell the rows apart. */
export function isFurtherLevel(table: Table, j: number): boolean {
  const values = columnOf(table, j);
  const before = [...table.rows.levels, ...indicesOf({ length: j }).map((k) => columnOf(table, k))];
  const levels = before.filter((level) => !series.isCounting(level));
  const names = levels.length > 0 ? values.map((_, i) => levels.map((level) => level[i]).join()) : [];
  const isSmall = values.every((value) => Number.isInteger(value) && value >= 0 && value <= values.length);
  const doRepeat = (list: unknown[]): boolean => new Set(list).size < 0.8 * list.length;
  const tellsApart = doRepeat(names) && series.isDistinct(names.map((name, i) => `${name} ${values[i]}`));
  return tellsApart && (isSmall || doRepeat(values.filter(Boolean)));
}

/** Whether column j is mostly far above the rest, as ids and wavelengths are beside counts. */
export function isLarge(table: Table, j: number): boolean {
  const values = columnOf(table, j);
  if (values.length < 3 || series.isConstant(values) || !series.mayBeNames(values)) return false;
  const size = series.isWhole(values) ? series.medianOf(values) : Math.min(values[0], values[values.length - 1]);
  return size > FAR * series.medianOf(restOf(table, j));
}

/** Whether column j is the same in both tables, and these are not just the same table. */
export function isShared(a: Table, b: Table, j: number): boolean {
  const [ours, theirs] = [columnOf(a, j), columnOf(b, j)];
  if (series.isConstant(ours) || areAlike(a, b)) return false;
  if (series.areEqual(ours, theirs) && !series.isIndicator(ours)) return true;
  // Whole numbers under one heading may come in any order. So may numbers with too many digits to agree by chance.
  const heading = a.columns.names?.[j];
  const hasOneHeading = heading !== undefined && heading === b.columns.names?.[j] && series.isWhole(ours);
  const digits = ours.map((value) => Number(String(value).replace('.', '')));
  const isScattered = series.isDistinct(ours) && series.medianOf(digits) > FAR * ours.length;
  const isLong = Math.min(ours.length, theirs.length) > 3;
  return (hasOneHeading || isScattered) && isLong && series.overlapOf(ours, theirs) > 0.75;
}

/** Whether the tables end in the same column, as when generators are fitted with themselves. */
export function areAlike(a: Table, b: Table): boolean {
  const last = Math.min(a.columns.length, b.columns.length) - 1;
  return series.areEqual(columnOf(a, last), columnOf(b, last));
}

/** Some numbers of the columns after j, or before it if it is the last. */
function restOf(table: Table, j: number): number[] {
  const first = j + 1 < table.columns.length ? j + 1 : 0;
  const others = indicesOf({ length: JUDGED.columns }).filter((k) => first + k !== j);
  return others.flatMap((k) => columnOf(table, first + k, JUDGED.rows));
}
