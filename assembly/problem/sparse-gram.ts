import { Indices, Vector } from '../linalg/views';
import { allocateRecord, hasRoom } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { reduceFill } from '../sparse/order';
import { upperGram, upperPart } from '../sparse/symmetric';
import { Generators } from './generators';

/** A row is dense if it has more than this many times √entries: its share of G would outgrow E. */
const DENSE_ROW: f64 = 2;

/** The most entries of a factor, and its bytes for each with the zeros and the row lists of its panels. */
const MOST_ENTRIES: f64 = 2e8;
const BYTES_PER_ENTRY: f64 = 14;

/** G for sparse generators, in a fill-reducing order. The dense rows of E are left out of it. */
@unmanaged
export class SparseGram {
  /** Null if G or its factor has no room. */
  upper: SparseMatrix | null;
  /** The generator at each place. */
  order!: Indices;
  /** The diagonal of `upper`, by generator. */
  diagonal!: Vector;
  denseRows: i32;
  denseRowList!: Indices;
  /** Of the factor of all of it, or infinity. */
  flops: f64;

  static of(e: Generators): SparseGram {
    const a = e.sparse!;
    const n = e.columns;
    const gram = allocateRecord<SparseGram>();
    gram.order = Indices.range(n);
    gram.diagonal = Vector.zeros(n);
    gram.flops = Infinity;
    const longest = <i32>(DENSE_ROW * sqrt(e.entries));
    const lengths = Indices.filled(e.rows, 0);
    gram.denseRowList = Indices.allocate(longest);
    for (let at = 0; !e.isGram && at < a.entries; at++) {
      if (lengths[a.indices[at]]++ == longest) gram.denseRowList[gram.denseRows++] = a.indices[at];
    }
    const upper = e.isGram ? upperPart(a, gram.order, n) : upperGram(a, longest);
    if (!upper) return gram;
    for (let j = 0; j < n; j++) {
      for (let at = upper.starts[j]; at < upper.starts[j + 1]; at++)
        if (upper.indices[at] == j) gram.diagonal[j] = upper.values[at];
    }
    let most = MOST_ENTRIES;
    while (most >= 1 && !hasRoom(BYTES_PER_ENTRY * most + 12 * <f64>upper.entries)) most *= 0.8;
    gram.flops = reduceFill(upper, gram.order, most);
    if (isFinite(gram.flops)) gram.upper = upper;
    return gram;
  }
}
