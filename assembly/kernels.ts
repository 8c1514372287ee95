// A second entry point that bares the dense kernels to the tests and the benchmark. It is not shipped.

import { cholesky } from './linalg/cholesky';
import { multiplyTile } from './linalg/microkernel';
import { multiplyAdd } from './linalg/product';
import { Indices, Matrix, Vector } from './linalg/views';

export { DEPTH, HEIGHT, WIDTH } from './linalg/blocks';
export { addColumns, dotColumns } from './linalg/columns';
export { copyMatrix } from './linalg/copy';
export { deleteFromFactor } from './linalg/downdate';
export { gram } from './linalg/gram';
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

export function extendCholesky(a: Matrix, done: i32): bool {
  return cholesky(a, 0, done);
}

/** The micro-kernel alone, on panels that stay in the first-level cache. */
export function repeatTile(c: Vector, a: Vector, b: Vector, depth: i32, times: i32): void {
  for (let time = 0; time < times; time++) multiplyTile(c, 4, 1, a, b, depth);
}
