import { addScaled, largest, probe } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { allocateRecord, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { Accumulator } from '../sparse/accumulator';
import { ENTRY_WORK, SparseLu } from '../sparse/lu';
import { SparseMatrix } from '../sparse/matrix';
import { Factorization } from './factorization';
import { DEPENDENT, DOUBTFUL_PIVOT, MOST_GROWTH, PIVOT_THRESHOLD } from './tolerances';

/** A factor costs about as much as this many visits to each of its entries, beside its arithmetic. */
const VISITS_PER_ENTRY: f64 = 10;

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
   * Makes a first basis of the flagged variables, as far as they are independent. The sparsest choice among too many can be a
   * long chain of rows that each magnify the last. It is then made again, by the largest entry of each row.
   */
  choose(): bool {
    const wanted = Flags.allocate(this.matrix.columns);
    wanted.copy(this.isBasic, this.matrix.columns);
    this.base = mark();
    if (!this.factor(DOUBTFUL_PIVOT, PIVOT_THRESHOLD)) return false;
    if (this.measureGrowth() <= MOST_GROWTH) return true;
    rewind(this.base);
    return this.chooseByRows(wanted) && this.factor(DOUBTFUL_PIVOT, 1);
  }

  /** Factors the same basis anew. Returns false if there is no room. */
  refactor(): bool {
    return this.factor(0, PIVOT_THRESHOLD);
  }

  /** Slacks make up for the columns that are missing. */
  private factor(leastPivot: f64, threshold: f64): bool {
    rewind(this.base);
    const factorization = Factorization.of(this.matrix, this.byRows, this.isBasic);
    const lu = (this.lu = factorization.lu);
    this.variables = factorization.owners;
    for (let i = 0; i < this.rows; i++) if (this.isBasic[i]) factorization.takeUnit(i);
    if (!factorization.takeRest(leastPivot, threshold)) return false;
    for (let i = 0; i < this.rows; i++) if (!lu.hasPivot(i)) factorization.takeUnit(i);
    this.factorVisits = lu.visits + VISITS_PER_ENTRY * (lu.entries + <f64>this.matrix.entries);
    lu.visits = 0;
    return true;
  }

  /** By how much the inverse magnifies a random vector. */
  private measureGrowth(): f64 {
    const scratch = mark();
    const random = Vector.allocate(this.rows);
    probe(random, this.rows, 1);
    this.solution.clear();
    for (let i = 0; i < this.rows; i++) this.solution.set(i, random[i]);
    rewind(scratch);
    return this.lu.solve(this.solution);
  }

  /** Flags the wanted slacks, and the pivots that partial pivoting finds among the wanted variables of the other rows. */
  private chooseByRows(wanted: Flags): bool {
    const a = this.byRows;
    const part = SparseMatrix.allocate(a.rows, a.columns, a.entries);
    const isActive = Flags.allocate(this.rows);
    for (let i = 0; i < this.rows; i++) {
      isActive[i] = !wanted[i];
      part.beginColumn(i);
      for (let at = a.starts[i]; isActive[i] && at < a.starts[i + 1]; at++)
        if (wanted[a.indices[at]]) part.push(i, a.indices[at], a.values[at]);
    }
    const factorization = Factorization.of(part, part.transposed(), isActive);
    if (!factorization.takeRest(DOUBTFUL_PIVOT, 1)) return false;
    for (let j = 0; j < a.rows; j++) this.isBasic[j] = j < this.rows ? wanted[j] : factorization.lu.hasPivot(j);
    return true;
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
