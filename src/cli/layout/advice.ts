// How a refusal points at an entry of a table, and the options that it offers.

import { plainText } from '../cell.js';
import { type InputError, option, optionForEach, quote, refusal } from '../errors.js';
import { type Hints, optionFor } from '../hints.js';
import type { Axis, Table } from '../table.js';

/** A table, and how many of its first columns of numbers are in doubt. */
export type Doubt = [Table, number];

/** The line and the column of an entry in the file. With j = −1 it is the start of row i. */
export function placeOf({ rows, columns }: Table, i: number, j: number): [number, number] {
  const across = j < 0 ? 1 : columns.place(j);
  return rows.noun === 'row' ? [rows.place(i), across] : [across, rows.place(i)];
}

export function refusalAt(table: Table, i: number, j: number, message: string): InputError {
  return refusal(table, ...placeOf(table, i, j), message);
}

/** The k-th of these rows or columns, as a message calls it. */
export function subjectOf({ noun, names }: Axis, k: number): string {
  return names?.[k] ? `the ${noun} ${quote(names[k])}` : `this ${noun}`;
}

/** The option that leaves out the k-th of these rows or columns: by its name if that is its alone, or by its place. */
export function dropOption(hints: Hints, { noun, names = [], place }: Axis, k: number): string {
  const flag = noun === 'row' ? 'drop-row' : 'drop';
  const isOwn = names[k] && names.indexOf(names[k]) === names.lastIndexOf(names[k]) && !/^\d+$/.test(names[k]);
  return isOwn ? option(flag, plainText(names[k])) : optionFor(hints, flag, place(k));
}

/** The option that makes labels of so many more columns of each table. */
export function labelOption(...doubts: Doubt[]): string {
  const answers: (string | number)[] = ['', ''];
  for (const [{ rows, hints }, count] of doubts) answers[hints.position] = rows.depth + count;
  return optionForEach(doubts[0][0].rows.noun === 'row' ? 'row-labels' : 'header', answers);
}
