// A second entry point that bares the dense kernels to the tests and the benchmark. It is not shipped.

import { Storage } from './codes';
import { cholesky } from './linalg/cholesky';
import { copyMatrix } from './linalg/copy';
import { addInnerProducts, findSpan } from './linalg/inner-products';
import { multiplyTile } from './linalg/microkernel';
import { multiplyAdd } from './linalg/product';
import { solveTriangular as solve, Triangle } from './linalg/triangular';
import { norm } from './linalg/vector';
import { Flags, Indices, Matrix, Vector } from './linalg/views';
import { Generators } from './matrix/generators';
import { RoughCopy } from './matrix/rough-copy';
import { setLength } from './matrix/scaling';
import { mark, rewind } from './memory';

export { DEPTH, HEIGHT, WIDTH } from './linalg/blocks';
export { addColumns, dotColumns } from './linalg/columns';
export { copyMatrix } from './linalg/copy';
export { deleteFromFactor } from './linalg/downdate';
export { lu } from './linalg/lu';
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

export function solveTriangular(t: Matrix, triangle: Triangle, b: Matrix): void {
  solve(t, triangle, b);
}

export function product(c: Matrix, sign: f64, a: Matrix, b: Matrix): void {
  multiplyAdd(c, sign, a, b);
}

function paddedCopy(a: Matrix): Matrix {
  const padded = Matrix.allocate(a.rows, a.columns);
  padded.data.clear(padded.across * a.columns);
  copyMatrix(padded, a);
  return padded;
}

/** The lower triangle of G ← AᵀA, by inner products on padded copies. */
export function gram(g: Matrix, a: Matrix): void {
  const scratch = mark();
  const n = a.columns;
  const padded = paddedCopy(a);
  const products = Matrix.allocate(n, n + 1).block(0, 0, n, n);
  const spans = Indices.allocate(2 * n);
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

/** A rough copy of A, whose face is the `size` columns that are listed. */
export function roughCopy(a: Matrix, members: Indices, size: i32): RoughCopy {
  const dense = paddedCopy(a);
  const e = Generators.allocate(a.rows, a.columns, Storage.Dense, false, dense);
  const inside = Flags.allocate(a.columns);
  for (let j = 0; j < a.columns; j++) setLength(e, j, norm(dense.column(j), a.rows));
  for (let i = 0; i < size; i++) inside[members[i]] = true;
  const rough = RoughCopy.of(e, members, 0, Indices.range(a.columns))!;
  rough.moveTo(inside, size);
  return rough;
}

export function roughOrder(rough: RoughCopy): Indices {
  return rough.order;
}

export function roughCurve(rough: RoughCopy, out: Vector, v: Vector): void {
  rough.curve(out, v);
}

export function roughSubtract(rough: RoughCopy, r: Vector, v: Vector): void {
  rough.subtractImage(r, v);
}

export function roughDot(rough: RoughCopy, out: Vector, first: i32, end: i32, r: Vector): void {
  rough.dot(out, first, end, r);
}
