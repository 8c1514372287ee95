// What a row or a column of numbers looks like.

/** Whether the labels only count, from 0 or from 1, once `decoration` is taken off them. */
export function isCounting(labels: (string | number)[], decoration = /^/): boolean {
  const bare = (k: number): string => String(labels[k]).replace(decoration, '');
  return ['0', '1'].includes(bare(0)) && labels.every((_, k) => bare(k) === String(Number(bare(0)) + k));
}

export function isConstant(values: number[]): boolean {
  return values.every((value) => value === values[0]);
}

export function isWhole(values: number[]): boolean {
  return values.every(Number.isInteger);
}

/** Whether the values are only zeros and ones, as data often are. */
export function isIndicator(values: number[]): boolean {
  return values.every((value) => value === 0 || value === 1);
}

export function isDistinct(values: unknown[]): boolean {
  return new Set(values).size === values.length;
}

/**
 * 1 if the values rise, −1 if they fall, or else 0. An axis may list each value a few times, for replicates, and a long
 * one may step back where two detectors overlap.
 */
export function directionOf(values: number[]): number {
  const signs = values.slice(1).map((value, k) => Math.sign(value - values[k]));
  const moves = signs.filter(Boolean);
  if (moves.length === 0 || (moves.length < signs.length && moves.length < Math.max(3, signs.length / 4))) return 0;
  return [1, -1].find((way) => moves.filter((sign) => sign !== way).length <= moves.length / 40) ?? 0;
}

export function hasEvenSteps(values: number[]): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const isEven = (value: number, k: number): boolean => k === 0 || Math.abs((value - values[k - 1]) / step - 1) < 0.02;
  return values.length > 2 && values.every(isEven);
}

/** Numbers that serve as names are whole or in order. */
export function mayBeNames(values: number[]): boolean {
  return isWhole(values) || (values.length > 2 && directionOf(values) !== 0);
}

export function largestOf(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The middle one of the sizes that are not zero. */
export function medianOf(values: number[]): number {
  const sizes = Float64Array.from(values, Math.abs).filter((size) => size > 0);
  return sizes.sort()[sizes.length >> 1];
}

/** The share of the distinct items in the shorter list that the other has too. */
export function overlapOf<T>(a: T[], b: T[], keyOf: (item: T) => unknown = (item) => item): number {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const unseen = new Set(shorter.map(keyOf));
  const { size } = unseen;
  for (const item of longer) unseen.delete(keyOf(item));
  return size > 0 ? 1 - unseen.size / size : 0;
}

export function areEqual<T>(a: T[], b: T[]): boolean {
  return a.length === b.length && a.every((item, k) => item === b[k]);
}
