// Bringing the rows of a second table into line with those of the first.

import { counted, InputError, quote } from '../errors.js';
import { chosen, indicesOf, type Pair, refusalAt, type Table, turned, withRows } from '../table.js';
import { keysOf, looseKeyOf } from './keys.js';
import { labelOption } from './labels.js';
import { areEqual } from './series.js';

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
  const lack = long.rows.length - short.rows.length;
  // The empty rows of the shorter file are missing values, if that makes the sizes agree.
  const spaced = !skipsEmptyRows && spacingOf(short);
  if (spaced && spaced.indices.length === long.rows.length) {
    const filled = { ...short, rows: chosen(short.rows, spaced.indices, (i) => spaced.lines[i]) };
    return short === a ? [filled, b] : [a, filled];
  }
  const kind = long.rows.noun === 'row' ? 'is a header' : 'holds labels';
  const mayHaveNames = lack === 1 && !long.columns.isSettled;
  const advice = mayHaveNames
    ? `. If the first ${long.rows.noun} of numbers in ${long.file} ${kind}, pass ${labelOption([turned(long), 1])}`
    : '';
  throw new InputError(
    `${b.file} gives ${counted(b.rows.length, 'coordinate')}, but ${a.file} gives ${a.rows.length}${advice}`,
  );
}

function spacingOf({ rows, cells }: Table): { indices: number[]; lines: number[] } | undefined {
  return rows.noun === 'row' ? cells?.spaced : undefined;
}

/** Empty rows in one file are spacing. In both, at different places, they may be coordinates that each lacks. */
function checkEmptyRows(pair: Pair): void {
  const [ours, theirs] = pair.map((table) => spacingOf(table)?.indices);
  if (!ours || !theirs) return;
  const inside = [ours, theirs].map((indices) =>
    indices.slice(
      0,
      indices.findLastIndex((i) => i >= 0),
    ),
  );
  if (areEqual(inside[0], inside[1])) return;
  const at = ours.findIndex((i, k) => i !== theirs[k]);
  const [table, other] = ours[at] < 0 ? pair : pair.toReversed();
  const cause = `this row is empty, and ${other.file} has empty rows elsewhere, so the wrong rows might be paired`;
  throw new InputError(
    `${table.file}, line ${spacingOf(table)!.lines[at]}: ${cause}. If they are only spacing, pass --empty-rows skip`,
  );
}

function byLabel(pair: Pair, keys: string[][], matching: Matching): Pair {
  const [a, b] = pair;
  const sources = sourcesOf(pair, keys);
  const kept = indicesOf(sources).filter((i) => sources[i] >= 0);
  const used = new Set(sources);
  const unmatched = [sources.indexOf(-1), keys[1].findIndex((_, i) => !used.has(i))];
  const mayLose = kept.length > 0 && matching.rows === 'common';
  for (const k of [1, 0]) {
    const i = unmatched[k];
    if (i < 0 || mayLose || (k === 1 && matching.skipsExtraRows)) continue;
    const [{ rows }, other] = [pair[k], pair[1 - k]];
    const twin = keys[1 - k].find((key) => looseKeyOf(key) === looseKeyOf(keys[k][i]));
    const cause =
      keys[k][i] === ''
        ? `this ${rows.noun} has no label`
        : `the ${rows.noun} ${shown(keys[k][i])} is not in ${other.file}`;
    const remedies = [
      twin && `, where ${shown(twin)} differs only in letter case or spelling`,
      unmatched[0] < 0 && `. To leave out such ${rows.noun}s, pass --extra-rows skip`,
      unmatched[0] >= 0 &&
        kept.length > 0 &&
        `. To use only the ${counted(kept.length, 'label')} that both have, pass --rows common`,
      positionAdvice(pair),
    ];
    throw refusalAt(pair[k], i, -1, cause + remedies.filter(Boolean).join(''));
  }
  return [
    withRows(a, kept),
    withRows(
      b,
      kept.map((i) => sources[i]),
    ),
  ];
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
