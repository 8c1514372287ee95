// Copying the answer for one point out of WebAssembly.

import { Verdict } from '../../assembly/codes.js';
import type { Loaded, Workspace } from '../core/workspace.js';
import { statusOf } from '../solve/driver.js';
import { type Counts, Published } from '../solve/published.js';
import type { NnlsResult, Projection, ProjectionStatus } from '../solve/types.js';
import type { Run } from './run.js';

/** Which of four cones is meant, given K = {Eα}: sign · K, or the polar of that. */
export interface Orientation {
  sign: 1 | -1;
  polar: boolean;
}

export const CONE_ITSELF: Orientation = { sign: 1, polar: false };

type Parts = Pick<Projection, 'point' | 'polarPoint' | 'coefficients' | 'polarCoefficients'>;

type Shape = Pick<Loaded, 'rows' | 'columns'>;

/** A solve that has ended: what it has published, and its status. */
export interface Answer extends Counts {
  shape: Shape;
  out: Published;
  status: ProjectionStatus;
}

export function publish(w: Workspace, polar: boolean, signed: boolean, withPoints: boolean): Published {
  const { core, solver } = w;
  return new Published(core, core.call.publish(solver, polar, signed, withPoints));
}

/** Publishes a run that has ended. */
export function answerOf(run: Run, verdict: Verdict, withPoints: boolean): Answer {
  const { w, question, restarts, usedFinisher } = run;
  const out = publish(w, question.polar, verdict === Verdict.Optimal || question.polar, withPoints);
  return { out, shape: w.loaded, status: statusOf(verdict), restarts, usedFinisher };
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
  const { point, polarPoint, coefficients, polarCoefficients } = readParts(out, answer.shape, polar, into);
  const face = out.face(into?.face);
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
  const n = answer.shape.columns;
  if (into) out.overwrite(into, status, answer);
  const x = out.part(0, n, into?.x);
  const gradient = out.part(n, n, into?.gradient);
  const face = out.face(into?.face);
  if (into) {
    into.face = face;
    into.residualNorm = out.value;
    return into;
  }
  return { x, residualNorm: out.value, gradient, face, status, error: out.error, stats: out.stats(answer) };
}
