// Every form of Matrix as one Table: a shape, and a way to copy out whole lines.

import { checkSparseFits } from './capacity.js';
import { badNumber, describe, notFinite } from './describe.js';
import { isOperator } from './operator.js';
import { compress, type Compressed, fromLibrary, transpose } from './sparse.js';
import type { DenseMatrix } from './types.js';
import { checkLength, checkList, copyNumbers, isList, isNumberArray } from './vector.js';

interface Getter {
  get(row: number, column: number): unknown;
}

/** A matrix whose shape is checked. Unless it is sparse, its entries are not yet read. Its lines are its rows unless `columnMajor`. */
export type Table = { name: string; rows: number; columns: number; columnMajor: boolean } & (
  | { form: 'flat'; source: ArrayLike<unknown> }
  | { form: 'rows'; source: ArrayLike<unknown> }
  | { form: 'getter'; source: Getter }
  | { form: 'sparse'; source: Compressed }
);

/** `columnsIfEmpty` is the width of a list of no rows, which cannot tell its own. With `skipsMissing` a sparse matrix may have holes. */
export function tableOf(name: string, given: unknown, columnsIfEmpty = 0, skipsMissing = false): Table {
  const matrix = fromLibrary(name, given);
  if (isList(matrix) && !('rows' in matrix)) {
    let columns = columnsIfEmpty;
    if (matrix.length > 0) {
      const first = matrix[0];
      checkList(`${name}[0], a row,`, first);
      columns = first.length;
    }
    return { name, rows: matrix.length, columns, columnMajor: false, form: 'rows', source: matrix };
  }
  if (typeof matrix !== 'object' || matrix === null || !('rows' in matrix)) {
    const forms = 'a list of rows, { data, rows, columns }, { get, rows, columns } or a sparse matrix';
    throw new TypeError(`${name} must be ${forms}, but is ${describe(matrix)}`);
  }
  const { rows, columns, data, order, get } = matrix as DenseMatrix & Partial<Getter>;
  if (!isCount(rows)) throw badNumber(`${name}.rows`, 'an integer from 0', rows);
  if (!isCount(columns)) throw badNumber(`${name}.columns`, 'an integer from 0', columns);
  if (typeof get === 'function') {
    return { name, rows, columns, columnMajor: false, form: 'getter', source: matrix as unknown as Getter };
  }
  if (!data && isOperator(given))
    throw new TypeError(`${name} is an operator, but only nnls and LeastSquares take one`);
  if (data === undefined && 'values' in matrix) {
    checkList(`${name}.values`, matrix.values);
    checkSparseFits({ name, rows, columns }, matrix.values.length);
    return {
      name,
      rows,
      columns,
      form: 'sparse',
      ...compress(name, matrix, rows, columns, matrix.values, skipsMissing),
    };
  }
  checkNoOtherLayout(name, matrix, order !== undefined);
  if (!isList(data)) checkList(`${name}.data`, data);
  if (order !== undefined && order !== 'row-major' && order !== 'column-major') {
    throw new RangeError(`${name}.order must be 'row-major' or 'column-major', but is ${describe(order)}`);
  }
  return { name, rows, columns, columnMajor: order === 'column-major', form: 'flat', source: data };
}

/** A whole property and its value, such as `layout: 'F'`, `columnMajor: true` or `byrow: false`. */
const SAYS_BY_COLUMNS =
  /^((data|memory|storage)?(order|ordering|layout|major|storage|format):(f|fortran|col(umn)?s?(major|wise)?)|(is)?(col(umn)?major|fortran(order)?|bycol(umn)?s?):true|(is)?(rowmajor|byrows?):false)$/i;

/** The names under which libraries keep the indices of a sparse matrix, and the steps or the start of a strided one. */
const SAYS_SPARSE = /^(indptr|indices|coords|ptr|(row|col(umn)?)(starts|offsets|p(oin)?t(e)?rs?|ind(ices|ex)?|idx))$/i;
const SAYS_STRIDED = /^((row|col(umn)?)?strides?|offset|lda?|leadingdimension)$/i;

