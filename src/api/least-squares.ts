import { withResident } from '../core/residence.js';
import { load, withPoint } from '../core/workspace.js';
import { describe } from '../input/describe.js';
import { checkPoint, forMethod, type Generators, generatorsOf, owned, pointsOf } from '../input/generators.js';
import { checkNames, PROJECT_OPTIONS, type Settings, settingsOf } from '../input/options.js';
import { TERM_OPTIONS } from '../input/terms.js';
import type { AnyMatrix, BatchOptions, LeastSquaresOptions, ProjectOptions, Vector } from '../input/types.js';
import { checkLength, readVector } from '../input/vector.js';
import { asNnlsResults, batchOf, projectBatch } from '../solve/batch.js';
import { CONE_ITSELF, solveLeastSquares } from '../solve/result.js';
import type { NnlsResult, NnlsResults } from '../solve/types.js';
import { slot } from './state.js';

/** The options of `project`, with an earlier result to start from. It tells which bound each entry was at. */
type SolveOptions = Omit<ProjectOptions, 'warmStart'> & { warmStart?: Pick<NnlsResult, 'x'> };

const state = /* @__PURE__ */ slot<Generators>('LeastSquares');

/** `nnls` with one matrix and many right-hand sides. It copies its input, keeps its factors and needs no disposal. */
export class LeastSquares {
  constructor(a: AnyMatrix, options?: LeastSquaresOptions) {
    checkNames(options, TERM_OPTIONS);
    state.set(this, owned(generatorsOf('a', a, options)));
  }

  /** Pass the last result as `warmStart` when b has moved little. */
  solve(b: Vector, options?: SolveOptions): NnlsResult {
    checkNames(options, PROJECT_OPTIONS);
    const settings = settingsFor(options, state.get(this).columns);
    const generators = forMethod(state.get(this), settings.method);
    checkPoint('b', b, generators);
    return withResident(generators, load, (w) =>
      withPoint(w, generators, 'b', b, 1, (w) => solveLeastSquares(w, settings)),
    );
  }

  /** @param bs - One right-hand side in each row. */
  solveMany(bs: AnyMatrix, options?: SolveOptions & Pick<BatchOptions, 'onProgress'>): NnlsResults {
    checkNames(options, [...PROJECT_OPTIONS, 'onProgress']);
    const generators = state.get(this);
    const batch = batchOf(
      generators,
      CONE_ITSELF,
      pointsOf('bs', bs, generators),
      settingsFor(options, generators.columns),
      false,
    );
    return asNnlsResults(projectBatch(batch, options?.onProgress));
  }
}

function settingsFor(options: SolveOptions | undefined, columns: number): Settings {
  const settings = settingsOf(options && { ...options, warmStart: undefined }, columns);
  const earlier = options?.warmStart;
  if (earlier === undefined) return settings;
  if (earlier?.x === undefined) throw new TypeError(`warmStart must be an earlier result, but is ${describe(earlier)}`);
  checkLength('warmStart.x', earlier.x, columns, `a has ${columns} columns`);
  settings.start = readVector('warmStart.x', earlier.x);
  return settings;
}
