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
    flaws: table.flaws.map((flaw) => ({ ...flaw, row: Math.max(flaw.row - 1, 0) })),
    lines: lines?.subarray(1),
    reading: { ...reading, header: `header in line ${line}` },
    clues: {
      ...clues,
      firstRow: undefined,
      gaps: clues.gaps?.map((gap) => ({ ...gap, row: Math.max(gap.row - 1, 0) })),
    },
  };
}

/** The first column of numbers becomes labels too. The next one is then in doubt. */
export function withLabels(table: Table): Table {
  const { rows, columns, reading, clues } = table;
  const data = table.data as Float64Array;
  const labels = Array.from({ length: rows }, (_, i) => String(data[i * columns]));
  const heading = clues.firstColumn!;
  const columnLabels = (table.columnLabels ?? clues.commentedNames)?.slice(-columns + 1);
  const next = { ...heading, text: columnLabels?.[0] ?? '', column: heading.column + 1 };
  for (let i = 0; i < rows; i++) data.copyWithin(i * (columns - 1), i * columns + 1, (i + 1) * columns);
  return {
    ...table,
    columns: columns - 1,
    data: data.subarray(0, rows * (columns - 1)),
    rowLabels: [...table.rowLabels, labels],
    labelHeadings: [...table.labelHeadings, heading.text || String(heading.column)],
    columnLabels,
    flaws: table.flaws.map((flaw) => ({ ...flaw, column: Math.max(flaw.column - 1, 0) })),
    clues: {
      ...clues,
      firstColumn: columns > 2 ? next : undefined,
      dataColumns: columns > 2 ? clues.dataColumns!.slice(1) : undefined,
    },
    reading: {
      ...reading,
      header: reading.header ?? (clues.commentedNames && 'header in a comment'),
      labels: reading.labels
        ? `${reading.labels.replace('column ', 'columns ').replace(' and', ',')} and ${heading.column}`
        : `labels in column ${heading.column}`,
    },
  };
}

export function transposed(table: Table): Table {
  const { rows, columns, data: given, columnLabels } = table;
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
    labelHeadings: [],
    nameColumns: undefined,
    isTurned: !table.isTurned,
    flaws: table.flaws.map((flaw) => ({ ...flaw, row: flaw.column, column: flaw.row })),
  };
}

/** Row i is the table's row sources[i], or NaN where that is −1. */
export function withRows(table: Table, sources: number[]): Table {
  const data = rowsAt(table, sources);
  const rowLabels = table.rowLabels.map((labels) => sources.map((source) => labels[source] ?? ''));
  const kept = new Set(table.flaws.length > 0 ? sources : []);
  const flaws = table.flaws.filter(({ row }) => kept.has(row));
  return { ...table, rows: sources.length, data, rowLabels, flaws, lines: undefined };
}

function rowsAt({ rows, columns, data }: Table, sources: number[]): Table['data'] {
  if (data instanceof Float64Array) {
    const dense = new Float64Array(sources.length * columns).fill(NaN);
    sources.forEach((row, i) => row >= 0 && dense.set(data.subarray(row * columns, (row + 1) * columns), i * columns));
    return dense;
  }
  const targets = new Int32Array(rows).fill(-1);
  sources.forEach((row, i) => (targets[row] = i));
  const moved = Int32Array.from(data.rowIndices, (row) => targets[row]);
  const kept = (list: ArrayLike<number>): number[] => Array.from(list).filter((_, at) => moved[at] >= 0);
  return {
    rows: sources.length,
    columns,
    rowIndices: kept(moved),
    columnIndices: kept(data.columnIndices),
    values: kept(data.values),
  };
}

/** The table with one more phrase on how it was read. */
export function withNote(table: Table, note: string): Table {
  return { ...table, reading: { ...table.reading, notes: [...table.reading.notes, note] } };
}

/** Several columns of labels make one name. */
export function namesOfRows(table: Table): string[] | undefined {
  const rowLabels = table.rowLabels.slice(0, table.nameColumns);
  return rowLabels.length > 1
    ? rowLabels[0].map((_, i) =>
        rowLabels
          .map((labels) => labels[i])
          .join(' ')
          .trim(),
      )
    : rowLabels[0];
}
