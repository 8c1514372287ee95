// A table of numbers with its names. Turning it or choosing rows makes a view, and copies no number.

import type { DenseMatrix, SparseMatrix } from 'simplicial-cone';
import { counted, type Origin } from './errors.js';
import type { Hints } from './hints.js';
import type { Sheet } from './read/sheet.js';

/** The rows of a table, or its columns. */
export interface Axis {
  /** What they are in the file. */
  noun: 'row' | 'column';
  length: number;
  /** Where the k-th begins in the data. It is NaN for an empty row. */
  offset: (k: number) => number;
  /** The line of the k-th in the file, or its column. */
  place: (k: number) => number;
  /** The labels by which they are matched: one list for each column of labels, or for each row of the header. */
  levels: string[][];
  /** The heading of each column of labels. */
  headings?: string[];
  /** What each is called in the result. */
  names?: string[];
  /** What a comment calls the first, if it is not taken for a header. */
  firstInComment?: string;
  /** The count of `--row-labels` or of `--header` that reads the file in this way. */
  depth: number;
  /** Whether an option or the format has fixed that count. */
  isSettled: boolean;
}

export type Triplets = Record<'rowIndices' | 'columnIndices', Int32Array> & { values: Float64Array };

export interface Table extends Origin {
  hints: Hints;
  rows: Axis;
  columns: Axis;
  /** A missing value that is to be skipped is NaN. A cell that cannot be used is an infinity. */
  data: Float64Array | Triplets;
  /** How the file was read, as phrases for the user. */
  reading: string[];
  /** What only a table that was cut into cells has. */
  cells?: {
    sheet: Sheet;
    /** If empty rows stand among the others: the line of each, and its index in the table or else −1. */
    spaced?: { indices: number[]; lines: number[] };
    /** The columns that hold words only, by their place. */
    wordColumns: number[];
    /** The entries of `--drop` and of `--drop-row` that left something out. */
    dropped: Set<string | number>;
    hasDecimalCommas: boolean;
  };
}

/** The generators and the points. */
export type Pair = [Table, Table];

/** An axis without labels, whose entries lie `stride` apart. */
export function axisOf(noun: Axis['noun'], length: number, stride: number, places?: ArrayLike<number>): Axis {
  const place = (k: number): number => places?.[k] ?? k + 1;
  return { noun, length, offset: (k) => k * stride, place, levels: [], depth: 0, isSettled: true };
}

/** A matrix from a format that holds nothing but numbers. */
export function matrixTable(
  file: string,
  hints: Hints,
  { rows, columns, order }: Omit<DenseMatrix, 'data'>,
  data: Table['data'],
): Table {
  const isDense = data instanceof Float64Array;
  const [down, across] = !isDense ? [1, 1] : order === 'column-major' ? [1, rows] : [columns, 1];
  const reading = [...(isDense ? [] : ['sparse']), 'no header', 'no labels'];
  const axes = { rows: axisOf('row', rows, down), columns: axisOf('column', columns, across) };
  return { file, unit: 'row', hints, data, reading, ...axes };
}

export function turned(table: Table): Table {
  return { ...table, rows: table.columns, columns: table.rows };
}

/** The axis with only these entries, in this order. An index of −1 stands for an empty row. */
export function chosen(axis: Axis, indices: number[], place = (k: number) => axis.place(indices[k])): Axis {
  const pick = (labels: string[]): string[] => indices.map((k) => labels[k] ?? '');
  const offset = (k: number): number => (indices[k] < 0 ? NaN : axis.offset(indices[k]));
  const names = axis.names && pick(axis.names);
  return { ...axis, length: indices.length, offset, place, levels: axis.levels.map(pick), names };
}

/** The table with only these rows, in this order. Its reading says how many are left out, and for what `cause`. */
export function withRows(table: Table, indices: number[], cause = ''): Table {
  const lost = table.rows.length - indices.length;
  const note = lost > 0 ? [`${counted(lost, table.rows.noun)} left out${cause}`] : [];
  return { ...table, rows: chosen(table.rows, indices), reading: [...table.reading, ...note] };
}

/** Whether the first column of numbers may yet turn out to hold labels. */
export function isOpen({ rows, columns }: Table): boolean {
  return !rows.isSettled && columns.length > 1;
}

/** Several labels make one name. */
export function joined(levels: string[][]): string[] | undefined {
  return levels.length < 2 ? levels[0] : levels[0].map((_, i) => levels.flatMap((level) => level[i] || []).join(' '));
}

export function indicesOf({ length }: { length: number }): number[] {
  return Array.from({ length }, (_, k) => k);
}

/** An entry of a dense table. */
export function valueAt({ data, rows, columns, hints }: Table, i: number, j: number): number {
  const value = (data as Float64Array)[rows.offset(i) + columns.offset(j)];
  return value ?? { skip: NaN, zero: 0, error: Infinity }[hints.missing ?? 'error'];
}

/** The first numbers of column j, without its missing and unusable cells. Past the last column there are none. */
export function columnOf(table: Table, j: number, most = 100_000): number[] {
  const length = j < table.columns.length ? Math.min(table.rows.length, most) : 0;
  return Array.from({ length }, (_, i) => valueAt(table, i, j)).filter(Number.isFinite);
}

/** The row and the column of the first entry that passes the test. A sparse table has only ordinary numbers. */
export function findEntry(table: Table, test: (value: number) => boolean): [number, number] | undefined {
  if (!(table.data instanceof Float64Array)) return undefined;
  for (let i = 0; i < table.rows.length; i++)
    for (let j = 0; j < table.columns.length; j++) if (test(valueAt(table, i, j))) return [i, j];
  return undefined;
}

/** The numbers as the solver takes them. Of a dense table, `count` rows from `first` on may be asked for. */
export function matrixOf(table: Table, first = 0, count = table.rows.length): DenseMatrix | SparseMatrix {
  const columns = table.columns.length;
  if (!(table.data instanceof Float64Array)) return sparseOf(table, table.data);
  const data = new Float64Array(count * columns);
  for (let i = 0; i < count; i++)
    for (let j = 0; j < columns; j++) data[i * columns + j] = valueAt(table, first + i, j);
  return { data, rows: count, columns };
}

function sparseOf({ rows, columns }: Table, { rowIndices, columnIndices, values }: Triplets): SparseMatrix {
  const [down, across] = [rows, columns].map((axis) => {
    const given = axis.noun === 'row' ? rowIndices : columnIndices;
    const renumbered = new Int32Array(axis.offset(axis.length - 1) + 1).fill(-1);
    for (let k = 0; k < axis.length; k++) renumbered[axis.offset(k)] = k;
    return given.map((index) => renumbered[index] ?? -1);
  });
  const isKept = (_: number, at: number): boolean => down[at] >= 0 && across[at] >= 0;
  const kept = { rowIndices: down.filter(isKept), columnIndices: across.filter(isKept), values: values.filter(isKept) };
  return { rows: rows.length, columns: columns.length, ...kept };
}
