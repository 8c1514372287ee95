// Real matrices in the Matrix Market exchange format.

import { entryOf, isMarked, valueOf } from '../cell.js';
import { InputError, quote } from '../errors.js';
import type { Hints } from '../hints.js';
import { matrixTable, type Table, type Triplets } from '../table.js';
import { linesOf, type Text } from './text.js';

const BANNER =
  /^\s*%%?MatrixMarket\s+matrix\s+(array|coordinate)\s+(real|double|integer|unsigned-integer|pattern)\s+(general|symmetric|skew-symmetric)\s*$/im;
const KINDS = 'array or coordinate; real, integer, unsigned-integer or pattern; general, symmetric or skew-symmetric';

/** A few bytes can declare any size. The solver has no room for more rows or columns than this. */
const LONGEST_SIDE = 50_000_000;

/** Coordinates stay sparse, and repeated ones add up. */
export function readMatrixMarket(text: Text, opening: string, hints: Hints): Table {
  const [, layout, field, symmetry] = BANNER.exec(opening.toLowerCase()) ?? [];
  if (!layout) throw new InputError(`${text.file}: only these Matrix Market matrices are read: ${KINDS}`);
  const mirror = { symmetric: 1, 'skew-symmetric': -1 }[symmetry] ?? 0;
  const lines = new Lines(text);
  const sizes = lines.next(layout === 'array' ? 2 : 3);
  const [rows, columns] = [0, 1].map((k) => lines.integer(sizes[k], 1, LONGEST_SIDE));
  if (mirror && rows !== columns) throw lines.refusal(`a ${symmetry} matrix must be square`);
  const inArray = mirror ? (rows * (rows + mirror)) / 2 : rows * columns;
  const count = layout === 'array' ? inArray : lines.integer(sizes[2], 0, Infinity);
  if (count > text.size / 2)
    throw lines.refusal(`this claims ${count} entries, past the limit of what a file of this size can hold`);

  function readArray(): Float64Array {
    const data = new Float64Array(rows * columns);
    for (let j = 0; j < columns; j++) {
      for (let i = mirror ? j + Number(mirror < 0) : 0; i < rows; i++) {
        const [word] = lines.next(1);
        const entry = entryOf(/^nan$/i.test(word) ? NaN : lines.number(word), word, hints);
        if (mirror) data[j * columns + i] = 0 + mirror * entry;
        data[i * columns + j] = entry;
      }
    }
    return data;
  }

  function readCoordinates(): Triplets {
    const room = mirror ? 2 * count : count;
    const [down, across, values] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
    let [length, side] = [0, 0];
    for (let k = 0; k < count; k++) {
      const [row, column, word = '1'] = lines.next(field === 'pattern' ? 2 : 3);
      const [i, j] = [lines.integer(row, 1, rows) - 1, lines.integer(column, 1, columns) - 1];
      const value = lines.number(word);
      if (isMarked(value, word, hints)) throw lines.refusal('a sparse matrix cannot have missing values');
      side ||= Math.sign(i - j);
      if (mirror && side * (i - j) < 0) throw lines.refusal(`a ${symmetry} matrix must list one triangle only`);
      [down[length], across[length], values[length++]] = [i, j, value];
      if (mirror && i !== j) [down[length], across[length], values[length++]] = [j, i, mirror * value];
    }
    const [rowIndices, columnIndices] = [down.subarray(0, length), across.subarray(0, length)];
    return { rowIndices, columnIndices, values: values.subarray(0, length) };
  }

  const data = layout === 'array' ? readArray() : readCoordinates();
  if (lines.read()) throw lines.refusal('there are more entries than the size line declares');
  return matrixTable(text.file, hints, { rows, columns }, data);
}

/** The lines that are neither blank nor comments, one at a time, split into words. */
class Lines {
  private line = 0;
  private readonly lines: Iterator<string>;

  constructor(private readonly text: Text) {
    this.lines = linesOf(text);
  }

  read(): string[] | undefined {
    for (let next = this.lines.next(); !next.done; next = this.lines.next()) {
      this.line++;
      if (!/^\s*(%|$)/.test(next.value)) return next.value.trim().split(/\s+/);
    }
    return undefined;
  }

  next(count: number): string[] {
    const words = this.read();
    if (!words) throw this.refusal('the file ends before all its entries are given');
    if (words.length !== count) throw this.refusal(`this line has ${words.length} numbers, not ${count}`);
    return words;
  }

  number(word: string): number {
    const value = word.includes(',') ? NaN : valueOf(word, 'point');
    if (Number.isFinite(value)) return value;
    throw this.refusal(`${quote(word)} is not a finite number`);
  }

  integer(word: string, least: number, most: number): number {
    const value = this.number(word);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.refusal(`${word} should be an integer from ${least} to the limit, ${most}`);
  }

  refusal(message: string): InputError {
    return new InputError(`${this.text.file}, line ${this.line}: ${message}`);
  }
}
