// Least squares under constraints.

import { Solver } from '../face/solver';
import { poseFit, residualOfFit } from '../programs/fit';
import { FitRows, reducedRows, rowsAsGiven } from '../programs/reduction';
import { ProgramSolve } from '../programs/solve';

export { startOfFit } from '../programs/fit';

export function reduceFit(solver: Solver): FitRows {
  return reducedRows(solver.p);
}

/** Takes the reduced rows of the solver's problem, or null for those given, and the constraints of a posed set. */
export function newFit(solver: Solver, reduced: FitRows | null, set: ProgramSolve): ProgramSolve {
  return poseFit(solver.p, reduced ? reduced : rowsAsGiven(solver.p), set.constraints);
}

export function countResiduals(fit: ProgramSolve): i32 {
  return fit.constraints.fitRows;
}

export function residualNormOf(fit: ProgramSolve): f64 {
  return residualOfFit(fit.program.fitted!, fit);
}
