// The thresholds of programs. Their conditions are judged entry by entry, each relative to its own terms.

import { EPSILON } from '../tolerances';

/** A program's error proves nothing above the first, until all stages have failed to reach it. Refinement aims for the second. */
export const PROGRAM_PROOF: f64 = 1e-12;
export const PROGRAM_REFINED: f64 = 1e-13;

/** The duality gap counts in the error with this weight, since its terms may cancel where those of a row cannot. */
export const GAP_WEIGHT: f64 = 1e-4;

/** A point that is not proved counts as feasible if its rows hold to this share of their terms. */
export const NEARLY_FEASIBLE: f64 = 1e-9;

/** If rounding could hide this share of the limits or of q, emptiness or unboundedness is settled on its own. */
export const DOUBTFUL_SHARE: f64 = 1e-10;

/** An x is no answer if the rounding of the gradient is this share of q: it has run away in a direction that P does not see. */
export const LOST_SHARE: f64 = 1e-3;

/** Along a ray the objective must fall by this share of its terms. */
export const RAY_DESCENT: f64 = 1e-11;

/** A zero row has no terms to be judged by, so its limits may miss 0 by the rounding of numbers near 1. */
export const ZERO_ROW_SLACK: f64 = 64 * EPSILON;

/** In the user's units, limits between this and its reciprocal are the first guess at the size of x. No status rests on it. */
export const USUAL_LIMITS: f64 = 1e11;
