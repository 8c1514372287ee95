// The thresholds of the simplex method. It only proposes answers, so a poor one can cost a status but cannot make it false.

/** A pivot of the factor is at least this share of the largest that its column offers. */
export const PIVOT_THRESHOLD: f64 = 0.1;

/** A first basis whose inverse magnifies a vector by more than this is chosen again, with more care. */
export const MOST_GROWTH: f64 = 1e5;

/** A pivot below this share of its column may be rounding. The first basis does without it, and a step checks it first. */
export const DOUBTFUL_PIVOT: f64 = 1e-6;

/** Twice the working precision leaves this share of the largest entry of a solution in doubt, up to a condition of 1e8. */
export const NOISE: f64 = 1e-24;

/** A reduced cost counts beyond this share of its terms, which is half of what the proof allows. */
export const COST_ROUNDING: f64 = 4e-15;

/** Rows that cancel to this share of their terms count as dependent. To mend a violation by what is left would take x far away. */
export const DEPENDENT: f64 = 1e-11;
