// JSON values as blocks of cells. All numbers of a file lie on one tape, eight bytes each.

import { type Label, type Place, problem, type Row } from '../table.js';
import { TOKEN, type Tokens } from './tokens.js';

export const FORMS =
  'a list of numbers, of rows or of records, an object of named columns, a table of pandas, or { data, rows, columns }';

/** Of what is passed over, such as the schema of pandas. */
const DEEPEST = 100;

const PAGE = 2 ** 16;

/** A single value, a list of values, one record, or a list of lists or of records, as `rows` × `width` cells. */
export interface Block extends Place {
  kind: 'value' | 'list' | 'record' | 'rows' | 'records';
  start: number;
  rows: number;
  width: number;
  /** The place of each name in a record. */
  names?: Map<string, number>;
}

export class Blocks {
  private readonly pages: Float64Array[] = [];
  private length = 0;
  /** The cells that are not finite numbers. They are NaN on the tape. */
  private readonly texts = new Map<number, Label>();

  constructor(
    private readonly file: string,
    private readonly tokens: Tokens,
  ) {}

  cell(at: number): string | number {
    const value = this.pages[Math.floor(at / PAGE)][at % PAGE];
    return Number.isNaN(value) ? this.texts.get(at)!.text : value;
  }

  /** The row of the cells at these places on the tape. */
  row(line: number, count: number, at: (k: number) => number): Row<string | number> {
    const row: Row<string | number> = { line, cells: [] };
    for (let k = 0; k < count; k++) {
      if (typeof (row.cells[k] = this.cell(at(k))) === 'number') continue;
      row.line = ((row.places ??= [])[k] = this.texts.get(at(k))!).line;
    }
    return row;
  }

  /** Reads the value that stands here. A record with the same names as the block `like` takes over their order. */
  read(like?: Block): Block {
    const { tokens } = this;
    const block: Block = { ...tokens.place, kind: 'value', start: this.length, rows: 1, width: 1 };
    if (tokens.kind === TOKEN.openObject) {
      block.kind = 'record';
      block.names = like?.kind === 'record' ? like.names : undefined;
      this.readRecord(block);
    } else if (tokens.kind === TOKEN.openList) {
      block.kind = 'list';
      block.rows = 0;
      tokens.each(() => this.readItem(block));
    } else {
      this.readCell(this.length++);
    }
    return block;
  }

  /** Passes over the value that stands here. */
  skip(depth = 1): void {
    const { tokens } = this;
    if (depth > DEEPEST) throw this.tooDeep();
    if (tokens.kind === TOKEN.openList) tokens.each(() => this.skip(depth + 1));
    else if (tokens.kind === TOKEN.openObject) tokens.each(() => (tokens.name(), this.skip(depth + 1)));
    else this.readCell(this.length++);
  }

  private readItem(block: Block): void {
    const { tokens } = this;
    if (block.rows++ === 0)
      block.kind = tokens.kind === TOKEN.openObject ? 'records' : tokens.kind === TOKEN.openList ? 'rows' : 'list';
    if (block.kind === 'list') return this.readCell(this.length++);
    if (block.kind === 'records') return this.readRecord(block);
    const start = this.length;
    let first = tokens.place;
    if (tokens.kind !== TOKEN.openList) this.readCell(this.length++);
    else tokens.each(() => (this.length === start && (first = tokens.place), this.readCell(this.length++)));
    if (block.rows === 1) block.width = this.length - start;
    if (this.length - start !== block.width)
      throw problem(this.file, first, `this row has ${this.length - start} entries, but the first has ${block.width}`);
  }

  private readRecord(block: Block): void {
    const { tokens } = this;
    const [start, opening, isFirst] = [this.length, tokens.place, !block.names];
    const names = (block.names ??= new Map<string, number>());
    const seen: boolean[] = [];
    const otherNames = (): Error => problem(this.file, opening, 'this record has other names than the first');
    if (tokens.kind !== TOKEN.openObject) throw problem(this.file, opening, `the file must be ${FORMS}`);
    tokens.each(() => {
      const name = tokens.name();
      if (isFirst && !names.has(name)) names.set(name, names.size);
      const k = names.get(name);
      if (k === undefined) throw otherNames();
      if (seen[k]) throw problem(this.file, tokens.place, 'this name stands twice');
      seen[k] = true;
      this.length++;
      this.readCell(start + k);
    });
    if (this.length - start !== names.size) throw otherNames();
    block.width = names.size;
  }

  private readCell(at: number): void {
    const { tokens } = this;
    const { kind } = tokens;
    if (kind === TOKEN.openList || kind === TOKEN.openObject) throw this.tooDeep();
    // Python writes NaN as it is.
    if (kind <= TOKEN.colon || kind === TOKEN.end || (kind === TOKEN.word && tokens.value !== 'NaN'))
      throw tokens.invalid('a value should stand here');
    const value = kind === TOKEN.number ? Number(tokens.value) : NaN;
    if (!Number.isFinite(value)) this.texts.set(at, { text: tokens.value.trim(), ...tokens.place });
    (this.pages[Math.floor(at / PAGE)] ??= new Float64Array(PAGE))[at % PAGE] = Number.isFinite(value) ? value : NaN;
    tokens.next();
  }

  private tooDeep(): Error {
    return problem(
      this.file,
      this.tokens.place,
      `a number should stand here, but this is nested past the limit of 3 levels. The file must be ${FORMS}`,
    );
  }
}
