// The figures of Ekárt, Németh and Németh, "Rapid heuristic projection on simplicial cones".

export interface Published {
  n: number;
  runs: number;
  changes: number;
  iterations: number;
  /** Per cent. */
  increases: number;
  loops: number;
}

const SIZES = [2, 3, 5, 10, 15, 20, 25, 30, 50, 75, 100, 200, 300, 500];
const CHANGES = [1, 2, 4, 11, 17, 24, 30, 37, 64, 97, 131, 267, 409, 700];
const ITERATIONS = [1, 1, 2, 3, 4, 4, 4, 4, 5, 5, 5, 6, 6, 7];
const INCREASES = [0, 3.9, 13, 26, 30.3, 31.6, 31.2, 29.9, 26.8, 24.2, 23.8, 19.9, 26.2, 25.7];
const LOOPS = [4.382, 4.278, 1.396, 0.273, 0.029, 0.007, 0.003, 0, 0, 0, 0, 0, 0, 0];

export const PUBLISHED: Published[] = SIZES.map((n, k) => ({
  n,
  runs: n <= 100 ? 100_000 : n <= 300 ? 10_000 : 1000,
  changes: CHANGES[k],
  iterations: ITERATIONS[k],
  increases: INCREASES[k],
  loops: LOOPS[k],
}));

/** The largest size that the authors tried, and the most iterations that they saw at any size. */
export const LARGEST_SIZE = 1750;
export const MOST_ITERATIONS = 13;
