import { addScaled, largest } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { allocateRecord, hasRoom, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { Accumulator } from '../sparse/accumulator';
import { ENTRY_WORK, SparseLu } from '../sparse/lu';
import { SparseMatrix } from '../sparse/matrix';
import { ColumnOrder } from './column-order';
import { DEPENDENT, DOUBTFUL_PIVOT, PIVOT_THRESHOLD } from './tolerances';

/** A factor costs about as much as this many visits to each of its entries, beside its arithmetic. */
const VISITS_PER_ENTRY: f64 = 10;

/** The bytes for each row that must be free before the factor takes another column. */
const BYTES_PER_ROW: f64 = 1000;

/**
 * As many independent columns of M = [−I A] as it has rows, with their factor. The first variables are the slacks, which
 * are the values of the rows of A. The factor lies at the top of scratch, so nothing that is allocated later outlives a call.
 */
@unmanaged
export class Basis {
  matrix!: SparseMatrix;
  byRows!: SparseMatrix;
  rows: i32;
  /** The caller flags the variables that it would like, before the first factor. */
  isBasic!: Flags;
  /** The basic variable that has its pivot in each row. */
  variables!: Indices;
  /** The last solution, with an entry for each of those. */
  solution!: Accumulator;
  private lu!: SparseLu;
  private base: usize;
  private factorVisits: f64;

  static of(matrix: SparseMatrix, byRows: SparseMatrix): Basis {
    const basis = allocateRecord<Basis>();
    basis.matrix = matrix;
    basis.byRows = byRows;
    basis.rows = matrix.rows;
    basis.isBasic = Flags.allocate(matrix.columns);
    basis.variables = Indices.allocate(matrix.rows);
    basis.solution = Accumulator.allocate(matrix.rows);
    return basis;
  }

  /** Whether the exchanges since the last factor have cost as much as a new one. */
  get isStale(): bool {
    return this.lu.visits > this.factorVisits || this.lu.replacements > this.rows;
  }

  /** What it takes to solve for the multipliers and to price all variables, in flops of the micro-kernel. */
  get pricingWork(): f64 {
    return 3 * ENTRY_WORK * (this.lu.entries + <f64>this.matrix.entries);
  }

  /**
   * Factors the flagged columns. One whose pivot is at most `leastPivot` of its largest entry is left out, and slacks
   * make up for what is missing. Returns false if there is no room.
   */
  factor(leastPivot: f64): bool {
    if (this.base) rewind(this.base);
    this.base = mark();
    const order = ColumnOrder.of(this.matrix, this.byRows, this.isBasic);
    const lu = (this.lu = SparseLu.allocate(this.rows));
    for (let i = 0; i < this.rows; i++) {
      if (!this.isBasic[i]) continue;
      this.appendSlack(i);
      order.remove(i, i);
    }
    for (let j = order.first(); j >= 0; j = order.first()) {
      if (!hasRoom(BYTES_PER_ROW * <f64>this.rows)) return false;
      const row = lu.rank < this.rows ? this.findPivot(j, order.rowCounts, leastPivot) : -1;
      order.remove(j, row);
      this.isBasic[j] = row >= 0;
      if (row < 0) continue;
      lu.append(this.solution, row);
      this.variables[row] = j;
    }
    for (let i = 0; i < this.rows; i++) if (!lu.hasPivot(i)) this.appendSlack(i);
    this.factorVisits = lu.visits + VISITS_PER_ENTRY * (lu.entries + <f64>this.matrix.entries);
    lu.visits = 0;
    return true;
  }

  private appendSlack(i: i32): void {
    this.solution.load(this.matrix, i);
    this.lu.append(this.solution, i);
    this.variables[i] = i;
    this.isBasic[i] = true;
  }

  /** Eliminates column j. Of the rows where it is then large enough, this returns the sparsest, or −1. */
  private findPivot(j: i32, rowCounts: Indices, leastPivot: f64): i32 {
    const w = this.solution;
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
      if (this.lu.hasPivot(i) || abs(w.values[i]) < PIVOT_THRESHOLD * outside) continue;
      const gain = best < 0 ? 1 : rowCounts[best] - rowCounts[i];
      if (gain > 0 || (gain == 0 && abs(w.values[i]) > abs(w.values[best]))) best = i;
    }
    return best;
  }

  /** Solves for column j. The basic variables fall by the solution as variable j rises by 1. Returns its largest entry. */
  solveColumn(j: i32): f64 {
    this.solution.load(this.matrix, j);
    return this.lu.solve(this.solution);
  }

  /** Refines that solution once, which tells a small entry from the rounding of a zero. */
  refineColumn(j: i32): void {
    const scratch = mark();
    const w = this.solution;
    const first = Vector.copyOf(w.values, this.rows);
    const size = largest(first, this.rows);
    const sums = CompensatedSums.allocate(this.rows);
    sums.clear(this.rows);
    this.addColumn(sums, j, 1);
    for (let i = 0; i < this.rows; i++) this.addColumn(sums, this.variables[i], -first[i]);
    this.solveSums(sums);
    for (let i = 0; i < this.rows; i++) w.set(i, refined(first[i], w.values[i], size));
    rewind(scratch);
  }

  /** Adds a multiple of column j to sums in twice the working precision. */
  addColumn(sums: CompensatedSums, j: i32, factor: f64): void {
    const a = this.matrix;
    if (factor == 0) return;
    for (let at = a.starts[j]; at < a.starts[j + 1]; at++) sums.add(a.indices[at], a.values[at], factor);
  }

  /** Solves for such sums, and returns the largest entry of the solution. */
  solveSums(sums: CompensatedSums): f64 {
    pulse(2 * ENTRY_WORK * <f64>this.matrix.entries);
    this.solution.clear();
    for (let i = 0; i < this.rows; i++) if (sums.total(i) != 0) this.solution.set(i, sums.total(i));
    return this.lu.solve(this.solution);
  }

  /** Finds the y for which Mᵀy meets the costs of the basic variables, and refines it once. */
  findMultipliers(y: Vector, costs: Vector): void {
    const a = this.matrix;
    const scratch = mark();
    y.gather(costs, this.variables, this.rows);
    const sums = CompensatedSums.allocate(this.rows);
    sums.clear(this.rows);
    sums.values.copy(y, this.rows);
    this.lu.solveTransposed(y);
    for (let i = 0; i < this.rows; i++) {
      const j = this.variables[i];
      for (let at = a.starts[j]; at < a.starts[j + 1]; at++)
        if (y[a.indices[at]] != 0) sums.add(i, -a.values[at], y[a.indices[at]]);
    }
    const change = sums.values;
    addScaled(change, change, 1, sums.remainders, this.rows);
    this.lu.solveTransposed(change);
    const size = largest(y, this.rows);
    for (let i = 0; i < this.rows; i++) y[i] = refined(y[i], change[i], size);
    for (let i = 0; i < this.rows; i++) if (this.isBasic[i]) y[i] = -costs[i];
    rewind(scratch);
  }

  /** Variable j, whose column was the last to be solved for, takes the place of the one in this row. */
  exchange(j: i32, row: i32): void {
    this.lu.replace(this.solution, row);
    this.isBasic[this.variables[row]] = false;
    this.isBasic[j] = true;
    this.variables[row] = j;
  }
}

/** The sum, or zero for an entry that is tiny beside the largest and had few digits. That is the rounding of the data or of the solve. */
function refined(first: f64, correction: f64, size: f64): f64 {
  const sum = first + correction;
  const hasNoDigits = abs(sum) <= abs(correction);
  return hasNoDigits || (abs(sum) <= DEPENDENT * size && DOUBTFUL_PIVOT * abs(sum) <= abs(correction)) ? 0 : sum;
}
