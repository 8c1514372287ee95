export { Cone } from './api/cone.js';
export { type LcpResult, solveLcp } from './api/lcp.js';
export { LeastSquares } from './api/least-squares.js';
export { type LsqResult, solveLsq } from './api/lsq.js';
export { nnls, nnlsMany } from './api/nnls.js';
export { Polyhedron, type PolyhedronProjection } from './api/polyhedron.js';
export { project } from './api/project.js';
export { type QpResult, QuadraticProgram, solveQp } from './api/quadratic-program.js';
export { fitShape, type Shape, type ShapeFit } from './api/shape.js';
export { init } from './core/bridge.js';
export type {
  BatchOptions,
  ConeOptions,
  Constraints,
  DenseMatrix,
  LeastSquaresOptions,
  Matrix,
  NnlsOptions,
  Operator,
  PerEntry,
  ProjectOptions,
  SolveManyOptions,
  SolveOptions,
  SparseMatrix,
  Vector,
} from './input/types.js';
export type { ProgramOptions, ProgramSolveOptions } from './solve/program.js';
export type { NnlsResult, NnlsResults, Projection, Projections, Stats, Status } from './solve/types.js';
