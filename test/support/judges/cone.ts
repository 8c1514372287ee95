// The judge of projections onto a cone, for the tests, the soak and the benchmarks. It shares no code with the solver.

import { add, apply, dot, leastSquares, list, norm, type Rows, transpose } from '../dense.js';

type Numbers = ArrayLike<number>;

export interface Claim {
  e: Rows;
  x: Numbers;
  coefficients: Numbers;
  free?: number[];
  /** Feasible coefficients that the answer must be as near as. */
  rival?: Numbers;
}

/** ‖x‖ + Σ|αⱼ|‖eⱼ‖. */
export function scaleOf(e: Rows, x: Numbers, alpha: Numbers): number {
  return transpose(e, alpha.length).reduce((sum, column, j) => sum + Math.abs(alpha[j]) * norm(column), norm(x));
}

export function distanceOf(e: Rows, x: Numbers, alpha: Numbers): number {
  return norm(add(x, apply(e, alpha), -1));
}

/** The `error` of the API: the largest relative violation of the optimality conditions. */
export function errorOf({ e, x, coefficients, free = [] }: Claim): number {
  const scale = scaleOf(e, x, coefficients) || 1;
  const residual = add(x, apply(e, coefficients), -1).map((value) => value / scale);
  return transpose(e, coefficients.length).reduce((most, column, j) => {
    const length = norm(column) || 1;
    const unit = column.map((value) => value / length);
    const slope = dot(unit, residual);
    return Math.max(most, coefficients[j] > 0 || free.includes(j) ? Math.abs(slope) : slope);
  }, 0);
}

/** The distance that coefficients reach, plus what rounding could add to it. */
function assuredDistance(e: Rows, x: Numbers, alpha: Numbers): number {
  return distanceOf(e, x, alpha) + 100 * Number.EPSILON * scaleOf(e, x, alpha);
}

/** What is wrong with the claim that the coefficients are optimal, if anything. */
export function faultOf(claim: Claim, tolerance = 2e-12): string | undefined {
  const { e, x, coefficients, free = [], rival } = claim;
  const infeasible = Array.from(coefficients).findIndex((value, j) => !(value >= 0 || free.includes(j)));
  if (infeasible >= 0) return `coefficient ${infeasible} is ${coefficients[infeasible]}`;
  const error = errorOf(claim);
  if (!(error <= tolerance)) return `the optimality error is ${error}`;
  if (rival && !(distanceOf(e, x, coefficients) <= assuredDistance(e, x, rival) + 1e-10 * norm(x))) {
    return `the distance is ${distanceOf(e, x, coefficients)}, but ${distanceOf(e, x, rival)} is possible`;
  }
  return undefined;
}

/** The best coefficients over all subsets of a few generators. It finds the gains that a small error can hide. */
export function bruteForce(e: Rows, x: Numbers, free: number[] = []): number[] {
  const generators = transpose(e);
  let best = generators.map(() => 0);
  let nearest = assuredDistance(e, x, best);
  for (let subset = 1; subset < 2 ** generators.length; subset++) {
    const face = list(generators.length, (j) => j).filter((j) => subset & (1 << j));
    if (face.length > e.length) continue;
    const members = face.map((j) => generators[j]);
    const solution = leastSquares(members, x);
    if (!solution.every((value, place) => value >= 0 || free.includes(face[place]))) continue;
    const alpha = generators.map((_, j) => solution[face.indexOf(j)] ?? 0);
    const distance = assuredDistance(e, x, alpha);
    if (distance < nearest) [best, nearest] = [alpha, distance];
  }
  return best;
}
