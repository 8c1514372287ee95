// Tables made from tables. Where it can, each works in the numbers of the one that it is given.

import type { Table } from '../table.js';

/** The first row of numbers becomes the header. */
export function withHeader(table: Table): Table {
  const { rows, columns, data, rowLabels, lines, reading, clues } = table;
  const { names, line } = clues.firstRow!;
  return {
    ...table,
    rows: rows - 1,
    data: (data as Float64Array).subarray(columns),
    rowLabels: rowLabels.map((labels) => labels.slice(1)),
    columnLabels: names,
    lines: lines?.subarray(1),
    reading: { ...reading, header: `header in line ${line}` },
    clues: {
      ...clues,
      firstRow: undefined,
      gaps: clues.gaps?.map((gap) => ({ ...gap, row: Math.max(gap.row - 1, 0) })),
    },
  };
}

/** The first column of numbers becomes the labels. */
export function withLabels(table: Table): Table {
  const { rows, columns, reading, clues } = table;
  const data = table.data as Float64Array;
  const labels = Array.from({ length: rows }, (_, i) => String(data[i * columns]));
  for (let i = 0; i < rows; i++) data.copyWithin(i * (columns - 1), i * columns + 1, (i + 1) * columns);
  return {
    ...table,
    columns: columns - 1,
    data: data.subarray(0, rows * (columns - 1)),
    rowLabels: [labels],
    columnLabels: (table.columnLabels ?? clues.commentedNames)?.slice(1),
    reading: {
      ...reading,
      header: reading.header ?? (clues.commentedNames && 'header in a comment'),
      labels: `labels in column ${clues.firstColumn!.column}`,
    },
  };
}

export function transposed(table: Table): Table {
  const { rows, columns, data: given, columnLabels, reading } = table;
  let data: Table['data'];
  if (given instanceof Float64Array) {
    data = new Float64Array(given.length);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) data[j * rows + i] = given[i * columns + j];
  } else {
    data = { ...given, rows: columns, columns: rows, rowIndices: given.columnIndices, columnIndices: given.rowIndices };
  }
  const rowLabels = columnLabels ? [columnLabels] : [];
  return {
    ...table,
    rows: columns,
    columns: rows,
    data,
    rowLabels,
    columnLabels: namesOfRows(table),
    lines: undefined,
    clues: {},
    reading: { ...reading, notes: [...reading.notes, 'a point in each row'] },
  };
}

/** Row i is the table's row sources[i], or NaN where that is −1. */
export function withRows(table: Table, sources: number[]): Table {
  const { columns } = table;
  const data = new Float64Array(sources.length * columns).fill(NaN);
  sources.forEach(
    (source, i) =>
      source >= 0 &&
      data.set((table.data as Float64Array).subarray(source * columns, (source + 1) * columns), i * columns),
  );
  return { ...table, rows: sources.length, data, rowLabels: [], lines: undefined };
}

/** Several columns of labels make one name. */
export function namesOfRows({ rowLabels }: Table): string[] | undefined {
  return rowLabels.length > 1
    ? rowLabels[0].map((_, i) => rowLabels.map((labels) => labels[i]).join(' '))
    : rowLabels[0];
}
