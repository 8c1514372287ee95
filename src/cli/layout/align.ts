// Bringing the rows of the points into line with those of the generators.

import { badCell } from '../numbers.js';
import { counted, InputError, type Pair, problem, quote, type Table } from '../table.js';
import { areEqual, keysOf } from './keys.js';
import { withNote, withRows } from './reshape.js';

export interface Matching {
  /** Whether rows that only the points have are left out. */
  skipsExtraRows?: boolean;
  /** Whether rows that only one file has are left out, whichever it is. */
  keepsCommonRows?: boolean;
  dropsEmptyRows?: boolean;
  skipsMissing?: boolean;
}

/** The refusal of two files that have different numbers of coordinates. */
export class SizeError extends InputError {}

/** Returns both tables with the same rows, in the order of the generators, and with no flaw. Only the points may have holes. */
export function align(generators: Table, points: Table, matching: Matching): Pair {
  const unlabelled = [generators, points].find(({ rowLabels }) => rowLabels.length === 0);
  if (!unlabelled) return withoutHoles(flawless(byLabel(generators, points, matching)));
  flawless([generators, points]);
  if (matching.keepsCommonRows) {
    const remedy = unlabelled.isTurned ? 'row holds them, pass --header' : 'column holds them, pass --row-labels';
    throw new InputError(
      `--rows common matches ${lineOf(unlabelled)}s by their labels, but ${unlabelled.file} has none. If its first ${remedy} yes`,
    );
  }
  return withoutHoles(byPosition(generators, points, matching));
}

function flawless(pair: Pair): Pair {
  for (const { flaws } of pair) if (flaws.length > 0) throw flaws[0].error();
  return pair;
}

/** A coordinate that one generator lacks is of no use to any point. */
function withoutHoles(pair: Pair): Pair {
  const { file, data, rows, columns } = pair[0];
  if (!(data instanceof Float64Array) || !data.includes(NaN)) return pair;
  const kept = [...Array(rows).keys()].filter((i) => !data.subarray(i * columns, (i + 1) * columns).includes(NaN));
  if (kept.length === 0) throw new InputError(`every ${lineOf(pair[0])} of ${file} has a missing value`);
  return pair.map((table) =>
    withNote(
      withRows(table, kept),
      `${counted(rows - kept.length, lineOf(table))} left out for missing values in ${file}`,
    ),
  ) as Pair;
}

function byPosition(generators: Table, points: Table, matching: Matching): Pair {
  if (points.rows === generators.rows) {
    if (!matching.dropsEmptyRows) checkGaps(generators, points);
    return [generators, points];
  }
  // The empty rows of the shorter file are missing values, if that makes the sizes agree.
  const [short, long] = points.rows < generators.rows ? [points, generators] : [generators, points];
  const holes = new Set(short.clues.gaps?.map(({ row }, k) => row + k));
  if (!matching.skipsMissing || short.rows + holes.size !== long.rows) throw mismatch(generators, points, matching);
  let next = 0;
  const filled = withRows(
    short,
    Array.from({ length: long.rows }, (_, i) => (holes.has(i) ? -1 : next++)),
  );
  return short === points ? [generators, filled] : [filled, points];
}

function mismatch(generators: Table, points: Table, matching: Matching): Error {
  const short = points.rows < generators.rows ? points : generators;
  const gap = short.columns === 1 ? short.clues.gaps?.[0] : undefined;
  const blamed = short.clues.passedOver ?? (gap && { text: '', line: gap.line, column: 1 });
  if (blamed && Math.abs(points.rows - generators.rows) === 1) return badCell(short.file, blamed, 'point');
  let hint = matching.skipsExtraRows
    ? ` Extra ${lineOf(points)}s can be left out only where both files have labels.`
    : '';
  if (Math.abs(points.rows - generators.rows) === 1) {
    const answer = short === points ? 'yes,no' : 'no,yes';
    const long = short === points ? generators : points;
    if (long.isTurned && !long.columnLabels)
      hint = ` If the first column of ${long.file} holds labels, pass --row-labels ${answer}.`;
    else if (!long.isTurned && !long.columnLabels)
      hint = ` If the first row of ${long.file} is a header, pass --header ${answer}.`;
  }
  return new SizeError(
    `${points.file} gives ${counted(points.rows, 'coordinate')}, but ${generators.file} gives ${generators.rows}.${hint}`,
  );
}

