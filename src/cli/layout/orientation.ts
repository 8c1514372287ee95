// Whether generators and points are the columns of their files or the rows. The options say so, and the names can cast doubt.

import { anyValueOf, isNumber } from '../numbers.js';
import { InputError, type Pair, type Table } from '../table.js';
import { isRowNumbers, plainText } from './keys.js';
import { firstColumnOf, firstRowOf, isOrdered, overlap, sharedCount } from './series.js';

export interface Orientation {
  generatorsIn?: 'rows' | 'columns';
  pointsIn?: 'rows' | 'columns';
}

/** A single row is one point. A header that names the generators' rows says that there are more, but is not taken for proof. */
export function arePointsInRows(generators: Table, points: Table): boolean {
  if (points.rows === 1) return generators.rows > 1;
  const isNamed = (labels: string[]): boolean => generators.rowLabels.some((wanted) => includesAll(labels, wanted));
  if (!isNamed(points.columnLabels ?? []) || points.rowLabels.some(isNamed)) return false;
  if (generators.rowLabels[0].every((label) => /^\d+$/.test(label)) && points.rows === generators.rows) return false;
  const named = generators.isTurned ? 'columns' : 'rows';
  throw new InputError(
    `the header of ${points.file} names the ${named} of ${generators.file}. Pass --points rows if it has a point in each row, or else --points columns${generators.isTurned || !isNamed(generators.columnLabels ?? []) ? '' : `. If ${generators.file} has a generator in each row, add --generators rows`}`,
  );
}

/**
 * A square table fits the other either way round. Names confirm its columns only if its rows alone name the other's
 * coordinates. Failing that, it is in doubt if its header names coordinates, as that of a spillover matrix does, or if
 * the other file `isInRows` by an option. This returns the warning, or asks where the header is the better guide.
 */
export function squareDoubt(table: Table, other: Table, noun: 'generator' | 'point', isInRows: boolean): string[] {
  const { file, rows, columns, data, columnLabels = [], rowLabels } = table;
  if (rows !== columns || !(data instanceof Float64Array)) return [];
  if (data.every((value, at) => Object.is(value, data[(at % rows) * rows + Math.floor(at / rows)]))) return [];
  const isIn = (lists: string[][], names: string[]): boolean =>
    names.length > 0 && lists.some((labels) => includesAll(labels, names));
  const [byHeader, byRows] = [isIn(other.rowLabels, columnLabels), rowLabels.some((own) => isIn(other.rowLabels, own))];
  const isRepeated = isIn(rowLabels, columnLabels) && columnLabels[0] !== '0';
  if (byRows && !byHeader) return [];
  const remedy = `Pass --${noun}s rows if it has a ${noun} in each row, or else --${noun}s columns`;
  const isTelling = !isCounting(columnLabels) || (isRepeated && !isNumber(columnLabels[0]));
  if (noun === 'generator' && byHeader && isTelling && (other.isTurned || !byRows))
    throw new InputError(`the header of ${file} names the coordinates of ${other.file}. ${remedy}`);
  const isInDoubt = isInRows || isRepeated || (byHeader && !byRows);
  return isInDoubt
    ? [`${file} is square, so it fits either way round. It is read with a ${noun} in each column. ${remedy}`]
    : [];
}

function includesAll(labels: string[], wanted: string[]): boolean {
  const plain = wanted.map(plainText);
  return labels.length > 0 && sharedCount(labels.map(plainText), plain) === sharedCount(plain, plain);
}

/** Whether the names are only what a program gives columns that have none: V1, V2, … or 0, 1, … */
function isCounting(names: string[]): boolean {
  return isRowNumbers(names.map((name) => name.replace(/^(var|column|col|dim|unnamed:|[vxc])?[ _.]*/i, '')));
}

/** The names along the rows of a file, or along its columns. Numbers in order may be names, and count as such. */
function namesAlong(table: Table, side: 'rows' | 'columns'): (string | number)[][] {
  const labels = side === 'rows' ? table.rowLabels : table.columnLabels ? [table.columnLabels] : [];
  const names = labels
    .filter((texts) => !isCounting(texts))
    .map((texts) => texts.map((text) => anyValueOf(text) || text));
  if (!(side === 'rows' ? table.clues.firstColumn : table.clues.firstRow)) return names;
  const series = side === 'rows' ? firstColumnOf(table) : firstRowOf(table);
  return isOrdered(series) ? [...names, [...series]] : names;
}

/**
 * For two files that were refused, as they stand on disk: a sentence on the other ways round in which their names
 * agree. Where `bySize` is set and no names do, their sizes count. It is empty if the files are best as they were taken.
 */
export function orientationAdvice([generators, points]: Pair, taken: Orientation, bySize: boolean): string {
  const sides = ['columns', 'rows'] as const;
  const across = (side: 'rows' | 'columns'): 'rows' | 'columns' => (side === 'rows' ? 'columns' : 'rows');
  const ways = sides.flatMap((g) => sides.map((p) => ({ g, p })));
  const isTaken = ({ g, p }: (typeof ways)[number]): boolean =>
    g === (taken.generatorsIn ?? 'columns') && p === (taken.pointsIn ?? 'columns');
  let fitting = ways.filter(({ g, p }) =>
    namesAlong(generators, across(g)).some((ours) =>
      namesAlong(points, across(p)).some((theirs) => overlap(ours, theirs, 2)),
    ),
  );
  if (fitting.some(isTaken)) return '';
  if (fitting.length === 0 && bySize) fitting = ways.filter(({ g, p }) => generators[across(g)] === points[across(p)]);
  return fitting
    .filter((way) => !isTaken(way))
    .map(({ g, p }) => {
      const changes = [
        { file: generators.file, flag: `--generators ${g}`, isNew: g !== (taken.generatorsIn ?? 'columns') },
        { file: points.file, flag: `--points ${p}`, isNew: p !== (taken.pointsIn ?? 'columns') },
      ].filter(({ isNew }) => isNew);
      const subject = changes.length > 1 ? 'Are both files' : `Is ${changes[0].file}`;
      const shape = `a generator in each ${g.slice(0, -1)} and a point in each ${p.slice(0, -1)}`;
      return `\n${subject} transposed? Then pass ${changes.map(({ flag }) => flag).join(' ')}, for ${shape}`;
    })
    .join('');
}
