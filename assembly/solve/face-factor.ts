import { deleteFromFactor } from '../linalg/downdate';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';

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

  static allocate(generators: i32, capacity: i32): FaceFactor {
    const factor = allocateRecord<FaceFactor>();
    factor.order = Indices.allocate(capacity);
    factor.holds = Flags.allocate(generators);
    factor.cosines = Vector.allocate(capacity);
    factor.sines = Vector.allocate(capacity);
    factor.work = Vector.allocate(capacity);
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

  /** Gives generator j the next place. The caller writes its row of L. */
  push(j: i32): void {
    this.order[this.size++] = j;
    this.holds[j] = true;
  }

  truncate(size: i32): void {
    while (this.size > size) this.holds[this.order[--this.size]] = false;
    if (size == 0) this.deletions = 0;
  }

  remove(place: i32): void {
    const order = this.order;
    deleteFromFactor(this.l, this.size, place, this.cosines, this.sines, this.work);
    this.holds[order[place]] = false;
    const size = --this.size;
    for (; place < size; place++) order[place] = order[place + 1];
    this.deletions++;
  }

  /** work ← x, from the order of generators to the order of places. */
  gather(x: Vector): Vector {
    const work = this.work;
    const order = this.order;
    for (let place = 0, size = this.size; place < size; place++) work[place] = x[order[place]];
    return work;
  }

  /** The reverse of `gather`, with zeros in the rest of the n entries of `out`. */
  scatter(out: Vector, n: i32): void {
    const work = this.work;
    const order = this.order;
    out.clear(n);
    for (let place = 0, size = this.size; place < size; place++) out[order[place]] = work[place];
  }
}
