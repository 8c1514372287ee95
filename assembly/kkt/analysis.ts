import { Indices, Vector } from '../linalg/views';
import { allocateRecord, hasRoom, room } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { reduceFill } from '../sparse/order';
import { Supernodes } from '../sparse/supernodes';

/** The bytes for each entry of the matrix and for each unknown, while it is ordered and while its faces are solved. */
const BYTES_PER_ENTRY: f64 = 40;
const BYTES_PER_UNKNOWN: f64 = 600;

/** The bytes for each entry of a factor, with the zeros and the row lists of its panels. */
const BYTES_PER_FILL: f64 = 16;

/** What it takes to count each of those entries and to lay it out, in flops of the micro-kernel. */
const WORK_PER_FILL: f64 = 500;

/**
 * The symmetric matrix K = [[H, Aᵀ], [A, 0]] in a fill-reducing order, and the layout of its factor. An unknown
 * belongs to a column of A, with a positive pivot, or to a row, with a negative one.
 */
@unmanaged
export class Analysis {
  upper!: SparseMatrix;
  /** The unknown at each place, as the caller numbered it; and the sign of its pivot. */
  order!: Indices;
  signs!: Vector;
  nodes!: Supernodes;
  /** Whether the factor is that of the normal equations. It may be fuller, but stays accurate with far less regularization. */
  hasColumnsFirst: bool;

  static mayFit(size: i32, entries: f64): bool {
    return hasRoom(BYTES_PER_ENTRY * entries + BYTES_PER_UNKNOWN * <f64>size);
  }

  /**
   * The unknowns from `first` up to `end` are the columns. The upper triangle is renumbered in place. Null if the factor
   * has no room, or if the search for an order takes over `mostWork` flops.
   */
  static of(upper: SparseMatrix, first: i32, end: i32, mostWork: f64, leading: i32 = 0): Analysis | null {
    const size = upper.columns;
    const analysis = allocateRecord<Analysis>();
    const order = (analysis.order = Indices.range(size));
    const spare = room() - (BYTES_PER_ENTRY / 2) * <f64>upper.entries - BYTES_PER_UNKNOWN * <f64>size;
    const most = min(spare / BYTES_PER_FILL, <f64>upper.entries + mostWork / WORK_PER_FILL);
    const tree = reduceFill(upper, order, first, end, leading, most, mostWork);
    if (!tree) return null;
    analysis.upper = upper;
    analysis.hasColumnsFirst = leading > 0;
    analysis.signs = Vector.allocate(size);
    for (let k = 0; k < size; k++) analysis.signs[k] = order[k] >= first && order[k] < end ? 1 : -1;
    analysis.nodes = Supernodes.of(upper, tree);
    return analysis;
  }
}
