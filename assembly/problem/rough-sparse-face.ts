import { largest } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocate, allocateRecord, mark, rewind } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { FAINTEST } from '../tolerances';
import { Face } from './face';

/** An entry is the offset of its row in an image, and its value, both in float32. Four are taken at a time. */
const ENTRY: usize = 8;
const FOUR: usize = 4 * ENTRY;

/**
 * The sparse generators of a face, side by side and in float32, for rough products with their Gram matrix.
 * Read in place, a face is scattered through E, and every column would be a miss in the cache.
 */
@unmanaged
export class RoughSparseFace {
  private rows: i32;
  private size: i32;
  private data: usize;
  /** Where each member ends, in entries. Zeros pad it to whole fours. */
  private ends!: Indices;

  static of(a: SparseMatrix, face: Face): RoughSparseFace {
    const rough = allocateRecord<RoughSparseFace>();
    const ends = (rough.ends = Indices.allocate(face.size));
    let count = 0;
    for (let k = 0; k < face.size; k++) ends[k] = count += (a.lengthOf(face.members[k]) + 3) & ~3;
    rough.rows = a.rows;
    rough.size = face.size;
    rough.data = allocate(<u64>ENTRY * <u64>count);
    for (let k = 0, out = rough.data; k < face.size; k++) {
      const j = face.members[k];
      for (let at = a.starts[j], end = a.starts[j + 1]; at < end; at++, out += ENTRY) {
        store<i32>(out, a.indices[at] << 2);
        store<f32>(out, abs(a.values[at]) < FAINTEST ? 0 : <f32>a.values[at], 4);
      }
      for (; out < rough.data + ENTRY * <usize>ends[k]; out += ENTRY) store<i64>(out, (<i64>(a.rows + (k & 7))) << 2);
    }
    return rough;
  }

  /** out ← E_IᵀE_I·v to about six digits, both in the order of the face. */
  curve(out: Vector, v: Vector): void {
    const scratch = mark();
    const image = changetype<usize>(Vector.zeros(this.rows / 2 + 5)); // the padding falls in the last rows
    const unit = largest(v, this.size);
    let at = this.data;
    for (let k = 0; k < this.size; k++) {
      const factor = <f32>(v[k] / unit);
      for (const end = this.data + ENTRY * <usize>this.ends[k]; at < end; at += FOUR) {
        addEntry(image, at, factor);
        addEntry(image, at + ENTRY, factor);
        addEntry(image, at + 2 * ENTRY, factor);
        addEntry(image, at + 3 * ENTRY, factor);
      }
    }
    at = this.data;
    for (let k = 0; k < this.size; k++) {
      let sum: f64 = 0;
      for (const end = this.data + ENTRY * <usize>this.ends[k]; at < end; at += FOUR) {
        sum +=
          termOf(image, at) +
          termOf(image, at + ENTRY) +
          (termOf(image, at + 2 * ENTRY) + termOf(image, at + 3 * ENTRY));
      }
      out[k] = unit * sum;
    }
    rewind(scratch);
  }
}

function addEntry(image: usize, entry: usize, factor: f32): void {
  const place = image + load<usize>(entry);
  store<f32>(place, load<f32>(place) + factor * load<f32>(entry, 4));
}

function termOf(image: usize, entry: usize): f32 {
  return load<f32>(image + load<usize>(entry)) * load<f32>(entry, 4);
}
