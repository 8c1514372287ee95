import { deleteFromFactor } from '../linalg/downdate';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { addScaled, dot } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { pulse } from '../pulse';

/** Deletions allowed, beyond one for each column that fits, before a factor is made anew. */
const SPARE_DELETIONS: i32 = 64;

/**
 * A lower triangular L whose LLᵀ is the Gram matrix of some generators, in the order that they
 * entered. It is the Cholesky factor of that matrix and equally the Rᵀ of their QR factorization.
 */
@unmanaged
export class FaceFactor {
  l!: Matrix;
  size: i32;
  /** The generator at each place. */
  order!: Indices;
  /** Whether each generator has a place. */
  holds!: Flags;
  /** Deletions since the factor was empty. Each adds a little rounding error. */
  deletions: i32;
  /** The rotations of the last deletion. */
  cosines!: Vector;
  sines!: Vector;
  /** Scratch, indexed by place. */
  work!: Vector;
  /** L⁻¹σ, after `meetSum`. */
  along!: Vector;
  /** For QR. The column after those in use is the part of the last generator examined that lies outside their span. */
  q: Matrix | null;
  /** What the row of a sum is multiplied by in Q. */
  sumWeight: f64;

  static allocate(generators: i32, capacity: i32): FaceFactor {
    const factor = allocateRecord<FaceFactor>();
    factor.order = Indices.allocate(generators);
    factor.holds = Flags.allocate(generators);
    factor.cosines = Vector.allocate(capacity);
    factor.sines = Vector.allocate(capacity);
    factor.work = Vector.allocate(capacity);
    factor.along = Vector.allocate(capacity);
    factor.sumWeight = 1;
    factor.l = Matrix.allocate(capacity, capacity);
    return factor;
  }

  get capacity(): i32 {
    return this.l.rows;
  }

  /** Whether rounding may have built up. */
  get worn(): bool {
    return this.deletions > this.capacity + SPARE_DELETIONS;
  }

  /** Has it made anew for the next face. */
  retire(): void {
    this.deletions = this.capacity + SPARE_DELETIONS + 1;
  }

  /** Gives generator j the next place. The caller writes its row of L. */
  push(j: i32): void {
    this.order[this.size++] = j;
    this.holds[j] = true;
  }

  /** The same, with the row that is in `work` and the given diagonal entry. */
  pushRow(j: i32, diagonal: f64): void {
    for (let k = 0; k < this.size; k++) this.l.set(this.size, k, this.work[k]);
    this.l.set(this.size, this.size, diagonal);
    this.push(j);
  }

  truncate(size: i32): void {
    const holds = this.holds;
    const order = this.order;
    for (let place = size, end = this.size; place < end; place++) holds[order[place]] = false;
    this.size = min(size, this.size);
    if (size == 0) this.deletions = 0;
  }

  remove(place: i32): void {
    const order = this.order;
    pulse(8 * <f64>this.size * <f64>(this.size - place));
    deleteFromFactor(this.l, this.size, place, this.cosines, this.sines, this.work);
    this.holds[order[place]] = false;
    const size = --this.size;
    for (; place < size; place++) order[place] = order[place + 1];
    this.deletions++;
  }

  /** out ← L⁻¹b_I, from the order of generators to the order of places. */
  forward(out: Vector, b: Vector): void {
    out.gather(b, this.order, this.size);
    solveLower(this.l, this.size, out);
  }

  /** out_I ← L⁻ᵀy, which overwrites y. The rest of `out` stays. */
  backward(out: Vector, y: Vector): void {
    solveLowerTransposed(this.l, this.size, y);
    out.scatter(y, this.order, this.size);
  }

  /** Takes from y the multiple of L⁻¹σ that makes σ_IᵀL⁻ᵀy equal to `total`, and returns that multiple. */
  meetSum(y: Vector, shares: Vector, total: f64): f64 {
    const along = this.along;
    this.forward(along, shares);
    const multiple = (dot(along, y, this.size) - total) / dot(along, along, this.size);
    addScaled(y, y, -multiple, along, this.size);
    return multiple;
  }
}
