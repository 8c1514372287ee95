// The enums of assembly/solve/codes.ts and assembly/forms/complementarity.ts, where they are explained.

export const enum Route {
  Gram,
  ConjugateGradient,
  Orthogonal,
}

export const enum Reason {
  Done,
  Loop,
  Stalled,
  Singular,
  Unproved,
  Limit,
  Outgrown,
}

export const enum Start {
  Empty,
  Apex,
  All,
  Acute,
  Given,
  Best,
}

export const enum Flaw {
  None,
  Asymmetric,
  Indefinite,
  OutOfRange,
}
