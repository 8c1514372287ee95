// The two commands, from their tables to their reports.

import {
  type SolveManyOptions,
  Cone,
  type DenseMatrix,
  LeastSquares,
  type LeastSquaresOptions,
  type SparseMatrix,
} from 'simplicial-cone';
import type { Report } from './format.js';
import { namesOfRows } from './layout/reshape.js';
import { solveInParts } from './parts.js';
import { listed, quote, type Table } from './table.js';

/** A note names this many samples at most. */
const MOST_NAMED = 50;

export function project(generators: Table, points: Table, options: SolveManyOptions): Report {
  const cone = new Cone(matrixOf(generators));
  const results = solveInParts(points, generators.columns, options, (batch, options) => {
    const { statuses, distances, coefficients, points } = cone.projectMany(batch, options);
    return [statuses, distances, coefficients, points];
  });
  const coordinates = namesOf(namesOfRows(generators) ?? namesOfRows(points), generators.rows);
  const projection = { key: 'projection', heading: 'projection', namesKey: 'coordinates', names: coordinates };
  const lists = [coefficientsOf(generators), projection];
  return { ...results, noun: 'point', names: points.columnLabels, measure: 'distance', lists };
}

export function nnls(a: Table, b: Table, terms: LeastSquaresOptions, options: SolveManyOptions): Report {
  const problem = new LeastSquares(matrixOf(a), terms);
  const results = solveInParts(b, a.columns, options, (batch, { timeLimit, onProgress, onIteration }) => {
    const { statuses, residualNorms, x } = problem.solveMany(batch, { timeLimit, onProgress, onIteration });
    return [statuses, residualNorms, x];
  });
  return { ...results, noun: 'sample', names: b.columnLabels, measure: 'residual', lists: [coefficientsOf(a)] };
}

/** Names the samples in which every cell is missing. Any coefficients fit those, so theirs would mislead. */
export function emptySamplesNote({ file, data, columns, columnLabels }: Table): string | undefined {
  if (!(data instanceof Float64Array)) return undefined;
  const hasValue = new Uint8Array(columns);
  for (let at = 0; at < data.length; at++) if (!Number.isNaN(data[at])) hasValue[at % columns] = 1;
  const empty: number[] = [];
  hasValue.forEach((has, j) => has || empty.push(j));
  if (empty.length === 0) return undefined;
  const names = empty.slice(0, MOST_NAMED).map((j) => (columnLabels ? quote(columnLabels[j]) : String(j + 1)));
  if (empty.length > MOST_NAMED) names.push(`${empty.length - MOST_NAMED} more`);
  const [subject, their] =
    empty.length > 1 ? [`samples ${listed(names)} have`, 'their'] : [`sample ${names[0]} has`, 'its'];
  return `${file}: ${subject} no value at all, so any coefficients fit, and ${their} result means nothing`;
}

function coefficientsOf({ columnLabels, columns }: Table): Report['lists'][number] {
  return {
    key: 'coefficients',
    heading: 'coefficient',
    namesKey: 'generators',
    names: namesOf(columnLabels, columns),
  };
}

function matrixOf({ data, rows, columns }: Table): DenseMatrix | SparseMatrix {
  return data instanceof Float64Array ? { data, rows, columns } : data;
}

/** Rows and columns without labels are numbered from 1, like the lines of a file. */
function namesOf(labels: string[] | undefined, count: number): string[] {
  return labels ?? Array.from({ length: count }, (_, k) => String(k + 1));
}
