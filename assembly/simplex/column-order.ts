import { Flags, Indices } from '../linalg/views';
import { allocateRecord } from '../memory';
import { SparseMatrix } from '../sparse/matrix';

const NONE: i32 = -1;

/**
 * An order of columns for an LU factor with little fill. Next comes a column that is alone in a row, or else the one with the
 * fewest entries in the rows that have no pivot yet. So whatever is triangular has no fill at all. It lies in scratch.
 */
@unmanaged
export class ColumnOrder {
  private columns!: SparseMatrix;
  private rows!: SparseMatrix;
  private isWaiting!: Flags;
  /** The entries of each column in rows without a pivot, and of each such row in the waiting columns. */
  private columnCounts!: Indices;
  rowCounts!: Indices;
  /** The waiting columns lie in doubly linked lists, one for each count. No list before `least` has any. */
  private heads!: Indices;
  private next!: Indices;
  private previous!: Indices;
  private least: i32;
  /** A stack of the rows whose count has fallen to 1. */
  private singles!: Indices;
  private singleCount: i32;

  /** For the chosen columns of a matrix, which is given by its columns and by its rows. */
  static of(columns: SparseMatrix, rows: SparseMatrix, isChosen: Flags): ColumnOrder {
    const order = allocateRecord<ColumnOrder>();
    order.columns = columns;
    order.rows = rows;
    order.isWaiting = Flags.allocate(columns.columns);
    order.isWaiting.copy(isChosen, columns.columns);
    order.columnCounts = Indices.allocate(columns.columns);
    order.rowCounts = Indices.filled(columns.rows, 0);
    order.heads = Indices.filled(columns.rows + 1, NONE);
    order.next = Indices.allocate(columns.columns);
    order.previous = Indices.allocate(columns.columns);
    order.singles = Indices.allocate(columns.rows);
    for (let j = columns.columns - 1; j >= 0; j--) {
      if (!isChosen[j]) continue;
      order.link(j, columns.lengthOf(j));
      for (let at = columns.starts[j]; at < columns.starts[j + 1]; at++) order.rowCounts[columns.indices[at]]++;
    }
    for (let i = 0; i < columns.rows; i++) if (order.rowCounts[i] == 1) order.singles[order.singleCount++] = i;
    return order;
  }

  /** The next column, or −1. */
  first(): i32 {
    const rows = this.rows;
    while (this.least <= rows.columns && this.heads[this.least] == NONE) this.least++;
    while (this.least > 1 && this.singleCount > 0) {
      const i = this.singles[--this.singleCount];
      for (let at = rows.starts[i]; this.rowCounts[i] == 1 && at < rows.starts[i + 1]; at++)
        if (this.isWaiting[rows.indices[at]]) return rows.indices[at];
    }
    return this.least <= rows.columns ? this.heads[this.least] : NONE;
  }

  /** Hears that column j has been taken, with its pivot in this row or with none. */
  remove(j: i32, row: i32): void {
    const columns = this.columns;
    const rows = this.rows;
    this.isWaiting[j] = false;
    this.unlink(j);
    if (row != NONE) {
      this.rowCounts[row] = 0;
      for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
        const other = rows.indices[at];
        if (!this.isWaiting[other]) continue;
        this.unlink(other);
        this.link(other, this.columnCounts[other] - 1);
      }
    }
    for (let at = columns.starts[j]; at < columns.starts[j + 1]; at++)
      if (--this.rowCounts[columns.indices[at]] == 1) this.singles[this.singleCount++] = columns.indices[at];
  }

  private link(j: i32, count: i32): void {
    const head = this.heads[count];
    if (head != NONE) this.previous[head] = j;
    this.next[j] = head;
    this.previous[j] = NONE;
    this.heads[count] = j;
    this.columnCounts[j] = count;
    this.least = min(this.least, count);
  }

  private unlink(j: i32): void {
    const before = this.previous[j];
    const after = this.next[j];
    if (after != NONE) this.previous[after] = before;
    if (before != NONE) this.next[before] = after;
    else this.heads[this.columnCounts[j]] = after;
  }
}
