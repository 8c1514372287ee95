// CSV, TSV and text separated by blanks.

import { InputError, quote, refusal } from '../errors.js';
import type { Hints } from '../hints.js';
import { rowsOf } from './cells.js';
import { commaPairsOf, isAlignedByTabs, separatorOf } from './separator.js';
import type { Row, Sheet } from './sheet.js';
import { linesOf, type Text } from './text.js';

/** GEO and some spectrometers mark the ends of their table. What lies outside describes it, and may hold numbers. */
const TABLE_MARK = /^"?(?:!\w+_table_|>{3,})(begin|end)/i;

/** MATLAB prints a factor that is common to all entries on a line of its own. */
const SCALE_FACTOR = /^\s*1\.0e[+-]\d+ \*\s*$/;

/** `known` is the separator, where the format tells it. */
export function readDelimited(text: Text, hints: Hints, known?: string): Sheet {
  const { file } = text;
  const { first, last, count, declared, hasTabRuns } = surveyOf(text, hints);
  function* lines(): Generator<string> {
    let number = 0;
    for (const line of linesOf(text)) if (++number <= last) yield number >= first ? line : '';
  }

  let separator = declared ?? known ?? separatorOf(lines());
  const pairs = separator === ',' && !declared && !known && hints.decimal !== 'point' && commaPairsOf(lines());
  let commaDoubt: InputError | undefined;
  if (pairs && hints.decimal === 'comma') {
    separator = ' ';
  } else if (pairs) {
    const cause = `${quote(pairs.text)} is ambiguous: two cells, or a number with a decimal comma`;
    commaDoubt = refusal({ file }, pairs.line, 1, `${cause}. Pass --decimal point or --decimal comma`);
    if (pairs.isOdd) throw commaDoubt;
  }
  const isAligned = separator === '\t' && hasTabRuns && !known && isAlignedByTabs(lines());
  function* rows(): Generator<Row> {
    for (const row of rowsOf(file, lines(), separator))
      yield isAligned ? { ...row, cells: row.cells.filter((cell) => cell !== '') } : row;
  }
  const note = first > (declared ? 2 : 1) || last < count ? `only lines ${first} to ${last} read` : undefined;
  return { file, rows, mostRows: count, separator, commaDoubt, note };
}

interface Survey {
  /** The first and the last line of the table, and the number of all lines. */
  first: number;
  last: number;
  count: number;
  /** Excel takes the separator from a first line such as sep=; */
  declared?: string;
  hasTabRuns: boolean;
}

function surveyOf(text: Text, { lines: [from, to] }: Hints): Survey {
  const survey: Survey = { first: from, last: to, count: 0, hasTabRuns: false };
  let [needsEnd, hasEnded] = [false, false];
  for (const line of linesOf(text)) {
    const number = ++survey.count;
    if (number === 1) survey.declared = /^"?sep=(.)"?[ \t]*$/i.exec(line)?.[1];
    if (number < from || number > to) continue;
    if (SCALE_FACTOR.test(line))
      throw refusal(text, number, 1, 'this factor scales the numbers below it. Save the matrix with writematrix');
    const mark = TABLE_MARK.exec(line)?.[1].toLowerCase();
    if (mark && hasEnded)
      throw refusal(text, number, 1, `this is a second table. Keep one, or choose one with --lines`);
    if (mark === 'begin' || (number === 1 && survey.declared)) survey.first = number + 1;
    if (mark === 'end') [survey.last, hasEnded] = [number - 1, true];
    needsEnd ||= /^"?!(Series_|\w+_table_begin)/.test(line) && to === Infinity;
    survey.hasTabRuns ||= line.includes('\t\t');
  }
  if (needsEnd && !hasEnded)
    throw new InputError(`${text.file} is cut short: it begins as a GEO file, but no line marks the end of its table`);
  return { ...survey, last: Math.min(survey.last, survey.count) };
}
