// Symmetric matrices, held as their upper triangles.

import { addScaled } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from './matrix';

/** out ← Ax. */
export function multiplySymmetric(out: Vector, a: SparseMatrix, x: Vector): void {
  const indices = a.indices;
  const values = a.values;
  pulse(32 * <f64>a.entries);
  for (let j = 0, at = 0; j < a.columns; j++) {
    const own = x[j];
    let sum: f64 = 0;
    for (const end = a.starts[j + 1]; at < end; at++) {
      const i = indices[at];
      sum += values[at] * x[i];
      out[i] += values[at] * own; // on the diagonal this is overwritten below
    }
    out[j] = sum;
  }
}

/**
 * out ← out + Ax, and terms ← terms + |A| · sizes. The rounding of each addition is carried along, since a dense row
 * may have a million like terms.
 */
export function addSymmetricWithCare(out: Vector, terms: Vector, a: SparseMatrix, x: Vector, sizes: Vector): void {
  const scratch = mark();
  const lost = Vector.zeros(a.columns);
  const indices = a.indices;
  const values = a.values;
  pulse(64 * <f64>a.entries);
  for (let j = 0, at = 0; j < a.columns; j++) {
    const own = x[j];
    const ownSize = sizes[j];
    let sum = out[j];
    let ownLost: f64 = 0;
    let ownTerms: f64 = 0;
    for (const end = a.starts[j + 1]; at < end; at++) {
      const i = indices[at];
      const value = values[at];
      const term = value * x[i];
      ownLost += errorOfSum(sum, term);
      sum += term;
      ownTerms += abs(value) * sizes[i];
      if (i == j) continue;
      const before = out[i];
      lost[i] += errorOfSum(before, value * own);
      out[i] = before + value * own;
      terms[i] += abs(value) * ownSize;
    }
    out[j] = sum;
    lost[j] += ownLost;
    terms[j] += ownTerms;
  }
  addScaled(out, out, 1, lost, a.columns);
  rewind(scratch);
}

/** What rounding takes from a + b. */
function errorOfSum(a: f64, b: f64): f64 {
  const taken = a + b - a;
  return a - (a + b - taken) + (b - taken);
}

/** The upper triangle of the rows and columns `kept` of A, which ascend. Entries below the diagonal of A are ignored. */
export function upperPart(a: SparseMatrix, kept: Indices, count: i32): SparseMatrix {
  let room = 0;
  for (let k = 0; k < count; k++) room += a.lengthOf(kept[k]);
  const part = SparseMatrix.allocate(count, count, room);
  const scratch = mark();
  const places = Indices.filled(a.columns, -1);
  for (let k = 0, entries = 0; k < count; k++) {
    places[kept[k]] = k;
    for (let at = a.starts[kept[k]], end = a.starts[kept[k] + 1]; at < end; at++) {
      const place = places[a.indices[at]];
      if (place < 0) continue;
      part.indices[entries] = place;
      part.values[entries++] = a.values[at];
    }
    part.starts[k + 1] = entries;
  }
  rewind(scratch);
  return part;
}

/** Renumbers A in place, so that row and column order[k] become k. */
export function permute(a: SparseMatrix, order: Indices): void {
  const n = a.columns;
  const scratch = mark();
  const b = SparseMatrix.allocate(n, n, a.entries);
  const places = Indices.allocate(n);
  const next = Indices.filled(n, 0);
  for (let k = 0; k < n; k++) places[order[k]] = k;
  for (let j = 0; j < n; j++) {
    for (let at = a.starts[j]; at < a.starts[j + 1]; at++) next[max(places[j], places[a.indices[at]])]++;
  }
  b.layOut(next);
  for (let j = 0; j < n; j++) {
    for (let at = a.starts[j]; at < a.starts[j + 1]; at++) {
      const i = places[a.indices[at]];
      const place = next[max(i, places[j])]++;
      b.indices[place] = min(i, places[j]);
      b.values[place] = a.values[at];
    }
  }
  a.copy(b);
  pulse(200 * <f64>a.entries);
  rewind(scratch);
}
