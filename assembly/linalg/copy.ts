import { Matrix } from './views';

/** The first lanes of two pairs, and their second lanes: together a 2 × 2 transposition. */
export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** B ← A, for a column-major B and a column-major or row-major A that does not overlap it. */
export function copyMatrix(b: Matrix, a: Matrix): void {
  const rows = a.rows;
  const columns = a.columns;
  const down = a.down;
  if (down == 1) {
    for (let j = 0; j < columns; j++) b.column(j).copy(a.column(j), rows);
    return;
  }
  for (let j = 0; j + 1 < columns; j += 2) {
    const left = b.column(j);
    const right = b.column(j + 1);
    let row = a.at(0, j);
    for (let i = 0; i + 1 < rows; i += 2, row = row.from(2 * down)) {
      left.setPair(i, firstLanes(row.pair(0), row.pair(down)));
      right.setPair(i, secondLanes(row.pair(0), row.pair(down)));
    }
    if (rows & 1) {
      left[rows - 1] = row[0];
      right[rows - 1] = row[1];
    }
  }
  if (columns & 1) for (let i = 0; i < rows; i++) b.set(i, columns - 1, a.get(i, columns - 1));
}
