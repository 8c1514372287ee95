import { withResident } from '../core/residence.js';
import { checkNames, checkTolerance } from '../input/checks.js';
import { describe } from '../input/describe.js';
import { checkSolution, programStartOf, readPart } from '../input/earlier.js';
import type { Into } from '../input/into.js';
import { CONTAINS_TOLERANCE, SEARCH_OPTIONS } from '../input/options.js';
import { checkConstraints, ofAnyLength, type Program } from '../input/program.js';
import type { Constraints, ProgramSolveOptions, Vector } from '../input/types.js';
import { checkList } from '../input/vector.js';
import { differentiateProgram } from '../programs/derivative.js';
import type { Posed } from '../programs/run.js';
import { loadProgram, pose, programInto, programSettings, readSolved, solveProgram } from '../programs/solve.js';
import type { Doubles, ProgramResult } from '../solve/types.js';
import { slot } from './state.js';

/** The nearest point of a polyhedron: point − x = matrixᵀ · multipliers + boundMultipliers. */
export interface PolyhedronProjection extends ProgramResult {
  /** Within `lower` and `upper` exactly, whatever the status. */
  point: Doubles;
  /** ‖x − point‖. */
  distance: number;
}

/** What a derivative reads of a projection. */
export type PolyhedronAt = { point: Vector; multipliers: Vector; boundMultipliers: Vector };

const OPTIONS = ['into', ...SEARCH_OPTIONS];

/** Gives the program for a point of some length. */
const state = /* @__PURE__ */ slot<(length: number) => Program>('Polyhedron');

/** The set {x : atLeast ≤ matrix · x ≤ atMost, lower ≤ x ≤ upper}. It copies its input, keeps its factors and needs no disposal. */
export class Polyhedron {
  constructor(constraints: Constraints) {
    if (constraints === undefined)
      throw new TypeError(`constraints must be an object, but is ${describe(constraints)}`);
    checkConstraints(constraints);
    state.set(
      this,
      ofAnyLength(constraints, () => undefined),
    );
  }

  /** Finds the nearest point. Pass the last result as `warmStart` when x has moved little. */
  project(x: Vector, options?: ProgramSolveOptions & Into<PolyhedronProjection>): PolyhedronProjection {
    checkNames(options, OPTIONS);
    const settings = programSettings(options);
    return withPosed(this, x, -1, (posed) => {
      const { program } = posed.loaded;
      const into = programInto(options, 'point', program);
      const solved = solveProgram(posed, settings, programStartOf(options?.warmStart, program));
      const rest = readSolved(solved, into);
      const point = solved.out.part(0, program.dimension, into?.point);
      if (into) into.distance = solved.out.value;
      return into ?? { point, distance: solved.out.value, ...rest };
    });
  }

  /** Whether x misses no limit by more than `tolerance` times its own terms there, beyond rounding. The default tolerance is 1e-10. */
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
  derivative(at: PolyhedronAt, direction: Vector): Doubles {
    checkList('direction', direction);
    const program = state.get(this)(direction.length);
    const { dimension, limits } = program;
    const reason = program.reason || `direction has length ${dimension}`;
    const way = readPart('direction', direction, dimension, reason);
    checkSolution(at, 'point', dimension, reason);
    return withResident(program, loadProgram, (loaded) => differentiateProgram(loaded, limits, at, way, 1));
  }
}

function withPosed<T>(polyhedron: Polyhedron, x: Vector, sign: number, job: (posed: Posed) => T): T {
  checkList('x', x);
  const program = state.get(polyhedron)(x.length);
  return withResident(program, loadProgram, (loaded) => job(pose(loaded, program.limits, 'x', x, sign)));
}
