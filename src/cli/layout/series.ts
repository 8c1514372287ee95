// Signs that a row or a column of numbers labels the others, as wavelengths and ids do.

import type { Table } from '../table.js';

/** A series needs this many numbers before its order is a sign, and this many before even steps alone are. */
export const TELLING = { order: 3, steps: 8 };

/** The other numbers of a table are judged on about so many. */
const SAMPLED = 100_000;

export type Series = number[] | Float64Array;

export function firstColumnOf({ rows, columns, data }: Table): Float64Array {
  return new Float64Array(rows).map((_, i) => (data as Float64Array)[i * columns]);
}

export function firstRowOf({ columns, data }: Table): Float64Array {
  return (data as Float64Array).subarray(0, columns);
}

/** Some of the numbers below the first row. */
export function belowFirstRow({ data, columns }: Table): Float64Array {
  return (data as Float64Array).subarray(columns, columns + SAMPLED);
}

/** Some of the numbers beside the first column. */
export function besideFirstColumn({ data, columns }: Table): Float64Array {
  return (data as Float64Array).subarray(0, SAMPLED).filter((_, at) => at % columns > 0);
}

export function hasFractions(series: Series): boolean {
  return series.some((value) => Math.abs(value % 1) > 0);
}

export function largest(series: Series): number {
  let most = 0;
  for (const value of series) most = Math.max(most, Math.abs(value) || 0);
  return most;
}

export function isOrdered(series: Series): boolean {
  const sign = Math.sign(series[1] - series[0]);
  return series.length >= TELLING.order && series.every((value, i) => i === 0 || sign * (value - series[i - 1]) > 0);
}

export function isDistinct(series: Series): boolean {
  if (isOrdered(series)) return true;
  return Float64Array.from(series)
    .sort()
    .every((value, i, sorted) => i === 0 || value > sorted[i - 1]);
}

/** The step of an evenly spaced series, to six digits, or 0. */
export function stepOf(series: Series): number {
  const step = (series[series.length - 1] - series[0]) / (series.length - 1);
  return series.every((value, i) => Math.abs(value - series[0] - i * step) <= 1e-3 * Math.abs(step))
    ? Number(step.toPrecision(6))
    : 0;
}

/**
 * Whether a series looks like the axis of a spectrum. It is in order, and either lies far above the other numbers or
 * goes in even steps far from zero. A trend such as 1, 2, 3, … is neither, and is common as data. So is a ramp of
 * small numbers, which counts only if it `isNameless`.
 */
export function looksLikeAxis(series: Series, others: Series, isNameless: boolean): boolean {
  if (series.length <= TELLING.order || !isOrdered(series)) return false;
  const least = Math.min(series[0], series[series.length - 1]);
  if (least > 20 * largest(others) && least > largest(series) / 50) return true;
  const step = Math.abs(stepOf(series));
  if (step === 0 || least < 4 * step) return false;
  return least > 2 * largest(others) || (series.length >= TELLING.steps && (isNameless || least >= 100));
}

/** Whether a series is distinct whole numbers, mostly far above the others. That takes less if its heading `isTelling`. */
export function looksLikeIds(series: Series, others: Series, isTelling: boolean): boolean {
  if (series.length < TELLING.order || hasFractions(series) || !isDistinct(series)) return false;
  const median = medianOf(series);
  if (isTelling) return median > 2 * largest(others) || (median > 100 && hasFractions(others));
  return series.length > TELLING.order && median > Math.max(1000 * largest(others), 1000) && hasFractions(others);
}

/** Whether a series runs one way, but for a few steps back, as where the detectors of a spectrometer overlap. */
export function isMostlyOrdered(series: Series): boolean {
  let [rises, falls] = [0, 0];
  for (let i = 1; i < series.length; i++) {
    rises += Number(series[i] > series[i - 1]);
    falls += Number(series[i] < series[i - 1]);
  }
  return series.length > TELLING.order && series.length - 1 - Math.max(rises, falls) <= series.length / TELLING.steps;
}

export function medianOf(series: Series): number {
  return Float64Array.from(series).sort()[series.length >> 1];
}

/** How many distinct items both lists have. */
export function sharedCount<T>(a: ArrayLike<T> & Iterable<T>, b: ArrayLike<T> & Iterable<T>): number {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const unseen = new Set(shorter);
  let count = 0;
  for (const item of longer) count += Number(unseen.delete(item));
  return count;
}

/** Whether most of the shorter list is in the other too, and at least `fewest` items are. */
export function overlap<T>(a: ArrayLike<T> & Iterable<T>, b: ArrayLike<T> & Iterable<T>, fewest: number): boolean {
  const count = sharedCount(a, b);
  return count >= fewest && 2 * count > Math.min(a.length, b.length);
}
