// The broken line through the knots of a fit.

import { clamp } from '../linalg/vector';
import { Vector } from '../linalg/views';

/** The line through (x0, y0) and (x1, y1), at some x. Beyond them it goes straight on if `extend`, and else stays level. */
export function interpolate(x0: f64, y0: f64, x1: f64, y1: f64, at: f64, extend: bool): f64 {
  if (at == x0 || y0 == y1) return y0;
  if (at == x1) return y1;
  return abs(y1) < abs(y0) ? stepFrom(x1, y1, x0, y0, at, extend) : stepFrom(x0, y0, x1, y1, at, extend);
}

/** The step is taken from the smaller value y0, whose digits the larger one could cancel. */
function stepFrom(x0: f64, y0: f64, x1: f64, y1: f64, at: f64, extend: bool): f64 {
  // Halving first keeps differences of huge numbers finite.
  const share = abs(x1 - x0) < Infinity ? (at - x0) / (x1 - x0) : (at / 2 - x0 / 2) / (x1 / 2 - x0 / 2);
  const value = y0 + 2 * (share * (y1 / 2 - y0 / 2));
  return extend && (share < 0 || share > 1) ? value : clamp(value, min(y0, y1), max(y0, y1));
}

/** Overwrites `count` ascending places with the values of the line there. */
export function evaluateLine(places: Vector, count: i32, x: Vector, y: Vector, knots: i32, extend: bool): void {
  const last = knots - 1;
  for (let i = 0, k = 0; i < count;) {
    while (k + 1 < last && x[k + 1] <= places[i]) k++;
    const next = min(k + 1, last);
    const value = (places[i] = interpolate(x[k], y[k], x[next], y[next], places[i], extend));
    const end = y[k] == y[next] ? x[next] : -Infinity; // a level stretch is filled at once
    for (i++; i < count && places[i] < end; i++) places[i] = value;
  }
}
