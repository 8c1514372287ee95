// A second entry point that bares the dense kernels to the tests and the benchmark. It is not shipped.

import { cholesky } from './linalg/cholesky';
import { copyMatrix } from './linalg/copy';
import { addInnerProducts, findSpan } from './linalg/inner-products';
import { multiplyTile } from './linalg/microkernel';
import { multiplyAdd } from './linalg/product';
import { Indices, Matrix, Vector } from './linalg/views';
import { mark, rewind } from './memory';

export { DEPTH, HEIGHT, WIDTH } from './linalg/blocks';
export { addColumns, dotColumns } from './linalg/columns';
export { copyMatrix } from './linalg/copy';
export { deleteFromFactor } from './linalg/downdate';
export { lu } from './linalg/lu';
export { solveTriangular } from './linalg/triangular';
export { mark, rewind } from './memory';

export function vector(length: i32): Vector {
  return Vector.zeros(length);
}

export function indices(length: i32): Indices {
  return Indices.allocate(length);
}

export function matrix(data: Vector, rows: i32, columns: i32, down: i32, across: i32): Matrix {
  return Matrix.view(data, rows, columns, down, across);
}

export function product(c: Matrix, sign: f64, a: Matrix, b: Matrix): void {
  multiplyAdd(c, sign, a, b);
}

/** The lower triangle of G ← AᵀA, by inner products on padded copies. */
export function gram(g: Matrix, a: Matrix): void {
  const scratch = mark();
  const n = a.columns;
  const padded = Matrix.allocate(a.rows, n);
  const products = Matrix.allocate(n, n + 1).block(0, 0, n, n);
  const spans = Indices.allocate(2 * n);
  padded.data.clear(padded.across * n);
  copyMatrix(padded, a);
  for (let j = 0; j < n; j++) findSpan(spans.from(2 * j), padded.column(j), a.rows);
  products.clear();
  addInnerProducts(products, padded, spans, Indices.range(n), Indices.range(n), true);
  copyMatrix(g, products);
  rewind(scratch);
}

export function extendCholesky(a: Matrix, done: i32): bool {
  return cholesky(a, 0, done);
}

/** The micro-kernel alone, on panels that stay in the first-level cache. */
export function repeatTile(c: Vector, a: Vector, b: Vector, depth: i32, times: i32): void {
  for (let time = 0; time < times; time++) multiplyTile(c, 4, 1, a, b, depth);
}
