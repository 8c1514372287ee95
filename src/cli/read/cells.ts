// Lines of text cut into cells.

import { CsvError, parse } from 'csv-parse/sync';
import { refusal } from '../errors.js';
import { hasCommentMark, type Row } from './sheet.js';

/** A quoted cell may run over this many lines. */
const LONGEST_RECORD = 1000;

/** Every line as a row, the empty ones too. */
export function* rowsOf(file: string, lines: Iterable<string>, separator: string): Generator<Row> {
  let line = 0;
  let record: { text: string; line: number } | undefined;
  for (const text of lines) {
    line++;
    record = record ? { ...record, text: `${record.text}\n${text}` } : { text, line };
    const mayEnd = record.line === line || text.includes('"');
    const cells = mayEnd && (cellsOf(record.text, separator) ?? (hasCommentMark(record.text) && [text]));
    if (cells) {
      yield { cells, line: record.line, text: record.text };
      record = undefined;
    } else if (line - record.line > LONGEST_RECORD) {
      break;
    }
  }
  if (!record) return;
  const column = record.text.split('"')[0].split(separator).length;
  throw refusal({ file }, record.line, column, 'a quotation mark is never closed');
}

/**
 * The cells of a record, or nothing if a quotation mark is left open. The parser is twenty times slower than
 * splitting, so it gets only the records in which quotes do more than wrap a plain cell.
 */
export function cellsOf(record: string, separator: string): string[] | undefined {
  const cells = separator === ' ' ? record.trim().split(/[ \t]+/) : record.split(separator);
  for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
  if (!record.includes('"')) return cells;
  if (cells.every((cell) => /^("[^"]*"|[^"]*)$/.test(cell)))
    return cells.map((cell) => cell.replaceAll('"', '').trim());
  return parsed(record, separator, true) ?? parsed(record, separator, false);
}

/** The parser takes either blanks or stray text after a closing quote, as `rtrim` says. */
function parsed(record: string, separator: string, rtrim: boolean): string[] | undefined {
  const byBlanks = separator === ' ';
  const cutting = byBlanks ? { delimiter: [' ', '\t'] } : { delimiter: separator, ltrim: true, rtrim };
  try {
    const [cells] = parse(record, { ...cutting, record_delimiter: '\n', relax_quotes: true });
    return cells.filter((cell) => !byBlanks || cell !== '').map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}
