// Products with a matrix of a few columns that lies by rows, as the user gave it: m rows of n numbers, with no padding.
// The kernels take whole pairs or fours of columns, so they read into the next row. What that gives lands in the padding of
// the result, or is multiplied by zero. So the matrix must be finite, and followed by n + 4 zeros.

import { addProduct, sumOfLanes, sumsOfLanes } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';

/** Rows that are summed in one run, while they are in the cache. */
export const BLOCK: i32 = 512;

/** G ← G + AᵀA, in the tiles of 4 × 4 on and below the diagonal. */
export function addGram(g: Matrix, a: Vector, m: i32, n: i32): void {
  for (let j = 0; j < n; j += 4)
    for (let i = j; i < n; i += 4) addTile(g.at(i, j), g.across, a.from(i), a.from(j), m, n);
}

// prettier-ignore
function addTile(out: Vector, across: i32, left: Vector, right: Vector, m: i32, n: i32): void {
  let s0 = f64x2.splat(0);
  let s1 = s0, s2 = s0, s3 = s0, t0 = s0, t1 = s0, t2 = s0, t3 = s0;
  do {
    const low = left.pair(0), high = left.nextPair(0);
    let entry = right.twice(0);
    s0 = addProduct(s0, low, entry);
    t0 = addProduct(t0, high, entry);
    entry = v128.load64_splat(changetype<usize>(right), 8);
    s1 = addProduct(s1, low, entry);
    t1 = addProduct(t1, high, entry);
    entry = v128.load64_splat(changetype<usize>(right), 16);
    s2 = addProduct(s2, low, entry);
    t2 = addProduct(t2, high, entry);
    entry = v128.load64_splat(changetype<usize>(right), 24);
    s3 = addProduct(s3, low, entry);
    t3 = addProduct(t3, high, entry);
    left = left.from(n);
    right = right.from(n);
  } while (--m);
  addFour(out, s0, t0);
  addFour(out.from(across), s1, t1);
  addFour(out.from(2 * across), s2, t2);
  addFour(out.from(3 * across), s3, t3);
}

function addFour(out: Vector, low: v128, high: v128): void {
  out.setPair(0, f64x2.add(out.pair(0), low));
  out.setPair(2, f64x2.add(out.nextPair(0), high));
}

/** out ← sign · scales · Aᵀx, entry by entry, in whole fours. */
export function multiplyTransposed(out: Vector, sign: f64, scales: Vector, a: Vector, m: i32, n: i32, x: Vector): void {
  for (let j = 0; j < n; j += 4) {
    let low = f64x2.splat(0);
    let high = low;
    let row = a.from(j);
    for (let first = 0; first < m; first += BLOCK) {
      let s = f64x2.splat(0);
      let t = s;
      let entry = x.from(first);
      const end = x.from(min(first + BLOCK, m));
      do {
        s = addProduct(s, entry.twice(0), row.pair(0));
        t = addProduct(t, entry.twice(0), row.nextPair(0));
        row = row.from(n);
      } while ((entry = entry.from(1)) != end);
      low = addProduct(low, f64x2.splat(sign), s);
      high = addProduct(high, f64x2.splat(sign), t);
    }
    out.setPair(j, f64x2.mul(low, scales.pair(j)));
    out.setPair(j + 2, f64x2.mul(high, scales.nextPair(j)));
  }
}

/** image ← Av and rest ← x − Av, in whole pairs. v is padded with zeros to whole fours. `rest` may be x. Returns ‖rest‖². */
export function subtractImage(image: Vector, rest: Vector, x: Vector, a: Vector, m: i32, n: i32, v: Vector): f64 {
  let squares: f64 = 0;
  for (let first = 0; first < m; first += BLOCK) {
    let sum = f64x2.splat(0);
    for (let i = first, end = min(first + BLOCK, m); i < end; i += 2, a = a.from(2 * n)) {
      const below = a.from(n);
      let upper = f64x2.splat(0);
      let lower = upper;
      let j = 0;
      do {
        const low = v.pair(j);
        const high = v.nextPair(j);
        upper = f64x2.add(upper, addProduct(f64x2.mul(low, a.pair(j)), high, a.nextPair(j)));
        lower = f64x2.add(lower, addProduct(f64x2.mul(low, below.pair(j)), high, below.nextPair(j)));
      } while ((j += 4) < n);
      const images = sumsOfLanes(upper, lower);
      const entries = i + 1 < m ? x.pair(i) : v128.load64_zero(changetype<usize>(x.from(i)));
      const rests = f64x2.add(f64x2.sub(entries, images), f64x2.splat(0));
      image.setPair(i, images);
      rest.setPair(i, rests);
      sum = addProduct(sum, rests, rests);
    }
    squares += sumOfLanes(sum);
  }
  return squares;
}
