import { Analysis } from '../kkt/analysis';
import { norm } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { allocateRecord, copyRecord, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from '../sparse/matrix';
import { multiplySymmetric, permute, upperPart } from '../sparse/symmetric';
import { DERIVATIVE_ERROR } from '../tolerances';

/** The search for an order may take this share of the work that a factor may. */
const ORDERING_SHARE: f64 = 0.1;

/**
 * The symmetric matrix K + diagonal in some of its unknowns, the members. It is scaled to entries of about 1. The unknowns from
 * `first` up to `end` are the columns, and the others are rows.
 */
@unmanaged
export class FaceMatrix {
  size: i32;
  upper!: SparseMatrix;
  diagonal!: Vector;
  /** The unknown of the whole system at each place. */
  members!: Indices;
  /** What rounding has taken from the entries of K, if anything. */
  private remainder: SparseMatrix | null;
  private first: i32;
  private end: i32;

  static of(
    k: SparseMatrix,
    remainder: SparseMatrix | null,
    diagonal: Vector,
    isMember: Flags,
    first: i32,
    end: i32,
  ): FaceMatrix {
    const matrix = allocateRecord<FaceMatrix>();
    const members = (matrix.members = Indices.allocate(k.columns));
    for (let i = 0; i < k.columns; i++) if (isMember[i]) members[matrix.size++] = i;
    matrix.first = first;
    matrix.end = end;
    matrix.upper = upperPart(k, members, matrix.size);
    if (remainder) matrix.remainder = upperPart(remainder, members, matrix.size);
    matrix.diagonal = Vector.allocate(matrix.size);
    matrix.diagonal.gather(diagonal, members, matrix.size);
    return matrix;
  }

  /** Renumbers the places for a small factor. Null if that has no room or takes over `mostWork` flops. */
  analyse(mostWork: f64): Analysis | null {
    const n = this.size;
    if (!Analysis.mayFit(n, this.upper.entries)) return null;
    let before = 0;
    let within = 0;
    for (let i = 0; i < n; i++) {
      before += <i32>(this.members[i] < this.first);
      within += <i32>(this.members[i] < this.end);
    }
    const start = mark();
    const analysis = Analysis.of(upperPart(this.upper, Indices.range(n), n), before, within, ORDERING_SHARE * mostWork);
    if (!analysis || analysis.nodes.work > mostWork) {
      rewind(start);
      return null;
    }
    this.upper = analysis.upper;
    const scratch = mark();
    const members = Indices.copyOf(this.members, n);
    for (let i = 0; i < n; i++) this.members[i] = members[analysis.order[i]];
    this.diagonal.gather(Vector.copyOf(this.diagonal, n), analysis.order, n);
    if (this.remainder) permute(this.remainder!, analysis.order);
    rewind(scratch);
    return analysis;
  }

  @inline
  isColumn(i: i32): bool {
    return this.members[i] >= this.first && this.members[i] < this.end;
  }

  /** The same with the identity added to H. */
  stiffened(): FaceMatrix {
    const twin = copyRecord(this);
    twin.diagonal = Vector.allocate(this.size);
    for (let i = 0; i < this.size; i++) twin.diagonal[i] = this.diagonal[i] + <f64>this.isColumn(i);
    return twin;
  }

  /** out ← the columns of v or its rows, with zeros for the others. */
  select(out: Vector, v: Vector, columns: bool): void {
    for (let i = 0; i < this.size; i++) out[i] = this.isColumn(i) == columns ? v[i] : 0;
  }

  /** out ← right − (K + diagonal) · z, summed in twice the precision. Returns the length of the vector of its terms. */
  findResidual(out: Vector, z: Vector, right: Vector | null): f64 {
    const scratch = mark();
    const sums = this.multiply(z);
    for (let i = 0; i < this.size; i++) out[i] = (right ? right[i] : 0) - sums.values[i] - sums.remainders[i];
    const terms = norm(sums.terms, this.size);
    rewind(scratch);
    return terms;
  }

  /**
   * Whether the columns of v, or its rows, are a null vector to this share of the terms. Each equation must also be
   * nearly met on its own scale, since light ones may tell apart what the heavy ones do not.
   */
  annuls(v: Vector, columns: bool, share: f64): bool {
    const n = this.size;
    const scratch = mark();
    const part = Vector.allocate(n);
    const image = Vector.allocate(n);
    this.select(part, v, columns);
    // Where H is singular only to rounding, its null vectors need the help of multipliers.
    for (let i = 0; columns && i < n; i++) if (this.diagonal[i] == 0) part[i] = v[i];
    const terms = this.findResidual(image, part, null);
    let isNull = norm(image, n) <= share * terms;
    if (isNull) {
      this.select(part, Vector.filled(n, norm(part, n)), columns);
      const scales = this.multiply(part).terms;
      for (let i = 0; i < n; i++) if (scales[i] > 0 && abs(image[i]) > DERIVATIVE_ERROR * scales[i]) isNull = false;
    }
    rewind(scratch);
    return isNull;
  }

  /** New sums with (K + diagonal) · z. */
  private multiply(z: Vector): CompensatedSums {
    const a = this.upper;
    const sums = CompensatedSums.allocate(this.size);
    sums.clear(this.size);
    if (this.remainder) multiplySymmetric(sums.remainders, this.remainder!, z);
    pulse(128 * <f64>a.entries);
    for (let j = 0, at = 0; j < this.size; j++) {
      if (this.diagonal[j] != 0) sums.add(j, this.diagonal[j], z[j]);
      for (const end = a.starts[j + 1]; at < end; at++) {
        const i = a.indices[at];
        sums.add(j, a.values[at], z[i]);
        if (i != j) sums.add(i, a.values[at], z[j]);
      }
    }
    return sums;
  }
}
