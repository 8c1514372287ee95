/** Runs a job on a clock that moves on by a millisecond at each reading, so that a time limit counts the readings. */
export function withCountingClock<T>(job: () => T): T {
  let time = 0;
  Object.defineProperty(performance, 'now', { value: () => ++time, configurable: true });
  try {
    return job();
  } finally {
    Reflect.deleteProperty(performance, 'now');
  }
}
