// Small tables as laboratories keep them, and tests of how the command lays them out. Nearly all hold the same numbers.

import { expect, test } from 'vitest';
import { jobOf } from '../../src/cli/arguments.js';
import { tableOf } from '../../src/cli/layout/fill.js';
import { layOut, type Layout } from '../../src/cli/layout/index.js';
import { checkCells } from '../../src/cli/layout/missing.js';
import { readContents } from '../../src/cli/read/index.js';
import type { Source } from '../../src/cli/read/source.js';
import { matrixOf, type Table } from '../../src/cli/table.js';
import { list, unflat } from './dense.js';
import { denseOf } from './sparse.js';

export const A = [
  [0.9, 0.1],
  [0.2, 0.8],
  [0.5, 0.4],
  [0.3, 0.6],
];
export const B = [
  [0.34, 0.7],
  [0.62, 0.1],
  [0.43, 0.9],
  [0.51, 0.2],
];
export const GENES = ['TP53', 'EGFR', 'BRCA1', 'KRAS'];
export const IDS = [7157, 1956, 672, 3845];
export const BANDS = [400, 410, 420, 430];
export const CHROMOSOMES = ['chr1', 'chr1', 'chr2', 'chr2'];
export const POSITIONS = [10468, 10470, 10468, 5120];

/** A file of these values, after columns of labels. */
export const table = (header, values, ...labels): string =>
  [...(header ? [header] : []), ...values.map((row, i) => [...labels.map((column) => column[i]), ...row])].join('\n');
/** The same file with its rows of data in the opposite order. */
export const reversed = (text): string => [text.split('\n')[0], ...text.split('\n').slice(1).reverse()].join('\n');
export const tabbed = (text): string => text.replaceAll(',', '\t');

export const G = table('gene,T,NK', A, GENES);
export const P = table('gene,s1,s2', B, GENES);

function sourceOf(file, text, size = 2 ** 16): Source {
  const bytes = Buffer.from(text);
  const chunks = list(Math.ceil(bytes.length / size), (k) => bytes.subarray(k * size, (k + 1) * size));
  return { file, size: bytes.length, chunks: () => chunks };
}

function layoutOf(flags): Layout {
  const args = (flags.match(/"[^"]*"|\S+/g) ?? []).map((arg) => arg.replaceAll('"', ''));
  return jobOf(['nnls', 'g', 'p', ...args]).layout;
}

export function numbersOf(table: Table): number[][] {
  const matrix = matrixOf(table);
  return 'data' in matrix ? unflat(matrix) : denseOf(matrix);
}

/** One file, which is called t, as far as it tells alone. It comes in chunks of `size` bytes. */
export function read(text, flags = '', size?): { values: number[][]; rows?: string[]; columns?: string[] } {
  const [hints] = layoutOf(flags).hints;
  const contents = readContents(sourceOf('t', text, size), hints);
  const table = 'data' in contents ? contents : tableOf(contents, hints);
  checkCells(table);
  return { values: numbersOf(table), rows: table.rows.names, columns: table.columns.names };
}

/** Two files, which are called g and p. `readings` takes the lines on how they were read. */
export function laidOut(generators, points, flags = '', readings: string[] = []): Table[] {
  const sources = [sourceOf('g', generators), sourceOf('p', points)];
  const report = (line): number => readings.push(line);
  return layOut((hints) => readContents(sources[hints.position], hints), layoutOf(flags), report);
}

export function valuesOf(generators, points, flags?, readings?): number[][][] {
  return laidOut(generators, points, flags, readings).map(numbersOf);
}

export function refusalOf(generators, points, flags?, readings?): string {
  try {
    laidOut(generators, points, flags, readings);
  } catch (error) {
    expect(error.constructor.name).toBe('InputError');
    return error.message;
  }
  throw new Error('the files were read');
}

export function reads(cases, expected = [A, B]): void {
  test.each(cases)('reads %j and %j', (generators, points, flags?) => {
    expect(valuesOf(generators, points, flags)).toEqual(expected);
  });
}

/** Each case is refused with a message that names its answer, or each of them in turn, and is then read rightly. */
export function asks(cases, expected = [A, B]): void {
  test.each(cases)('asks about %j and %j, naming %s', (generators, points, answers, flags = '') => {
    for (const answer of [answers].flat()) {
      expect(refusalOf(generators, points, flags)).toContain(answer);
      flags += ` ${answer}`;
    }
    expect(valuesOf(generators, points, flags)).toEqual(expected);
  });
}
