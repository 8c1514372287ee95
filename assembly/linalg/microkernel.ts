import { addProduct } from './vector';
import { Vector } from './views';

/**
 * C ← C + sign · A·Bᵀ for one 4 × 4 tile, where A and B are packed panels of `depth` ≥ 1 columns and
 * the columns of C lie `across` numbers apart. Every factorization spends its time in this loop.
 */
export function multiplyTile(c: Vector, across: i32, sign: f64, a: Vector, b: Vector, depth: i32): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  // Two steps a turn. The exit between them also keeps the compiler from hoisting the second step's
  // loads, which would termsFloor the sums.
  do {
    let top = v128.load(changetype<usize>(a), 0);
    let bottom = v128.load(changetype<usize>(a), 16);
    let entry = v128.load64_splat(changetype<usize>(b), 0);
    top0 = addProduct(top0, top, entry);
    bottom0 = addProduct(bottom0, bottom, entry);
    entry = v128.load64_splat(changetype<usize>(b), 8);
    top1 = addProduct(top1, top, entry);
    bottom1 = addProduct(bottom1, bottom, entry);
    entry = v128.load64_splat(changetype<usize>(b), 16);
    top2 = addProduct(top2, top, entry);
    bottom2 = addProduct(bottom2, bottom, entry);
    entry = v128.load64_splat(changetype<usize>(b), 24);
    top3 = addProduct(top3, top, entry);
    bottom3 = addProduct(bottom3, bottom, entry);
    if (depth == 1) break;
    top = v128.load(changetype<usize>(a), 32);
    bottom = v128.load(changetype<usize>(a), 48);
    entry = v128.load64_splat(changetype<usize>(b), 32);
    top0 = addProduct(top0, top, entry);
    bottom0 = addProduct(bottom0, bottom, entry);
    entry = v128.load64_splat(changetype<usize>(b), 40);
    top1 = addProduct(top1, top, entry);
    bottom1 = addProduct(bottom1, bottom, entry);
    entry = v128.load64_splat(changetype<usize>(b), 48);
    top2 = addProduct(top2, top, entry);
    bottom2 = addProduct(bottom2, bottom, entry);
    entry = v128.load64_splat(changetype<usize>(b), 56);
    top3 = addProduct(top3, top, entry);
    bottom3 = addProduct(bottom3, bottom, entry);
    a = a.from(8);
    b = b.from(8);
    depth -= 2;
  } while (depth);
  const factor = f64x2.splat(sign);
  addToColumn(c, factor, top0, bottom0);
  addToColumn(c.from(across), factor, top1, bottom1);
  addToColumn(c.from(2 * across), factor, top2, bottom2);
  addToColumn(c.from(3 * across), factor, top3, bottom3);
}

function addToColumn(column: Vector, factor: v128, top: v128, bottom: v128): void {
  column.setPair(0, addProduct(column.pair(0), factor, top));
  column.setPair(2, addProduct(column.nextPair(0), factor, bottom));
}
