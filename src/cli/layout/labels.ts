// Numbers that are read as data but look like labels or names. The files are refused, with the option that settles it.
// Both tables come with a generator or a point in each column.

import { columnOf, isOpen, type Pair, type Table, turned } from '../table.js';
import { type Doubt, dropOption, labelOption, refusalAt, subjectOf } from './advice.js';
import { looseKeyOf } from './keys.js';
import { directionOf, isCounting, isIndicator, isWhole, mayBeNames } from './series.js';
import { hasHeadingOfLabels, isFurtherLevel, isLarge, isShared, isUnlikeRest, isWholeAmongFractions } from './signs.js';

/** No more than this many columns are doubted at a time. */
const MOST_LEVELS = 8;

export function checkLabels(pair: Pair): void {
  const [vectors, coordinates] = [doubtfulVectors(pair), doubtfulCoordinates(pair.map(turned) as Pair)];
  const [inColumns, inRows] = (['column', 'row'] as const).map((noun) =>
    pair.map((table, k): Doubt =>
      table.columns.noun === noun ? [table, vectors[k]] : [turned(table), coordinates[k]],
    ),
  );
  // A header of numbers spoils the look of the columns, so rows are asked about first.
  ask(inRows);
  inColumns.forEach(checkLaterColumns);
  ask(inColumns);
}

/** How many of the first generators, and of the first points, are in doubt. Nothing else would show one too many. */
function doubtfulVectors([a, b]: Pair): number[] {
  const isInBoth = (j: number): boolean =>
    [a, b].every((table) => isOpen(table) && table.rows.length > 2 && j < table.columns.length - 1) &&
    isShared(a, b, j);
  return [a, b].map((table) => leadingCount(table, (j) => isInBoth(j) || isUnlikeRest(table, j) || isLarge(table, j)));
}

/**
 * The same for the first coordinates, which are the columns of these tables. One that has a counterpart in the other
 * file is in doubt only if both may be names. One that has none is judged alone.
 */
function doubtfulCoordinates(pair: Pair): number[] {
  const mayName = (table: Table, j: number): boolean => isOpen(table) && mayBeNames(columnOf(table, j));
  const isInBoth = (j: number): boolean => {
    if (!pair.every(isOpen)) return false;
    if (isShared(...pair, j) || pair.some((table) => isFurtherLevel(table, j))) return true;
    const isOdd = pair.some((table) => isUnlikeRest(table, j)) || (j === 0 && areNumberedNames(pair));
    return isOdd && pair.every((table) => mayName(table, j));
  };

  return pair.map((table, k) => {
    const [ours, theirs] = [table.columns, pair[1 - k].columns];
    const areLabelled = [ours, theirs].every(({ names }) => names && !isCounting(names));
    return leadingCount(table, (j) => {
      if (!areLabelled && ours.length === theirs.length) return isInBoth(j);
      if (!areLabelled) return ours.length - j > theirs.length && isUnlikeRest(table, j);
      const own = ours.levels.map((labels) => looseKeyOf(labels[j]));
      if (theirs.levels.some((labels) => labels.some((label) => own.includes(looseKeyOf(label))))) return isInBoth(j);
      return isUnlikeRest(table, j) || (j === 0 && table.rows.depth === 0 && mayName(table, j));
    });
  });
}

/** Whether neither table has names, and their first columns rise as numbered names do: from 0, as years, or under a label. */
function areNumberedNames(pair: Pair): boolean {
  const lists = pair.map((table) => columnOf(table, 0));
  const rise = lists.every((values) => isWhole(values) && (values.length === 1 || directionOf(values) > 0));
  if (!rise || lists.flat().length < 3 || pair.some(({ rows }) => rows.depth > 0)) return false;
  const areYears = (values: number[]): boolean => values[0] > 1000 && values[1] === values[0] + 1;
  const areLabelled = pair.every(({ columns }) => columns.levels.length > 0) && !lists.every(isIndicator);
  return areLabelled || lists.some(areYears) || lists.every((values) => values[0] === 0 && isCounting(values));
}

/** How many columns from the first on are in doubt. Words that follow such a column would be labels too. */
function leadingCount(table: Table, isInDoubt: (j: number) => boolean): number {
  const { columns, cells } = table;
  const isWords = (j: number): boolean =>
    j > 0 && columns.noun === 'column' && cells!.wordColumns.includes(columns.place(j));
  let count = 0;
  while (isOpen(table) && count < Math.min(columns.length - 1, MOST_LEVELS) && (isWords(count) || isInDoubt(count)))
    count++;
  return count;
}

/** Past the first columns of a file, ids may stand under a heading that says so, or at the end. */
function checkLaterColumns([table, count]: Doubt): void {
  const { columns, hints } = table;
  for (let j = Math.max(count, 1); isOpen(table) && j < columns.length; j++) {
    const endsFractions = j === columns.length - 1 && j > count && !isWhole(columnOf(table, j - 1));
    if (!hasHeadingOfLabels(table, j) && !(endsFractions && isWholeAmongFractions(table, j))) continue;
    const remedy = `To leave it out, pass ${dropOption(hints, columns, j)}. For data, pass ${labelOption([table, count])}`;
    throw refusalAt(table, 0, j, `${subjectOf(columns, j)} may hold labels, such as ids. ${remedy}`);
  }
}

function ask(all: Doubt[]): void {
  const doubts = all.filter(([, count]) => count > 0);
  if (doubts.length === 0) return;
  const [[table]] = doubts;
  const kind = table.columns.noun === 'row' ? 'names' : 'labels, such as wavelengths or ids';
  const also = doubts.length > 1 ? `, here and in ${doubts[1][0].file}` : '';
  const asData = labelOption(...doubts.map(([table]): Doubt => [table, 0]));
  const remedy = `If so, pass ${labelOption(...doubts)}. For data, pass ${asData}`;
  throw refusalAt(table, 0, 0, `${subjectOf(table.columns, 0)} may hold ${kind}${also}. ${remedy}`);
}