/** Other properties are the user's own business, unless one plainly says that the data lie in another way. */
function checkNoOtherLayout(name: string, matrix: object, hasOrder: boolean): void {
  for (const key in matrix) {
    if (key === 'data' || key === 'rows' || key === 'columns' || key === 'order') continue;
    const value = (matrix as Record<string, unknown>)[key];
    const word = key.replace(/[-_ ]/g, '');
    if (isList(value) && SAYS_SPARSE.test(word) && typeof value[0] !== 'string') {
      throw new TypeError(
        `${name} has ${key} beside data, but data is read as a dense matrix. ` +
          'A sparse one has values, with rowIndices and columnIndices, columnStarts or rowStarts',
      );
    }
    if ((isList(value) || typeof value === 'number') && SAYS_STRIDED.test(word) && !isUsualStep(matrix, word, value)) {
      throw new TypeError(`${name}.${key} is not read: data must have no gaps, and order says how it lies`);
    }
    if (hasOrder || (typeof value !== 'string' && typeof value !== 'boolean')) continue;
    if (SAYS_BY_COLUMNS.test(`${word}:${value}`.replace(/[-_ ]/g, ''))) {
      throw new TypeError(`${name}.${key} is ${describe(value)}, but that is not read: write order: 'column-major'`);
    }
  }
}

