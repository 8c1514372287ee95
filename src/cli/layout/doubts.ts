// A first row or column of numbers may be names. One file seldom tells, so these look at both.

import { InputError, problem, quote, type Table } from '../table.js';
import { withHeader, withLabels } from './reshape.js';

export type Pair = [Table, Table];

/** Headings under which a column holds labels, even if they are numbers. */
const LABEL_HEADING =
  /^(id|index|name|label|row|band|channel|wavelength|wavenumber|frequency|gene|date|year|time)s?( *[([].*)?$/i;

/** Headings that suggest as much, if the column below is in order or is words. */
const LIKELY_HEADING =
  /^(#|unnamed: 0|nm|wl|lambda|λ|m\/?z|ppm|cm-1|hz|key|symbol|sample|probe|feature|(gene|sample|probe|feature|entrez)[ _.]?(id|name|symbol))s?( *[([].*)?$/i;

/** A column needs this many rows before its order is a sign, and this many before even steps alone are. */
const TELLING = { order: 3, steps: 8 };

export function settleFirstRows([a, b]: Pair): Pair {
  // pandas numbers the columns that have no names. If only dropping that row makes the files agree, it is a header.
  const [countsA, countsB] = [a, b].map(
    ({ clues }) => clues.firstRow?.names.every((name, k) => name === String(k)) ?? false,
  );
  const byPosition = a.rowLabels.length === 0 || b.rowLabels.length === 0;
  if (byPosition && countsA && a.rows === b.rows + 1 && b.rows > 1) return [withHeader(a), b];
  if (byPosition && countsB && (b.rows === a.rows + 1 || (b.rows === 2 && b.columns === a.rows && a.rows > 2)))
    return [a, withHeader(b)];

  const isTiny = a.columns + b.columns < 4 && !(hasFractions(a) && hasFractions(b));
  const inBoth =
    a.rows > 2 &&
    ((countsA && countsB && !isTiny && (a.rows > 3 || hasFractions(a))) || (standsOut(a) && standsOut(b)));
  const table = inBoth ? a : [a, b].find((table) => hasTellingCorner(table, table === a ? b : a));
  if (!table) return [a, b];
  const question = 'this row may be a header of numbers or a row of data. Pass --header yes or --header no';
  throw problem(table.file, { line: table.clues.firstRow!.line, column: 1 }, question);
}

function rowsBelow({ data, columns }: Table): Float64Array {
  return (data as Float64Array).subarray(columns, columns + 100_000);
}

function hasFractions(table: Table): boolean {
  return table.clues.firstRow !== undefined && rowsBelow(table).some((value) => value % 1 > 0 || value % 1 < 0);
}

/** Whether the first row is distinct whole numbers, far from the fractions below it. */
function standsOut(table: Table): boolean {
  const names = table.clues.firstRow?.names;
  if (!names?.every((name) => /^\d+$/.test(name)) || new Set(names).size < names.length || !hasFractions(table))
    return false;
  const most = rowsBelow(table).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  return names.every((name) => Number(name) > 2 * most) || isNumbered(names);
}

function isNumbered(names: string[]): boolean {
  return names.length > 2 && names.every((name, k) => name === String(Number(names[0]) + k));
}

/** Whether the label of the first row is a heading, or the row counts its columns, or only it is missing from the other file. */
function hasTellingCorner(table: Table, other: Table): boolean {
  const { corner, names } = table.clues.firstRow ?? {};
  if (corner === undefined || table.rows < 2) return false;
  const isSpare =
    table.rows === other.rows + 1 &&
    other.rowLabels.length > 0 &&
    !other.rowLabels.some((labels) => labels.includes(corner));
  return (
    LABEL_HEADING.test(corner) ||
    LIKELY_HEADING.test(corner) ||
    (isNumbered(names!) && hasFractions(table)) ||
    (isSpare && standsOut(table))
  );
}

export function settleFirstColumns([a, b]: Pair): Pair {
  const [keysA, keysB] = [keysOf(a), keysOf(b)];
  const [headingA, headingB] = [a, b].map(({ clues }) => clues.firstColumn?.text ?? '');
  if (keysA && keysB) {
    const isNamed = [headingA, headingB].some((heading) => LABEL_HEADING.test(heading) || LIKELY_HEADING.test(heading));
    const sharesHeading = headingA !== '' && headingA === headingB && secondHeading(a) !== secondHeading(b);
    const among = new Set(keysB);
    const areSame = keysA.length === keysB.length && keysA.every((key) => among.has(key));
    const areOrdered = isOrdered(keysA) && isOrdered(keysB);
    if ((areSame && (isNamed || sharesHeading)) || (isNamed && headingA === headingB))
      return [withLabels(a), withLabels(b)];
    const [stepA, stepB] = [stepOf(keysA), stepOf(keysB)];
    const areGrids =
      stepA !== 0 && stepB !== 0 && (stepA === stepB ? keysA.length > TELLING.order : keysA.length >= TELLING.steps);
    if (areOrdered && (sharesHeading || ((areSame || areGrids) && !areAlike(a, b)))) {
      throw new InputError(
        `the first columns of ${a.file} and ${b.file} may hold labels, such as wavelengths, or data. Pass --row-labels yes or --row-labels no`,
      );
    }
  }
  return [settleAlone(a, keysA, b), settleAlone(b, keysB, a)];
}

function settleAlone(table: Table, keys: number[] | undefined, other: Table): Table {
  if (!keys) return table;
  const labels = new Set(other.rowLabels[0]);
  if (labels.size >= TELLING.order && keys.length === labels.size && keys.every((key) => labels.has(String(key))))
    return withLabels(table);
  const heading = table.clues.firstColumn!;
  if (!LABEL_HEADING.test(heading.text) && !(LIKELY_HEADING.test(heading.text) && isOrdered(keys))) return table;
  throw problem(
    table.file,
    heading,
    `the column ${quote(heading.text)} may hold labels or data. Pass --row-labels yes or --row-labels no`,
  );
}

/** The first column, if it is in doubt and its values are distinct. */
function keysOf({ rows, columns, data, clues }: Table): number[] | undefined {
  if (!clues.firstColumn || rows < 2) return undefined;
  const keys = Array.from({ length: rows }, (_, i) => (data as Float64Array)[i * columns]);
  if (isOrdered(keys)) return keys;
  if (clues.firstColumn.text === '') return undefined;
  return Float64Array.from(keys)
    .sort()
    .every((key, i, sorted) => i === 0 || key > sorted[i - 1])
    ? keys
    : undefined;
}

function secondHeading({ columnLabels, clues }: Table): string | undefined {
  return (columnLabels ?? clues.commentedNames)?.[1];
}

function isOrdered(keys: number[]): boolean {
  const sign = Math.sign(keys[1] - keys[0]);
  return keys.length >= TELLING.order && keys.every((key, i) => i === 0 || sign * (key - keys[i - 1]) > 0);
}

/** The step of an evenly spaced column, to six digits, or 0. */
function stepOf(keys: number[]): number {
  const step = (keys.at(-1) - keys[0]) / (keys.length - 1);
  return keys.every((key, i) => Math.abs(key - keys[0] - i * step) <= 1e-3 * Math.abs(step))
    ? Number(step.toPrecision(6))
    : 0;
}

/** Whether the second columns are the same too, as when generators are projected onto their own cone. */
function areAlike(a: Table, b: Table): boolean {
  const [first, second] = [a.data, b.data] as Float64Array[];
  return (
    a.rows === b.rows &&
    Array.from({ length: a.rows }).every((_, i) => first[i * a.columns + 1] === second[i * b.columns + 1])
  );
}
