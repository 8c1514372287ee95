// Starting one projection, and reading its outcome.

import { Start } from '../codes';
import { addScaled, norm } from '../linalg/vector';
import { Flags, Indices, Vector } from '../linalg/views';
import { solveByQr } from '../solve/orthogonal-route';
import { Projection } from '../solve/projection';
import { writeAlpha, writeBeta, writePoint } from '../solve/report';
import { dependenceBound } from '../tolerances';

export function pointInput(p: Projection): Vector {
  return p.x;
}

export function acceptPoint(p: Projection, sign: f64): bool {
  return p.accept(sign);
}

export function begin(p: Projection, limit: i32, observed: bool, keepsIncumbent: bool, warm: bool): void {
  p.begin(limit, observed, keepsIncumbent);
  if (!warm) p.cone.forgetFaces();
}

export function startFrom(p: Projection, start: Start): void {
  p.startFrom(start);
}

/** Splits x into its parts in the span of the face and across it. False if the face is dependent. */
export function splitAlongFace(p: Projection): bool {
  p.cone.faceQr();
  const independent = solveByQr(p, dependenceBound(p.cone.columns + 16));
  addScaled(p.point, p.x, -1, p.residual, p.cone.rows);
  p.findSlopes();
  return independent;
}

/** Scratch that holds the point, the polar point, α and β, in the user's units, one after another. */
export function publish(p: Projection, leastBeta: f64): Vector {
  const m = p.cone.rows;
  const n = p.cone.columns;
  const out = Vector.allocate(2 * (m + n));
  writePoint(out, p, false);
  writePoint(out.from(m), p, true);
  writeAlpha(out.from(2 * m), p);
  writeBeta(out.from(2 * m + n), p, leastBeta);
  return out;
}

/** The same without the points. */
export function publishCoefficients(p: Projection, leastBeta: f64): Vector {
  const out = Vector.allocate(2 * p.cone.columns);
  writeAlpha(out, p);
  writeBeta(out.from(p.cone.columns), p, leastBeta);
  return out;
}

export function faceFlags(p: Projection): Flags {
  return p.face.inside;
}

export function faceList(p: Projection, complement: bool): Indices {
  return complement ? p.face.others : p.face.members;
}

export function faceSize(p: Projection): i32 {
  return p.face.size;
}

export function fewestWrong(p: Projection): i32 {
  return p.fewestWrong;
}

export function error(p: Projection): f64 {
  return p.error;
}

/** The distance to the cone or to its polar, over ‖x‖. */
export function relativeDistance(p: Projection, polar: bool): f64 {
  return p.length > 0 ? (polar ? norm(p.point, p.cone.rows) : p.distance) / p.length : 0;
}

export function iterations(p: Projection): i32 {
  return p.tally.iterations;
}

export function changes(p: Projection): f64 {
  return p.tally.changes;
}

export function increases(p: Projection): i32 {
  return p.tally.increases;
}
