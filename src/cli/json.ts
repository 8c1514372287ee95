import jsonc, { type Node, type ParseError } from 'jsonc-parser';
import { tableOfRows } from './layout.js';
import { cellOf, type Hints, locator, type Place, problem, type Row, type Table } from './table.js';

const FORMS = 'a list of numbers, of rows or of records, an object of named columns, or { data, rows, columns }';

/** Lays each form of JSON table out as rows of text, so that cells are read as in any other file. */
export function readJson(file: string, text: string, hints: Hints): Table {
  const errors: ParseError[] = [];
  const root = jsonc.parseTree(text, errors, { allowTrailingComma: true });
  const reader = new Reader(file, text);
  if (!root || errors.length > 0) {
    throw problem(
      file,
      reader.locate(errors[0].offset),
      `this is not valid JSON (${jsonc.printParseErrorCode(errors[0].error)})`,
    );
  }
  const items = root.children ?? [];
  if (root.type === 'array' && items[0]?.type !== 'object') {
    const rows = items.map((item) => reader.row(item, item.type === 'array' ? (item.children ?? []) : [item]));
    const ragged = rows.find((row) => row.cells.length !== rows[0].cells.length);
    if (ragged)
      throw problem(
        file,
        cellOf(ragged, 0),
        `this row has ${ragged.cells.length} entries, but the first has ${rows[0].cells.length}`,
      );
    return tableOfRows(file, rows, ',', hints);
  }
  const fields = root.type === 'object' ? reader.fields(root) : undefined;
  if (fields?.has('data') && fields.has('rows'))
    return tableOfRows(file, reader.dense(root, fields), ',', { ...hints, header: false });
  return tableOfRows(file, fields ? reader.namedColumns(root, fields) : reader.records(items), ',', {
    ...hints,
    header: true,
  });
}

type Fields = Map<string, { key: Node; value: Node }>;

class Reader {
  readonly locate: (offset: number) => Place;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {
    this.locate = locator(text);
  }

  fail(node: Node, message: string): Error {
    return problem(this.file, this.locate(node.offset), message);
  }

  row(start: Node, nodes: Node[]): Row {
    const { line } = this.locate(start.offset);
    const cells = nodes.map((node) => {
      if (node.children) throw this.fail(node, `a number should stand here. The file must be ${FORMS}`);
      return node.type === 'string'
        ? (node.value as string).trim()
        : this.text.slice(node.offset, node.offset + node.length);
    });
    return { line, cells, places: nodes.map((node) => this.locate(node.offset)) };
  }

  fields(object: Node): Fields {
    if (object.type !== 'object') throw this.fail(object, `the file must be ${FORMS}`);
    const fields: Fields = new Map();
    for (const { children: [key, value] = [] } of object.children ?? []) {
      if (fields.has(key.value as string)) throw this.fail(key, 'this name stands twice');
      fields.set(key.value as string, { key, value });
    }
    return fields;
  }

  /** [{ "a": 1, "b": 2 }, …] */
  records(items: Node[]): Row[] {
    if (items.length === 0) throw problem(this.file, this.locate(0), `the file must be ${FORMS}`);
    const names = this.fields(items[0]);
    const rows = items.map((item) => {
      const fields = this.fields(item);
      const values = [...names.keys()].flatMap((name) => fields.get(name)?.value ?? []);
      if (values.length !== names.size || fields.size !== names.size)
        throw this.fail(item, 'this record has other names than the first');
      return this.row(item, values);
    });
    return [this.header(items[0], names), ...rows];
  }

  /** { "a": [1, 2], "b": [3, 4] }, or a single record. */
  namedColumns(root: Node, fields: Fields): Row[] {
    const columns = [...fields.values()].map(({ value }) => value);
    if (columns[0]?.type !== 'array') return this.records([root]);
    const length = columns[0].children!.length;
    const odd = columns.find((column) => column.type !== 'array' || column.children!.length !== length);
    if (odd) throw this.fail(odd, `this should be a column of ${length} entries, like the first`);
    const rows = columns[0].children!.map((first, i) =>
      this.row(
        first,
        columns.map((column) => column.children![i]),
      ),
    );
    return [this.header(root, fields), ...rows];
  }

  /** { "data": […], "rows": 2, "columns": 3, "order": "column-major" } */
  dense(root: Node, fields: Fields): Row[] {
    const [rows, columns, order = 'row-major'] = ['rows', 'columns', 'order'].map(
      (name) => fields.get(name)?.value.value as unknown,
    );
    const data = fields.get('data')!.value.children ?? [];
    if (!isPositiveInteger(rows) || !isPositiveInteger(columns) || data.length !== rows * columns) {
      throw this.fail(root, `"data" has ${data.length} entries, which "rows" times "columns" must equal`);
    }
    if (order !== 'row-major' && order !== 'column-major')
      throw this.fail(fields.get('order')!.value, 'the order must be "row-major" or "column-major"');
    const at = (i: number, j: number): Node => data[order === 'row-major' ? i * columns + j : j * rows + i];
    return Array.from({ length: rows }, (_, i) =>
      this.row(
        at(i, 0),
        Array.from({ length: columns }, (_, j) => at(i, j)),
      ),
    );
  }

  private header(start: Node, fields: Fields): Row {
    return this.row(
      start,
      [...fields.values()].map(({ key }) => key),
    );
  }
}

function isPositiveInteger(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) > 0;
}
