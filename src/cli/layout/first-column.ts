// The first column of numbers may hold labels, such as wavelengths or ids, also where it follows other labels.

import { anyValueOf } from '../numbers.js';
import { InputError, type Pair, problem, quote, type Table } from '../table.js';
import { kindOf, mayNameAxis, namesLabels, suggestsLabels } from './headings.js';
import { withLabels } from './reshape.js';
import {
  besideFirstColumn,
  firstColumnOf,
  hasFractions,
  isDistinct,
  isOrdered,
  largest,
  looksLikeAxis,
  looksLikeIds,
  overlap,
  sharedCount,
  stepOf,
  TELLING,
} from './series.js';

/** A column in doubt. */
interface Column {
  table: Table;
  heading: string;
  values: Float64Array;
  /** Whether no labels stand before it. */
  isFirst: boolean;
}

/** Turns columns into labels until none is in doubt, or asks. `share` says whether the files have the same rows. */
export function settleFirstColumns(pair: Pair, share: boolean): Pair {
  const [a, b] = pair.map(columnOf);
  if (share && a && b && areLabelsInBoth(a, b, pair))
    return settleFirstColumns([withLabels(pair[0]), withLabels(pair[1])], share);
  if (share && holdsLabels(pair[0], pair[1].rowLabels))
    return settleFirstColumns([withLabels(pair[0]), pair[1]], share);
  if (share && holdsLabels(pair[1], pair[0].rowLabels))
    return settleFirstColumns([pair[0], withLabels(pair[1])], share);

  const doubts = [a, b].map((column) => column !== undefined && isSuspect(column));
  const column = doubts[0] ? a : doubts[1] ? b : undefined;
  if (!column) return pair;
  const subject = column.heading ? `the column ${quote(column.heading)}` : 'this column';
  const { file, clues } = column.table;
  throw problem(file, clues.firstColumn!, `${subject} may hold labels or data. ${labelAnswers(pair, doubts)}`);
}

function columnOf(table: Table): Column | undefined {
  const { clues, rows, rowLabels } = table;
  if (!clues.firstColumn || rows < 2) return undefined;
  return { table, heading: clues.firstColumn.text, values: firstColumnOf(table), isFirst: rowLabels.length === 0 };
}

/** The options that make labels of the columns in doubt, and that make data of them. */
export function labelAnswers(pair: Pair, doubts: boolean[]): string {
  const [yes, no] = [1, 0].map((more) => {
    const counts = pair.map(({ rowLabels }, k) => rowLabels.length + (doubts[k] ? more : 0));
    const hasCounts = pair.some(({ rowLabels }, k) => doubts[k] && rowLabels.length > 0);
    const [first, second] = counts.map((count) => (hasCounts ? count : count > 0 ? 'yes' : 'no'));
    return `--row-labels ${first === second ? first : `${first},${second}`}`;
  });
  return `Pass ${yes} or ${no}`;
}

/** Whether the two columns are plainly the same labels. It asks if they only look so. */
function areLabelsInBoth(a: Column, b: Column, pair: Pair): boolean {
  const [x, y] = [a.values, b.values];
  const areOrdered = isOrdered(x) && isOrdered(y);
  const areKeys = [a, b].every(({ heading, values }) => (heading ? isDistinct(values) : isOrdered(values)));
  const areSame = areKeys && x.length === y.length && sharedCount(x, y) === x.length;
  const [isNamedA, isNamedB] = [a, b].map(({ heading }) => suggestsLabels(heading));
  const sharesHeading = a.heading !== '' && a.heading === b.heading && secondHeading(a) !== secondHeading(b);
  let isInDoubt = areSharedIds(a, b);

  if (areKeys && a.isFirst && b.isFirst) {
    if ((areSame && (isNamedA || isNamedB || sharesHeading)) || (isNamedA && a.heading === b.heading)) return true;
    if (isNamedA && isNamedB && overlap(x, y, 2)) return true;
    const [stepA, stepB] = [stepOf(x), stepOf(y)];
    const areGrids =
      stepA !== 0 && stepB !== 0 && (stepA === stepB ? x.length > TELLING.order : x.length >= TELLING.steps);
    isInDoubt ||= areOrdered && (sharesHeading || ((areSame || areGrids) && !areAlike(a, b)));
  } else if (areKeys && mayNameAxis(a.heading) && mayNameAxis(b.heading) && overlap(x, y, 2)) {
    if (!areAlike(a, b)) return true;
  }
  if (!isInDoubt) return false;
  const subject = `the first columns ${a.isFirst && b.isFirst ? '' : 'of numbers '}of ${pair[0].file} and ${pair[1].file}`;
  throw new InputError(
    `${subject} may hold labels, such as wavelengths or ids, or data. ${labelAnswers(pair, [true, true])}`,
  );
}

