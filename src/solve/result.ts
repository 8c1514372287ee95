// Solving one point, and copying the answer out of WebAssembly.

import { Summary } from '../../assembly/codes.js';
import { type Address, type Core, FEW_NUMBERS } from '../core/bridge.js';
import { type Loaded, readFaceList, type Workspace } from '../core/workspace.js';
import type { Settings } from '../input/options.js';
import { statusOf, type Task } from './driver.js';
import { begin, ONTO_CONE, ONTO_POLAR, solve } from './solve.js';
import type { Doubles, NnlsResult, Projection, Stats, Status } from './types.js';

/** Which of four cones is meant, given K = {Eα}: sign · K, or the polar of that. */
export interface Side {
  sign: 1 | -1;
  polar: boolean;
}

export const CONE_ITSELF: Side = { sign: 1, polar: false };

/**
 * Up to this many numbers, the arrays of a result share one buffer: allocating one each takes longer
 * than a 10-dimensional projection.
 */
const SHARED_NUMBERS = 128;

/** The part of `stats` that the core does not know. */
type Counts = Pick<Task, 'restarts' | 'usedFinisher'>;

/** What the core has published: a Summary, and then `total` numbers. It must be read before the core is let go. */
export class Published {
  private shared: ArrayBuffer | undefined;

  constructor(
    private readonly core: Core,
    private readonly address: Address,
    private readonly total: number,
  ) {}

  get error(): number {
    return this.summary(Summary.Error);
  }

  get value(): number {
    return this.summary(Summary.Value);
  }

  /** Some of the numbers, in a new array or in one of that length. */
  part(first: number, length: number, into?: Doubles): Doubles {
    const { core, total } = this;
    const start = this.address + 8 * Summary.Length;
    if (into) return core.readInto(into, start + 8 * first);
    if (length <= FEW_NUMBERS || total > SHARED_NUMBERS) return core.read(start + 8 * first, length);
    return new Float64Array((this.shared ??= core.read(start, total).buffer), 8 * first, length);
  }

  stats({ restarts, usedFinisher }: Counts): Stats {
    const iterations = this.summary(Summary.Iterations);
    return {
      iterations,
      changes: this.summary(Summary.Changes),
      increases: this.summary(Summary.Increases),
      restarts,
      usedFinisher,
    };
  }

  /** Writes what every result has to an earlier one. This goes first: it throws if that is frozen. */
  overwrite<S>(into: { status: S; error: number; stats: Stats }, status: S, task: Counts): void {
    const { stats } = into;
    into.status = status;
    into.error = this.error;
    stats.iterations = this.summary(Summary.Iterations);
    stats.changes = this.summary(Summary.Changes);
    stats.increases = this.summary(Summary.Increases);
    stats.restarts = task.restarts;
    stats.usedFinisher = task.usedFinisher;
  }

  private summary(entry: Summary): number {
    return this.core.doubles[(this.address >>> 3) + entry];
  }
}

type Parts = Pick<Projection, 'point' | 'polarPoint' | 'coefficients' | 'polarCoefficients'>;

type Shape = Pick<Loaded, 'rows' | 'columns'>;

/** A solve that has ended: what it has published, the solver that holds its face, and its status. */
export interface Answer extends Counts {
  core: Core;
  loaded: Shape;
  solver: Address;
  out: Published;
  status: Status;
}

export function publish(w: Workspace, polar: boolean, signed: boolean, withPoints: boolean): Published {
  const { core, solver, loaded } = w;
  const total = 2 * (loaded.columns + (withPoints ? loaded.rows : 0));
  return new Published(core, core.call.publish(solver, polar, signed, withPoints), total);
}

export function solveByStages(w: Workspace, settings: Settings, polar: boolean, withPoints: boolean): Answer {
  const { core, solver, loaded } = w;
  const run = begin(w, settings, polar ? ONTO_POLAR : ONTO_CONE);
  const status = statusOf(solve(run, settings));
  const out = publish(w, polar, status === 'optimal' || polar, withPoints);
  return { out, core, solver, loaded, status, restarts: run.restarts, usedFinisher: run.usedFinisher };
}

/** For the polar, the two halves of the decomposition change places. */
export function readParts(out: Published, { rows: m, columns: n }: Shape, polar: boolean, into?: Parts): Parts {
  return {
    point: out.part(2 * n + (polar ? m : 0), m, into?.point),
    polarPoint: out.part(2 * n + (polar ? 0 : m), m, into?.polarPoint),
    coefficients: out.part(polar ? n : 0, n, into?.coefficients),
    polarCoefficients: out.part(polar ? 0 : n, n, into?.polarCoefficients),
  };
}

/** What a call makes of an answer. */
export interface Reading<Result> {
  /** What the call names its point. */
  name: string;
  /** Least squares leaves out the two points, which for a tall matrix would take longer to copy than to find. */
  withPoints: boolean;
  read(answer: Answer, polar: boolean, into?: Result): Result;
}

export const PROJECTION: Reading<Projection> = { name: 'x', withPoints: true, read: readProjection };
export const LEAST_SQUARES: Reading<NnlsResult> = { name: 'b', withPoints: false, read: readLeastSquares };

function readProjection(answer: Answer, polar: boolean, into?: Projection): Projection {
  const { out, status } = answer;
  if (into) out.overwrite(into, status, answer);
  const { point, polarPoint, coefficients, polarCoefficients } = readParts(out, answer.loaded, polar, into);
  const face = readFaceList(answer, polar, into?.face);
  if (into) {
    into.face = face;
    into.distance = out.value;
    return into;
  }
  const stats = out.stats(answer);
  return {
    point,
    polarPoint,
    coefficients,
    polarCoefficients,
    face,
    distance: out.value,
    status,
    error: out.error,
    stats,
  };
}

function readLeastSquares(answer: Answer, _polar: boolean, into?: NnlsResult): NnlsResult {
  const { out, status } = answer;
  const n = answer.loaded.columns;
  if (into) out.overwrite(into, status, answer);
  const x = out.part(0, n, into?.x);
  const gradient = out.part(n, n, into?.gradient);
  const face = readFaceList(answer, false, into?.face);
  if (into) {
    into.face = face;
    into.residualNorm = out.value;
    return into;
  }
  return { x, residualNorm: out.value, gradient, face, status, error: out.error, stats: out.stats(answer) };
}
