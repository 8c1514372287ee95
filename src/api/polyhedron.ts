import { withResident } from '../core/residence.js';
import { describe } from '../input/describe.js';
import { checkSolution, readPart } from '../input/earlier.js';
import { tableOf } from '../input/matrix.js';
import { checkNames, checkTolerance, CONTAINS_TOLERANCE, SEARCH_OPTIONS } from '../input/options.js';
import { checkConstraints, ownedProgram, type Program, programOf } from '../input/program.js';
import type { Constraints, Vector } from '../input/types.js';
import { checkList, isList } from '../input/vector.js';
import { differentiateProgram } from '../solve/derivative.js';
import {
  loadProgram,
  pose,
  type ProgramOptions,
  type ProgramResult,
  programSettings,
  solveProgram,
} from '../solve/program.js';
import type { Posed } from '../solve/program-run.js';
import type { Doubles } from '../solve/types.js';
import { slot } from './state.js';

/** The nearest point of a polyhedron: point − x = matrixᵀ · multipliers + boundMultipliers. */
export interface PolyhedronProjection extends ProgramResult {
  /** Within `lower` and `upper` exactly, whatever the status. */
  point: Doubles;
  /** ‖x − point‖. */
  distance: number;
}

/** Gives the program for a point of some length. */
const state = /* @__PURE__ */ slot<(length: number) => Program>('Polyhedron');

/** The set {x : atLeast ≤ matrix · x ≤ atMost, lower ≤ x ≤ upper}. It copies its input, keeps its factors and needs no disposal. */
export class Polyhedron {
  constructor(constraints: Constraints) {
    if (constraints === undefined)
      throw new TypeError(`constraints must be an object, but is ${describe(constraints)}`);
    checkConstraints(constraints);
    // A list of no rows has no width either, and the user may fill it later.
    const isEmpty = isList(constraints.matrix) && constraints.matrix.length === 0;
    const given = { ...constraints, ...(isEmpty && { matrix: [] }) };
    const [length, reason] = dimensionOf(given);
    let program = ownedProgram(programOf(given, undefined, length ?? 1, reason));
    // Bounds that are single numbers fit a point of any length.
    const fitted = (wanted: number): Program =>
      wanted === program.dimension ? program : (program = programOf(given, undefined, wanted, reason));
    state.set(this, length === undefined ? fitted : fixed(program));
  }

  /** Finds the nearest point. Pass the last result as `warmStart` when x has moved little. */
  project(x: Vector, options?: ProgramOptions): PolyhedronProjection {
    checkNames(options, SEARCH_OPTIONS);
    const settings = programSettings(options);
    return withPosed(this, x, -1, (posed) => {
      const { x: point, value: distance, ...rest } = solveProgram(posed, settings, options?.warmStart);
      return { point, distance, ...rest };
    });
  }

  /** Whether x is within `tolerance` · ‖x‖ of each half-space. The default tolerance is 1e-10. */
  contains(x: Vector, tolerance: number = CONTAINS_TOLERANCE): boolean {
    checkTolerance(tolerance);
    return withPosed(this, x, 1, ({ loaded, solve }) => loaded.core.call.programContains(solve, tolerance) === 1);
  }

  /**
   * The change of `point` for a change `direction` of x. The Jacobian is the orthogonal projector onto the directions that
   * keep every binding limit, so it is its own transpose. At a kink it is that of one side.
   *
   * @param at - A projection onto this polyhedron.
   */
  derivative(at: { point: Vector; multipliers: Vector; boundMultipliers: Vector }, direction: Vector): Doubles {
    checkList('direction', direction);
    const program = state.get(this)(direction.length);
    const { dimension, limits } = program;
    const reason = program.reason || `direction has length ${dimension}`;
    const way = readPart('direction', direction, dimension, reason);
    checkSolution(at, 'point', dimension, reason);
    return withResident(program, loadProgram, (loaded) => differentiateProgram(loaded, limits, at, way, 1));
  }
}

/** Apart from the constructor, so that it holds on to nothing of the user's. */
function fixed(program: Program): () => Program {
  return () => program;
}

function dimensionOf({ matrix, lower, upper }: Constraints): [number | undefined, string] {
  const table = matrix === undefined ? undefined : tableOf('matrix', matrix, -1);
  if (table && table.columns >= 0) return [table.columns, `matrix has ${table.columns} columns`];
  if (isList(lower)) return [lower.length, `lower has length ${lower.length}`];
  return isList(upper) ? [upper.length, `upper has length ${upper.length}`] : [undefined, ''];
}

function withPosed<T>(polyhedron: Polyhedron, x: Vector, sign: number, job: (posed: Posed) => T): T {
  checkList('x', x);
  const program = state.get(polyhedron)(x.length);
  return withResident(program, loadProgram, (loaded) => job(pose(loaded, program.limits, 'x', x, sign)));
}