/** Whether both columns are much the same whole numbers, too scattered to agree by chance and unlike the data beside them. */
function areSharedIds(a: Column, b: Column): boolean {
  if (hasFractions(a.values) || hasFractions(b.values) || largest(a.values) < 10 * a.values.length) return false;
  if (!overlap(a.values, b.values, Math.min(TELLING.order, a.values.length)) || areAlike(a, b)) return false;
  const [besideA, besideB] = [a, b].map(({ table }) => besideFirstColumn(table));
  const labels = a.table.rowLabels.at(-1);
  // Labels that repeat need more to tell the rows apart. A sample that copies a generator has it in the same order.
  const isNeeded = labels
    ? sharedCount(labels, labels) < labels.length
    : a.values.length !== b.values.length || a.values.some((value, i) => value !== b.values[i]);
  return isNeeded || hasFractions(besideA) || largest(a.values) > 10 * Math.max(largest(besideA), largest(besideB));
}

/** Whether the table's column in doubt holds one of the other file's lists of labels. */
export function holdsLabels(table: Table, lists: string[][]): boolean {
  const column = lists.length > 0 && columnOf(table);
  if (!column) return false;
  const { values, heading, isFirst } = column;
  const isNamed = mayNameAxis(heading);
  if (!isFirst && !isNamed) return false;
  return lists.some((labels) => {
    if (Number.isNaN(anyValueOf(labels[0])) || !isDistinct(values)) return false;
    const numbers = labels.map(anyValueOf);
    // Row numbers are too like data for a part of them to be a sign.
    if (isNamed || largest(numbers) >= 10 * numbers.length)
      return overlap(values, numbers, isNamed ? 2 : TELLING.order);
    const count = sharedCount(values, numbers);
    return count >= TELLING.order && count === values.length && count === numbers.length;
  });
}

/** Whether a column looks like labels in its own file. */
function isSuspect({ table, heading, values, isFirst }: Column): boolean {
  if (kindOf(heading) === 'wavelength') return true;
  if (isFirst && (namesLabels(heading) ? isDistinct(values) : suggestsLabels(heading) && isOrdered(values)))
    return true;
  if (mayNameAxis(heading) && isOrdered(values) && (stepOf(values) !== 0 || values.length >= TELLING.steps))
    return true;
  const beside = besideFirstColumn(table);
  if (looksLikeIds(values, beside, suggestsLabels(heading))) return true;
  // Positions follow chromosomes, in files that have no header.
  if (!isFirst && heading === '' && table.rowLabels[0].every((label) => /^chr[\dXYM]/.test(label)))
    return !hasFractions(values) && largest(values) > 10 * largest(beside);
  // Where the next column is a ramp too, an even step is no sign.
  const next = values.map((_, i) => (table.data as Float64Array)[i * table.columns + 1]);
  const isNameless = isFirst && /^x?$/i.test(heading) && stepOf(next) === 0;
  return looksLikeAxis(values, beside, isNameless);
}

function secondHeading({ table: { columnLabels, clues } }: Column): string | undefined {
  return (columnLabels ?? clues.commentedNames)?.[1];
}

/** Whether the last columns are the same too, as when generators are projected onto their own cone. */
function areAlike({ table: a, values }: Column, { table: b }: Column): boolean {
  const [first, second] = [a.data, b.data] as Float64Array[];
  const k = Math.min(a.columns, b.columns) - 1;
  const agree = (j: number): boolean => values.every((_, i) => first[i * a.columns + j] === second[i * b.columns + j]);
  return a.rows === b.rows && (agree(k) || (a.rowLabels.length === 0 && agree(1)));
}
