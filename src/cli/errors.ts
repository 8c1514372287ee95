// Refusals, and the wording that they share.

/** A mistake in the command or its files. The user sees no stack. */
export class InputError extends Error {}

/** A file, and whether its rows are told by their line or, where it is not delimited text, by their count. */
export interface Origin {
  file: string;
  unit?: 'row';
}

/** A refusal at one cell. Columns count cells, as in a spreadsheet. */
export function refusal({ file, unit }: Origin, line: number, column: number, message: string): InputError {
  return new InputError(`${file}, ${unit ?? 'line'} ${line}, column ${column}: ${message}`);
}

/** Users' text in a message: short, and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** An option with a value, as it can be pasted into a shell. */
export function option(name: string, value: string): string {
  if (/^-?\w([\w.,+-]*\w)?$/.test(value)) return `--${name} ${value}`;
  const printable = value.replace(/\p{Cc}/gu, ' ');
  return /[$`!"\\]/.test(value) ? `--${name} '${printable.replaceAll("'", `'\\''`)}'` : `--${name} "${printable}"`;
}

/** An option with one answer for each file. An empty answer says nothing about its file. */
export function optionForEach(name: string, answers: (string | number | undefined)[]): string {
  return option(name, answers[0] === answers[1] ? String(answers[0]) : answers.join());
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
