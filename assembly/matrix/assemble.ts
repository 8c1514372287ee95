// The upper triangle of K = [[H, Aᵀ], [A, 0]] for each form.

import { SparseMatrix } from '../sparse/matrix';
import { Generators } from './generators';

/** The unknown of the first generator. Before it come the rows of E, and after the last generator the row of a sum. */
export function firstGenerator(e: Generators): i32 {
  return e.isGram ? 0 : e.rows;
}

export function unknownsOf(e: Generators): i32 {
  return firstGenerator(e) + e.columns + <i32>(e.shares != null);
}

/** For a projection. A is E and the row of a sum; or there is no A, and H is G. */
export function assembleProjection(e: Generators): SparseMatrix {
  const first = firstGenerator(e);
  const size = unknownsOf(e);
  const k = SparseMatrix.allocate(size, size, <i32>e.countEntries() + e.columns);
  for (let column = 0; column < size; column++) {
    const j = column - first;
    k.beginColumn(column);
    if (j >= 0 && j < e.columns) e.appendTo(k, column, j, e.isGram ? j + 1 : e.rows);
    for (let i = 0; j == e.columns && i < e.columns; i++) k.push(column, first + i, e.shares![i]);
  }
  return k;
}

/** For a program: first the entries of x, and then the rows. Without P, H is `diagonal` times the identity. */
export function assembleProgram(p: Generators | null, diagonal: f64, normals: Generators): SparseMatrix {
  const n = normals.rows;
  const size = n + normals.columns;
  const k = SparseMatrix.allocate(size, size, <i32>(normals.countEntries() + (p ? p.countEntries() : n)));
  for (let j = 0; j < size; j++) {
    k.beginColumn(j);
    if (j >= n) normals.appendTo(k, j, j - n, n);
    else if (p) p.appendTo(k, j, j, j + 1);
    else if (diagonal != 0) k.push(j, j, diagonal);
  }
  return k;
}

/** Unscaled generators that are the columns of A, or whose Gram matrix it is. */
export function generatorsOf(a: SparseMatrix, isGram: bool): Generators {
  const e = Generators.allocate(a.rows, a.columns, a.entries, isGram);
  e.sparse!.copy(a);
  return e;
}
