import { mark, rewind } from '../memory';
import { addColumns } from './columns';
import { Flags, Indices, Matrix, Vector } from './views';

/**
 * Factors the symmetric n × n matrix A ≈ LLᵀ, always taking the largest diagonal entry that is left,
 * until none is above `smallestPivot`. Returns the number r of columns written to L, the rank of A.
 * Rows keep their places: column k was made from row pivots[k] and is zero in the earlier pivot rows.
 */
export function pivotedCholesky(l: Matrix, pivots: Indices, a: Matrix, smallestPivot: f64): i32 {
  const n = a.rows;
  const scratch = mark();
  const used = Flags.allocate(n);
  const diagonal = Vector.allocate(n);
  const row = Vector.allocate(n);
  for (let i = 0; i < n; i++) diagonal[i] = a.get(i, i);
  let rank = 0;
  for (; rank < n; rank++) {
    let pivot = -1;
    for (let i = 0; i < n; i++) if (!used[i] && (pivot < 0 || diagonal[i] > diagonal[pivot])) pivot = i;
    if (!(diagonal[pivot] > smallestPivot)) break;
    const column = l.column(rank);
    for (let k = 0; k < rank; k++) row[k] = l.get(pivot, k);
    column.copy(a.column(pivot), n);
    addColumns(column, -1, l, null, rank, row);
    const root = sqrt(diagonal[pivot]);
    for (let i = 0; i < n; i++) {
      column[i] = used[i] ? 0 : column[i] / root;
      diagonal[i] -= column[i] * column[i];
    }
    column[pivot] = root;
    used[pivot] = true;
    pivots[rank] = pivot;
  }
  rewind(scratch);
  return rank;
}
