// Short numbers are whole, or have few significant bits, as halves and quarters do. Users mean them exactly.

/** Fewer than one in a million doubles lies within rounding of a number with so few bits, and few numbers in float32 are one. */
const FEW_BITS: i32 = 20;

/** The nearest number with few bits. */
export function shortened(value: f64): f64 {
  const last = (<i64>1) << (53 - FEW_BITS);
  return reinterpret<f64>((reinterpret<i64>(value) + last / 2) & -last);
}

export function isShort(value: f64): bool {
  return shortened(value) == value || (nearest(value) == value && abs(value) < f64.MAX_SAFE_INTEGER / 2);
}
