// From two files to two tables that fit together. Each file is read by itself, and then judged with the other in view.
// Every cell is used, or is left out by a rule of the manual, or the files are refused with the option that settles it.

import { counted, InputError, quote } from '../errors.js';
import type { Hints } from '../hints.js';
import type { Sheet } from '../read/sheet.js';
import { type Axis, type Pair, type Table, turned } from '../table.js';
import { confirmedAxis } from './confirm.js';
import { checkCommas } from './decimal.js';
import { tableOf } from './fill.js';
import { checkLabels } from './labels.js';
import { checkMarkers } from './markers.js';
import { matched, type Matching } from './match.js';
import { checkCells, withoutHoles } from './missing.js';
import { checkOrientation, orientationAdvice } from './orientation.js';
import { checkTotals } from './totals.js';

export interface Layout extends Matching {
  /** For the generators and for the points: what is said of their file, and whether they are its rows. */
  hints: [Hints, Hints];
  areInRows: (boolean | undefined)[];
  /** Whether the user has said that no number is a marker, and that nothing is a total. */
  hasNoMarkers: boolean;
  hasNoTotals: boolean;
}

/**
 * Both tables with a generator or a point in each column, and with the same rows in the order of the generators.
 * `report` is given a line on how each file was read, also when they are refused.
 */
export function layOut(read: (hints: Hints) => Sheet | Table, layout: Layout, report: (line: string) => void): Pair {
  const files: Table[] = [];
  let pair: Pair | undefined;
  try {
    for (const hints of layout.hints) {
      const contents = read(hints);
      files.push('data' in contents ? contents : tableOf(contents, hints));
    }
    checkDrops(files);
    checkCommas(files);
    const confirmed = oriented(files, layout).map((table, k, tables) => confirmedAxis(table, tables[1 - k]));
    confirmed.forEach((axis, k) => axis && (files[k] = readAgain(files[k], axis)));
    pair = oriented(files, layout);
    checkLabels(pair);
    const areGiven = pair.map(({ rows }, k) => layout.areInRows[k] !== undefined || rows.noun === 'column');
    checkOrientation(pair, areGiven);
    // A cell in a row that is left out may hold anything, so it can be judged only after the rows are matched.
    const mayLoseRows = layout.rows === 'common' || layout.skipsExtraRows;
    if (!mayLoseRows) pair.forEach(checkCells);
    pair = matchedWithAdvice(pair, layout);
    pair.forEach(checkCells);
    pair = withoutHoles(pair);
    if (!layout.hasNoMarkers) pair.forEach(checkMarkers);
    if (!layout.hasNoTotals) checkTotals(pair);
    return pair.map((table) => ({ ...table, cells: undefined })) as Pair;
  } finally {
    files.forEach(({ file, rows, columns }, k) => {
      const size = `${counted(rows.length, 'row')} × ${counted(columns.length, 'column')}`;
      report(`${file}: ${[size, ...(pair ?? files)[k].reading].join(', ')}`);
    });
  }
}

/** Refuses a `--drop` or a `--drop-row` that has left nothing out. */
function checkDrops(files: Table[]): void {
  const isUnused = (entry: string | number): boolean => !files.some(({ cells }) => cells?.dropped.has(entry));
  for (const { hints } of files) {
    const [column, row] = [hints.drop.find(isUnused), hints.dropRows.find(isUnused)];
    if (column === undefined && row === undefined) continue;
    const [option, noun] = column === undefined ? ['drop-row', 'row'] : ['drop', 'column'];
    const lack = `neither ${files[0].file} nor ${files[1].file} has such a ${noun}`;
    throw new InputError(`--${option} names ${quote(String(column ?? row))}, but ${lack}`);
  }
}

/** A single row is one point, unless an option says otherwise. */
function oriented([a, b]: Table[], { areInRows }: Layout): Pair {
  const turn = (table: Table, subject: string): Table => ({
    ...turned(table),
    reading: [...table.reading, `a ${subject} in each row`],
  });
  const generators = areInRows[0] ? turn(a, 'generator') : a;
  return [generators, (areInRows[1] ?? (b.rows.length === 1 && generators.rows.length > 1)) ? turn(b, 'point') : b];
}

/** The table with one more level of labels on this axis. What follows them is no more settled than it was. */
function readAgain({ cells, hints, rows, columns }: Table, { noun, depth }: Axis): Table {
  const table = tableOf(cells!.sheet, { ...hints, [noun === 'row' ? 'rowLabels' : 'header']: depth + 1 });
  [table.rows.isSettled, table.columns.isSettled] = [rows.isSettled, columns.isSettled];
  return table;
}

function matchedWithAdvice(pair: Pair, matching: Matching): Pair {
  try {
    return matched(...pair, matching);
  } catch (error) {
    if (error instanceof InputError) error.message += orientationAdvice(pair);
    throw error;
  }
}
