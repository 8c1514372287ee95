import { Flaw } from '../codes';
import { Complementarity } from '../forms/complementarity';
import { Vector } from '../linalg/views';
import { keep } from '../memory';
import { Projection } from '../solve/projection';
import { writeAlpha } from '../solve/report';

export function newLcp(n: i32): Complementarity {
  const problem = Complementarity.allocate(n);
  keep();
  return problem;
}

export function lcpMatrix(problem: Complementarity): Vector {
  return problem.m.data;
}

export function lcpOffset(problem: Complementarity): Vector {
  return problem.q;
}

export function reduceLcp(problem: Complementarity): Flaw {
  return problem.reduce();
}

/** row · n + column of an entry that differs from its mirror image. */
export function lcpAsymmetry(problem: Complementarity): i32 {
  return problem.row * problem.m.rows + problem.column;
}

export function lcpRank(problem: Complementarity): i32 {
  return problem.rank;
}

/** The rows of Lᵀ, one after another. */
export function lcpGenerators(problem: Complementarity): Vector {
  return problem.l.data;
}

export function lcpPoint(problem: Complementarity): Vector {
  return problem.b;
}

/** Returns the error, and leaves z followed by w at `lcpSolution`. */
export function concludeLcp(problem: Complementarity, p: Projection, solved: bool): f64 {
  writeAlpha(problem.z, p);
  return problem.conclude(p.cone.free, solved);
}

export function lcpSolution(problem: Complementarity): Vector {
  return problem.z;
}
