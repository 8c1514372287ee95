// Codes that cross the boundary, and the rule for a status. src/ imports this file too, so it must stay plain TypeScript.

/** How one face is solved. */
export const enum Route {
  /** An updated Cholesky factor of the face's Gram matrix. */
  Cholesky,
  /** Inexact conjugate gradients on the generators themselves. */
  Gradients,
  /** The same for a wide matrix with a ridge, preconditioned by a factor with one unknown for each row. */
  Rows,
  /** None that the solver holds. The stage itself leaves α, with a residual that it has corrected in place. */
  Corrected,
  /** An updated QR factorization: slowest, but right for any generators. */
  Orthogonal,
  /** The inverse of the face's Gram matrix, which principal pivots keep up. For a few generators. */
  Tableau,
}

/** What stands for the number of entries of generators that are not sparse. */
export const enum Storage {
  Dense = -1,
  Operator = -2,
}

/** What the tableau can take. */
export const enum Most {
  /** A face is then the bits of one word. */
  Generators = 32,
}

/** Why a stage ended. */
export const enum Reason {
  /** No sign is wrong, as far as the route can tell. The proof comes next. */
  Settled,
  /** A face came back. */
  Loop,
  /** Progress stopped. */
  Stalled,
  /** The stage has done the work that it was given, and could go on. */
  Spent,
  /** The face is too ill-conditioned for this route. */
  Singular,
  /** The objective falls without end along the direction that is left in α. */
  Unbounded,
  /** The iterations or the time allowed are used up. */
  Limit,
  /** A point was found whose error is as small as the caller asked for. */
  Enough,
}

/** What has been proved of a problem. Every solve starts with nothing. */
export const enum Proof {
  None,
  Optimal,
  /** No point meets the constraints. */
  Infeasible,
  /** The objective has no floor. */
  Unbounded,
}

/** How a solve ended. */
export const enum Verdict {
  Optimal,
  Infeasible,
  Unbounded,
  Inaccurate,
  Limit,
  Loop,
}

/**
 * The face that a stage starts from. A coefficient off it rests at the value nearest 0 within its bounds,
 * and one that rests strictly inside them joins every face but the first.
 */
export const enum Start {
  /** For descent, which admits a free generator like any other: when it is among the steepest. */
  Empty,
  Apex,
  All,
  /** The generators whose slope points inward. */
  Acute,
  /** The flags that the caller wrote. */
  Given,
  /** The face and the coefficients as they stand. */
  Current,
  /** The face with the fewest wrong signs in the last run of swaps. */
  Best,
}

/** Ways to the same answer that only save time. The soak counts how often each is taken. */
export const enum FastPath {
  Sweeps,
  RoughCopy,
  PolarSide,
  Reduction,
  SparsePoint,
  DowndatedGram,
  Tableau,
  AsGiven,
  Pieces,
  FewRows,
  WorkingSet,
  RoughGram,
  Splitting,
}

/** The vectors that a problem may have beside its generators. */
export const enum Term {
  Weights,
  Lower,
  Upper,
  Ridge,
  Linear,
}

/** The numbers that open a published result. */
export const enum Summary {
  Error,
  /** The distance, or the objective of a quadratic program. */
  Value,
  Iterations,
  Changes,
  Increases,
  /** Where the list of a projection's face lies, and its length. */
  Face,
  FaceSize,
  Length,
}

/**
 * The one place that gives a status. A claim needs its proof, and an optimum an error within the tolerance too. Without
 * them the verdict says why the search ended.
 */
export function verdictOf(proof: Proof, error: number, tolerance: number, reason: Reason): Verdict {
  if (proof == Proof.Unbounded) return Verdict.Unbounded;
  if (proof == Proof.Infeasible && error < 1) return Verdict.Infeasible;
  if (proof == Proof.Optimal && error <= tolerance) return Verdict.Optimal;
  return reason == Reason.Limit ? Verdict.Limit : reason == Reason.Loop ? Verdict.Loop : Verdict.Inaccurate;
}
