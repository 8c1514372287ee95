/** Faces remembered. A longer loop counts as wandering. */
const HISTORY: i32 = 256;
const history = memory.data(8 * HISTORY, 8);

/** Remembers the digest of the face reached after this many steps of a stage, and says whether it was met before. */
export function isRepeated(digest: u64, steps: i32): bool {
  let met = false;
  for (let i = 0; i < min(steps, HISTORY); i++) if (load<u64>(history + 8 * i) == digest) met = true;
  store<u64>(history + 8 * (steps % HISTORY), digest);
  return met;
}
