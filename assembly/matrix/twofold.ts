// Arithmetic in twice the working precision, after Dekker. A number is a pair: its rounded value, and the remainder. Each
// result is right to a few ε² of its terms.

import { errorOfProduct, errorOfSum } from './compensated';

export function twofold(value: f64): v128 {
  return f64x2(value, 0);
}

export function rounded(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function remainder(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

/** a + b, exactly. */
export function exactSum(a: f64, b: f64): v128 {
  return f64x2(a + b, rounded(errorOfSum(f64x2.splat(a), f64x2.splat(b), f64x2.splat(a + b))));
}

/** a · b, exactly. */
export function exactProduct(a: f64, b: f64): v128 {
  return f64x2(a * b, rounded(errorOfProduct(f64x2.splat(a), f64x2.splat(b), f64x2.splat(a * b))));
}

/** a plus an amount that is no more than the rounding of its terms. */
function corrected(a: v128, amount: f64): v128 {
  return exactSum(rounded(a), remainder(a) + amount);
}

export function plus(a: v128, b: v128): v128 {
  return corrected(exactSum(rounded(a), rounded(b)), remainder(a) + remainder(b));
}

export function minus(a: v128, b: v128): v128 {
  return plus(a, f64x2.neg(b));
}

export function times(a: v128, b: v128): v128 {
  return corrected(exactProduct(rounded(a), rounded(b)), rounded(a) * remainder(b) + remainder(a) * rounded(b));
}

export function over(a: v128, b: v128): v128 {
  const quotient = rounded(a) / rounded(b);
  return exactSum(quotient, rounded(minus(a, times(b, twofold(quotient)))) / rounded(b));
}
