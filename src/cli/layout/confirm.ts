// Numbers that the other file shows to be labels or names. Both tables come with a generator or a point in each column.

import { valuesOf } from '../cell.js';
import { type Axis, columnOf, isOpen, type Table, turned } from '../table.js';
import { hasEvenSteps, isCounting, isDistinct, overlapOf } from './series.js';
import { areAlike, isLarge } from './signs.js';

/** The axis of the table whose first numbers are confirmed to be its labels, if there is one. */
export function confirmedAxis(table: Table, other: Table): Axis | undefined {
  // A row is the header if its label is what the other file has above its labels.
  const corner = table.rows.names?.[0];
  const hasNoNames = isOpen(turned(table)) && table.columns.depth === 0;
  if (hasNoNames && corner && other.rows.headings?.includes(corner)) return table.columns;

  const values = isUnlabelled(table) ? columnOf(table, 0) : [];
  if (values.length < 2 || !isDistinct(values)) return undefined;
  const isListed = other.rows.levels.some((labels) => !isCounting(labels) && overlapOf(valuesOf(labels), values) > 0.9);
  return isListed || haveOneAxis(table, other) ? table.rows : undefined;
}

function isUnlabelled(table: Table): boolean {
  return isOpen(table) && table.rows.levels.every((labels) => isCounting(labels));
}

/** Whether both tables begin with the same axis or ids, under the same heading. */
function haveOneAxis(a: Table, b: Table): boolean {
  const [ours, theirs] = [a, b].map(({ columns }) => columns.names?.[0] ?? columns.firstInComment);
  const isAxis = (table: Table): boolean =>
    isUnlabelled(table) && (hasEvenSteps(columnOf(table, 0)) || isLarge(table, 0));
  if (!ours || ours !== theirs || !isAxis(a) || !isAxis(b)) return false;
  return overlapOf(columnOf(a, 0), columnOf(b, 0)) > 0.5 && !areAlike(a, b);
}
