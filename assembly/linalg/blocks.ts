// Block sizes of the kernels.

/** The micro-kernel keeps TILE × TILE sums in 8 of the 16 SIMD registers of x86-64. */
export const TILE: i32 = 4;

/** Length of a packed panel: one panel of B stays in the first-level cache. */
export const DEPTH: i32 = 256;

/** Rows of A packed at once: HEIGHT × DEPTH numbers stay in the second-level cache. */
export const HEIGHT: i32 = 128;

/** Columns of B packed at once, which bounds the scratch of a product at 2.3 MB. */
export const WIDTH: i32 = 1024;

// Orders at which the recursive routines stop dividing.
export const CHOLESKY_LEAF: i32 = 64;
export const TRIANGULAR_LEAF: i32 = 24;
export const LU_LEAF: i32 = 8;

/** Rows and right-hand columns that the inner-product kernel takes at once, for the same two caches. */
export const RUN: i32 = 512;
export const BUNDLE: i32 = 128;

/** Where a recursive routine divides: near the middle, on a tile edge. */
export function half(order: i32): i32 {
  return (order / 2 + TILE - 1) & -TILE;
}