/** Whether such a property only repeats the layout that is read anyway. */
function isUsualStep(matrix: object, word: string, value: ArrayLike<unknown> | number): boolean {
  const { rows, columns, order } = matrix as DenseMatrix;
  const [down, across] = order === 'column-major' ? [1, rows] : [columns, 1];
  if (typeof value !== 'number') return value.length === 2 && value[0] === down && value[1] === across;
  if (/^offset/i.test(word)) return value === 0;
  return /^row/i.test(word)
    ? value === down
    : /^col/i.test(word)
      ? value === across
      : order !== undefined && value === down * across;
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

/** Checks that the entries fill the shape. It comes after the size limit, which reads nothing. */
export function checkFilled(table: Table): void {
  const { name, rows, columns } = table;
  if (table.form === 'flat' && table.source.length !== rows * columns) {
    throw new RangeError(
      `${name}.data has length ${table.source.length}, but ${rows} × ${columns} needs ${rows * columns}`,
    );
  }
  if (table.form !== 'rows') return;
  for (let i = 0; i < rows; i++) {
    const row = table.source[i];
    if (!isList(row) || row.length !== columns)
      checkLength(`${name}[${i}]`, row, columns, `${name}[0] has length ${columns}`);
  }
}

export function lineCount(table: Table): number {
  return table.columnMajor ? table.columns : table.rows;
}

export function lineLength(table: Table): number {
  return table.columnMajor ? table.rows : table.columns;
}

export function entry(table: Table, i: number, j: number): unknown {
  if (table.form === 'getter') return table.source.get(i, j);
  if (table.form === 'sparse') {
    const { starts, indices, values } = table.source;
    const [line, index] = table.columnMajor ? [j, i] : [i, j];
    const at = indices.subarray(starts[line], starts[line + 1]).indexOf(index);
    return at < 0 ? 0 : values[starts[line] + at];
  }
  if (table.form === 'rows') return (table.source[i] as ArrayLike<unknown>)[j];
  return table.source[flatIndex(table, i, j)];
}

function flatIndex(table: Table, i: number, j: number): number {
  return table.columnMajor ? j * table.rows + i : i * table.columns + j;
}

function badEntry(table: Table, i: number, j: number, value: unknown): Error {
  const { name, form } = table;
  if (form === 'flat') return notFinite(`${name}.data[${flatIndex(table, i, j)}] (row ${i}, column ${j})`, value);
  return notFinite(form === 'rows' ? `${name}[${i}][${j}]` : `${name}.get(${i}, ${j})`, value);
}

/**
 * Copies `count` lines, one after another, to `target` from `offset` on. Typed arrays are copied
 * unread, so the caller must look for NaN and infinities and then throw `firstBadEntry`.
 */
export function copyLines(table: Table, first: number, count: number, target: Float64Array, offset: number): void {
  const length = lineLength(table);
  if (table.form === 'getter') {
    copyEntries(table, first, count, target, offset);
  } else if (table.form === 'sparse') {
    const { starts, indices, values } = table.source;
    target.fill(0, offset, offset + count * length);
    for (let line = first; line < first + count; line++, offset += length) {
      for (let at = starts[line]; at < starts[line + 1]; at++) target[offset + indices[at]] = values[at];
    }
  } else if (table.form === 'flat') {
    if (!copyRun(table.source, first * length, count * length, target, offset)) throw firstBadEntry(table);
  } else {
    for (let k = 0; k < count; k++) {
      const row = table.source[first + k] as ArrayLike<unknown>;
      if (!copyRun(row, 0, length, target, offset + k * length)) throw firstBadEntry(table);
    }
  }
}

/** As `copyLines`, but always by rows. */
export function copyRows(table: Table, first: number, count: number, target: Float64Array, offset: number): void {
  (table.columnMajor ? copyEntries : copyLines)(table, first, count, target, offset);
}

function copyRun(
  source: ArrayLike<unknown>,
  start: number,
  count: number,
  target: Float64Array,
  offset: number,
): boolean {
  if (isNumberArray(source)) {
    copyNumbers(count === source.length ? source : source.subarray(start, start + count), target, offset);
    return true;
  }
  for (let i = 0; i < count; i++) {
    const value = source[start + i];
    if (typeof value !== 'number') return false;
    target[offset + i] = value;
  }
  return true;
}

function copyEntries(table: Table, first: number, count: number, target: Float64Array, offset: number): void {
  if (table.form === 'flat' && isNumberArray(table.source)) {
    const { source, rows, columns } = table;
    for (let j = 0; j < columns; j++)
      for (let i = 0; i < count; i++) target[offset + i * columns + j] = source[j * rows + first + i];
    return;
  }
  for (let i = first; i < first + count; i++) {
    for (let j = 0; j < table.columns; j++) {
      const value = entry(table, i, j);
      if (typeof value !== 'number') throw badEntry(table, i, j, value);
      target[offset++] = value;
    }
  }
}

/** The error for the first entry that is not a finite number, or with `skipsNaN` is not NaN either. */
export function firstBadEntry(table: Table, skipsNaN = false): Error {
  for (let i = 0; i < table.rows; i++) {
    for (let j = 0; j < table.columns; j++) {
      const value = entry(table, i, j);
      if (!Number.isFinite(value) && !(skipsNaN && Number.isNaN(value))) return badEntry(table, i, j, value);
    }
  }
  return new TypeError(`${table.name} changed while it was being read`);
}

export function allFinite(values: Float64Array, skipsNaN = false): boolean {
  for (let i = 0; i < values.length; i++)
    if (!Number.isFinite(values[i]) && !(skipsNaN && Number.isNaN(values[i]))) return false;
  return true;
}

/** The same matrix. If it is sparse, its lines are now its columns, or its rows. */
export function linedUp(table: Table, columnMajor: boolean): Table {
  if (table.form !== 'sparse' || table.columnMajor === columnMajor) return table;
  return { ...table, columnMajor, source: transpose(table.source, lineLength(table)) };
}

/** A checked copy that shares nothing with the user's matrix. */
export function snapshot(table: Table): Table {
  if (table.form === 'sparse') {
    const { starts, indices, values } = table.source;
    return { ...table, source: { starts: starts.slice(), indices: indices.slice(), values: values.slice() } };
  }
  const source = new Float64Array(table.rows * table.columns);
  copyLines(table, 0, lineCount(table), source, 0);
  if (!allFinite(source)) throw firstBadEntry(table);
  return { ...table, form: 'flat', source };
}
