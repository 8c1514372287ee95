// Lays each form of JSON table out as rows of cells, so that they are read as in any other file.

import { InputError, quote } from '../errors.js';
import { indicesOf } from '../table.js';
import { type Block, JsonBlocks } from './json-blocks.js';
import { literalOf } from './python.js';
import type { Sheet } from './sheet.js';
import type { Text } from './text.js';

const FORMS =
  'a list of numbers, of rows or of records, an object of named columns, a table of pandas, or { data, rows, columns }';

/** Beside { data, rows, columns }, a field that matches as "name:value" says that the data lie in some other way. */
const OTHER_LAYOUT = [
  /^\w*(ptr|pointers?|starts|indices|indexe?s?|idx|strides?|offsets?|coords):/,
  /^(row|col|column)(ind|val)?:|^([ijp]|nnz|lda?|leadingdimension|pitch):/,
  /:(f|fortran|col(umn)?s?(major|wise)|cs[rc]|coo|bsr|dia|sparse|packed|banded)$/,
  /^\w*(order|ordering|layout|major|storage):col|^(is)?(rowmajor|byrows?):false$/,
  /^(is)?(col(umn)?major|fortran(order)?|bycol(umn)?s?|transposed?|sparse|packed):true$/,
];

/** A table in JSON, of any form. */
interface Form {
  rows: number;
  cells: (i: number) => string[];
  names?: string[];
  /** The labels of each row, if they stand apart from its cells. */
  index?: (i: number) => string[];
  hasHeader?: boolean;
  labelCount?: number;
}

export function readJson(text: Text): Sheet {
  const { rows, cells, names, index, ...stated } = new Forms(text).form();
  const corner = index && rows > 0 ? index(0).fill('') : [];
  return {
    file: text.file,
    unit: 'row',
    mostRows: rows + 1,
    ...(index ? { hasHeader: names !== undefined, labelCount: corner.length } : { hasHeader: names && true }),
    ...stated,
    *rows() {
      if (names) yield { line: 0, cells: corner.concat(names.map((name) => name.trim())) };
      for (let i = 0; i < rows; i++) yield { line: i + 1, cells: index ? index(i).concat(cells(i)) : cells(i) };
    },
  };
}

class Forms {
  private readonly blocks: JsonBlocks;

  constructor(private readonly text: Text) {
    this.blocks = new JsonBlocks(text);
  }

  form(): Form {
    const fields = this.blocks.readRoot();
    if (!(fields instanceof Map)) return this.list(fields);
    const isSingle = (name: string): boolean => fields.get(name)?.levels.length === 0;
    const levels = fields.get('data')?.levels ?? [];
    if (levels.length > 0 && isSingle('rows')) return this.flat(fields);
    if (levels[1]?.names) return this.table(fields);
    const isSeries = levels.length === 1 && isSingle('name') && fields.has('index');
    return levels.length > 1 || isSeries ? this.split(fields) : this.columns(fields);
  }

  /** [1, 2], [[1, 2], [3, 4]] or [{ "a": 1, "b": 2 }, …] */
  private list({ start, levels, fault }: Block): Form {
    if (levels.length > 2) throw this.refusal(`a list or record is nested past the limit. The file must be ${FORMS}`);
    if (fault || levels[0]?.names) throw this.refusal(fault ?? `the file must be ${FORMS}`);
    const [rows = 1, length = 1] = levels.map((level) => level.length);
    const cells = (i: number): string[] => Array.from({ length }, (_, k) => this.blocks.cell(start + i * length + k));
    return { rows, cells, names: levels[1]?.names && [...levels[1].names.keys()] };
  }

