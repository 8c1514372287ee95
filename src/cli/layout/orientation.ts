// Generators and points are the columns of their files unless an option says otherwise. That is never inferred, but
// files that fit together in another way too are refused.

import { InputError } from '../errors.js';
import { indicesOf, type Pair, type Table, valueAt } from '../table.js';
import { looseKeyOf } from './keys.js';
import { isCounting, overlapOf } from './series.js';

const SUBJECTS = ['generator', 'point'];

/** Each other way lists the files that it turns. */
const OTHER_WAYS = [[0], [1], [0, 1]];

type Fit = 'labels' | 'size' | undefined;

/** `areGiven` says for each file whether its way round is beyond doubt. */
export function checkOrientation(pair: Pair, areGiven: boolean[]): void {
  const fit = fitOf(pair, []);
  const rivals = OTHER_WAYS.filter((files) => {
    if (!fit || files.some((k) => areGiven[k]) || files.every((k) => isSymmetric(pair[k]))) return false;
    const other = fitOf(pair, files);
    if (other === 'labels') return fit === 'size' || (files.length === 1 && isSquare(pair[files[0]]));
    return other === 'size' && fit === 'size' && files.length === 1 && isLabelled(pair[files[0]], pair[1 - files[0]]);
  });
  if (rivals.length === 0) return;
  const kept = optionsFor(pair, [...new Set(rivals.flat())], 'columns');
  const cause = `${pair[0].file} and ${pair[1].file} fit together in more than one way`;
  throw new InputError(`${cause}${adviceFor(pair, rivals)}. Otherwise pass ${kept}`);
}

/** For files that do not fit as they are taken, sentences on the ways in which they would. */
export function orientationAdvice(pair: Pair): string {
  const [byLabels, bySize] = ['labels', 'size'].map((fit) => OTHER_WAYS.filter((files) => fitOf(pair, files) === fit));
  return adviceFor(pair, byLabels.length > 0 || fitOf(pair, []) ? byLabels : bySize);
}

/** How the coordinates agree once these files are turned. To turn one takes most of its names in common. */
function fitOf(pair: Pair, files: number[]): Fit {
  const [a, b] = pair.map((table, k) => (files.includes(k) ? table.columns : table.rows));
  const [ours, theirs] = [a, b].map(({ levels, names }) =>
    (files.length > 0 && names ? [names] : levels).filter(isTelling),
  );
  if (ours.length === 0 || theirs.length === 0) return a.length === b.length ? 'size' : undefined;
  const least = files.length > 0 ? 0.5 : 0;
  return ours.some((one) => theirs.some((other) => overlapOf(one, other, looseKeyOf) > least)) ? 'labels' : undefined;
}

/** Names such as V1, V2 or 0, 1 are what programs give a bare matrix, and tell nothing. */
function isTelling(labels: string[]): boolean {
  return !isCounting(labels, /^(var|v|x|column|col)[ _]?|^\[,?|,?\]$/gi);
}

/** Beside a file that is turned, any names are a reason to ask. */
function isLabelled({ rows, columns }: Table, other: Table): boolean {
  return [...rows.levels, ...columns.levels].some((labels) => other.rows.noun === 'column' || isTelling(labels));
}

function isSquare({ rows, columns }: Table): boolean {
  return rows.length === columns.length;
}

function isSymmetric(table: Table): boolean {
  if (!table.cells || !isSquare(table)) return false;
  const indices = indicesOf(table.rows);
  return indices.every((i) => indices.every((j) => Object.is(valueAt(table, i, j), valueAt(table, j, i))));
}

function adviceFor(pair: Pair, ways: number[][]): string {
  const shapeOf = (k: number): string => `${pair[k].file} has a ${SUBJECTS[k]} in each ${pair[k].rows.noun}`;
  return ways
    .map((files) => `. If ${files.map(shapeOf).join(' and ')}, pass ${optionsFor(pair, files, 'rows')}`)
    .join('');
}

/** The options that make generators or points of this side of each table. */
function optionsFor(pair: Pair, files: number[], side: 'rows' | 'columns'): string {
  return files.map((k) => `--${SUBJECTS[k]}s ${pair[k][side].noun}s`).join(' ');
}
