// The layout of both files is decided here, in the order of the rules in docs/command.md.

import { twoReadingsError } from '../numbers.js';
import type { Contents } from '../read/index.js';
import { counted, type Hints, InputError, quote, type Table } from '../table.js';
import { align, type Matching } from './align.js';
import { type Pair, settleFirstColumns, settleFirstRows } from './doubts.js';
import { fill } from './fill.js';
import { outlineOf } from './outline.js';
import { transposed } from './reshape.js';

export interface Layout extends Matching {
  /** For the generators, and for the points. */
  hints: [Hints, Hints];
  pointsIn?: 'rows' | 'columns';
}

/** Both tables with the same rows in the same order, that of the generators; and a line for each on how it was read. */
export function layOut(
  read: (k: 0 | 1) => Contents,
  layout: Layout,
): { generators: Table; points: Table; readings: string[] } {
  const unused = new Set(layout.hints[0].drop);
  let pair = ([0, 1] as const).map((k) => tableOf(read(k), layout.hints[k], unused)) as Pair;
  for (const name of unused)
    throw new InputError(
      `--drop names ${quote(name)}, but neither ${pair[0].file} nor ${pair[1].file} has such a column`,
    );
  checkDecimalMarks(pair[0], pair[1]);
  checkDecimalMarks(pair[1], pair[0]);

  // Rows of points are not rows of the generators, so then each file can only be set against itself.
  if (layout.pointsIn === 'rows')
    pair = pair.map((table) => settleFirstColumns(settleFirstRows([table, unrelated(table)]))[0]) as Pair;
  else pair = settleFirstColumns(settleFirstRows(pair));
  const [generators, given] = pair;
  const inRows = layout.pointsIn ? layout.pointsIn === 'rows' : arePointsInRows(generators, given);
  const points = align(generators, inRows ? transposed(given) : given, layout);
  return { generators, points, readings: [describe(generators), describe({ ...given, reading: points.reading })] };
}

function tableOf({ contents, note }: Contents, hints: Hints, unused: Set<string>): Table {
  let table = contents as Table;
  if ('separator' in contents) {
    const outline = outlineOf(contents, hints);
    for (const k of outline.dropped) unused.delete(outline.header?.cells[k] || String(k + 1));
    table = fill(contents, outline, hints);
  }
  if (note) table.reading.notes.push(note);
  return table;
}

function unrelated(table: Table): Table {
  return { ...table, rows: 0, rowLabels: [], clues: {} };
}

/** Beside a file with decimal commas, a column of pairs such as 1,5 may be one of numbers. */
function checkDecimalMarks({ file, clues }: Table, other: Table): void {
  if (other.clues.decimalComma === 'certain' && typeof clues.decimalComma === 'object')
    throw twoReadingsError(file, clues.decimalComma);
}

/** A single row is one point. A header that names the generators' rows says that there are more, but is not taken for proof. */
function arePointsInRows(generators: Table, points: Table): boolean {
  if (points.rows === 1) return generators.rows > 1;
  const names = new Set(points.columnLabels);
  const isNamed = (labels: Set<string>): boolean =>
    generators.rowLabels.some((wanted) => wanted.every((label) => labels.has(label)));
  if (!isNamed(names) || points.rowLabels.some((labels) => isNamed(new Set(labels)))) return false;
  if (generators.rowLabels[0].every((label) => /^\d+$/.test(label)) && points.rows === generators.rows) return false;
  throw new InputError(
    `the header of ${points.file} names the rows of ${generators.file}. Pass --points rows if it has a point in each row, or else --points columns`,
  );
}

function describe({ file, rows, columns, data, reading: { header, labels, notes } }: Table): string {
  const size = `${counted(rows, 'row')} × ${counted(columns, 'column')}${data instanceof Float64Array ? '' : ', sparse'}`;
  return `${file}: ${[size, header ?? 'no header', labels ?? 'no labels', ...notes].join(', ')}`;
}
