import { parseArgs } from 'node:util';
import type { LeastSquaresOptions } from 'simplicial-cone';
import { anyValueOf, plainText, valueOf } from './cell.js';
import { InputError, quote } from './errors.js';
import type { Format } from './format.js';
import { USAGE } from './help.js';
import type { Hints } from './hints.js';
import type { Layout } from './layout/index.js';

export interface Job {
  command: 'project' | 'nnls';
  files: [string, string];
  format: Format;
  output: string | undefined;
  layout: Layout;
  terms: LeastSquaresOptions;
  /** Milliseconds for solving all the points together. */
  timeLimit: number | undefined;
}

const text = { type: 'string' } as const;
const list = { type: 'string', multiple: true } as const;
const TERMS = { lower: text, upper: text, sum: text, ridge: text, lasso: text };
const FOR_EACH_FILE = { decimal: list, header: list, 'row-labels': list, comments: list, encoding: list, lines: list };
const OPTIONS = {
  format: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  generators: text,
  points: text,
  'time-limit': text,
  rows: text,
  'extra-rows': text,
  'empty-rows': text,
  totals: text,
  drop: list,
  'drop-row': list,
  missing: text,
  'missing-value': list,
  ...FOR_EACH_FILE,
  ...TERMS,
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export function jobOf(given: string[]): Job | 'example' | 'help' | 'version' {
  if (given.length === 0) return 'example';
  // parseArgs would take the -1 of "--lower -1" for an option.
  const takesNext = (k: number): boolean =>
    /^--(lower|upper|sum|ridge|lasso|time-limit|missing-value|drop|drop-row)$/.test(given[k]) &&
    /^-(?!-\w)/.test(given[k + 1]);
  const args = given.flatMap((arg, k) => (takesNext(k) ? [`${arg}=${given[k + 1]}`] : takesNext(k - 1) ? [] : [arg]));
  const { values, positionals } = orUsageError(() => parseArgs({ args, options: OPTIONS, allowPositionals: true }));
  if (values.help) return 'help';
  if (values.version) return 'version';
  const [command, generators, points, ...extra] = positionals;
  if (command !== 'project' && command !== 'nnls')
    throw usageError(command ? `${quote(command)} is not a command` : 'the command is missing');
  if (points === undefined || extra.length > 0)
    throw usageError(`${command} takes two files, ${command === 'nnls' ? 'A and B' : 'GENERATORS and POINTS'}`);
  if (generators === '-' && points === '-') throw usageError('only one table can come from standard input');
  const misplaced = values.missing === 'skip' ? 'missing skip' : Object.keys(TERMS).find((name) => name in values);
  if (command === 'project' && misplaced) throw usageError(`--${misplaced} is an option of nnls, not of project`);
  const output = values.output === '-' ? undefined : values.output;
  if (output === '') throw usageError('--output needs a file name');
  const ending = /\.(json|tsv)$/i.exec(output ?? '')?.[1].toLowerCase() as Format | undefined;
  const format = choice('format', values.format, ['csv', 'tsv', 'json']) ?? ending ?? 'csv';
  const layout = layoutOf(values, command === 'nnls');
  const terms = { ...termsOf(values), missing: layout.hints[1].missing === 'skip' ? ('skip' as const) : undefined };
  const timeLimit = timeLimitOf(values['time-limit']);
  return { command, files: [generators, points], format, output, terms, timeLimit, layout };
}

function layoutOf(values: Values, canSkip: boolean): Layout {
  const skips = (name: 'extra-rows' | 'empty-rows'): boolean =>
    choice(name, values[name], ['skip', 'error']) === 'skip';
  const ways = (['generators', 'points'] as const).map((name) => choice(name, values[name], ['rows', 'columns']));
  return {
    hints: [hintsOf(values, 0, canSkip), hintsOf(values, 1, canSkip)],
    areInRows: ways.map((way) => way && way === 'rows'),
    rows: choice('rows', values.rows, ['common', 'position', 'all']),
    skipsExtraRows: skips('extra-rows'),
    skipsEmptyRows: skips('empty-rows'),
    hasNoMarkers: values['missing-value']?.includes('none') ?? false,
    hasNoTotals: choice('totals', values.totals, ['none']) === 'none',
  };
}

function hintsOf(values: Values, position: number, canSkip: boolean): Hints {
  // A pair has an answer for each file, which may be empty. Of repeated options, the last answer counts.
  const share = (value: string): string => (value.split(',').length === 2 ? value.split(',')[position] : value);
  const own = (name: keyof typeof FOR_EACH_FILE): string | undefined => values[name]?.map(share).findLast(Boolean);
  const count = (name: 'header' | 'row-labels'): number | true | undefined => {
    if (/^\d+$/.test(own(name) ?? '')) return Number(own(name));
    const answer = choice(name, own(name), ['yes', 'no'], 'yes, no or a count');
    return answer && (answer === 'yes' || 0);
  };
  const entries = (name: 'drop' | 'drop-row'): (string | number)[] =>
    (values[name] ?? []).flatMap<string | number>((entry) =>
      /^\d+,$|^,\d+$/.test(entry) ? Number(share(entry)) || [] : plainText(entry),
    );

  const [encoding, comments] = [own('encoding'), choice('comments', own('comments'), ['yes', 'no'])];
  if (encoding !== undefined) orUsageError(() => new TextDecoder(encoding));
  const [range, first = 1, last = Infinity] = /^(\d+)-(\d+)?$/.exec(own('lines') ?? '1-') ?? [];
  if (!range) throw usageError(`--lines must be a range such as 5-40 or 5-, but is ${quote(own('lines')!)}`);
  const markers = (values['missing-value'] ?? []).filter((marker) => marker !== 'none');
  const missing =
    choice('missing', values.missing, ['skip', 'zero', 'error']) ?? (canSkip && markers.length > 0 ? 'skip' : 'error');
  return {
    position,
    encoding,
    decimal: choice('decimal', own('decimal'), ['point', 'comma']),
    lines: [Number(first), Number(last)],
    comments: comments && comments === 'yes',
    header: count('header'),
    rowLabels: count('row-labels'),
    drop: entries('drop'),
    dropRows: entries('drop-row'),
    missing: missing === 'error' ? undefined : missing,
    canSkip,
    markers: markers.map((text) => ({ text, value: anyValueOf(text) })),
  };
}

function termsOf(values: Values): LeastSquaresOptions {
  const entries = (Object.keys(TERMS) as (keyof typeof TERMS)[]).map((name) => {
    const numbers = values[name]?.split(',').map(numberOf);
    if (numbers?.some(Number.isNaN) || (name === 'sum' && numbers && numbers.length > 1)) {
      const kind = name === 'sum' ? 'a number' : 'a number, or one for each generator';
      throw usageError(`--${name} must be ${kind}, but is ${quote(values[name]!)}`);
    }
    return [name, numbers?.length === 1 ? numbers[0] : numbers];
  });
  return Object.fromEntries(entries) as LeastSquaresOptions;
}

function timeLimitOf(given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  if (numberOf(given) >= 0 && !given.includes(',')) return numberOf(given);
  throw usageError(`--time-limit must be a number of milliseconds, such as 5000, but is ${quote(given)}`);
}

function numberOf(given: string): number {
  const [infinity, sign] = /^([+-]?)inf(inity)?$/i.exec(given.trim()) ?? [];
  return infinity ? Number(`${sign}Infinity`) : valueOf(given.trim(), 'point');
}

function choice<const T extends string>(
  name: string,
  value: string | undefined,
  choices: T[],
  kinds = choices.join(' or '),
): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw usageError(`--${name} must be ${kinds}, but is ${quote(value)}`);
}

function usageError(message: string): InputError {
  return new InputError(`${message}\n${USAGE}`);
}

function orUsageError<T>(attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    // Node follows an unknown option with advice on positional arguments, which would only mislead.
    throw usageError(
      (error as Error).message.replace(/\. To specify a positional.*/, '. For the options, pass --help'),
    );
  }
}
