import type { InputError, Origin } from '../errors.js';

/** One row of a file, as trimmed cells. */
export interface Row {
  cells: string[];
  line: number;
  /** The row as it stands in a delimited file. */
  text?: string;
}

/** A file cut into cells, of which it is not yet known which are data. It can be gone through many times. */
export interface Sheet extends Origin {
  rows(): Iterable<Row>;
  /** It has no more rows than this. */
  mostRows: number;
  /** A space stands for any run of blanks. */
  separator?: string;
  /** What the format says: whether the first row is the header, and how many columns hold labels. */
  hasHeader?: boolean;
  labelCount?: number;
  /** So many of the labels name a row, if the others only describe it. */
  nameCount?: number;
  /** The refusal to give if the commas between the cells may be decimal commas. */
  commaDoubt?: InputError;
  /** What is left out of the file, as a phrase for the user. */
  note?: string;
}

/** The number of cells without the empty ones at the end. */
export function usedWidth({ cells }: Row): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** Whether the line begins as a comment does. */
export function hasCommentMark(text = ''): boolean {
  return /^\s*[#%]/.test(text);
}
