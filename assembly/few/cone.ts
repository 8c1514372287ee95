import { Tableau, TABLEAU_WIDTH } from '../face/tableau';
import { copyMatrix, firstLanes, secondLanes } from '../linalg/copy';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { Matrix, Vector } from '../linalg/views';
import { setLength } from '../matrix/scaling';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { addGram, BLOCK } from './products';

/** Whether a sum of squares is in such ordinary units that no product of a few of its kind can overflow or underflow. */
export function isOrdinary(squares: f64): bool {
  return squares > 1e-100 && squares < 1e100;
}

/**
 * A few dense generators with nothing but bounds, as the user gave them, and the room for one answer. Loading a `Cone` would take
 * longer than solving these. They are never scaled themselves: the powers of two go into G and the short vectors.
 */
@unmanaged
export class FewCone {
  rows: i32;
  columns: i32;
  /** E by rows, which the caller writes. */
  entries!: Vector;
  /** The point, which the caller writes too. */
  x!: Vector;
  /** What each generator is multiplied by, for a length between 1 and 2. The rest is in those units, and padded with zeros. */
  scales!: Vector;
  /** The bounds, α, its face and its slopes. Its generators have only their lengths. */
  p!: ConeProblem;
  tableau!: Tableau;

  /** For α ≥ 0. The caller may overwrite the bounds, in the user's units. */
  static allocate(rows: i32, columns: i32): FewCone {
    const width = (columns + 3) & ~3;
    const cone = allocateRecord<FewCone>();
    cone.rows = rows;
    cone.columns = columns;
    cone.scales = Vector.zeros((8 + width) * width);
    cone.tableau = Tableau.on(Matrix.view(cone.scales.from(8 * width), columns, columns, 1, width));
    cone.entries = Vector.allocate((rows + 1) * columns + 4);
    cone.entries.from(rows * columns).clear(columns + 4);
    cone.x = Vector.allocate(max(rows, TABLEAU_WIDTH));
    cone.p = ConeProblem.onLengths(
      Matrix.view(cone.entries, rows, columns, columns, 1),
      cone.scales.from(width),
      width,
    );
    return cone;
  }

  /** Forms G, once the entries are written by rows or `byColumns`. False unless all is finite and in ordinary units. */
  prepare(byColumns: bool, hasBounds: bool): bool {
    const m = this.rows;
    const n = this.columns;
    const h = this.tableau.h;
    const p = this.p;
    if (byColumns) {
      const scratch = mark();
      const columns = Matrix.view(Vector.copyOf(this.entries, m * n), n, m, m, 1);
      copyMatrix(Matrix.view(this.entries, n, m, 1, n), columns);
      rewind(scratch);
    }
    for (let first = 0; first < m; first += BLOCK) addGram(h, this.entries.from(first * n), min(BLOCK, m - first), n);
    for (let j = 0; j < n; j++) {
      const squares = h.get(j, j);
      if (!isOrdinary(squares) && !this.isZero(j)) return false;
      const scale = squares > 0 ? timesPowerOfTwo(1, -(exponentOf(squares) >> 1)) : 1;
      this.scales[j] = scale;
      setLength(p.e, j, sqrt(squares) * scale);
      if (hasBounds && !(scaleBound(p.lower.from(j), scale) && scaleBound(p.upper.from(j), scale))) return false;
    }
    this.completeGram();
    return true;
  }

  private isZero(j: i32): bool {
    for (let i = 0; i < this.rows; i++) if (this.entries[i * this.columns + j] != 0) return false;
    return true;
  }

  /** Scales the lower triangle, takes I from it and mirrors it, by blocks of 2 × 2. */
  private completeGram(): void {
    const scales = this.scales;
    const h = this.tableau.h;
    const across = h.across;
    for (let j = 0; j < this.columns; j += 2) {
      const column = h.column(j);
      let ones = f64x2(1, 0);
      for (let i = j, row = h.at(j, j); i < across; i += 2, row = row.from(2 * across)) {
        let left = f64x2.mul(f64x2.mul(scales.twice(j), scales.pair(i)), column.pair(i));
        let right = f64x2.mul(f64x2.mul(scales.twice(j + 1), scales.pair(i)), column.pair(across + i));
        left = f64x2.sub(left, ones);
        right = f64x2.sub(right, v128.shuffle<f64>(ones, ones, 1, 0));
        ones = f64x2.splat(0);
        column.setPair(i, left);
        column.setPair(across + i, right);
        row.setPair(0, firstLanes(left, right));
        row.setPair(across, secondLanes(left, right));
      }
    }
  }
}

/** False if the bound would not come back exactly. */
function scaleBound(bound: Vector, scale: f64): bool {
  const given = bound[0];
  bound[0] = given / scale;
  return bound[0] * scale == given;
}