/** Empty rows in one file are spacing. In both, at different places, they may be coordinates that each lacks. */
function checkGaps(generators: Table, points: Table): void {
  const [ofGenerators, ofPoints] = [generators, points].map(({ clues }) => clues.gaps ?? []);
  const placesOf = (gaps: typeof ofPoints): string =>
    gaps.flatMap(({ row }) => (row < points.rows ? [row] : [])).join();
  if (ofGenerators.length === 0 || ofPoints.length === 0 || placesOf(ofGenerators) === placesOf(ofPoints)) return;
  const k = ofGenerators.findIndex((gap, k) => gap.row !== ofPoints[k]?.row);
  const [table, other, gap] =
    k >= 0 ? [generators, points, ofGenerators[k]] : [points, generators, ofPoints[ofGenerators.length]];
  const cause = `this row is empty, and ${other.file} has empty rows elsewhere, so dropping them might pair the wrong rows`;
  throw problem(
    table.file,
    { line: gap.line, column: 1 },
    `${cause}. If they are only spacing, pass --empty-rows skip`,
  );
}

function byLabel(generators: Table, points: Table, { keepsCommonRows, skipsExtraRows }: Matching): Pair {
  const [wanted, given] = keysOf(generators, points);
  const sources = areEqual(wanted, given) ? wanted.map((_, i) => i) : sourcesOf(generators, wanted, points, given);
  const kept = wanted.map((_, i) => i).filter((i) => sources[i] >= 0);
  const lacking = sources.indexOf(-1);
  const isUsed = new Uint8Array(given.length);
  for (const i of kept) isUsed[sources[i]] = 1;
  const extra = isUsed.indexOf(0);

  if (keepsCommonRows && kept.length === 0) {
    const examples = `the first are ${shown(wanted[0])} and ${shown(given[0])}`;
    throw new InputError(`${generators.file} and ${points.file} have no label in common; ${examples}`);
  }
  if (!keepsCommonRows) {
    const advice = (table: Table): string => {
      if (lacking < 0) return `. To leave out such ${lineOf(table)}s, pass --extra-rows skip or --rows common`;
      const noun = lineOf(generators) === lineOf(points) ? lineOf(table) : 'label';
      return kept.length > 0
        ? `. To use only the ${counted(kept.length, noun)} that both have, pass --rows common`
        : '';
    };
    if (extra >= 0 && !skipsExtraRows) throw unmatched(points, extra, given[extra], generators, advice(points));
    if (lacking >= 0) throw unmatched(generators, lacking, wanted[lacking], points, advice(generators));
  }
  const reduced = (table: Table, rows: number[]): Table => {
    const lost = table.rows - rows.length;
    const result = lost === 0 && rows.every((row, i) => row === i) ? table : withRows(table, rows);
    return lost > 0 || keepsCommonRows ? withNote(result, `${counted(lost, lineOf(table))} left out`) : result;
  };
  return [
    reduced(generators, kept),
    reduced(
      points,
      kept.map((i) => sources[i]),
    ),
  ];
}

/** For each row of the generators, the row of the points with its key, or −1. A key in both files may not repeat. */
function sourcesOf(generators: Table, wanted: string[], points: Table, given: string[]): number[] {
  const rows = new Map<string, number>();
  const repeats = new Map<string, number>();
  wanted.forEach((key, i) => key !== '' && (rows.has(key) ? repeats : rows).set(key, i));
  const sources = wanted.map(() => -1);
  given.forEach((key, source) => {
    const i = rows.get(key);
    if (i === undefined) return;
    if (repeats.has(key)) throw repeated(generators, i, repeats.get(key)!, key);
    if (sources[i] >= 0) throw repeated(points, sources[i], source, key);
    sources[i] = source;
  });
  return sources;
}

function unmatched(table: Table, i: number, key: string, other: Table, advice: string): Error {
  const cause =
    key === '' ? `a ${lineOf(table)} has no label` : `the ${lineOf(table)} ${shown(key)} is not in ${other.file}`;
  return atRow(table, i, cause + advice);
}

function repeated(table: Table, first: number, again: number, key: string): Error {
  const { lines, labelHeadings } = table;
  const noun = lineOf(table);
  const where = lines && lines[first] !== lines[again] ? `, here and in line ${lines[first]}` : '';
  const drops = labelHeadings.map((heading) => `--drop ${quote(heading)}`).join(' ');
  return atRow(
    table,
    again,
    `the label ${shown(key)} stands twice${where}, so ${noun}s cannot be matched. Keep one of these ${noun}s, merge them into their sum or mean, or rename one` +
      (drops && `. To match rows by position instead, pass ${drops}`),
  );
}

/** What a coordinate is in the table's file. */
function lineOf({ isTurned }: Table): string {
  return isTurned ? 'column' : 'row';
}

function shown(key: string): string {
  return quote(key.replaceAll('\0', ' '));
}

function atRow({ file, lines }: Table, i: number, message: string): Error {
  return lines ? problem(file, { line: lines[i], column: 1 }, message) : new InputError(`${file}: ${message}`);
}
