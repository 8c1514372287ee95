import { mark, rewind } from '../memory';
import { dotColumns } from './columns';
import { copyMatrix } from './copy';
import { multiplyAdd } from './product';
import { Matrix } from './views';

/** Up to this many columns, packing costs more than it saves. */
const FEW_COLUMNS: i32 = 12;

/** Columns mirrored at a time: a cache line's worth. */
const STRIP: i32 = 8;

/** G ← AᵀA, for a column-major G. One triangle is computed and the other mirrored. */
export function gram(g: Matrix, a: Matrix): void {
  const n = a.columns;
  if (n <= FEW_COLUMNS && a.down == 1) {
    for (let j = 0; j < n; j++) {
      dotColumns(g.column(j), a, null, j + 1, a.column(j));
      for (let i = 0; i < j; i++) g.set(j, i, g.get(i, j));
    }
    return;
  }
  const scratch = mark();
  g.clear();
  multiplyAdd(g, 1, a.transposed(), a, true);
  for (let j = 0; j < n; j += STRIP) {
    const end = min(j + STRIP, n);
    for (let s = j; s < end; s++) for (let r = j; r < s; r++) g.set(r, s, g.get(s, r));
    copyMatrix(g.block(j, end, end - j, n - end), g.block(end, j, n - end, end - j).transposed());
  }
  rewind(scratch);
}
