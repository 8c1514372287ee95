import { parseArgs } from 'node:util';
import type { LeastSquaresOptions } from 'simplicial-cone';
import type { Format } from './format.js';
import { USAGE } from './help.js';
import type { Layout } from './layout/index.js';
import { plainText } from './layout/keys.js';
import { valueOf } from './numbers.js';
import { type Hints, InputError, quote } from './table.js';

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
const TERMS = { lower: text, upper: text, sum: text, ridge: text, lasso: text, missing: text };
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
  drop: { type: 'string', multiple: true },
  'missing-value': { type: 'string', multiple: true },
  decimal: text,
  header: text,
  'row-labels': text,
  comments: text,
  encoding: text,
  ...TERMS,
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export function jobOf(given: string[]): Job | 'example' | 'help' | 'version' {
  if (given.length === 0) return 'example';
  // parseArgs would take the -1 of "--lower -1" for an option.
  const isTerm = (k: number): boolean =>
    /^--(lower|upper|sum|ridge|lasso|time-limit|missing-value)$/.test(given[k]) && /^-[\d.i]/i.test(given[k + 1]);
  const args = given.flatMap((arg, k) => (isTerm(k) ? [`${arg}=${given[k + 1]}`] : isTerm(k - 1) ? [] : [arg]));
  const { values, positionals } = orUsageError(() => parseArgs({ args, options: OPTIONS, allowPositionals: true }));
  if (values.help) return 'help';
  if (values.version) return 'version';
  const [command, generators, points, ...extra] = positionals;
  if (command !== 'project' && command !== 'nnls')
    throw usageError(command ? `${quote(command)} is not a command` : 'the command is missing');
  if (points === undefined || extra.length > 0)
    throw usageError(`${command} takes two files, ${command === 'nnls' ? 'A and B' : 'GENERATORS and POINTS'}`);
  if (generators === '-' && points === '-') throw usageError('only one table can come from standard input');
  const misplaced = Object.keys(TERMS).find((name) => name in values);
  if (command === 'project' && misplaced) throw usageError(`--${misplaced} is an option of nnls, not of project`);
  const output = values.output === '-' ? undefined : values.output;
  if (output === '') throw usageError('--output needs a file name');
  const ending = /\.(json|tsv)$/i.exec(output ?? '')?.[1].toLowerCase() as Format | undefined;
  const format = choice('format', values.format, ['csv', 'tsv', 'json']) ?? ending ?? 'csv';
  const terms = termsOf(values);
  return {
    command,
    files: [generators, points],
    format,
    output,
    terms,
    timeLimit: timeLimitOf(values['time-limit']),
    layout: layoutOf(values, command === 'nnls' ? terms.missing === 'skip' : undefined),
  };
}

function layoutOf(values: Values, skipsMissing: boolean | undefined): Layout {
  const hintsOf = (k: number): Hints => {
    const own = (name: 'decimal' | 'header' | 'row-labels' | 'comments' | 'encoding'): string | undefined => {
      const parts = values[name]?.split(',');
      return parts?.length === 2 ? parts[k] || undefined : values[name];
    };
    const answer = (name: 'header' | 'row-labels' | 'comments'): boolean | undefined =>
      own(name) === undefined ? undefined : choice(name, own(name), ['yes', 'no']) === 'yes';
    const encoding = own('encoding');
    if (encoding !== undefined) orUsageError(() => new TextDecoder(encoding));
    const labels = /^\d+$/.test(own('row-labels') ?? '') ? Number(own('row-labels')) : answer('row-labels');
    const decimal = choice('decimal', own('decimal'), ['point', 'comma']);
    return {
      encoding,
      decimal,
      header: answer('header'),
      rowLabels: labels === false ? 0 : labels,
      comments: answer('comments'),
      drop: values.drop?.map(plainText),
      markers: markersOf(values),
      skipsMissing,
    };
  };
  const skips = (name: 'extra-rows' | 'empty-rows'): boolean =>
    choice(name, values[name], ['skip', 'error']) === 'skip';
  return {
    hints: [hintsOf(0), hintsOf(1)],
    generatorsIn: choice('generators', values.generators, ['rows', 'columns']),
    keepsCommonRows: choice('rows', values.rows, ['common', 'all']) === 'common',
    pointsIn: choice('points', values.points, ['rows', 'columns']),
    skipsExtraRows: skips('extra-rows'),
    dropsEmptyRows: skips('empty-rows'),
    skipsMissing,
  };
}

function markersOf(values: Values): string[] | undefined {
  return values['missing-value']?.filter((marker) => marker !== 'none');
}

function termsOf(values: Values): LeastSquaresOptions {
  const numbersOf = (name: 'lower' | 'upper' | 'sum' | 'ridge' | 'lasso'): number | number[] | undefined => {
    const numbers = values[name]
      ?.split(',')
      .map((part) =>
        /^[+-]?inf(inity)?$/i.test(part.trim())
          ? part.includes('-')
            ? -Infinity
            : Infinity
          : valueOf(part.trim(), 'point'),
      );
    if (numbers?.some(Number.isNaN) || (name === 'sum' && numbers && numbers.length > 1)) {
      throw usageError(
        `--${name} must be a number${name === 'sum' ? '' : ', or one for each generator'}, but is ${quote(values[name]!)}`,
      );
    }
    return numbers?.length === 1 ? numbers[0] : numbers;
  };
  const missing =
    choice('missing', values.missing, ['skip', 'error']) ?? (markersOf(values)?.length ? 'skip' : undefined);
  return {
    lower: numbersOf('lower'),
    upper: numbersOf('upper'),
    sum: numbersOf('sum') as number | undefined,
    ridge: numbersOf('ridge'),
    lasso: numbersOf('lasso'),
    missing,
  };
}

function timeLimitOf(given: string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const milliseconds = /^inf(inity)?$/i.test(given) ? Infinity : valueOf(given, 'point');
  if (milliseconds >= 0 && !given.includes(',')) return milliseconds;
  throw usageError(`--time-limit must be a number of milliseconds, such as 5000, but is ${quote(given)}`);
}

function choice<const T extends string>(name: string, value: string | undefined, choices: T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw usageError(`--${name} must be ${choices.join(' or ')}, but is ${quote(value)}`);
}

function usageError(message: string): InputError {
  return new InputError(`${message}\n${USAGE}`);
}

function orUsageError<T>(attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw usageError((error as Error).message);
  }
}
