// What separates the cells of a delimited file.

import { isMissing, isNumber } from '../cell.js';
import { cellsOf } from './cells.js';
import { hasCommentMark } from './sheet.js';

/** In order of preference. A space stands for any run of blanks. */
const SEPARATORS = ['\t', ';', ',', ' '];

/** The separator is judged on the opening of so many lines. They are the last ones, far from any title. */
const SAMPLED = { lines: 40, characters: 4000 };

/** The separator under which most lines are numbers, but for labels. For a single column it is a tab. */
export function separatorOf(lines: Iterable<string>): string {
  const last: string[] = [];
  for (const line of lines) {
    if (/\d/.test(line) && !/^\s*[#%](\s|$)/.test(line) && last.push(openingOf(line)) > SAMPLED.lines) last.shift();
  }
  const sample = last.every(hasCommentMark) ? last : last.filter((line) => !hasCommentMark(line));
  // Where tabs fit the numbers, a header such as "day 2" does not outvote them by fitting blanks.
  if (sample.some((line) => line.includes('\t')) && sample.slice(-1).some((line) => scoreOf(line, '\t') > 0))
    return '\t';
  const scores = SEPARATORS.map((separator) => sample.reduce((sum, line) => sum + scoreOf(line, separator), 0));
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** The first whole cells of a line. Those of a long one are a copy, since a slice would keep all of it alive. */
function openingOf(line: string): string {
  if (line.length <= SAMPLED.characters) return line;
  return Buffer.from(line.slice(0, SAMPLED.characters).replace(/[\t;, ][^\t;, ]*$/, '')).toString();
}

function scoreOf(line: string, separator: string): number {
  const cells = cellsOf(line, separator) ?? [];
  const numbers = cells.filter(isNumber).length;
  const words = cells.filter((cell) => !isMissing(cell) && !isNumber(cell));
  if (cells.length === 1) return separator === '\t' && numbers === 1 && /^"|^[^,\s]*$/.test(line.trim()) ? 1 : 0;
  // A word such as "1,", "2;3" or "4 5" shows that the line was cut in the wrong places.
  if (numbers === 0 || words.some((word) => /^[-+\d.,;\s]*$/.test(word) && /[,;\s]/.test(word))) return 0;
  return words.length <= 1 ? 1 : 0.1;
}

/** Whether runs of tabs only align the columns: the lines differ in their tabs, but not in their filled cells. */
export function isAlignedByTabs(lines: Iterable<string>): boolean {
  const [lengths, filledInData] = [new Set<number>(), new Set<number>()];
  let mostFilled = 0;
  for (const line of lines) {
    if (hasCommentMark(line) || !line.trim().includes('\t')) continue;
    if (line.endsWith('\t') || filledInData.size > 1) return false;
    const cells = line.split('\t');
    const filled = cells.filter((cell) => cell.trim() !== '');
    lengths.add(cells.length);
    mostFilled = Math.max(mostFilled, filled.length);
    if (filled.some((cell) => isNumber(cell.trim()))) filledInData.add(filled.length);
  }
  return lengths.size > 1 && filledInData.size === 1 && filledInData.has(mostFilled);
}

/**
 * The first line such as 1,5, if every line from there on may be two cells or one number with a decimal comma. Bare
 * pairs are ordinary CSV. The file `isOdd` as CSV if it has a heading of one cell, a label or a cell such as 05.
 */
export function commaPairsOf(lines: Iterable<string>): { text: string; line: number; isOdd: boolean } | undefined {
  let first: { text: string; line: number } | undefined;
  let [line, isOdd] = [0, false];
  for (const text of lines) {
    line++;
    if (text.trim() === '' || hasCommentMark(text)) continue;
    if (text.includes(',')) first ??= { text, line };
    if (first && !/^(\S.*\s)?[+-]?\d+(,\d+(e[+-]?\d+)?)?$/i.test(text.trim())) return undefined;
    isOdd ||= !/^[+-]?\d+,(?!0\d)/.test(text.trim());
  }
  return first && { ...first, isOdd };
}
