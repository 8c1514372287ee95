// The thresholds of programs. Their conditions are judged entry by entry, each relative to its own terms.

import { EPSILON } from '../tolerances';

/** A condition holds if it misses by at most this share of its terms, which is some forty roundings. */
export const ROUNDING: f64 = 9e-15;

/**
 * An entry that is zero but for rounding has no terms to speak of. So all terms gain the first share of the largest, but no
 * more than the second number in the user's units. What that allows is below 1e-15 of the largest and below 1e-12.
 */
export const SHARE_OF_LARGEST: f64 = 0.1;
export const MOST_ADDED_TERMS: f64 = 100;

/** A zero row has no terms to be judged by, so its limits may miss 0 by this share of the program's largest number, or of 1 if that is less. */
export const ZERO_ROW_SLACK: f64 = 64 * EPSILON;

/** The duality gap may be this share of the terms of the objective. It loses digits in step with the condition number. */
export const DUALITY_GAP: f64 = 1e-8;

/** An x has run away if this share of the objective hangs on what is left of its gradient. */
export const RUNAWAY_SHARE: f64 = 1e-3;

/** Limits clash if they do so by more than this share of their sizes. Totals in cents disagree by less. */
export const LIMIT_ROUNDING: f64 = 2e-15;

/** No clash is sought behind a violation that is below this share of its limit, and below 1e-12 too. */
export const TELLING_VIOLATION: f64 = 1e-10;

/** A certificate whose rows cancel to this share of their terms is sharpened. Limits that cancel so far are suspect. */
export const NEARLY_CANCELLED: f64 = 1e-6;

/** Such limits must clash by this many times what is left of the rows at the points that are known. */
export const CLEAR_CLASH: f64 = 20;

/** Along a ray the objective must fall by this share of its terms. */
export const RAY_DESCENT: f64 = 1e-11;

/** Among points that are not proved, these are the normwise errors of one that counts as feasible, and as nearly optimal. */
export const NEARLY_FEASIBLE: f64 = 1e-9;
export const NEARLY_OPTIMAL: f64 = 1e-4;

/** A point that is this many times larger than a better one has drifted. */
export const DRIFT: f64 = 10;

/** The first solve of a face trusts its signs beyond this share of their terms. */
export const SIGN_NOISE: f64 = 1e-13;

/** A row of a correction gives way by this share of what the proof allows it. */
export const RELAXATION: f64 = 0.3;

/** A magnified correction sees limits and multipliers up to this size, and P up to the second. */
export const TRUST_RADIUS: f64 = 1e6;
export const STIFFEST: f64 = 1e8;

/** A correction that fails after it has moved this many of its units has had too small ones. */
export const FAR_MOVE: f64 = 1e4;

/** Beside limits between this and its reciprocal, a smaller one may be rounding where 0 is meant, and sets no scale. */
export const USUAL_LIMITS: f64 = 1e11;

/** A correction of the last digit is trusted down to this share of its size. */
export const CORRECTION_NOISE: f64 = 1e-6;
