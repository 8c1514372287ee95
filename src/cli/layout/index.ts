// The layout of both files is decided here. Each file is outlined and filled alone. Then its first row and column of
// numbers, and which way round it is, are settled with the other in view, and the rows are matched.
//
// Where two readings fit, strong signs make the command ask: it refuses, and names the option that settles it. Weak signs,
// which honest data can show too, make it warn.

import { twoReadingsError } from '../numbers.js';
import type { Contents } from '../read/index.js';
import { counted, type Hints, InputError, type Pair, quote, type Table } from '../table.js';
import { align, type Matching, SizeError } from './align.js';
import { labelDoubts } from './doubts.js';
import { fill } from './fill.js';
import { holdsLabels, settleFirstColumns } from './first-column.js';
import { settleFirstRows, settleTurnedRow } from './first-row.js';
import { plainText } from './keys.js';
import { withMarkedNumbers, withMarkedWords } from './markers.js';
import { arePointsInRows, type Orientation, orientationAdvice, squareDoubt } from './orientation.js';
import { outlineOf } from './outline.js';
import { transposed, withLabels, withNote } from './reshape.js';

export interface Layout extends Matching, Orientation {
  /** For the generators, and for the points. */
  hints: [Hints, Hints];
}

/**
 * Both tables with the same rows in the same order, that of the generators; a line for each on how it was read; and warnings.
 * A refusal carries such lines too, for the files that were read.
 */
export function layOut(
  read: (k: 0 | 1) => Contents,
  layout: Layout,
): { generators: Table; points: Table; readings: string[]; warnings: string[] } {
  /** The tables the way round that their files have them, as far as they are settled. */
  const files: Table[] = [];
  const warnings: string[] = [];
  try {
    const unused = new Set(layout.hints[0].drop);
    for (const k of [0, 1] as const) {
      const hints = hintsFor(k, layout, files[0]);
      files.push(withMarkedNumbers(tableOf(read(k), hints, unused), hints, warnings));
    }
    for (const name of unused)
      throw new InputError(
        `--drop names ${quote(name)}, but neither ${files[0].file} nor ${files[1].file} has such a column`,
      );
    checkDecimalMarks(files[0], files[1]);
    checkDecimalMarks(files[1], files[0]);
    const pair = matched(files as Pair, layout, warnings);
    // The clues and a second set of labels are text, which can be many times the size of the numbers.
    const [generators, points] = pair.map((table) => ({ ...table, clues: {} }));
    if (generators.rowLabels.length > 0) points.rowLabels = [];
    return { generators, points, warnings, readings: pair.map(({ reading }, k) => describe({ ...files[k], reading })) };
  } catch (error) {
    if (error instanceof InputError) error.readings = files.map(describe);
    throw error;
  }
}

function hintsFor(k: 0 | 1, layout: Layout, generators: Table | undefined): Hints {
  const mayLose = layout.keepsCommonRows || (k === 1 && layout.skipsExtraRows);
  const isTurned = [layout.generatorsIn, layout.pointsIn][k] === 'rows';
  const otherLabels = layout.generatorsIn === 'rows' ? [generators?.columnLabels ?? []] : generators?.rowLabels;
  return { ...layout.hints[k], mayLose: mayLose ? (isTurned ? 'columns' : 'rows') : undefined, otherLabels };
}

/** Settles `files` in place, and returns their tables with a generator or a point in each column and the same rows. */
function matched(files: Pair, layout: Layout, warnings: string[]): Pair {
  const areTurned = [layout.generatorsIn === 'rows', layout.pointsIn === 'rows'];
  const turn = (k: number): Table => {
    files[k] = withNote(files[k], `a ${k === 0 ? 'generator' : 'point'} in each row`);
    return transposed(files[k]);
  };
  const advised = <T>(taken: Orientation, step: () => T): T => {
    try {
      return step();
    } catch (error) {
      if (error instanceof InputError) error.message += orientationAdvice(files, taken, error instanceof SizeError);
      throw error;
    }
  };

  advised(layout, () => settle(files, areTurned));
  warnings.push(...labelDoubts(files, areTurned));
  const generators = areTurned[0] ? turn(0) : files[0];
  const inRows = layout.pointsIn ? areTurned[1] : arePointsInRows(generators, files[1]);
  const points = inRows ? turn(1) : files[1];
  if (!layout.generatorsIn) warnings.push(...squareDoubt(generators, points, 'generator', areTurned[1]));
  if (!layout.pointsIn && areTurned[0]) warnings.push(...squareDoubt(points, generators, 'point', true));
  return advised({ ...layout, pointsIn: inRows ? 'rows' : 'columns' }, () => align(generators, points, layout));
}

/** Decides on first rows and first columns of numbers, in place. */
function settle(files: Pair, areTurned: boolean[]): void {
  if (!areTurned.includes(true)) {
    Object.assign(files, settleFirstRows(files));
    Object.assign(files, settleFirstColumns(files, true));
    return;
  }
  for (const k of [0, 1]) {
    files[k] = areTurned[k]
      ? settleTurnedRow(files[k], files[1 - k], areTurned[1 - k], k === 0)
      : settleFirstRows([files[k], unrelated(files[k])])[0];
  }
  // The header of a turned file labels the coordinates, which the first column of the other may hold too.
  const upright = areTurned.indexOf(false);
  const header = files[1 - upright]?.columnLabels;
  if (upright >= 0 && header && holdsLabels(files[upright], [header])) files[upright] = withLabels(files[upright]);
  Object.assign(files, settleFirstColumns(files, false));
}

function tableOf({ contents, note }: Contents, hints: Hints, unused: Set<string>): Table {
  let table = contents as Table;
  if ('separator' in contents) {
    const sheet = withMarkedWords(contents, hints);
    const outline = outlineOf(sheet, hints);
    for (const k of outline.dropped) unused.delete(plainText(outline.header?.cells[k] || String(k + 1)));
    table = fill(sheet, outline, hints);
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

function describe({ file, rows, columns, data, reading: { header, labels, notes } }: Table): string {
  const size = `${counted(rows, 'row')} × ${counted(columns, 'column')}${data instanceof Float64Array ? '' : ', sparse'}`;
  return `${file}: ${[size, header ?? 'no header', labels ?? 'no labels', ...notes].join(', ')}`;
}
