// Derivatives. The caller keeps each one for as long as its face stays the same.

import { FitDerivative } from '../derivative/fit';
import { ProgramDerivative } from '../derivative/program';
import { Solver } from '../face/solver';
import { Flags, Vector } from '../linalg/views';
import { Program } from '../programs/program';

export { flagUnknowns } from '../derivative/program';

export function newFitDerivative(solver: Solver, usesQr: bool, mustFactor: bool, needsAlpha: bool): FitDerivative {
  return FitDerivative.of(solver, usesQr, mustFactor, needsAlpha);
}

export function projectOnFace(derivative: FitDerivative, x: Vector, polar: bool): bool {
  return derivative.project(x, polar);
}

export function pushForward(derivative: FitDerivative, x: Vector): bool {
  return derivative.pushForward(x);
}

export function pullBack(derivative: FitDerivative, gradient: Vector): bool {
  return derivative.pullBack(gradient);
}

export function findLevel(derivative: FitDerivative, x: Vector): bool {
  return derivative.findLevel(x);
}

export function newFlags(length: i32): Flags {
  return Flags.allocate(length);
}

export function newProgramDerivative(program: Program, isMember: Flags, mustFactor: bool): ProgramDerivative {
  return ProgramDerivative.of(program, isMember, mustFactor);
}

export function applyProgramDerivative(derivative: ProgramDerivative, v: Vector, sign: f64): bool {
  return derivative.apply(v, sign);
}
