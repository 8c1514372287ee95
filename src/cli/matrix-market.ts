import { badCell, valueOf } from './numbers.js';
import { InputError, type Label, problem, type Table } from './table.js';

const BANNER =
  /^\s*%%?MatrixMarket\s+matrix\s+(array|coordinate)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)\s*$/i;

/** A few bytes can declare any size. No cone that fits in WebAssembly memory has more entries than this. */
const MOST_ENTRIES = 500_000_000;

export function isMatrixMarket(text: string): boolean {
  return /^\s*%%?MatrixMarket/i.test(text);
}

/** Reads a real matrix in the Matrix Market exchange format. Repeated coordinates add up. */
export function readMatrixMarket(file: string, text: string): Table {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => line.trim() !== '');
  const banner = BANNER.exec(lines[first]);
  if (!banner) {
    const kinds = 'array or coordinate; real, integer or pattern; general, symmetric or skew-symmetric';
    throw problem(file, { line: first + 1, column: 1 }, `only these Matrix Market matrices are read: ${kinds}`);
  }
  const [layout, field, symmetry] = banner.slice(1).map((word) => word.toLowerCase());
  const mirror = { symmetric: 1, 'skew-symmetric': -1 }[symmetry] ?? 0;
  const words = new Words(file, lines);

  const size = words.next(layout === 'array' ? 2 : 3);
  const [rows, columns] = size.slice(0, 2).map((word) => words.integer(word, 1, MOST_ENTRIES));
  if (rows * columns > MOST_ENTRIES)
    throw problem(file, size[0], `${rows} × ${columns} is past the limit of ${MOST_ENTRIES} entries`);
  if (mirror && rows !== columns) throw problem(file, size[0], `a ${symmetry} matrix must be square`);
  const data = new Float64Array(rows * columns);
  const add = (i: number, j: number, value: number): void => {
    data[i * columns + j] += value;
    if (mirror && i !== j) data[j * columns + i] += mirror * value;
  };

  if (layout === 'array') {
    for (let j = 0; j < columns; j++) {
      for (let i = mirror ? j + Number(mirror < 0) : 0; i < rows; i++) add(i, j, words.number(words.next(1)[0]));
    }
  } else {
    let side = 0;
    for (let left = words.integer(size[2], 0, Infinity); left > 0; left--) {
      const [row, column, value] = words.next(field === 'pattern' ? 2 : 3);
      const [i, j] = [words.integer(row, 1, rows) - 1, words.integer(column, 1, columns) - 1];
      side ||= Math.sign(i - j);
      if (mirror && side * (i - j) < 0) throw problem(file, row, `a ${symmetry} matrix must list one triangle only`);
      add(i, j, value ? words.number(value) : 1);
    }
  }
  words.end();
  return { file, rows, columns, data };
}

/** The lines that are neither blank nor comments, split into words. */
class Words {
  private line = 0;

  constructor(
    private readonly file: string,
    private readonly lines: string[],
  ) {}

  next(count: number): Label[] {
    const words = this.read();
    if (!words) throw new InputError(`${this.file}, line ${this.line}: the file ends before all its entries are given`);
    if (words.length !== count)
      throw problem(
        this.file,
        words[Math.min(count, words.length - 1)],
        `this line has ${words.length} numbers, not ${count}`,
      );
    return words;
  }

  end(): void {
    const words = this.read();
    if (words) throw problem(this.file, words[0], 'there are more entries than the size line declares');
  }

  number(word: Label): number {
    const value = word.text.includes(',') ? NaN : valueOf(word.text, 'point');
    if (Number.isFinite(value)) return value;
    throw word.text.includes(',')
      ? problem(this.file, word, 'Matrix Market numbers have no commas')
      : badCell(this.file, word, 'point');
  }

  integer(word: Label, least: number, most: number): number {
    const value = this.number(word);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw problem(this.file, word, `${word.text} should be an integer from ${least} to the limit, ${most}`);
  }

  private read(): Label[] | undefined {
    while (this.line < this.lines.length) {
      const text = this.lines[this.line++];
      if (/^\s*(%|$)/.test(text)) continue;
      return [...text.matchAll(/\S+/g)].map((word) => ({ text: word[0], line: this.line, column: word.index + 1 }));
    }
    return undefined;
  }
}
