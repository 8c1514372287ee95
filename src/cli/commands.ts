// The two commands, from their tables to their reports.

import {
  type BatchOptions,
  Cone,
  type DenseMatrix,
  nnlsMany,
  type NnlsOptions,
  type SparseMatrix,
} from 'simplicial-cone';
import type { Report } from './format.js';
import { namesOfRows, transposed } from './layout/reshape.js';
import type { Table } from './table.js';

export function project(generators: Table, points: Table, options: BatchOptions): Report {
  const results = new Cone(matrixOf(generators)).projectMany(batchOf(points), options);
  const coordinates = namesOf(namesOfRows(generators) ?? namesOfRows(points), generators.rows);
  return {
    noun: 'point',
    names: namesOf(points.columnLabels, points.columns),
    statuses: results.statuses,
    measure: { key: 'distance', values: results.distances },
    lists: [
      coefficientsOf(generators, results.coefficients),
      { key: 'projection', heading: 'projection', namesKey: 'coordinates', names: coordinates, values: results.points },
    ],
  };
}

export function nnls(a: Table, b: Table, options: BatchOptions & NnlsOptions): Report {
  const { x, statuses, residualNorms } = nnlsMany(matrixOf(a), batchOf(b), options);
  return {
    noun: 'sample',
    names: namesOf(b.columnLabels, b.columns),
    statuses,
    measure: { key: 'residual', values: residualNorms },
    lists: [coefficientsOf(a, x)],
  };
}

function coefficientsOf({ columnLabels, columns }: Table, values: Float64Array): Report['lists'][number] {
  return {
    key: 'coefficients',
    heading: 'coefficient',
    namesKey: 'generators',
    names: namesOf(columnLabels, columns),
    values,
  };
}

function matrixOf({ data, rows, columns }: Table): DenseMatrix | SparseMatrix {
  return data instanceof Float64Array ? { data, rows, columns } : data;
}

/** A batch has one point in each row. */
function batchOf(points: Table): DenseMatrix | SparseMatrix {
  const { data, rows, columns } = points;
  return data instanceof Float64Array
    ? { data, rows: columns, columns: rows, order: 'column-major' }
    : matrixOf(transposed(points));
}

/** Rows and columns without labels are numbered from 1, like the lines of a file. */
function namesOf(labels: string[] | undefined, count: number): string[] {
  return labels ?? Array.from({ length: count }, (_, k) => String(k + 1));
}
