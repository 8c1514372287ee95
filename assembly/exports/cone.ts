// Loading generators and their terms, and what a cone can tell without projecting.

import { Route, Term } from '../codes';
import { Factors } from '../face/factors';
import { isPolarSubdual, isSubdual, writePolarRows } from '../geometry/cone';
import { isIndefinite } from '../kkt/definite';
import { copyMatrix } from '../linalg/copy';
import { Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { findAsymmetry } from '../matrix/symmetry';
import { mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { SparseMatrix } from '../sparse/matrix';

const GRAM_BLOCK: i32 = 16;

/** `entries` is their number if they are sparse, and else a `Storage`. */
export function newGenerators(rows: i32, columns: i32, entries: i32, isGram: bool): Generators {
  return Generators.allocate(rows, columns, entries, isGram);
}

/** Copies `count` whole rows or columns of a dense E, which lie one after another, to their place. */
export function copyLines(e: Generators, lines: Vector, first: i32, count: i32, areColumns: bool): void {
  const scratch = mark();
  if (areColumns) copyMatrix(e.dense!.block(0, first, e.rows, count), Matrix.view(lines, e.rows, count, 1, e.rows));
  else copyMatrix(e.dense!.block(first, 0, count, e.columns), Matrix.view(lines, count, e.columns, e.columns, 1));
  rewind(scratch);
}

export function columnOf(e: Generators, j: i32): Vector {
  return e.dense!.column(j);
}

export function sparseOf(e: Generators): SparseMatrix {
  return e.sparse!;
}

export function sparseStarts(a: SparseMatrix): Indices {
  return a.starts;
}

export function sparseIndices(a: SparseMatrix): Indices {
  return a.indices;
}

export function sparseValues(a: SparseMatrix): Vector {
  return a.values;
}

/** `sum` is NaN if it is not fixed. */
export function newCone(e: Generators, sum: f64, isRead: bool): Cone {
  const cone = Cone.of(e);
  cone.isRead = isRead;
  cone.sum = sum;
  return cone;
}

/** Gives the cone a term, for the caller to write. */
export function addTerm(cone: Cone, term: Term): Vector {
  const vector = Vector.allocate(term == Term.Weights ? cone.e.rows : cone.e.columns);
  if (term == Term.Weights) cone.weights = vector;
  else if (term == Term.Lower) cone.lower = vector;
  else if (term == Term.Upper) cone.upper = vector;
  else if (term == Term.Ridge) cone.ridge = vector;
  else cone.d = vector;
  return vector;
}

/** Prepares the cone and keeps it. Null if an entry is not finite. */
export function newFactors(cone: Cone, skipsMissing: bool): Factors | null {
  return cone.prepare(skipsMissing) ? Factors.of(cone) : null;
}

/** Forms the missing columns of G, where it is kept. */
export function formGram(factors: Factors): void {
  const n = factors.cone.e.columns;
  factors.faceFactor(Route.Cholesky);
  const all = Indices.range(n);
  // What is formed is kept, so small blocks make headway however soon the time runs out.
  for (let first = 0; factors.gram!.isKept && first < n; first += GRAM_BLOCK)
    factors.gram!.columns(all.from(first), min(GRAM_BLOCK, n - first));
}

export function isPolarSideDue(factors: Factors): bool {
  return factors.polarSide != null && factors.polarSide!.isDue(factors.cone.e.columns);
}

export function formPolarSide(factors: Factors): void {
  factors.polarSide!.prepare(factors.cone.e.columns);
}

export function generatorsOf(factors: Factors): Generators {
  return factors.cone.e;
}

/** For a scaled symmetric matrix. */
export function indefinite(e: Generators): bool {
  return isIndefinite(e);
}

/** row · n + column of an entry that differs from its mirror image, or −1. */
export function asymmetry(e: Generators): f64 {
  return findAsymmetry(e);
}

/** An estimate of ‖E⁻¹‖ for unit generators, or infinity for dependent ones. The first call factors E. */
export function inverseNorm(factors: Factors): f64 {
  return factors.cone.e.columns > factors.cone.e.rows ? Infinity : factors.lu.inverseNorm;
}

/** The polar must be that of a simplicial cone. */
export function subdual(factors: Factors, polar: bool): bool {
  return polar ? isPolarSubdual(factors) : isSubdual(factors);
}

export function polarRows(factors: Factors, out: Vector, first: i32, count: i32, sign: f64): void {
  const n = factors.cone.e.columns;
  const scratch = mark();
  writePolarRows(Matrix.view(out, n, count, 1, n), factors, first, sign);
  rewind(scratch);
}
