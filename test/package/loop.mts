// What a user's loop must be able to write. It is type-checked against the installed package, and never run.

import * as cones from 'simplicial-cone';
import * as parallel from 'simplicial-cone/parallel';
import * as reference from 'simplicial-cone/reference';

declare const a: number[][];
declare const b: number[];
declare const projection: cones.Projection | undefined;
declare const projections: cones.Projections | undefined;
declare const fit: cones.NnlsResult | null | undefined;
declare const fits: cones.NnlsResults | undefined;
declare const complementary: cones.LcpResult | undefined;
declare const plan: cones.QpResult | null | undefined;

const terms: cones.LeastSquaresOptions = { weights: 2, missing: 'skip' };
const single: cones.SolveOptions = { warmStart: fit, timeLimit: 10 };
const many: cones.SolveManyOptions = { warmStart: fits };
const planned: cones.ProgramSolveOptions = { warmStart: plan };
const [cone, prepared] = [new cones.Cone(a), new cones.LeastSquares(a, terms)];
const [set, program] = [new cones.Polyhedron({ matrix: a }), new cones.QuadraticProgram(a)];

new Blob([
  cones.project(a, b, { warmStart: projection }).point,
  reference.project(a, b, { warmStart: projection?.face }).face,
  cone.projectMany(a, { warmStart: projections }).points,
  cone.derivative(cone.project(b, { warmStart: null }), b),
  cones.nnls(a, [null, 1], { ...terms, ...single }).x,
  cones.nnlsMany(a, [[null, 1]], { ...terms, ...many }).x,
  (await parallel.nnlsMany(a, a, { warmStart: fits, weights: 1, workers: 2 })).x,
  (await parallel.projectMany(cone, a, { warmStart: projections })).points,
  prepared.derivative(prepared.solve(b, { ...single, sum: 1 }), b),
  prepared.pullback(prepared.solve(b, { lower: b }), b),
  prepared.solveMany(a, { ...many, upper: 1 }).x,
  cones.solveLcp(a, b, { warmStart: complementary }).z,
  set.derivative(set.project(b, planned), b),
  program.derivative(program.solve(b, { ...planned, upper: 1 }), b),
  cones.solveQp(a, b, {}, planned).multipliers,
  cones.solveQp(null, b, {}, { warmStart: { x: b } }).x,
  new cones.QuadraticProgram(null).solve(b, { into: plan ?? undefined }).x,
  set.project(b, { into: set.project(b), warmStart: { point: b } }).point,
  cones.solveLsq(a, b, { matrix: a, atMost: 1 }, { weights: b, warmStart: cones.solveLsq(a, b) }).x,
  cones.fitShape(b, b, { shape: 'convex', weights: 1 }).fitted,
]);

// A user's own function can name all that it passes on, and all that comes back.
export function fitted(
  matrix: cones.Matrix,
  values: cones.Observations,
  options: cones.CallTerms & cones.Into<cones.NnlsResult>,
): [cones.Doubles, cones.Integers, cones.Status, cones.NnlsAt] {
  const result = new cones.LeastSquares(matrix).solve(values, options);
  return [result.x, result.face, result.status, result];
}
fitted({ rows: 1, columns: 1, rowIndices: [0], columnIndices: [0], values: [1] }, [null], {});
export const status: cones.Status = cones.solveQp(a, b).status;
export const directionOf = (error: unknown) => error instanceof cones.UnboundedError && new Blob([error.direction]);

// @ts-expect-error: only the heuristic loops
export const loops = cones.solveQp(a, b).status === 'loop';
// @ts-expect-error: a list of indices cannot start a program
cones.solveQp(a, b, {}, { warmStart: projection?.face });
