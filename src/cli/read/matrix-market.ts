import { badCell, valueOf } from '../numbers.js';
import { bareTable, type Hints, InputError, type Label, problem, type Table } from '../table.js';
import { linesOf, type Text } from './decode.js';

const BANNER =
  /^\s*%%?MatrixMarket\s+matrix\s+(array|coordinate)\s+(real|double|integer|unsigned-integer|pattern)\s+(general|symmetric|skew-symmetric)\s*$/i;

/** A few bytes can declare any size. The solver has no room for more rows or columns than this. */
const LONGEST_SIDE = 50_000_000;

/** Reads a real matrix in the Matrix Market exchange format. Coordinates stay sparse, and repeated ones add up. */
export function readMatrixMarket(text: Text, hints: Hints): Table {
  const { file } = text;
  const words = new Words(file, linesOf(text), hints);
  const [layout, field, symmetry] = words.banner();
  const mirror = { symmetric: 1, 'skew-symmetric': -1 }[symmetry] ?? 0;

  words.next(layout === 'array' ? 2 : 3);
  const [rows, columns] = [0, 1].map((k) => words.integer(k, 1, LONGEST_SIDE));
  if (mirror && rows !== columns) throw problem(file, words.at(0), `a ${symmetry} matrix must be square`);
  const count =
    layout !== 'array' ? words.integer(2, 0, Infinity) : mirror ? (rows * (rows + mirror)) / 2 : rows * columns;
  const most = Math.floor(text.size / 2);
  if (count > most)
    throw problem(
      file,
      words.at(0),
      `this claims ${count} entries, past the limit of ${most} that a file of this size can hold`,
    );

  const data =
    layout === 'array'
      ? readArray(words, rows, columns, mirror)
      : { rows, columns, ...readCoordinates(words, rows, columns, count, mirror, field === 'pattern') };
  words.end();
  return bareTable(file, rows, columns, data);
}

function readArray(words: Words, rows: number, columns: number, mirror: number): Float64Array {
  const data = new Float64Array(rows * columns);
  for (let j = 0; j < columns; j++) {
    for (let i = mirror ? j + Number(mirror < 0) : 0; i < rows; i++) {
      words.next(1);
      data[i * columns + j] = words.number(0);
      if (mirror && i !== j) data[j * columns + i] = 0 + mirror * data[i * columns + j];
    }
  }
  return data;
}

function readCoordinates(
  words: Words,
  rows: number,
  columns: number,
  count: number,
  mirror: number,
  isPattern: boolean,
): Record<'rowIndices' | 'columnIndices', Int32Array> & { values: Float64Array } {
  const room = mirror ? 2 * count : count;
  const [rowIndices, columnIndices, values] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let [length, side] = [0, 0];
  const add = (i: number, j: number, value: number): void => {
    rowIndices[length] = i;
    columnIndices[length] = j;
    values[length++] = value;
  };
  for (let k = 0; k < count; k++) {
    words.next(isPattern ? 2 : 3);
    const [i, j] = [words.integer(0, 1, rows) - 1, words.integer(1, 1, columns) - 1];
    const value = isPattern ? 1 : words.number(2, false);
    side ||= Math.sign(i - j);
    if (mirror && side * (i - j) < 0)
      throw problem(words.file, words.at(0), 'a symmetric or skew-symmetric matrix must list one triangle only');
    add(i, j, value);
    if (mirror && i !== j) add(j, i, mirror * value);
  }
  return {
    rowIndices: rowIndices.subarray(0, length),
    columnIndices: columnIndices.subarray(0, length),
    values: values.subarray(0, length),
  };
}

/** The lines that are neither blank nor comments, one at a time, split into words. */
class Words {
  private line = 0;
  private text = '';
  private words: string[] = [];

  constructor(
    readonly file: string,
    private readonly lines: Iterator<string>,
    private readonly hints: Hints,
  ) {}

  banner(): string[] {
    this.read(/^\s*$/);
    const banner = BANNER.exec(this.text);
    if (banner) return banner.slice(1).map((word) => word.toLowerCase());
    const kinds =
      'array or coordinate; real, integer, unsigned-integer or pattern; general, symmetric or skew-symmetric';
    throw problem(this.file, { line: this.line, column: 1 }, `only these Matrix Market matrices are read: ${kinds}`);
  }

  next(count: number): void {
    if (!this.read())
      throw new InputError(`${this.file}, line ${this.line}: the file ends before all its entries are given`);
    const { length } = this.words;
    if (length !== count)
      throw problem(this.file, this.at(Math.min(count, length - 1)), `this line has ${length} numbers, not ${count}`);
  }

  end(): void {
    if (this.read()) throw problem(this.file, this.at(0), 'there are more entries than the size line declares');
  }

  at(k: number): Label {
    return { text: this.words[k], line: this.line, column: [...this.text.matchAll(/\S+/g)][k].index + 1 };
  }

  number(k: number, mayLack = this.hints.skipsMissing): number {
    const word = this.words[k];
    if (word.includes(',')) throw problem(this.file, this.at(k), 'Matrix Market numbers have no commas');
    const value = valueOf(word, 'point');
    if (Number.isFinite(value) || (mayLack && /^nan$/i.test(word))) return value;
    throw badCell(this.file, this.at(k), 'point');
  }

  integer(k: number, least: number, most: number): number {
    const value = this.number(k, false);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw problem(this.file, this.at(k), `${this.words[k]} should be an integer from ${least} to the limit, ${most}`);
  }

  private read(ignored = /^\s*(%|$)/): boolean {
    for (let next = this.lines.next(); !next.done; next = this.lines.next()) {
      this.line++;
      if (ignored.test(next.value)) continue;
      this.words = (this.text = next.value).trim().split(/\s+/);
      return true;
    }
    return false;
  }
}
