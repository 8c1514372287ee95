import { TILE } from './blocks';
import { firstLanes, secondLanes } from './copy';
import { Matrix, Vector } from './views';

/**
 * Copies rows i to i + TILE of A, from column j on for `depth` columns, into the order that the
 * micro-kernel reads: panel[TILE·k + r] = A(i + r, j + k). Rows past the end of A become zeros.
 */
export function packPanel(panel: Vector, a: Matrix, i: i32, j: i32, depth: i32): void {
  const rows = min(TILE, a.rows - i);
  const down = a.down;
  const across = a.across;
  let source = a.at(i, j);
  let k = 0;
  if (rows == TILE && down == 1) {
    for (; k < depth; k++, source = source.from(across), panel = panel.from(TILE)) {
      panel.setPair(0, source.pair(0));
      panel.setPair(2, source.nextPair(0));
    }
  } else if (rows == TILE && across == 1) {
    for (; k + 1 < depth; k += 2, source = source.from(2), panel = panel.from(2 * TILE)) {
      const r0 = source.pair(0);
      const r1 = source.pair(down);
      const r2 = source.pair(2 * down);
      const r3 = source.pair(3 * down);
      panel.setPair(0, firstLanes(r0, r1));
      panel.setPair(2, firstLanes(r2, r3));
      panel.setPair(4, secondLanes(r0, r1));
      panel.setPair(6, secondLanes(r2, r3));
    }
  }
  for (; k < depth; k++, source = source.from(across), panel = panel.from(TILE)) {
    for (let r = 0; r < TILE; r++) panel[r] = r < rows ? source[r * down] : 0;
  }
}
