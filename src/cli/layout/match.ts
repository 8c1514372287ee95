// Bringing the rows of a second table into line with those of the first.

import { counted, InputError, quote, refusal } from '../errors.js';
import { chosen, indicesOf, type Pair, type Table, turned, withRows } from '../table.js';
import { labelOption, refusalAt } from './advice.js';
import { keysOf, looseKeyOf } from './keys.js';

export interface Matching {
  /** `common` leaves out rows that only one file has, and `position` pays no heed to labels. */
  rows?: 'all' | 'common' | 'position';
  /** Whether rows that only the second file has are left out. */
  skipsExtraRows: boolean;
  skipsEmptyRows: boolean;
}

/** Both tables with the same rows, in the order of the first. */
export function matched(a: Table, b: Table, matching: Matching): Pair {
  const keys = matching.rows === 'position' ? undefined : keysOf(a.rows, b.rows);
  if (keys) return keys.areSame ? [a, b] : byLabel([a, b], keys.lists, matching);
  const bare = [a, b].find(({ rows }) => rows.levels.length === 0);
  if (!bare || matching.rows !== 'common') return byPosition([a, b], matching);
  const remedy = `If its first ${bare.columns.noun} holds them, pass ${labelOption([bare, 1])}`;
  throw new InputError(
    `--rows common matches ${bare.rows.noun}s by their labels, but ${bare.file} has none. ${remedy}`,
  );
}

function byPosition(pair: Pair, { skipsEmptyRows }: Matching): Pair {
  const [a, b] = pair;
  if (a.rows.length === b.rows.length) {
    if (!skipsEmptyRows) checkEmptyRows(pair);
    return pair;
  }
  const [short, long] = a.rows.length < b.rows.length ? [a, b] : [b, a];
  // The empty rows of the shorter file are missing values, if that makes the sizes agree.
  const spaced = !skipsEmptyRows && spacingOf(short);
  if (spaced && spaced.indices.length === long.rows.length) {
    const filled = { ...short, rows: chosen(short.rows, spaced.indices, (i) => spaced.lines[i]) };
    return short === a ? [filled, b] : [a, filled];
  }
  const cause = `${b.file} gives ${counted(b.rows.length, 'coordinate')}, but ${a.file} gives ${a.rows.length}`;
  if (long.rows.length > short.rows.length + 1 || long.columns.isSettled) throw new InputError(cause);
  const guess = `the first ${long.rows.noun} of numbers in ${long.file} holds names`;
  throw new InputError(`${cause}. If ${guess}, pass ${labelOption([turned(long), 1])}`);
}

function spacingOf({ rows, cells }: Table): { indices: number[]; lines: number[] } | undefined {
  return rows.noun === 'row' ? cells?.spaced : undefined;
}

/** Empty rows in one file are spacing. In both, at different places, they may be coordinates that each lacks. */
function checkEmptyRows(pair: Pair): void {
  const [ours, theirs] = pair.map((table) => spacingOf(table)?.indices);
  if (!ours || !theirs) return;
  const at = ours.findIndex((i, k) => i !== theirs[k]);
  if (at < 0 || !ours.slice(at).some((i) => i >= 0)) return;
  const [table, other] = ours[at] < 0 ? pair : pair.toReversed();
  const cause = `this row is empty, and ${other.file} has empty rows elsewhere, so the wrong rows might be paired`;
  const remedy = 'If they are only spacing, pass --empty-rows skip';
  throw refusal(table, spacingOf(table)!.lines[at], 1, `${cause}. ${remedy}`);
}

function byLabel(pair: Pair, keys: string[][], matching: Matching): Pair {
  const sources = sourcesOf(pair, keys);
  const kept = [indicesOf(sources).filter((i) => sources[i] >= 0), sources.filter((source) => source >= 0)];
  const used = new Set(sources);
  const unmatched = [sources.indexOf(-1), keys[1].findIndex((_, i) => !used.has(i))];
  const k = unmatched[1] >= 0 && !matching.skipsExtraRows ? 1 : 0;
  const [i, common] = [unmatched[k], kept[0].length];
  if (i < 0 || (common > 0 && matching.rows === 'common'))
    return pair.map((table, k) => withRows(table, kept[k])) as Pair;

  const [key, { noun }] = [keys[k][i], pair[k].rows];
  const twin = keys[1 - k].find((other) => looseKeyOf(other) === looseKeyOf(key));
  const phrases = [
    key === '' ? `this ${noun} has no label` : `the ${noun} ${shown(key)} is not in ${pair[1 - k].file}`,
    twin && `, where ${shown(twin)} differs only in letter case or spelling`,
    unmatched[0] < 0 && `. To leave out such ${noun}s, pass --extra-rows skip`,
    unmatched[0] >= 0 &&
      common > 0 &&
      `. To use only the ${counted(common, 'label')} that both have, pass --rows common`,
    positionAdvice(pair),
  ];
  throw refusalAt(pair[k], i, -1, phrases.filter(Boolean).join(''));
}

/** For each row of the first table, the row of the second with its key, or −1. A key in both files may not repeat. */
function sourcesOf(pair: Pair, [wanted, given]: string[][]): number[] {
  const [rows, repeats] = [new Map<string, number>(), new Map<string, number>()];
  wanted.forEach((key, i) => key !== '' && (rows.has(key) ? repeats : rows).set(key, i));
  const sources = wanted.map(() => -1);
  given.forEach((key, source) => {
    const i = rows.get(key);
    if (i === undefined) return;
    if (repeats.has(key) || sources[i] >= 0) {
      const [table, first, again] = repeats.has(key) ? [pair[0], i, repeats.get(key)!] : [pair[1], sources[i], source];
      const { noun, place } = table.rows;
      const cause = `the label ${shown(key)} stands twice, here and in ${noun === 'row' ? (table.unit ?? 'line') : noun} ${place(first)}`;
      const remedy = `Keep one of these ${noun}s, merge them into their sum or mean, or rename one`;
      throw refusalAt(table, again, -1, `${cause}. ${remedy}${positionAdvice(pair)}`);
    }
    sources[i] = source;
  });
  return sources;
}

function positionAdvice([a, b]: Pair): string {
  return a.rows.length === b.rows.length
    ? '. If both files list the same things in the same order, pass --rows position'
    : '';
}

function shown(key: string): string {
  return quote(key.replaceAll('\0', ' '));
}