  /** { "a": [1, 2], "b": [3, 4] }, a single record, or as pandas writes by default: { "a": { "x": 1, "y": 2 }, … } */
  private columns(fields: Map<string, Block>): Form {
    const { length: rows = 1, names: keys } = [...fields.values()][0]?.levels[0] ?? {};
    const starts = Array.from(fields, ([name, { start, levels, fault }]) => {
      if (!fault && levels.length < 2 && (levels[0]?.length ?? 1) === rows && levels[0]?.names === keys) return start;
      throw this.refusal(`${quote(name)} is no column like the first: ${fault ?? `the file must be ${FORMS}`}`);
    });
    const labels = keys && [...keys.keys()];
    const hasLevels = labels?.every((label) => levelsOf(label).length === levelsOf(labels[0]).length);
    return {
      rows,
      cells: (i) => starts.map((start) => this.blocks.cell(start + i)),
      names: Array.from(fields.keys(), (name) => levelsOf(name).join(' ')),
      index: labels && ((i) => (hasLevels ? levelsOf(labels[i]) : [labels[i]])),
    };
  }

  /** pandas' orient='split': { "columns": […], "index": […], "data": [[…], …] }. A name of several levels is a list. */
  private split(fields: Map<string, Block>): Form {
    const data = this.list(fields.get('data')!);
    const listed = (block: Block | undefined, count: number): Form | undefined => {
      const list = block && this.list(block);
      if (list && list.rows !== count) throw this.refusal(`"data" needs ${count} names, but a list has ${list.rows}`);
      return list;
    };
    const isSeries = fields.get('data')!.levels.length === 1;
    const columns = listed(fields.get(isSeries ? 'name' : 'columns'), data.cells(0).length);
    const names = columns && Array.from({ length: columns.rows }, (_, k) => columns.cells(k).join(' '));
    return { ...data, names, index: listed(fields.get('index'), data.rows)?.cells };
  }

  /** pandas' orient='table': records after a schema, which begin with their index unless that was left out. */
  private table(fields: Map<string, Block>): Form {
    const data = this.list(fields.get('data')!);
    const keys = fields.has('schema.primaryKey') ? this.list(fields.get('schema.primaryKey')!) : undefined;
    const index = keys ? indicesOf({ length: keys.rows }).flatMap(keys.cells) : ['index'];
    return { ...data, labelCount: index.every((name, k) => name === data.names![k]) ? index.length : undefined };
  }

  /** { "data": […], "rows": 2, "columns": 3, "order": "column-major" } */
  private flat(fields: Map<string, Block>): Form {
    const single = (name: string): string | undefined =>
      fields.get(name)?.levels.length === 0 ? this.blocks.cell(fields.get(name)!.start) : undefined;
    for (const name of fields.keys()) {
      const entry = `${name}:${single(name) ?? ''}`.toLowerCase().replace(/[-_ ]/g, '');
      if (name !== 'order' && OTHER_LAYOUT.some((sign) => sign.test(entry))) {
        const forms = 'List every entry in "data", with "order" if need be, or use Matrix Market for a sparse matrix';
        throw this.refusal(`${quote(name)} tells of a layout that is not read. ${forms}`);
      }
    }
    const order = fields.has('order') ? single('order') : 'row-major';
    if (order !== 'row-major' && order !== 'column-major')
      throw this.refusal('"order" must be "row-major" or "column-major"');
    const [rows, columns] = ['rows', 'columns'].map((name) => Number(/^\d+$/.exec(single(name) ?? '')?.[0]));
    const { start, levels } = fields.get('data')!;
    const count = this.list(fields.get('data')!).rows;
    if (levels.length > 1 || count !== rows * columns || count === 0)
      throw this.refusal(`"data" must be one list of "rows" times "columns" numbers, but has ${count} entries`);
    const [down, across] = order === 'row-major' ? [columns, 1] : [1, rows];
    const cells = (i: number): string[] =>
      Array.from({ length: columns }, (_, j) => this.blocks.cell(start + i * down + j * across));
    return { rows, cells, hasHeader: false, labelCount: 0 };
  }

  private refusal(message: string): InputError {
    return new InputError(`${this.text.file}: ${message}`);
  }
}

/** As a key, pandas writes a name of several levels as a Python tuple: "('a', 1)". */
function levelsOf(key: string): string[] {
  const tuple = key.startsWith('(') && literalOf(key);
  return Array.isArray(tuple) && tuple.length > 1 ? tuple.map(String) : [key.trim()];
}
