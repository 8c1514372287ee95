// The two commands, from their tables to their reports.

import { Cone, LeastSquares, type LeastSquaresOptions } from 'simplicial-cone';
import { listed, quote } from './errors.js';
import type { Report } from './format.js';
import { type BatchOptions, solveInParts } from './parts.js';
import { indicesOf, matrixOf, type Table, valueAt } from './table.js';

/** A note names this many samples at most. */
const MOST_NAMED = 50;

export function project(generators: Table, points: Table, options: BatchOptions): Report {
  const cone = new Cone(matrixOf(generators));
  const results = solveInParts(points, generators.columns.length, options, (batch, options) => {
    const { statuses, distances, coefficients, points } = cone.projectMany(batch, options);
    return [statuses, distances, coefficients, points];
  });
  const coordinates = namesOf(generators.rows.names ?? points.rows.names, generators.rows.length);
  const projection = { key: 'projection', heading: 'projection', namesKey: 'coordinates', names: coordinates };
  const lists = [coefficientsOf(generators), projection];
  return { ...results, noun: 'point', names: points.columns.names, measure: 'distance', lists };
}

export function nnls(a: Table, b: Table, terms: LeastSquaresOptions, options: BatchOptions): Report {
  const problem = new LeastSquares(matrixOf(a), terms);
  const results = solveInParts(b, a.columns.length, options, (batch, options) => {
    const { statuses, residualNorms, x } = problem.solveMany(batch, options);
    return [statuses, residualNorms, x];
  });
  return { ...results, noun: 'sample', names: b.columns.names, measure: 'residual', lists: [coefficientsOf(a)] };
}

/** Names the samples in which every cell is missing. Any coefficients fit those, so theirs would mislead. */
export function emptySamplesNote(samples: Table): string | undefined {
  const { file, data, rows, columns } = samples;
  if (!(data instanceof Float64Array)) return undefined;
  const coordinates = indicesOf(rows);
  const empty = indicesOf(columns).filter((j) => coordinates.every((i) => Number.isNaN(valueAt(samples, i, j))));
  if (empty.length === 0) return undefined;
  const names = empty.slice(0, MOST_NAMED).map((j) => (columns.names ? quote(columns.names[j]) : String(j + 1)));
  if (empty.length > MOST_NAMED) names.push(`${empty.length - MOST_NAMED} more`);
  const subject = empty.length > 1 ? `samples ${listed(names)} have` : `sample ${names[0]} has`;
  return `${file}: ${subject} no value at all, so any coefficients fit, and the result means nothing`;
}

function coefficientsOf({ columns: { names, length } }: Table): Report['lists'][number] {
  return { key: 'coefficients', heading: 'coefficient', namesKey: 'generators', names: namesOf(names, length) };
}

/** Rows and columns without labels are numbered from 1, like the lines of a file. */
function namesOf(labels: string[] | undefined, count: number): string[] {
  return labels ?? Array.from({ length: count }, (_, k) => String(k + 1));
}
