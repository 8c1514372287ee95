import { plainText } from './cell.js';
import { optionForEach } from './errors.js';

/** What the options say about one file. */
export interface Hints {
  /** The place of the file among the arguments, from 0. */
  position: number;
  encoding?: string;
  decimal?: 'point' | 'comma';
  /** The first and the last line to read. */
  lines: [number, number];
  comments?: boolean;
  /** How many rows hold names, and how many columns hold labels. `true` is one or more. */
  header?: number | true;
  rowLabels?: number | true;
  /** The columns and the rows to leave out. A string is a name, and a number is a place. */
  drop: (string | number)[];
  dropRows: (string | number)[];
  /** What becomes of a missing value. Without it, one is refused. */
  missing?: 'skip' | 'zero';
  /** Whether the command takes `--missing skip` at all. */
  canSkip: boolean;
  /** What marks a missing value, beside NA and its like. The value of a word is NaN. */
  markers: { text: string; value: number }[];
}

/** An option with an answer for this file alone. */
export function optionFor({ position }: Hints, name: string, answer: string | number): string {
  return optionForEach(name, position === 0 ? [answer, ''] : ['', answer]);
}

/** A sentence on the `--lines` that would make the table begin or end at this line. */
export function linesAdvice(
  hints: Hints,
  line: number,
  way: 'begins here' | 'begins below it' | 'ends above it',
): string {
  const [first, last] = hints.lines;
  const range = way === 'ends above it' ? [first, line - 1] : [line + Number(way !== 'begins here'), last];
  return `. If the table ${way}, pass ${optionFor(hints, 'lines', range.join('-').replace('Infinity', ''))}`;
}

/**
 * Whether `--drop` or `--drop-row` names a column or a row. Its place serves as its name if it has none. The entries
 * that name it are added to `used`.
 */
export function isDropped(entries: (string | number)[], place: number, labels: string[], used: Set<unknown>): boolean {
  if (entries.length === 0) return false;
  const names = labels.map(plainText).filter((name) => name !== '');
  const found = entries.filter((entry) => [place, names.join(' ') || String(place), ...names].includes(entry));
  for (const entry of found) used.add(entry);
  return found.length > 0;
}
