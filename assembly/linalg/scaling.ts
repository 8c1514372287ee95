// Scaling by powers of two, which is exact unless a result leaves the range of doubles.

import { dot, largest, scale } from './vector';
import { Vector } from './views';

/** What `normalize` returns for a vector that holds NaN or an infinity. */
export const NOT_FINITE: i32 = i32.MIN_VALUE;

const LARGEST_STEP: i32 = 1000;

/** ⌊log₂ value⌋ for a positive normal number, −1023 for a subnormal one. */
export function exponentOf(value: f64): i32 {
  return <i32>(reinterpret<u64>(value) >> 52) - 1023;
}

function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>((<u64>(exponent + 1023)) << 52);
}

/** value · 2^exponent, for any exponent. */
export function timesPowerOfTwo(value: f64, exponent: i32): f64 {
  for (; exponent > LARGEST_STEP; exponent -= LARGEST_STEP) value *= powerOfTwo(LARGEST_STEP);
  for (; exponent < -LARGEST_STEP; exponent += LARGEST_STEP) value *= powerOfTwo(-LARGEST_STEP);
  return value * powerOfTwo(exponent);
}

/** out ← sign · 2^exponent · x. */
export function rescale(out: Vector, sign: f64, exponent: i32, x: Vector, n: i32): void {
  if (abs(exponent) <= LARGEST_STEP) scale(out, sign * powerOfTwo(exponent), x, n);
  else for (let i = 0; i < n; i++) out[i] = 0.0 + timesPowerOfTwo(sign * x[i], exponent);
}

/** Overwrites x with sign · x / 2^k, of length between 1 and 2 or zero, and returns k or NOT_FINITE. */
export function normalize(x: Vector, n: i32, sign: f64 = 1): i32 {
  const squares = dot(x, x, n);
  if (squares > 1e-200 && squares < Infinity) {
    const exponent = exponentOf(squares) >> 1;
    rescale(x, sign, -exponent, x, n);
    return exponent;
  }
  // The squares left the range: bring the largest entry near 1 and try again.
  const most = largest(x, n);
  if (!isFinite(most)) return NOT_FINITE;
  if (most == 0) return 0;
  const exponent = exponentOf(most);
  rescale(x, 1, -exponent, x, n);
  return exponent + normalize(x, n, sign);
}
