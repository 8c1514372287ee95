import { stringify } from 'csv-stringify/sync';

export type Format = 'csv' | 'tsv' | 'json';

export interface Results {
  statuses: string[];
  /** For some points at a time: their measures, and then each list, which lies flat, one point after another. */
  parts(): Iterable<Float64Array[]>;
}

/** One entry for each point: its name and status, one number, and some lists of numbers. */
export interface Report extends Results {
  /** What a point is called, and their names. Without names they are numbered from 1. */
  noun: string;
  names: string[] | undefined;
  /** What the one number is called. */
  measure: string;
  /** `key` and `namesKey` are for JSON, and `heading` for a table. */
  lists: { key: string; heading: string; namesKey: string; names: string[] }[];
}

/** Characters, and cells, that are written at a time. */
const PIECE = 2 ** 16;
const RUN = 2 ** 12;

/** The text of a report, in pieces. */
export function* formatted(report: Report, format: Format): Generator<string> {
  let piece = '';
  for (const part of format === 'json' ? json(report) : delimited(report, format === 'tsv' ? '\t' : ',')) {
    if ((piece += part).length < PIECE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

function* entriesOf(report: Report): Generator<[name: string, status: string, measure: number, lists: Float64Array[]]> {
  let k = 0;
  for (const [measures, ...flat] of report.parts()) {
    for (let at = 0; at < measures.length; at++, k++) {
      const lists = report.lists.map(({ names: { length } }, l) => flat[l].subarray(at * length, (at + 1) * length));
      yield [report.names?.[k] ?? String(k + 1), report.statuses[k], measures[at], lists];
    }
  }
}

function* runsOf<List extends string[] | Float64Array>(list: List): Generator<List> {
  for (let first = 0; first < list.length; first += RUN) yield list.slice(first, first + RUN) as List;
}

function* delimited(report: Report, delimiter: string): Generator<string> {
  yield [report.noun, 'status', report.measure].join(delimiter);
  for (const { heading, names } of report.lists) {
    for (const run of runsOf(names)) {
      const headings = run.map((name) => `${heading} ${name}`);
      yield delimiter + textCells(headings, delimiter);
    }
  }
  for (const [name, status, measure, lists] of entriesOf(report)) {
    yield '\n' + [/^\w+$/.test(name) ? name : textCells([name], delimiter), status, measure].join(delimiter);
    for (const list of lists) for (const run of runsOf(list)) yield delimiter + run.join(delimiter);
  }
  yield '\n';
}

/** An apostrophe keeps a spreadsheet from running text as a formula, also where it splits cells at other marks. */
function textCells(cells: string[], delimiter: string): string {
  const starts = delimiter === ',' ? /(^|[;\t\n])(?=["\s]*[=+\-@＝＋－＠])/g : /(^|[,;\t\n])(?=["\s]*[=+\-@＝＋－＠])/g;
  const texts = cells.map((text) => text.replace(starts, "$1'"));
  return stringify([texts], { delimiter, quoted_match: /[,;\t]/, eof: false });
}

function* json(report: Report): Generator<string> {
  const names = report.lists.map(({ namesKey, names }) => `  "${namesKey}": ${JSON.stringify(names)},\n`);
  yield `{\n${names.join('')}  "results": [`;
  let comma = '';
  for (const [name, status, measure, lists] of entriesOf(report)) {
    const result: Record<string, unknown> = { [report.noun]: name, status, [report.measure]: measure };
    report.lists.forEach(({ key }, l) => (result[key] = Array.from(lists[l])));
    yield `${comma}\n    ${JSON.stringify(result)}`;
    comma = ',';
  }
  yield '\n  ]\n}\n';
}
