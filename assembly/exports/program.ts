// Polyhedra and quadratic programs.

import { Flaw, Summary } from '../codes';
import { Solver } from '../face/solver';
import { Constraints } from '../forms/constraints';
import { Metric } from '../forms/metric';
import { Program } from '../forms/program';
import { largest, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { keep } from '../memory';
import { Generators } from '../problem/generators';
import { scaleColumns } from '../problem/scaling';
import { summarize } from '../proof/report';

export function newMetric(p: Generators): Metric {
  return Metric.of(p);
}

export function metricFlaw(metric: Metric): Flaw {
  return metric.flaw;
}

/** The normals are the rows of the constraints, as columns. Null if an entry is not finite. */
export function newProgram(normals: Generators, metric: Metric | null): Program | null {
  if (!scaleColumns(normals, null, 0)) return null;
  const program = Program.of(Constraints.of(normals), metric);
  keep();
  return program;
}

/** For the lower limits of the rows and of x, and then the upper ones. */
export function limitsInput(program: Program): Vector {
  return program.constraints.least;
}

export function offsetInput(program: Program): Vector {
  return program.estimate.q;
}

/** Takes up the limits and sign · q that the caller wrote. False if q is not finite. */
export function acceptProgram(program: Program, sign: f64): bool {
  const q = program.estimate.q;
  program.constraints.scaleLimits();
  scale(q, sign, q, program.constraints.dimension);
  return isFinite(largest(q, program.constraints.dimension));
}

/** Whether the q that was taken up, as a point, meets the constraints. */
export function programContains(program: Program, tolerance: f64): bool {
  return program.constraints.contains(program.estimate.q, tolerance);
}

/** A zero row whose limits exclude 0, or −1. */
export function impossibleRow(program: Program): i32 {
  return program.constraints.findImpossible();
}

export function poseRound(program: Program, isFirst: bool): Solver | null {
  return program.pose(isFirst);
}

export function flagMultipliers(program: Program, multipliers: Vector): void {
  program.flagFrom(multipliers);
}

export function advanceProgram(program: Program): void {
  program.advance();
}

export function retreatProgram(program: Program): void {
  program.retreat();
}

export function certifyProgram(program: Program, impossible: i32): void {
  program.certify(impossible);
}

export function programError(program: Program, strict: bool): f64 {
  return strict ? program.estimate.strictError : program.estimate.error;
}

export function multipliersCancel(program: Program): bool {
  return program.estimate.cancels;
}

/** Scratch that holds a Summary, x and all multipliers. The error is 1 if any of them is not finite. */
export function publishProgram(program: Program): Vector {
  const constraints = program.constraints;
  const estimate = program.estimate;
  const out = summarize(estimate.error, estimate.value, program.tally, constraints.dimension + constraints.count);
  if (!estimate.write(out.from(Summary.Length))) out[Summary.Error] = 1;
  return out;
}
