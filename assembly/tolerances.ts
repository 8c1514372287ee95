// The thresholds of the numerical work, but for those in kkt/ and programs/. All are relative: generators and points are
// scaled to lengths near 1, and s stands for the size of the terms that cancel in x − Eα.

export const EPSILON: f64 = f64.EPSILON;

/** Longer inner products are summed by halves: on smooth data, rounding grows with the length of a run. */
export const LONGEST_SUM: i32 = 4096;

/** The same where rounding is judged entry by entry: for a sparse column, and for a fixed sum. */
export const LONGEST_SPARSE_SUM: i32 = 256;

/**
 * How far a computed inner product of unit vectors may be from the true one. Rounding errors add up
 * like a random walk; the worst case, rows · ε, would hide real gains on tall matrices.
 */
export function roundingBound(rows: i32): f64 {
  return EPSILON * (8 + 0.5 * sqrt(<f64>min(rows, LONGEST_SUM)));
}

/** About 2⁻⁵⁰⁰. An entry this far below its column counts as zero, so that no product of two is subnormal. */
export const SPECK: f64 = 3e-151;

/** A float32 vector is never scaled up by more than the reciprocal of this, so that the factor stays finite. */
export const FAINTEST: f64 = 1e-12;

/**
 * Two ways to the same product of an operator, such as uᵀ(Ev) and (Eᵀu)ᵀv, differ by less than the first share of their size
 * if it computes in doubles, and by less than the second even in float32.
 */
export const TRUE_PRODUCTS: f64 = 1e-13;
export const NO_TRANSPOSES: f64 = 1e-5;

/** A product of an operator is rounding unless it repeats to this share on a rescaled input. */
export const REPEATED: f64 = 1e-3;

/** Rounding that repeats by chance is at most this many times that which did not. */
export const NOISE_MARGIN: f64 = 8;

/** Where rounding drowns the faintest generators of an operator, all count as at least this share of the longest. */
export const FAINT_GENERATOR: f64 = 1e-3;

/** The relative error of a product with the rough copy, with some to spare. */
export const ROUGH_ERROR: f64 = 2e-4;

/** A distance below this share of s is the rounding of Eα itself: x is in the cone. */
export const NEGLIGIBLE_DISTANCE: f64 = 2 * EPSILON;

/** A residual below this share of s has lost too many digits to lie in the polar as it is. */
export const SHORT_RESIDUAL: f64 = 1e-3;

/**
 * The smallest squared Cholesky pivot of a face. A solve loses about ε / pivot², so below this
 * refinement no longer gains several digits a round.
 */
export const SMALLEST_PIVOT: f64 = 1e-12;

/** The same on a rough G, whose generators are off by 1e-4. */
export const ROUGH_PIVOT: f64 = 4e-6;

/** The largest trace of an explicit inverse of G. Products with it then keep half the digits. */
export const LARGEST_INVERSE: f64 = 1e7;

/** With only a Gram matrix no proof can catch a pivot that is rounding, so one below this is examined alone. */
export const TRUSTED_PIVOT: f64 = 1e-7;

/**
 * A generator of a guessed face must have this much of its length outside the span of the others.
 * One that is left out can still enter later, on the evidence of its gain.
 */
export const CLEARLY_OUTSIDE: f64 = 1e-8;

/** A member with less than this share in a null direction may owe it to rounding. */
export const FAINT_SHARE: f64 = 1e-8;

/** Redundant constraints may disagree by this many roundings of their terms and still count as one. */
export const DISAGREEMENT: f64 = 32;

/** Generators whose smallest singular value is below this are dependent to working precision. */
export function dependenceBound(columns: i32): f64 {
  return 4 * EPSILON * <f64>columns;
}

/** What storing or summing in float32 does to an entry of a symmetric matrix with a unit diagonal. */
export const SINGLE_ROUNDING: f64 = 8 * <f64>f32.EPSILON;

/** The row of a sum is at most 2 to this power shorter than a typical generator. */
export const LIGHTEST_SUM: i32 = 32;

/** In QR, that row is weighted anew once it is this many times too short or too long for the face. */
export const SUM_IMBALANCE: f64 = 1e4;

/** While the terms of Eα are below this many times ‖x‖, their rounding is also small beside x. */
export const MOST_CANCELLATION: f64 = 1e4;

/** A number that is right to this share has kept half its digits. */
export const HALF_PRECISION: f64 = 1e-8;

/**
 * A row is light if its terms are below this share of the largest. Its part in a slope goes with the square of that, so the
 * rounding of the others leaves it less than half its digits.
 */
export const LIGHT_ROW: f64 = 1e-4;

/** A coefficient below this share of s may be rounding where zero is meant. */
export const NOISY_COEFFICIENT: f64 = 1e-12;

/** Generators that only rows below this share of their length tell apart are dependent, as far as a factor can see. */
export const FAINTEST_ROW: f64 = 1e-14;

/** Beyond this many times ‖x‖, the terms of Eα leave too little of x for any route but QR to be believed. */
export const LARGEST_TERMS: f64 = 1e11;

/** An inner product has lost too many digits as a difference of squares once it is below this share of them. */
export const CANCELLED_SQUARES: f64 = 1e-3;

/** A sum of squares that keeps this share when some are subtracted keeps all but three bits of its accuracy. */
export const KEPT_SQUARES: f64 = 0.125;

/** A term that only holds a coefficient at its bound may be any size. Beyond this it is cut, to stay finite. */
export const HUGE: f64 = 1e290;

/** In a derivative, a slope counts as zero within this many roundings of its terms, and only below this share of ‖x‖. */
export const LEVEL_ROUNDINGS: f64 = 4;
export const MOST_LEVEL: f64 = 1e-10;

/** The error of a derivative is at most the first share of its size. Where a round is cheap, refinement aims for the second. */
export const DERIVATIVE_ERROR: f64 = 1e-10;
export const DERIVATIVE_REFINED: f64 = 1e-14;

/** A random vector has as little as this in a given direction once in a million times. */
export const PROBE_GOAL: f64 = 1e-6;

/** A face with dependent generators has a clear rank if rounding is at most this share of its least other singular value. */
export const CLEAR_RANK: f64 = 1e-4;

/** A pivot of a sparse factor below the first share of its terms is rounding, and is replaced by the second. */
export const LOST_PIVOT: f64 = 2 * EPSILON;
export const REPLACED_PIVOT: f64 = 1e-13;
