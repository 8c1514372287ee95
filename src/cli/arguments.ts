import { parseArgs } from 'node:util';
import { type Hints, InputError, quote } from './table.js';

export const HELP = `Usage: simplicial-cone project GENERATORS POINTS [--format csv|json] [--output FILE]

Projects each point onto the cone of the generators. Both are the columns of their
tables, and a single row of numbers is one point too. Tables are CSV, TSV,
whitespace-separated text, JSON or Matrix Market; - is standard input.
With no arguments at all, a built-in example runs.

Options:
  -f, --format csv|json   default: csv, or json if FILE ends in .json
  -o, --output FILE       default: standard output
  -h, --help
  -v, --version

For files that can be read in two ways:
  --decimal point|comma   the decimal mark
  --header yes|no         whether the first row holds names
  --row-labels yes|no     whether the first column holds labels
  --encoding NAME         of a file that is not Unicode; default: windows-1252

Exit code: 0 all optimal, 1 could not finish, 2 bad input, 3 a result is not optimal.
`;

export interface Job {
  generators: string;
  points: string;
  format: 'csv' | 'json';
  output: string | undefined;
  hints: Hints;
}

const OPTIONS = {
  format: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  decimal: { type: 'string' },
  header: { type: 'string' },
  'row-labels': { type: 'string' },
  encoding: { type: 'string' },
} as const;

export function jobOf(args: string[]): Job | 'example' | 'help' | 'version' {
  if (args.length === 0) return 'example';
  const { values, positionals } = orUsageError(() => parseArgs({ args, options: OPTIONS, allowPositionals: true }));
  if (values.help) return 'help';
  if (values.version) return 'version';
  const [command, generators, points, ...extra] = positionals;
  if (command !== 'project')
    throw usageError(command ? `${quote(command)} is not a command` : 'the command is missing');
  if (points === undefined || extra.length > 0) throw usageError('project takes two files, GENERATORS and POINTS');
  if (generators === '-' && points === '-') throw usageError('only one table can come from standard input');
  const { encoding } = values;
  const output = values.output === '-' ? undefined : values.output;
  if (output === '') throw usageError('--output needs a file name');
  if (encoding !== undefined) orUsageError(() => new TextDecoder(encoding));
  const format = choice('format', values.format, ['csv', 'json']) ?? (/\.json$/i.test(output ?? '') ? 'json' : 'csv');
  const decimal = choice('decimal', values.decimal, ['point', 'comma']);
  const [header, rowLabels] = (['header', 'row-labels'] as const).map((name) => {
    return values[name] === undefined ? undefined : choice(name, values[name], ['yes', 'no']) === 'yes';
  });
  return { generators, points, format, output, hints: { encoding, decimal, header, rowLabels } };
}

function choice<const T extends string>(name: string, value: string | undefined, choices: T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw usageError(`--${name} must be ${choices.join(' or ')}, but is ${quote(value)}`);
}

function usageError(message: string): InputError {
  return new InputError(`${message}\n${HELP.split('\n')[0]}`);
}

function orUsageError<T>(attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw usageError((error as Error).message);
  }
}
