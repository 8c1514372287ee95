// Symmetric matrices, held as their upper triangles.

import { Indices, Vector } from '../linalg/views';
import { hasRoom, mark, rewind } from '../memory';
import { SparseMatrix } from './matrix';

/** An entry takes 12 bytes, and as much again twice while it is ordered and factored. */
const BYTES_PER_ENTRY: f64 = 36;

/** The upper triangle of AᵀA without the rows of A that have more than `longest` entries, or null if it has no room. */
export function upperGram(a: SparseMatrix, longest: i32): SparseMatrix | null {
  const scratch = mark();
  const entries = walkGram(null, a, longest);
  rewind(scratch);
  if (entries < 0) return null;
  const g = SparseMatrix.allocate(a.columns, a.columns, entries);
  const above = mark();
  walkGram(g, a, longest);
  rewind(above);
  return g;
}

/** Counts the entries, and writes them if G is given. Returns −1 as soon as they are too many. */
function walkGram(g: SparseMatrix | null, a: SparseMatrix, longest: i32): i32 {
  const rows = a.transposed();
  const columns = rows.indices;
  const values = rows.values;
  const lastSeen = Indices.filled(a.columns, -1);
  const found = Indices.allocate(a.columns + 1);
  const sums = Vector.zeros(a.columns);
  const passed = Indices.allocate(a.rows); // where each row's entries in columns after j begin
  passed.copy(rows.starts, a.rows);
  let entries = 0;
  for (let j = 0; j < a.columns; j++) {
    let count = 0;
    for (let at = a.starts[j]; at < a.starts[j + 1]; at++) {
      const row = a.indices[at];
      if (rows.lengthOf(row) > longest) continue;
      const factor = a.values[at];
      for (let other = rows.starts[row], end = ++passed[row]; other < end; other++) {
        const i = columns[other];
        if (lastSeen[i] != j) {
          lastSeen[i] = j;
          found[count++] = i;
        }
        if (g) sums[i] += factor * values[other];
      }
    }
    if (g) {
      for (let k = 0; k < count; k++) {
        g.indices[entries + k] = found[k];
        g.values[entries + k] = sums[found[k]];
        sums[found[k]] = 0;
      }
      g.starts[j + 1] = entries + count;
    } else if (!hasRoom(BYTES_PER_ENTRY * <f64>entries)) {
      return -1;
    }
    entries += count;
  }
  return entries;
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
  rewind(scratch);
}
