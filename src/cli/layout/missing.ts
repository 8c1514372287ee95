// Cells that are not numbers, and numbers that may only mark a missing value.

import { anyValueOf, isMarked, isWord } from '../cell.js';
import { InputError, option, quote } from '../errors.js';
import { linesAdvice } from '../hints.js';
import {
  columnOf,
  dropOption,
  findEntry,
  indicesOf,
  type Pair,
  placeOf,
  refusalAt,
  type Table,
  turned,
  valueAt,
  withRows,
} from '../table.js';
import { labelOption } from './labels.js';

/** Often markers: runs of one digit, negative round numbers, the marker of well logs, and the ends of 16 and 32 bits. */
const CUSTOMARY =
  /^(-?([789])\2\2+(\.9+|\.25)?|-(\d)\4\4+|-\d00+|-?99(\.99)?|-99\.9|-?3276[78]|65535|-?214748364[78]|4294967295)$/;

/** How many times the next value a marker must be: a customary one, any whole number, and any other. */
const APART = { customary: 5, whole: 1000, other: 1e6 };

/** A table may have this many different markers of each sign. */
const MOST_MARKERS = 6;

/** Refuses the first cell that cannot be used. */
export function checkCells(table: Table): void {
  const upright = table.rows.noun === 'row' ? table : turned(table);
  const found = findEntry(upright, (value) => Math.abs(value) === Infinity);
  if (found) throw refusalAt(upright, ...found, faultOf(upright, ...found));
}

function faultOf(table: Table, i: number, j: number): string {
  const { hints, cells, rows, columns } = table;
  const skip = (marker = ''): string =>
    hints.canSkip ? `. To leave out such cells, pass ${marker}--missing skip` : '';
  const remedies = (marker = ''): string => `${skip(marker)}. To read such cells as 0, pass ${marker}--missing zero`;
  if (!cells) return `this is not a finite number, or is marked as missing${skip()}`;
  const [line, column] = placeOf(table, i, j);
  const text = textAt(table, line, column);
  const value = anyValueOf(text);
  if (isMarked(value, text, hints)) return `${quote(text)} marks a missing value${remedies()}`;
  if (Number.isFinite(value)) return `${quote(text)} does not fit the decimal mark of other cells`;

  const marker = `${option('missing-value', text)} `;
  const isUnusable = rows.length > 1 && indicesOf(rows).every((k) => !Number.isFinite(valueAt(table, k, j)));
  const [isText, isWords] = [isWord(text, hints), cells.wordColumns.includes(column)];
  const mayBeNames = !cells.sheet.unit && !isWords && (isText || (i === 0 && j === 0 && text === ''));
  // pandas names its index on a line of its own, below a header of several rows.
  const mayNameIndex = i > 0 && i < 4 && columns.depth > 0 && text === '' && columnOf(turned(table), i).length === 0;
  return [
    text === '' ? 'the cell is empty' : `${quote(text)} is not a finite number`,
    !isWords && (text === '' || text === 'null' ? remedies() : remedies(marker)),
    isUnusable && `. To leave this column out, pass ${dropOption(hints, columns, j)}`,
    isText &&
      (isWords || j === 0) &&
      j + 1 < columns.length &&
      `. If it holds labels, pass ${labelOption([table, j + 1])}`,
    mayBeNames && i === 0 && `. If this row holds names, pass ${labelOption([turned(table), 1])}`,
    mayNameIndex && `. If the rows above it all hold names, pass ${labelOption([turned(table), i])}`,
    mayBeNames && i > 0 && linesAdvice(hints, line, 2 * i < rows.length ? 'begins here' : 'ends above it'),
  ]
    .filter(Boolean)
    .join('');
}

function textAt({ cells }: Table, line: number, column: number): string {
  for (const row of cells!.sheet.rows()) if (row.line === line) return row.cells[column - 1] ?? '';
  return '';
}

/** A coordinate that one generator lacks is of no use to any point. */
export function withoutHoles(pair: Pair): Pair {
  const [a] = pair;
  if (!findEntry(a, Number.isNaN)) return pair;
  const columns = indicesOf(a.columns);
  const kept = indicesOf(a.rows).filter((i) => !columns.some((j) => Number.isNaN(valueAt(a, i, j))));
  if (kept.length === 0) throw new InputError(`every ${a.rows.noun} of ${a.file} has a missing value`);
  return pair.map((table) => withRows(table, kept, ` for missing values in ${a.file}`)) as Pair;
}

/** Refuses values that stand far from the rest and look like markers. */
export function checkMarkers(table: Table): void {
  const [lowest, highest] = [extremesOf(table, -1), extremesOf(table, 1)];
  const markers = [...markersAmong(lowest, highest), ...markersAmong(highest, lowest)];
  if (markers.length === 0) return;
  const texts = markers.map((value) =>
    Math.abs(value) < 1e15 ? String(value) : value.toExponential(5).replace(/\.?0*e\+/, 'e'),
  );
  const named =
    texts.map((text) => option('missing-value', text)).join(' ') + (table.hints.canSkip ? '' : ' --missing zero');
  const [i, j] = findEntry(table, (value) => value === markers[0])!;
  throw refusalAt(
    table,
    i,
    j,
    `${texts[0]} may mark a missing value. If so, pass ${named}. If it is data, pass --missing-value none`,
  );
}

/** The distinct values of one sign that are farthest from zero, the farthest first. */
function extremesOf(table: Table, sign: number): number[] {
  let extremes: number[] = [];
  findEntry(table, (value) => {
    if (sign * value > sign * (extremes[MOST_MARKERS] ?? 0) && !extremes.includes(value))
      extremes = [...extremes, value].sort((x, y) => sign * (y - x)).slice(0, MOST_MARKERS + 1);
    return false;
  });
  return extremes;
}

/** The extremes that lie beyond a gap. Several are judged together, so that one does not hide another. */
function markersAmong(extremes: number[], opposite: number[]): number[] {
  const isCustomary = (value: number): boolean => CUSTOMARY.test(String(Number(value.toPrecision(value % 1 ? 7 : 15))));
  const ordinary = Math.abs(opposite.find((value) => !isCustomary(value) && Math.abs(value) < 1e15) ?? 0);
  for (let count = Math.min(extremes.length, MOST_MARKERS); count > 0; count--) {
    const next = Math.abs(extremes[count] ?? 0);
    const rest = Math.max(next, ordinary);
    const isFar = (value: number): boolean => {
      if (isCustomary(value)) return Math.abs(value) > APART.customary * next;
      return Math.abs(value) >= (Number.isSafeInteger(value) ? APART.whole : APART.other) * Math.max(rest, 1);
    };
    if (rest > 0 && extremes.slice(0, count).every(isFar)) return extremes.slice(0, count);
  }
  return [];
}
