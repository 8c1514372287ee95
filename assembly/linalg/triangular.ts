// Triangular solves with many right-hand sides.

import { mark, rewind } from '../memory';
import { half, TILE, TRIANGULAR_LEAF } from './blocks';
import { packPanel } from './pack';
import { multiplyAdd } from './product';
import { zeroBelow } from './scaling';
import { addProduct } from './vector';
import { Matrix, Vector } from './views';

export const enum Triangle {
  Lower,
  /** Lower, with ones in place of the stored diagonal. */
  UnitLower,
  Upper,
}

/**
 * B ← T⁻¹B. Only the named triangle of T is read. Either matrix may be row-major. Results below `least` become zero: with a
 * banded matrix they fade into subnormal numbers, which are slow.
 */
export function solveTriangular(t: Matrix, triangle: Triangle, b: Matrix, least: f64 = 0): void {
  const n = t.rows;
  const scratch = mark();
  if (n > TRIANGULAR_LEAF) {
    const h = half(n);
    const t00 = t.block(0, 0, h, h);
    const t11 = t.block(h, h, n - h, n - h);
    const b0 = b.block(0, 0, h, b.columns);
    const b1 = b.block(h, 0, n - h, b.columns);
    if (triangle == Triangle.Upper) {
      solveTriangular(t11, triangle, b1, least);
      multiplyAdd(b0, -1, t.block(0, h, h, n - h), b1);
      solveTriangular(t00, triangle, b0, least);
    } else {
      solveTriangular(t00, triangle, b0, least);
      multiplyAdd(b1, -1, t.block(h, 0, n - h, h), b0);
      solveTriangular(t11, triangle, b1, least);
    }
  } else if (triangle == Triangle.Upper) {
    // Read backwards, an upper triangle is a lower one.
    const backwards = Matrix.view(t.at(n - 1, n - 1), n, n, -t.down, -t.across);
    solveLeaf(backwards, false, Matrix.view(b.at(n - 1, 0), n, b.columns, -b.down, b.across), least);
  } else {
    solveLeaf(t, triangle == Triangle.UnitLower, b, least);
  }
  rewind(scratch);
}

/** B ← L⁻¹B by forward substitution on packed panels of TILE right-hand sides. */
function solveLeaf(l: Matrix, unit: bool, b: Matrix, least: f64): void {
  const n = l.rows;
  const rows = Vector.allocate((n * (n + 1)) / 2); // by rows: −L left of the diagonal, then its reciprocal
  for (let i = 0, at = 0; i < n; i++) {
    for (let k = 0; k < i; k++) rows[at++] = -l.get(i, k);
    rows[at++] = unit ? 1 : 1 / l.get(i, i);
  }
  const panel = Vector.allocate(TILE * n);
  const sides = b.transposed();
  for (let j = 0; j < b.columns; j += TILE) {
    packPanel(panel, sides, j, 0, n);
    substitute(panel, rows, n, f64x2.splat(least));
    for (let s = 0; s < min(TILE, b.columns - j); s++) {
      const column = b.at(0, j + s);
      for (let i = 0, down = b.down; i < n; i++) column[i * down] = panel[TILE * i + s];
    }
  }
}

function substitute(panel: Vector, rows: Vector, n: i32, least: v128): void {
  for (let i = 0; i < n; i++) {
    const unknown = panel.from(TILE * i);
    let left = unknown.pair(0);
    let right = unknown.nextPair(0);
    for (let known = panel; known != unknown; known = known.from(TILE), rows = rows.from(1)) {
      const entry = f64x2.splat(rows[0]);
      left = addProduct(left, entry, known.pair(0));
      right = addProduct(right, entry, known.nextPair(0));
    }
    const reciprocal = f64x2.splat(rows[0]);
    rows = rows.from(1);
    unknown.setPair(0, zeroBelow(f64x2.mul(left, reciprocal), least));
    unknown.setPair(2, zeroBelow(f64x2.mul(right, reciprocal), least));
  }
}
