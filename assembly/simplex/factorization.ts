import { Flags, Indices } from '../linalg/views';
import { allocateRecord, hasRoom } from '../memory';
import { Accumulator } from '../sparse/accumulator';
import { SparseLu } from '../sparse/lu';
import { SparseMatrix } from '../sparse/matrix';
import { ColumnOrder } from './column-order';

/** The bytes for each row that must be free before the factor takes another column. */
const BYTES_PER_ROW: f64 = 1000;

/** Builds the LU factor of as many chosen columns of a matrix as are independent. It lies in scratch. */
@unmanaged
export class Factorization {
  private matrix!: SparseMatrix;
  private isChosen!: Flags;
  private order!: ColumnOrder;
  private column!: Accumulator;
  lu!: SparseLu;
  /** The column that has its pivot in each row. */
  owners!: Indices;

  /** The matrix is given by its columns and by its rows. */
  static of(matrix: SparseMatrix, byRows: SparseMatrix, isChosen: Flags): Factorization {
    const it = allocateRecord<Factorization>();
    it.matrix = matrix;
    it.isChosen = isChosen;
    it.order = ColumnOrder.of(matrix, byRows, isChosen);
    it.column = Accumulator.allocate(matrix.rows);
    it.lu = SparseLu.allocate(matrix.rows);
    it.owners = Indices.allocate(matrix.rows);
    return it;
  }

  /** Takes column i, which is a multiple of the unit vector of row i. That row must have no pivot yet. */
  takeUnit(i: i32): void {
    if (this.isChosen[i]) this.order.remove(i, i);
    this.column.load(this.matrix, i);
    this.append(i, i);
  }

  /**
   * Takes the chosen columns that are left. One loses its flag if its pivot would be at most `leastPivot` of its largest
   * entry. A pivot is at least `threshold` of the largest on offer. Returns false if there is no room.
   */
  takeRest(leastPivot: f64, threshold: f64): bool {
    const rows = this.matrix.rows;
    for (let j = this.order.first(); j >= 0; j = this.order.first()) {
      if (!hasRoom(BYTES_PER_ROW * <f64>rows)) return false;
      const row = this.lu.rank < rows ? this.findPivot(j, leastPivot, threshold) : -1;
      this.order.remove(j, row);
      if (row >= 0) this.append(j, row);
      else this.isChosen[j] = false;
    }
    return true;
  }

  private append(j: i32, row: i32): void {
    this.lu.append(this.column, row);
    this.owners[row] = j;
    this.isChosen[j] = true;
  }

  /** Eliminates column j. Of the rows where it is then large enough, this returns the sparsest, or −1. */
  private findPivot(j: i32, leastPivot: f64, threshold: f64): i32 {
    const w = this.column;
    const rowCounts = this.order.rowCounts;
    w.load(this.matrix, j);
    this.lu.eliminate(w);
    const whole = w.settleAll();
    let outside: f64 = 0;
    for (let k = 0; k < w.count; k++)
      if (!this.lu.hasPivot(w.pattern[k])) outside = max(outside, abs(w.values[w.pattern[k]]));
    if (!(outside > leastPivot * whole)) return -1;
    let best = -1;
    for (let k = 0; k < w.count; k++) {
      const i = w.pattern[k];
      if (this.lu.hasPivot(i) || abs(w.values[i]) < threshold * outside) continue;
      const gain = best < 0 ? 1 : rowCounts[best] - rowCounts[i];
      if (gain > 0 || (gain == 0 && abs(w.values[i]) > abs(w.values[best]))) best = i;
    }
    return best;
  }
}
