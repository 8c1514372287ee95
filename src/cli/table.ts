/** A mistake in the command or its files. The message is all that the user sees. */
export class InputError extends Error {}

/** In a delimited file the column counts cells, as a spreadsheet does; elsewhere it counts characters. */
export interface Place {
  line: number;
  column: number;
}

export interface Label extends Place {
  text: string;
}

/** The text of one row of a file. */
export interface Row {
  cells: string[];
  line: number;
  /** Where cell k is, if not in column k + 1 of that line. */
  places?: Place[];
  /** Whether a blank line follows. */
  setApart?: boolean;
}

/** A table of numbers, stored by rows. */
export interface Table {
  file: string;
  rows: number;
  columns: number;
  data: Float64Array;
  rowLabels?: Label[];
  columnLabels?: Label[];
  /** A cell that was not read as data, and may be to blame if a row is missing. */
  passedOver?: Label;
  /** What the file showed of its decimal mark: that it is a comma, or the first place where it might be. */
  decimalComma?: 'certain' | Label;
}

/** The user's answers for what a file leaves open. */
export interface Hints {
  encoding?: string;
  decimal?: 'point' | 'comma';
  header?: boolean;
  rowLabels?: boolean;
}

export function problem(file: string, { line, column }: Place, message: string): InputError {
  return new InputError(`${file}, line ${line}, column ${column}: ${message}`);
}

export function cellOf(row: Row, k: number): Label {
  return { text: row.cells[k] ?? '', ...(row.places?.[k] ?? { line: row.line, column: k + 1 }) };
}

/** Users' text in a message: short, and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Finds the line and column of offsets in a text whose lines end in \n. */
export function locator(text: string): (offset: number) => Place {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return (offset) => {
    let line = 0;
    for (let step = 1 << (31 - Math.clz32(starts.length)); step > 0; step >>= 1)
      if (starts[line + step] <= offset) line += step;
    return { line: line + 1, column: offset - starts[line] + 1 };
  };
}
