// CSV, TSV and whitespace-separated text: finding the separator, and splitting into rows of cells.

import { CsvError, type Options, parse } from 'csv-parse/sync';
import { tableOfRows } from './layout.js';
import { isNumber } from './numbers.js';
import { cellOf, type Hints, type Label, problem, quote, type Row, type Table } from './table.js';

/** In order of preference. A space stands for any run of blanks. */
const SEPARATORS = ['\t', ';', ',', ' '];

/** Lines that the separator is judged on. They are the last ones, far from any title. */
const SAMPLED_LINES = 40;

/** Two whole numbers in CSV, or one number with a decimal comma, maybe after a label and a space. */
const TWO_READINGS = /^(\S.*\s)?[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i;

export function readDelimited(file: string, text: string, hints: Hints): Table {
  const declared = /^"?sep=(.)"?[ \t]*\n/i.exec(text);
  const lines = (declared ? text.replace(/.*/, '') : text).split('\n');
  const sample = lines.filter((line) => /\d/.test(line) && !isComment(line)).slice(-SAMPLED_LINES);
  let separator = declared?.[1] ?? separatorOf(sample);
  const twoReadings = separator === ',' && !declared && hasTwoReadings(lines);
  if (twoReadings && hints.decimal === 'comma') separator = ' ';

  const rows = split(file, lines, separator);
  const doubt = twoReadings && !hints.decimal ? doubtOf(file, rows) : undefined;
  const table = tableOfRows(file, rows, separator, hints);
  return doubt ? { ...table, decimalComma: doubt } : table;
}

function isComment(line: string): boolean {
  return /^\s*[#%](\s|$)/.test(line);
}

function optionsFor(separator: string): Options {
  const delimiter = separator === ' ' ? [' ', '\t'] : separator;
  return { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, ltrim: separator !== ' ' };
}

function tidy(cells: string[], separator: string): string[] {
  const trimmed = cells.map((cell) => cell.trim());
  return separator === ' ' ? trimmed.filter((cell) => cell !== '') : trimmed;
}

/** The separator under which most lines are numbers, but for a label. For a single column it is a tab. */
function separatorOf(sample: string[]): string {
  const scores = SEPARATORS.map((separator) => sample.reduce((sum, line) => sum + scoreOf(line, separator), 0));
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

function scoreOf(line: string, separator: string): number {
  const [record = []] = parse(line, { ...optionsFor(separator), skip_records_with_error: true });
  const cells = tidy(record, separator);
  const numbers = cells.filter(isNumber).length;
  const words = cells.filter((cell) => cell !== '' && !isNumber(cell));
  if (cells.length === 1) return separator === '\t' && numbers === 1 && /^"|^[^,\s]*$/.test(line.trim()) ? 1 : 0;
  // A word such as "1,", "2;3" or "4 5" shows that the line was cut in the wrong places.
  if (numbers === 0 || words.some((word) => /^[-+\d.,;\s]*[,;\s][-+\d.,;\s]*$/.test(word))) return 0;
  return words.length <= 1 ? 1 : 0.1;
}

/** Whether every line, from the first number on, could as well end in one number with a decimal comma. */
function hasTwoReadings(lines: string[]): boolean {
  const filled = lines.map((line) => line.trim()).filter((line) => line !== '');
  const first = filled.findIndex((line) => line.includes(',') && TWO_READINGS.test(line));
  const commaAbove = filled.slice(0, first).some((line) => line.includes(','));
  return first >= 0 && !commaAbove && filled.slice(first).every((line) => TWO_READINGS.test(line));
}

/**
 * Bare pairs such as 1,0 are ordinary CSV, and only the other file can cast doubt on them: the place is
 * returned. Under a one-cell heading, after a label or beside an odd cell such as 05, they are refused.
 */
function doubtOf(file: string, rows: Row[]): Label {
  const row = rows.find(({ cells }) => cells.length === 2)!;
  const doubt = { ...cellOf(row, 0), text: row.cells.join() };
  const data = rows[0].setApart && rows[0] !== row ? rows.slice(1) : rows;
  if (data.every(({ cells }) => cells.length === 2 && isNumber(cells[0]) && !/^0\d/.test(cells[1]))) return doubt;
  throw twoReadingsError(file, doubt);
}

export function twoReadingsError(file: string, cell: Label): Error {
  const readings = 'two cells, or a number with a decimal comma';
  return problem(file, cell, `${quote(cell.text)} is ambiguous: ${readings}. Pass --decimal point or --decimal comma`);
}

/** The rows that hold anything. */
function split(file: string, lines: string[], separator: string): Row[] {
  const text = lines.map((line) => (isComment(line) && (separator === ' ' || !line.includes(separator)) ? '' : line));
  const rows: Row[] = [];
  let line = 1;
  const take = (record: string[]): undefined => {
    const cells = tidy(record, separator);
    if (cells.some((cell) => cell !== '')) rows.push({ cells, line });
    else if (rows.length > 0) rows[rows.length - 1].setApart = true;
    line += record.join('').split('\n').length;
  };
  try {
    parse(text.join('\n'), { ...optionsFor(separator), on_record: take });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed' : error.message;
    throw problem(file, { line, column: Number(error.index ?? 0) + 1 }, cause);
  }
  return rows;
}
