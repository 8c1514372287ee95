// CSV, TSV and whitespace-separated text: finding the separator.

import { isMissing, isNumber, twoReadingsError } from '../numbers.js';
import { cellOf, type Hints, type Label, problem, type Row, type Sheet } from '../table.js';
import { cellsOf, isComment, rowsOf } from './cells.js';
import { linesOf, type Text } from './decode.js';

/** In order of preference. A space stands for any run of blanks. */
const SEPARATORS = ['\t', ';', ',', ' '];

/** The separator is judged on the opening of so many lines. They are the last ones, far from any title. */
const SAMPLED = { lines: 40, characters: 4000 };

/** Two whole numbers in CSV, or one number with a decimal comma, maybe after a label and a space. */
const TWO_READINGS = /^(\S.*\s)?[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i;

/** GEO and some spectrometers mark both ends of their table. What lies outside describes it, and may hold numbers too. */
const FENCE = /^"?(?:!\w+_table_|>{3,})(begin|end)/i;

/** `known` is the separator, where the format tells it. */
export function readDelimited(text: Text, hints: Hints, known?: string): Sheet {
  const { file } = text;
  const declared = declaredSeparator(text);
  // The table lies between these two lines.
  let [begin, end] = [declared === undefined ? 0 : 1, Infinity];
  function* lines(): Generator<string> {
    let number = 0;
    for (const line of linesOf(text)) if (++number < end) yield number > begin ? line : '';
  }

  let mostRows = 0;
  let sample: string[] = [];
  for (const line of linesOf(text)) {
    mostRows++;
    const fence = FENCE.exec(line)?.[1].toLowerCase();
    if (fence && end < mostRows) throw problem(file, { line: mostRows, column: 1 }, 'this is a second table. Keep one');
    if (fence === 'begin') [begin, sample] = [mostRows, []];
    else if (fence) end = mostRows;
    else if (mostRows < end && /\d/.test(line) && !/^\s*[#%](\s|$)/.test(line)) sample.push(openingOf(line));
    if (sample.length > SAMPLED.lines) sample.shift();
  }
  let separator =
    declared ??
    known ??
    separatorOf(sample.some((line) => !isComment(line)) ? sample.filter((line) => !isComment(line)) : sample);
  const twoReadings = separator === ',' && !declared && !known && hasTwoReadings(lines());
  if (twoReadings && hints.decimal === 'comma') separator = ' ';
  const rows = (): Iterable<Row> => rowsOf(file, lines(), separator);
  return {
    file,
    rows,
    mostRows,
    separator,
    note: end < Infinity ? `all but lines ${begin + 1} to ${end - 1} left out` : undefined,
    decimalComma: twoReadings && !hints.decimal ? doubtOf(file, rows()) : undefined,
  };
}

/** Excel takes the separator from a first line such as sep=; */
function declaredSeparator(text: Text): string | undefined {
  const [first = ''] = linesOf(text);
  return /^"?sep=(.)"?[ \t]*$/i.exec(first)?.[1];
}

/** The first whole cells of a line. Those of a long one are a copy, since a slice would keep all of it alive. */
function openingOf(line: string): string {
  if (line.length <= SAMPLED.characters) return line;
  return Buffer.from(line.slice(0, SAMPLED.characters).replace(/[\t;, ][^\t;, ]*$/, '')).toString();
}

/** The separator under which most lines are numbers, but for labels. For a single column it is a tab. */
function separatorOf(sample: string[]): string {
  // Where tabs fit the numbers, a header such as "day 2" does not outvote them by fitting blanks.
  const voters = sample.some((line) => line.includes('\t') && scoreOf(line, '\t') > 0)
    ? sample.filter((line) => !isTabbedNames(line))
    : sample;
  const scores = SEPARATORS.map((separator) => voters.reduce((sum, line) => sum + scoreOf(line, separator), 0));
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

function isTabbedNames(line: string): boolean {
  return line.includes('\t') && line.split('\t').every((cell) => cell.trim() === '' || /^\s*"?\p{L}/u.test(cell));
}

function scoreOf(line: string, separator: string): number {
  const { cells = [] } = cellsOf(line, separator) ?? {};
  const numbers = cells.filter(isNumber).length;
  const words = cells.filter((cell) => !isMissing(cell) && !isNumber(cell));
  if (cells.length === 1) return separator === '\t' && numbers === 1 && /^"|^[^,\s]*$/.test(line.trim()) ? 1 : 0;
  // A word such as "1,", "2;3" or "4 5" shows that the line was cut in the wrong places.
  if (numbers === 0 || words.some((word) => /^[-+\d.,;\s]*[,;\s][-+\d.,;\s]*$/.test(word))) return 0;
  return words.length <= 1 ? 1 : 0.1;
}

/** Whether every line, from the first number on, could as well end in one number with a decimal comma. */
function hasTwoReadings(lines: Iterable<string>): boolean {
  let begun = false;
  for (const line of lines) {
    begun ||= line.includes(',') && !isComment(line);
    if (begun && line.trim() !== '' && !isComment(line) && !TWO_READINGS.test(line.trim())) return false;
  }
  return begun;
}

/**
 * Bare pairs such as 1,0 are ordinary CSV, and only the other file can cast doubt on them: the place is
 * returned. Under a one-cell heading, after a label or beside an odd cell such as 05, they are refused.
 */
function doubtOf(file: string, rows: Iterable<Row>): Label | undefined {
  let doubt: Label | undefined;
  let [isOdd, above] = [false, 0];
  for (const row of rows) {
    const { cells } = row;
    if (row.isComment) continue;
    if (cells.length === 2) doubt ??= { ...cellOf(row, 0), text: cells.join() };
    if (cells.join('') === '')
      isOdd &&= doubt !== undefined || above > 1; // a title is set apart
    else isOdd ||= !(cells.length === 2 && isNumber(cells[0]) && !/^0\d/.test(cells[1]));
    above += Number(cells.join('') !== '');
    if (isOdd && doubt) throw twoReadingsError(file, doubt);
  }
  return doubt;
}
