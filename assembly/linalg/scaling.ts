// Scaling by powers of two, which is exact unless a result leaves the range of doubles.

import { mark, rewind } from '../memory';
import { SPECK } from '../tolerances';
import { addProduct, largest, norm, scale, sumOfLanes, sumOfSquares } from './vector';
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
  return abs(exponent) <= LARGEST_STEP ? value * powerOfTwo(exponent) : inSteps(value, exponent);
}

function inSteps(value: f64, exponent: i32): f64 {
  for (; exponent > LARGEST_STEP; exponent -= LARGEST_STEP) value *= powerOfTwo(LARGEST_STEP);
  for (; exponent < -LARGEST_STEP; exponent += LARGEST_STEP) value *= powerOfTwo(-LARGEST_STEP);
  return value * powerOfTwo(exponent);
}

/** out ← sign · 2^exponent · x. */
export function rescale(out: Vector, sign: f64, exponent: i32, x: Vector, n: i32): void {
  if (abs(exponent) <= LARGEST_STEP) scale(out, sign * powerOfTwo(exponent), x, n);
  else for (let i = 0; i < n; i++) out[i] = 0.0 + timesPowerOfTwo(sign * x[i], exponent);
}

/** Whether a sum of squares is so far from both ends of the range of doubles that nothing of it was lost. */
export function isInRange(squares: f64): bool {
  return squares > 1e-200 && squares < 1e200;
}

/** Both lanes, or zero for one below SPECK. It compares only, so a subnormal number costs no time. */
export function withoutSpecks(pair: v128): v128 {
  return zeroBelow(pair, f64x2.splat(SPECK));
}

export function zeroBelow(pair: v128, least: v128): v128 {
  return v128.andnot(pair, f64x2.lt(f64x2.abs(pair), least));
}

/**
 * As `normalize`, for a vector that is padded with zeros to whole fours. Entries that come out below
 * SPECK become zero. It notes the sum of the squares of the result in `notes[0]`, and in `notes[1]` whether any did.
 */
export function normalizePadded(x: Vector, n: i32, notes: Vector): i32 {
  let even = f64x2.splat(0);
  let odd = even;
  notes[0] = notes[1] = 0;
  if (n == 0) return 0;
  // Both loops test at their end. Only then does V8 keep their constants in registers.
  const end = x.from((n + 3) & ~3);
  let four = x;
  do {
    const low = withoutSpecks(four.pair(0));
    const high = withoutSpecks(four.nextPair(0));
    even = addProduct(even, low, low);
    odd = addProduct(odd, high, high);
  } while ((four = four.from(4)) != end);
  const sum = sumOfLanes(f64x2.add(even, odd));
  if (!isInRange(sum)) {
    const exponent = normalize(x, n);
    return exponent == NOT_FINITE || largest(x, n) == 0 ? exponent : exponent + normalizePadded(x, n, notes);
  }
  const exponent = exponentOf(sum) >> 1;
  const factor = f64x2.splat(powerOfTwo(-exponent));
  const least = f64x2.splat(SPECK * powerOfTwo(exponent));
  let lost = f64x2.splat(0);
  four = x;
  do {
    const low = zeroBelow(four.pair(0), least);
    const high = zeroBelow(four.nextPair(0), least);
    lost = v128.or(lost, v128.or(v128.xor(low, four.pair(0)), v128.xor(high, four.nextPair(0))));
    four.setPair(0, f64x2.mul(factor, low));
    four.setPair(2, f64x2.mul(factor, high));
  } while ((four = four.from(4)) != end);
  notes[0] = sum * powerOfTwo(-2 * exponent);
  notes[1] = <f64>v128.any_true(f64x2.abs(lost));
  return exponent;
}

/** Overwrites x with sign · x / 2^k, of length between 1 and 2 or zero, and returns k or NOT_FINITE. */
export function normalize(x: Vector, n: i32, sign: f64 = 1): i32 {
  const squares = sumOfSquares(x, n);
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

/** ‖x‖, whatever the size of its entries. */
export function safeNorm(x: Vector, n: i32): f64 {
  const scratch = mark();
  const copy = Vector.copyOf(x, n);
  const exponent = normalize(copy, n);
  const length = exponent == NOT_FINITE ? Infinity : timesPowerOfTwo(norm(copy, n), exponent);
  rewind(scratch);
  return length;
}
