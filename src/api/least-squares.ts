import { withLoaded } from '../core/call-bounds.js';
import { checkNames } from '../input/checks.js';
import { checkResult, listIn, readPart } from '../input/earlier.js';
import { checkPoint, forMethod, type Generators, needEntries, owned, pointsOf } from '../input/generators.js';
import { holesOf, markHoles } from '../input/holes.js';
import { checkRoom, type Into, intoOf } from '../input/into.js';
import { PROJECT_OPTIONS, settingsOf } from '../input/options.js';
import { TERM_OPTIONS, termsOf } from '../input/terms.js';
import type {
  LeastSquaresOptions,
  Matrix,
  Observations,
  ObservationTable,
  Operator,
  SolveManyOptions,
  SolveOptions,
  Vector,
} from '../input/types.js';
import { readFace, readVector } from '../input/vector.js';
import { asNnlsResults, batchOf, projectBatch } from '../projections/batch.js';
import { applyOnFace } from '../projections/derivative.js';
import { leastSquaresOf } from '../projections/operator.js';
import { solvePoint } from '../projections/point.js';
import { CONE_ITSELF, LEAST_SQUARES } from '../projections/result.js';
import type { FaceFlags } from '../solve/derivative.js';
import type { Doubles, NnlsResult, NnlsResults } from '../solve/types.js';
import { slot } from './state.js';

/** These replace the constructor's, for one call. */
export type CallTerms = Pick<LeastSquaresOptions, 'lower' | 'upper' | 'sum'>;

/** What a derivative reads of a result. */
export type NnlsAt = { face: Vector; missing?: Vector; sum?: number };

interface State {
  generators: Generators;
  free: Vector | undefined;
  /** A sum changes how the generators are scaled, so calls that add one share a second problem. */
  summed?: Generators;
}

const OPTIONS = [...PROJECT_OPTIONS, 'lower', 'upper', 'sum'];
const SOLVE_OPTIONS = ['into', ...OPTIONS];

const state = /* @__PURE__ */ slot<State>('LeastSquares');

/** `nnls` with one matrix and many right-hand sides. It copies a matrix, keeps its factors and needs no disposal. */
export class LeastSquares {
  constructor(a: Matrix | Operator, options?: LeastSquaresOptions) {
    checkNames(options, TERM_OPTIONS);
    const generators = owned(leastSquaresOf(a, options));
    state.set(this, { generators, free: options?.free && Int32Array.from(options.free) });
  }

  /** Limits in the options replace those of the constructor, for this call. Pass the last result as `warmStart`. */
  solve(b: Observations, options?: SolveOptions & CallTerms & Into<NnlsResult>): NnlsResult {
    checkNames(options, SOLVE_OPTIONS);
    const given = under(state.get(this), options);
    const settings = settingsOf(options, given.columns);
    const generators = forMethod(given, settings.method);
    const point = markHoles(b, generators.terms);
    checkPoint('b', point, generators);
    const into = intoOf(options);
    if (into) {
      checkRoom('x', into.x, generators.columns);
      checkRoom('gradient', into.gradient, generators.columns);
    }
    const missing = generators.terms.skipsMissing && holesOf(point);
    const result = solvePoint(
      { generators, side: CONE_ITSELF, x: point, settings, reading: LEAST_SQUARES, into },
      true,
    );
    if (missing) result.missing = missing;
    else if (into?.missing) delete into.missing;
    if (options?.sum !== undefined) result.sum = options.sum;
    else if (into?.sum !== undefined) delete into.sum;
    return result;
  }

  /** @param bs - One right-hand side in each row. */
  solveMany(bs: ObservationTable, options?: SolveManyOptions & CallTerms): NnlsResults {
    checkNames(options, [...OPTIONS, 'onProgress']);
    const generators = under(state.get(this), options);
    const points = pointsOf('bs', bs, generators);
    const batch = batchOf(generators, CONE_ITSELF, points, settingsOf(options, generators.columns, points.rows), false);
    return asNnlsResults(projectBatch(batch, options?.onProgress));
  }

  /**
   * The change of x for a change `db` of b. At a kink it is that of one side.
   *
   * @param at - A result of `solve` on this object.
   * @param db - Its entries in the rows that were missing from b are not read.
   */
  derivative(at: NnlsAt, db: Observations): Doubles {
    const [generators, face] = faceOf(state.get(this), at);
    checkPoint('db', db, generators);
    const change = readVector('db', face.holes ? Array.from(db, (value, i) => (face.holes![i] ? 0 : value)) : db);
    return withLoaded(generators, (loaded) => applyOnFace(loaded, face, 'pushForward', change));
  }

  /**
   * The transpose of `derivative`: it turns the gradient `dx` of some function of x into the gradient in b.
   *
   * @param at - A result of `solve` on this object.
   */
  pullback(at: NnlsAt, dx: Vector): Doubles {
    const [generators, face] = faceOf(state.get(this), at);
    const gradient = readPart('dx', dx, generators.columns, `a has ${generators.columns} columns`);
    return withLoaded(generators, (loaded) => applyOnFace(loaded, face, 'pullBack', gradient));
  }
}

/** The problem that is loaded for a call with this sum, or with none of its own. */
function baseOf(own: State, sum: number | undefined): Generators {
  const { generators } = own;
  if (sum === undefined || generators.terms.sum !== undefined || generators.columns === 0) return generators;
  return (own.summed ??= { ...generators, terms: { ...generators.terms, sum: 0 } });
}

/** The problem under the limits of one call. */
function under(own: State, limits: CallTerms | undefined): Generators {
  if (!limits || (limits.lower === undefined && limits.upper === undefined && limits.sum === undefined))
    return own.generators;
  const { terms, rows, columns } = own.generators;
  const { lower = terms.lower, upper = terms.upper, sum = terms.sum } = limits;
  const read = termsOf({ free: own.free, lasso: terms.lasso, lower, upper, sum }, 'a', rows, columns);
  const base = baseOf(own, sum);
  return { ...base, base, terms: { ...terms, lower: read.lower, upper: read.upper, sum: read.sum } };
}

function faceOf(own: State, at: NnlsAt): [Generators, FaceFlags] {
  needEntries('a derivative', own.generators);
  checkResult('at', at, ['face'], ' of solve');
  const generators = baseOf(own, at.sum);
  if (at.missing !== undefined && !generators.terms.skipsMissing)
    throw new RangeError("at has missing rows, but this LeastSquares was made without missing: 'skip'");
  const inside = readFace('at.face', listIn(at.face), generators.columns);
  return [generators, { inside, holes: at.missing && readFace('at.missing', listIn(at.missing), generators.rows) }];
}
