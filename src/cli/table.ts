import type { SparseMatrix } from 'simplicial-cone';

/** A mistake in the command or its files. The user sees no stack. */
export class InputError extends Error {
  /** How the files were read up to the refusal, a line for each. */
  readings: string[] = [];
}

/** In a delimited file the column counts cells, as a spreadsheet does; elsewhere it counts characters. */
export interface Place {
  line: number;
  column: number;
}

export interface Label extends Place {
  text: string;
}

/** One row of a file. A cell is a number only where the format says so. */
export interface Row<Cell = string> {
  cells: Cell[];
  line: number;
  /** Where cell k is, if not in column k + 1 of that line. */
  places?: (Place | undefined)[];
  quoted?: boolean[];
  /** Whether its line begins with # or %. */
  isComment?: boolean;
  /** Whether a blank line follows. */
  setApart?: boolean;
  /** Where its text begins and ends in the line, if blanks separate the cells. */
  span?: { start: number; end: number };
}

/** A file cut into cells, of which it is not yet known which are data. It can be gone through many times. */
export interface Sheet {
  file: string;
  rows(): Iterable<Row<string | number>>;
  /** No fewer than it has. */
  mostRows: number;
  /** A space stands for any run of blanks. */
  separator: string;
  /** What the format itself says. */
  header?: boolean;
  /** So many of the first columns hold labels, and maybe more. */
  labelColumns?: number;
  /** So many of those name a row, if the others only describe it. */
  nameColumns?: number;
  /** The first place where a comma between cells might be a decimal comma. */
  decimalComma?: Label;
  /** What the format leaves out, as a phrase for the user. */
  note?: string;
}

export type Triplets = Extract<SparseMatrix, { rowIndices: unknown; columnIndices: unknown }>;

/** A table of numbers, with its names. */
export interface Table {
  file: string;
  rows: number;
  columns: number;
  /** By rows, or sparse. */
  data: Float64Array | Triplets;
  /** One list for each column of labels. */
  rowLabels: string[][];
  /** The heading of each such column, or its number if it has none, as --drop takes it. */
  labelHeadings: string[];
  /** So many of them name a row, if the others only describe it. */
  nameColumns?: number;
  columnLabels?: string[];
  /** Whether it is the transpose of its file. */
  isTurned?: boolean;
  /** The first cell that is not a number, for each coordinate that may yet be left out. */
  flaws: Flaw[];
  /** The line of each row, in a text file. */
  lines?: Int32Array;
  /** How it was read, as phrases for the user. */
  reading: { header?: string; labels?: string; notes: string[] };
  clues: Clues;
}

/** The generators and the points. */
export type Pair = [Table, Table];

export interface Flaw {
  row: number;
  column: number;
  error(): Error;
}

/** What a file leaves open when it is seen alone. */
export interface Clues {
  /** The first row of data, if it could be a header of numbers. With labels, `corner` is its first cell. */
  firstRow?: { names: string[]; corner?: string; line: number };
  /** The heading of the first column of data, if that could hold labels that are numbers. It is empty if there is none. */
  firstColumn?: Label;
  /** Where each column of numbers stands in the file, from 0, if any of them could hold labels. */
  dataColumns?: number[];
  /** The names in a comment above the data, as NumPy writes a header. */
  commentedNames?: string[];
  /** The empty rows that were dropped, each with the number of rows before it. */
  gaps?: { row: number; line: number }[];
  /** A cell that was not read as data, and may be to blame if a row is missing. */
  passedOver?: Label;
  /** What the file showed of its decimal mark: that it is a comma, or the first place where it might be. */
  decimalComma?: 'certain' | Label;
}

/** The user's answers for what one file leaves open. */
export interface Hints {
  encoding?: string;
  decimal?: 'point' | 'comma';
  header?: boolean;
  /** How many columns; true is at least one. */
  rowLabels?: number | true;
  comments?: boolean;
  /** Names, or numbers from 1, of columns to leave out. */
  drop?: string[];
  skipsMissing?: boolean;
  /** What stands for a missing value, beside NA and its like. An empty list says that every number is data. */
  markers?: string[];
  /** Which of its lines are coordinates, if some of those may be left out. */
  mayLose?: 'rows' | 'columns';
  /** The labels of the other file, if that has been read. */
  otherLabels?: string[][];
}

/** A table with no names and nothing in doubt. */
export function bareTable(file: string, rows: number, columns: number, data: Table['data']): Table {
  return { file, rows, columns, data, rowLabels: [], labelHeadings: [], flaws: [], reading: { notes: [] }, clues: {} };
}

export function problem(file: string, { line, column }: Place, message: string): InputError {
  return new InputError(`${file}, line ${line}, column ${column}: ${message}`);
}

/** Without the empty cells at its end. */
export function usedWidth({ cells }: Row<string | number>): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export function checkWidth(file: string, row: Row<string | number>, width: number): void {
  if (row.cells.length === width || (row.cells.length > width && usedWidth(row) <= width)) return;
  const cells = row.cells.length < width ? row.cells.length : usedWidth(row);
  throw problem(file, cellOf(row, Math.min(cells, width)), `this row has ${cells} cells, but others have ${width}`);
}

export function cellOf(row: Row<string | number>, k: number): Label {
  return { text: String(row.cells[k] ?? ''), ...(row.places?.[k] ?? { line: row.line, column: k + 1 }) };
}

/** Users' text in a message: short, and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** "a", "a and b" or "a, b and c". */
export function listed(items: (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** "line 2" or "lines 2 and 3". */
export function numbered(noun: string, numbers: number[]): string {
  return `${noun}${numbers.length > 1 ? 's' : ''} ${listed(numbers)}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
