const Z95 = 1.959964;

/** The mean, and half the width of its 95% interval by the normal approximation. */
export function meanInterval(values: number[]): { mean: number; margin: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return { mean, margin: Z95 * Math.sqrt(variance / values.length) };
}

/** Wilson's 95% interval for a share, which stays honest at 0 and at 1. */
export function shareInterval(hits: number, trials: number): { share: number; low: number; high: number } {
  const centre = (hits + Z95 ** 2 / 2) / (trials + Z95 ** 2);
  const margin = (Z95 * Math.sqrt((hits * (trials - hits)) / trials + Z95 ** 2 / 4)) / (trials + Z95 ** 2);
  return { share: hits / trials, low: Math.max(0, centre - margin), high: Math.min(1, centre + margin) };
}

export interface Box {
  quartiles: number[];
  /** The extreme values within 1.5 interquartile ranges of the box. */
  whiskers: number[];
  /** Each distinct value beyond them, once. */
  outliers: number[];
}

export function boxOf(values: number[]): Box {
  const sorted = values.toSorted((a, b) => a - b);
  const quartiles = [0.25, 0.5, 0.75].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const reach = 1.5 * (quartiles[2] - quartiles[0]);
  const isNear = (value: number): boolean => value >= quartiles[0] - reach && value <= quartiles[2] + reach;
  const near = sorted.filter(isNear);
  return {
    quartiles,
    whiskers: [near[0], near[near.length - 1]],
    outliers: [...new Set(sorted.filter((value) => !isNear(value)))],
  };
}
