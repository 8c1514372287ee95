// Bringing the rows of the points into line with those of the generators.

import { badCell } from '../numbers.js';
import { counted, InputError, problem, quote, type Table } from '../table.js';
import { withRows } from './reshape.js';

export interface Matching {
  /** Whether rows that only the points have are left out. */
  skipsExtraRows?: boolean;
  dropsEmptyRows?: boolean;
  skipsMissing?: boolean;
}

/** Returns the points with the rows of the generators, in their order. */
export function align(generators: Table, points: Table, matching: Matching): Table {
  if (generators.rowLabels.length > 0 && points.rowLabels.length > 0) return byLabel(generators, points, matching);
  const gaps = points.clues.gaps ?? [];
  if (
    matching.skipsMissing &&
    gaps.length > 0 &&
    points.rows < generators.rows &&
    points.rows + gaps.length === generators.rows
  ) {
    const holes = new Set(gaps.map(({ row }, k) => row + k));
    let next = 0;
    return withRows(
      points,
      Array.from({ length: generators.rows }, (_, i) => (holes.has(i) ? -1 : next++)),
    );
  }
  if (points.rows !== generators.rows) throw mismatch(generators, points, matching);
  if (!matching.dropsEmptyRows) checkGaps(generators, points);
  return points;
}

function mismatch(generators: Table, points: Table, matching: Matching): Error {
  const short = points.rows < generators.rows ? points : generators;
  const gap = short.columns === 1 ? short.clues.gaps?.[0] : undefined;
  const blamed = short.clues.passedOver ?? (gap && { text: '', line: gap.line, column: 1 });
  if (blamed && Math.abs(points.rows - generators.rows) === 1) return badCell(short.file, blamed, 'point');
  let hint = matching.skipsExtraRows ? ' Rows can be left out only where both files have labels.' : '';
  if (points.columns === generators.rows) hint = ` Is ${points.file} transposed? Then pass --points rows`;
  else if (Math.abs(points.rows - generators.rows) === 1)
    hint = ` If the first row of one is a header, pass --header ${short === points ? 'yes,no' : 'no,yes'}`;
  return new InputError(
    `${points.file} gives ${points.rows} coordinates, but ${generators.file} gives ${generators.rows}. Generators and points are both columns.${hint}`,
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

function byLabel(generators: Table, points: Table, matching: Matching): Table {
  const [wanted, given] = keysOf(generators, points);
  if (wanted.length === given.length && wanted.every((key, i) => key === given[i])) return points;
  const ofGenerators = rowsByKey(generators, wanted, () => true);
  const ofPoints = rowsByKey(points, given, (key) => ofGenerators.has(key));
  const lacking = wanted.findIndex((key) => !ofPoints.has(key));
  const extra = given.findIndex((key) => !ofGenerators.has(key));
  if (extra >= 0 && !matching.skipsExtraRows) {
    throw atRow(
      points,
      extra,
      `the row ${shown(given[extra])} is not in ${generators.file}${lacking < 0 ? '. To leave out such rows, pass --extra-rows skip' : ''}`,
    );
  }
  if (lacking >= 0) throw atRow(generators, lacking, `the row ${shown(wanted[lacking])} is not in ${points.file}`);
  const notes = extra < 0 ? [] : [`${counted(given.length - wanted.length, 'row')} left out`];
  return {
    ...withRows(
      points,
      wanted.map((key) => ofPoints.get(key)!),
    ),
    reading: { ...points.reading, notes: [...points.reading.notes, ...notes] },
  };
}

/** Of all the label columns together and each alone, the pair that matches most of the generators' rows one to one. */
function keysOf(generators: Table, points: Table): [string[], string[]] {
  const [wanted, given] = [generators, points].map(({ rowLabels }) =>
    rowLabels.length === 1
      ? rowLabels
      : [rowLabels[0].map((_, i) => rowLabels.map((labels) => labels[i]).join('\0')), ...rowLabels],
  );
  let best: [string[], string[]] = [wanted[0], given[0]];
  if (generators.rowLabels.length === points.rowLabels.length && wanted.length === 1) return best;
  let most = 0;
  let pairing = '';
  for (const theirs of given) {
    const rows = new Map(theirs.map((key, i) => [key, i]));
    for (const ours of wanted) {
      const sources = ours.map((key) => rows.get(key) ?? -1);
      const matched = new Set(sources.filter((source) => source >= 0)).size;
      if (matched === ours.length && most === matched && sources.join() !== pairing) {
        throw new InputError(
          `the label columns of ${points.file} and ${generators.file} pair the rows in two ways. Leave one out with --drop`,
        );
      }
      if (matched > most) [best, most, pairing] = [[ours, theirs], matched, sources.join()];
      if (matched === ours.length && ours === wanted[0] && theirs === given[0]) return best;
    }
  }
  return best;
}

function rowsByKey(table: Table, keys: string[], matters: (key: string) => boolean): Map<string, number> {
  const rows = new Map<string, number>();
  keys.forEach((key, i) => {
    if (rows.has(key)) throw atRow(table, i, `the label ${shown(key)} stands twice, so rows cannot be matched`);
    if (matters(key)) rows.set(key, i);
  });
  return rows;
}

function shown(key: string): string {
  return quote(key.replaceAll('\0', ' '));
}

function atRow({ file, lines }: Table, i: number, message: string): Error {
  return lines ? problem(file, { line: lines[i], column: 1 }, message) : new InputError(`${file}: ${message}`);
}
