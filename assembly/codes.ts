// Codes that cross the boundary. src/ imports this file too, so it must stay plain TypeScript.

/** How the swap loop solves for a face. */
export const enum Route {
  /** Cholesky on the smaller Gram system that the cone holds, or LU for the face of all generators. */
  Gram,
  /** Inexact conjugate gradients on E itself. */
  ConjugateGradient,
  /** QR on E itself: slowest, but right for any independent generators. */
  Orthogonal,
}

/** Why a stage ended. */
export const enum Reason {
  /** The coefficients are proved optimal to rounding, and evaluated. */
  Done,
  /** A face came back. */
  Loop,
  /** Progress stopped. */
  Stalled,
  /** The face is too ill-conditioned for this route. */
  Singular,
  /** No sign is wrong, but the answer could not be proved. */
  Unproved,
  /** The iterations allowed are used up. */
  Limit,
  /** The finisher's face has reached the size allowed. */
  Outgrown,
}

/** The face that a stage starts from. Zero generators are left out, and free ones added to all but the first. */
export const enum Start {
  /** For the finisher, which admits a free generator like any other: when it is the steepest. */
  Empty,
  Apex,
  All,
  /** The generators at an acute angle to x. */
  Acute,
  /** The flags that the caller wrote. */
  Given,
  /** The face with the fewest wrong signs in the last run of swaps. */
  Best,
}

/** Why a complementarity problem cannot be reduced to a projection. */
export const enum Flaw {
  None,
  Asymmetric,
  Indefinite,
  OutOfRange,
}
