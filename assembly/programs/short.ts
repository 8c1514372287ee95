// Short numbers are those with few significant bits, such as whole numbers, halves and quarters. Users mean them exactly.

/** The nearest number with this many significant bits. */
export function shortened(value: f64, bits: i32): f64 {
  const last = (<i64>1) << (53 - bits);
  return reinterpret<f64>((reinterpret<i64>(value) + last / 2) & -last);
}

export function isShort(value: f64): bool {
  return shortened(value, 30) == value || (nearest(value) == value && abs(value) < f64.MAX_SAFE_INTEGER / 2);
}
