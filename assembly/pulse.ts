import { onPulse } from './host';

/** The work between two pulses, which takes about a millisecond. */
const INTERVAL: f64 = 1e7;

let work: f64 = 0;

/** Starts the count anew, so that where a solve is cut short does not depend on earlier ones. */
export function resetPulse(): void {
  work = 0;
}

/** Every long loop reports its flops here, so that the host can end it. Any cached factor must then be whole. */
export function pulse(flops: f64): void {
  work += flops;
  if (work < INTERVAL) return;
  work = 0;
  onPulse();
}
