// Every threshold of the numerical work. All are relative: generators and points are scaled to
// lengths between 1 and 2, and `scale` stands for s = ‖x‖ + Σ|αⱼ|‖eⱼ‖.

import { LONGEST_SUM } from './linalg/blocks';

export const EPSILON: f64 = f64.EPSILON;

/**
 * How far a computed inner product of unit vectors may be from the true one. Rounding errors add up
 * like a random walk; the worst case, rows · ε, would hide real gains on tall matrices.
 */
export function roundingBound(rows: i32): f64 {
  return EPSILON * (8 + 0.5 * sqrt(<f64>min(rows, LONGEST_SUM)));
}

/** A distance below this share of `scale` is the rounding of Eα itself: x is in the cone. */
export const NEGLIGIBLE_DISTANCE: f64 = 2 * EPSILON;

/**
 * The smallest squared Cholesky pivot of a face. A solve loses about ε / pivot², so below this
 * refinement no longer gains several digits a round.
 */
export const SMALLEST_PIVOT: f64 = 1e-11;

/**
 * A generator of a guessed face must have this much of its length outside the span of the others.
 * One that is left out can still enter later, on the evidence of its gain.
 */
export const CLEARLY_OUTSIDE: f64 = 1e-8;

/** Generators whose smallest singular value is below this are dependent to working precision. */
export function dependenceBound(columns: i32): f64 {
  return 4 * EPSILON * <f64>columns;
}

/** Entries Mᵢⱼ and Mⱼᵢ may differ by this share of √(MᵢᵢMⱼⱼ), as two roundings of one long sum do. */
export const ASYMMETRY: f64 = 1e-12;

/** M is indefinite if its Schur complement exceeds the rank threshold this many times. */
export const INDEFINITE_MARGIN: f64 = 1000;

/** Positive weights are raised to this share of the largest, so that products of two stay normal. */
export const LIGHTEST_WEIGHT: f64 = 1e-150;

/** While s is below this many times ‖x‖, the rounding of Eα is also small beside x. */
export const MOST_CANCELLATION: f64 = 1e4;

/** A fitted value, on a scale of 1, that changes by less than this has changed by rounding alone. */
export const VISIBLE_MOVE: f64 = 1e-13;
