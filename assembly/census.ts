// Which fast paths a solve has taken. Only the build for the soak records that; in all others the calls compile to nothing.

import { FastPath } from './codes';

let taken = 0;

export function noteFastPath(path: FastPath): void {
  if (isDefined(POISONS_SCRATCH)) taken |= 1 << path;
}

/** One bit for each fast path that has been taken since the last call. */
export function takeFastPaths(): i32 {
  const paths = taken;
  taken = 0;
  return paths;
}
