// Generators that are made from others. All come out unscaled, unless they say otherwise.

import { Storage } from '../codes';
import { copyMatrix } from '../linalg/copy';
import { orthogonalize } from '../linalg/gram-schmidt';
import { solveUpper } from '../linalg/substitution';
import { solveTriangular, Triangle } from '../linalg/triangular';
import { multiplyEntries, scale } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { copyRecord } from '../memory';
import { EPSILON, KEPT_SQUARES } from '../tolerances';
import { Generators } from './generators';
import { setLength } from './scaling';

/** The generators of a dual are sparse if they would be more numbers than this, and at most this share of them is not zero. */
const SMALL: f64 = 65536;
const SPARSE_SHARE: f64 = 0.25;

export function copyOf(e: Generators): Generators {
  if (e.operator) return Generators.allocate(e.rows, e.columns, Storage.Operator, false);
  const copy = Generators.allocate(e.rows, e.columns, e.sparse ? e.sparse!.entries : Storage.Dense, false);
  if (e.sparse) copy.sparse!.copy(e.sparse!);
  else copyMatrix(copy.dense!, e.dense!);
  return copy;
}

/**
 * Scaled dense generators with the listed rows made zero, in the units of E. Column k of `removed` receives the k-th of those
 * rows. Null if a generator would lose most of its length.
 */
export function withoutRows(e: Generators, rows: Indices, removed: Matrix): Generators | null {
  const dense = e.dense!;
  const rest = copyRecord(e);
  const copy = (rest.dense = Matrix.allocate(e.rows, e.columns));
  rest.lengths = rest.widths = Vector.allocate(e.columns);
  rest.reciprocals = Vector.allocate(e.columns);
  for (let j = 0; j < e.columns; j++) {
    const column = copy.column(j);
    const whole = e.lengths[j] * e.lengths[j];
    let squares = whole;
    column.copy(dense.column(j), (e.rows + 3) & ~3);
    for (let k = 0; k < removed.columns; k++) {
      const entry = column[rows[k]];
      removed.set(j, k, entry);
      squares -= entry * entry;
      column[rows[k]] = 0;
    }
    if (squares < KEPT_SQUARES * whole) return null;
    setLength(rest, j, sqrt(squares));
  }
  return rest;
}

/**
 * Factors the stored rows of E = QR, and returns R with a row of zeros below it, in the units of E.
 * Q comes in as a copy of E. Its column for a dependent generator ends as zeros.
 */
export function triangleOf(e: Generators, q: Matrix): Generators {
  const triangle = Generators.allocate(e.columns + 1, e.columns, Storage.Dense, false);
  const r = triangle.dense!;
  r.clear();
  triangle.exponents.copy(e.exponents, e.columns);
  for (let j = 0; j < e.columns; j++) {
    const outside = orthogonalize(q.column(j), r.column(j), q, j);
    const independent = outside > EPSILON * EPSILON;
    scale(q.column(j), independent ? 1 / outside : 0, q.column(j), q.rows);
    if (independent) r.set(j, j, outside);
  }
  return triangle;
}

/** x ← R⁻¹x for such generators. Dependent ones give entries that are not finite. */
export function solveOnTriangle(triangle: Generators, x: Vector): void {
  solveUpper(triangle.dense!, triangle.columns, x);
}

/**
 * The generators ±L⁻¹aᵢ, for a dense L, for a diagonal one that is given by its reciprocals, or for L = I. A source
 * i ≥ 0 stands for +aᵢ and ~i for −aᵢ, where a₀, a₁, … are the normals and then the unit vectors.
 */
export function signedNormals(
  normals: Generators,
  sources: Indices,
  count: i32,
  l: Matrix | null,
  reciprocals: Vector | null,
): Generators {
  const given = normals.sparse;
  let entries: f64 = 0;
  for (let j = 0; j < count; j++) {
    const i = max(sources[j], ~sources[j]);
    entries += i >= normals.columns ? 1 : given ? given.lengthOf(i) : normals.rows;
  }
  const numbers = <f64>count * <f64>normals.rows;
  const sparse = !l && numbers > SMALL && entries <= SPARSE_SHARE * numbers;
  const e = Generators.allocate(normals.rows, count, sparse ? <i32>entries : Storage.Dense, false);
  const a = e.sparse;
  for (let j = 0; j < count; j++) {
    const i = max(sources[j], ~sources[j]);
    const sign: f64 = sources[j] < 0 ? -1 : 1;
    const isUnit = i >= normals.columns;
    if (a) {
      const start = a.starts[j];
      const length = isUnit ? 1 : given ? given.lengthOf(i) : normals.rows;
      for (let k = 0; k < length; k++) {
        a.indices[start + k] = isUnit ? i - normals.columns : given ? given.indices[given.starts[i] + k] : k;
        a.values[start + k] = sign * (isUnit ? 1 : given ? given.valuesOf(i)[k] : normals.dense!.get(k, i));
        if (reciprocals) a.values[start + k] *= reciprocals[a.indices[start + k]];
      }
      a.starts[j + 1] = start + length;
    } else if (isUnit) {
      e.dense!.column(j).clear(e.rows);
      e.dense!.set(i - normals.columns, j, sign);
    } else {
      normals.column(e.dense!.column(j), i, sign);
    }
    if (!a && reciprocals) multiplyEntries(e.dense!.column(j), e.dense!.column(j), reciprocals, e.rows);
  }
  if (l) solveTriangular(l, Triangle.Lower, e.dense!);
  return e;
}
