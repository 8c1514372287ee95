import { stringify } from 'csv-stringify/sync';
import type { Projections } from 'simplicial-cone';

export interface Report {
  generators: string[];
  coordinates: string[];
  points: string[];
  results: Projections;
}

/** Each format yields its text in pieces, a point at a time. */
export const FORMATS = { csv, json };

function* entries({
  generators: { length: n },
  coordinates: { length: m },
  points,
  results,
}: Report): Generator<Entry> {
  for (const [k, point] of points.entries()) {
    yield {
      point,
      status: results.statuses[k],
      distance: results.distances[k],
      coefficients: Array.from(results.coefficients.subarray(k * n, (k + 1) * n)),
      projection: Array.from(results.points.subarray(k * m, (k + 1) * m)),
    };
  }
}

interface Entry {
  point: string;
  status: string;
  distance: number;
  coefficients: number[];
  projection: number[];
}

function* csv(report: Report): Generator<string> {
  const coefficients = report.generators.map((name) => `coefficient ${name}`);
  const projection = report.coordinates.map((name) => `projection ${name}`);
  yield csvLine(['point', 'status', 'distance', ...coefficients, ...projection]);
  for (const entry of entries(report)) {
    yield csvLine([entry.point, entry.status, entry.distance, ...entry.coefficients, ...entry.projection]);
  }
}

/** An apostrophe keeps a spreadsheet from running text as a formula, also where it splits cells at ; or tabs. */
function csvLine(cells: (string | number)[]): string {
  const defuse = (text: string): string => text.replace(/(^|[;\t\n])(?=["\s]*[=+\-@＝＋－＠])/g, "$1'");
  return stringify([cells], { cast: { string: defuse }, quoted_match: /[;\t]/ });
}

function* json(report: Report): Generator<string> {
  yield `{\n  "generators": ${JSON.stringify(report.generators)},\n  "coordinates": ${JSON.stringify(report.coordinates)},\n  "results": [`;
  let separator = '';
  for (const entry of entries(report)) {
    yield `${separator}\n    ${JSON.stringify(entry)}`;
    separator = ',';
  }
  yield '\n  ]\n}\n';
}
