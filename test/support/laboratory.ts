// Small tables as laboratories keep them, and tests of how the command lays them out. Nearly all hold the same numbers.

import { expect, test } from 'vitest';
import { jobOf } from '../../src/cli/arguments.js';
import { layOut } from '../../src/cli/layout/index.js';
import { type Contents, readContents } from '../../src/cli/read/index.js';
import { sourceOfBytes } from '../../src/cli/read/source.js';
import type { InputError } from '../../src/cli/table.js';
import { unflat } from './dense.js';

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

export function laidOut(generators, points, flags = ''): ReturnType<typeof layOut> {
  const { layout } = jobOf(['nnls', 'g', 'p', ...flags.split(' ').filter(Boolean)]);
  const read = (k): Contents =>
    readContents(sourceOfBytes('gp'[k], Buffer.from([generators, points][k])), layout.hints[k]);
  return layOut(read, layout);
}

export function valuesOf(generators, points, flags?): number[][][] {
  const tables = laidOut(generators, points, flags);
  return [unflat(tables.generators), unflat(tables.points)];
}

export function refusalOf(generators, points, flags?): InputError {
  try {
    laidOut(generators, points, flags);
  } catch (error) {
    return error;
  }
  throw new Error('the files were read');
}

export function reads(cases): void {
  test.each(cases)('reads %j and %j', (generators, points, flags?) => {
    expect(valuesOf(generators, points, flags)).toEqual([A, B]);
  });
}

/** Each case is refused with a message that names the flags, and is read rightly once they are added. */
export function asks(cases): void {
  test.each(cases)('asks about %j and %j, naming %s', (generators, points, answer, flags = '') => {
    expect(refusalOf(generators, points, flags).message).toContain(answer);
    expect(valuesOf(generators, points, `${flags} ${answer}`)).toEqual([A, B]);
  });
}

/** Each case is read with a warning that names the flags. Once they are added it is read rightly, and in silence. */
export function warns(cases): void {
  test.each(cases)('warns about %j and %j, naming %s', (generators, points, answer, flags = '') => {
    expect(laidOut(generators, points, flags).warnings.join()).toContain(answer);
    const settled = [generators, points, `${flags} ${answer.replaceAll('"', '')}`];
    expect([...valuesOf(...settled), laidOut(...settled).warnings]).toEqual([A, B, []]);
  });
}
