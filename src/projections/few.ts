// The first stage, its proof and the report in one call, on a few generators as the user gave them. For these, loading
// them for the driver takes longer than the solve. Whatever that call declines, bad input included, goes to the driver.

import { Verdict } from '../../assembly/codes.js';
import type { Address, Core } from '../core/bridge.js';
import type { Few, Loaded } from '../core/workspace.js';
import type { Generators } from '../input/generators.js';
import { copyLines, lineCount } from '../input/matrix.js';
import type { Settings } from '../input/options.js';
import type { Vector } from '../input/types.js';
import { copyVector } from '../input/vector.js';
import { statusOf } from '../solve/driver.js';
import { Published } from '../solve/published.js';
import type { Answer, Orientation } from './result.js';
import { FEW_GENERATORS } from './tableau.js';

/** With more numbers in E, the driver's calls no longer count, and a try that is declined would. */
const MOST_NUMBERS = 2048;

/**
 * Up to this many generators, G costs about as much as one pass over E, and the call saves most of the driver's passes.
 * So it takes a tall matrix that is used once, up to the rows at which its sums would need a third level.
 */
const TALL = { columns: 4, rows: 2 ** 21 };

/** A matrix with `get` is left out unless it has been copied, so that no entry is asked for twice. */
export function isFew({ rows, columns, table, sparse, terms, base, origin }: Generators, isKept: boolean): boolean {
  const fits = rows * columns <= MOST_NUMBERS || (!isKept && columns <= TALL.columns && rows <= TALL.rows);
  if (!fits || columns > FEW_GENERATORS || rows * columns === 0 || sparse || base || origin || table.form === 'getter')
    return false;
  return !terms.weights && !terms.ridge && !terms.lasso && terms.sum === undefined;
}

/** Copies them into scratch. Nothing if they are left to the driver. */
export function loadFew(
  core: Core,
  { table, transposed, rows, columns, terms: { lower, upper } }: Generators,
): Few | undefined {
  const { call } = core;
  const cone = call.newFew(rows, columns);
  copyLines(table, 0, lineCount(table), core.doubles, call.fewEntries(cone) >>> 3);
  if (lower) core.doubles.set(lower, call.fewBounds(cone, false) >>> 3);
  if (upper) core.doubles.set(upper, call.fewBounds(cone, true) >>> 3);
  const x = call.prepareFew(cone, table.columnMajor !== transposed, (lower ?? upper) !== undefined);
  return x ? { cone, x, rows, columns } : undefined;
}

/** The same for a cached problem, beside which they are kept. */
export function keptFew(loaded: Loaded, generators: Generators): Few | undefined {
  if (!isFew(generators, true)) return undefined;
  if (loaded.few === undefined) {
    loaded.few = loadFew(loaded.core, generators) ?? null;
    loaded.core.call.keep();
  }
  return loaded.few ?? undefined;
}

/** Nothing if the point is left to the driver. The settings must be unwatched. */
export function solveFew(
  core: Core,
  few: Few,
  name: string,
  x: Vector,
  { warmStart, start, tolerance }: Settings,
  { sign, polar }: Orientation,
  withPoints: boolean,
): Answer | undefined {
  const { columns } = few;
  copyVector(name, x, core.doubles, few.x >>> 3);
  let face = 0;
  for (let j = 0; warmStart && j < columns; j++) face |= (warmStart[j] ^ Number(polar)) << j;
  const given: Address = start ? core.write(start) : 0;
  const address = core.call.projectFew(few.cone, sign, polar, face, given, tolerance, withPoints);
  if (!address) return undefined;
  return {
    out: new Published(core, address),
    shape: few,
    status: statusOf(Verdict.Optimal),
    restarts: 0,
    usedFinisher: false,
  };
}
