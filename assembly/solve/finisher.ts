// The finisher: the descent of descent.ts on an updated QR factorization. It never forms a Gram
// matrix and keeps its face independent, so it takes any generators.

import { Reason } from '../codes';
import { addScaled, dot, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { CLEARLY_OUTSIDE, EPSILON } from '../tolerances';
import { descend } from './descent';
import { FaceQr } from './face-qr';
import { offer } from './incumbent';
import { evaluate, reachesX } from './optimality';
import { Projection } from './projection';

/** Finishes from the current face, whatever its signs, unless the face grows to `largestFace` generators first. */
export function finish(p: Projection, largestFace: i32): Reason {
  const qr = p.cone.faceQr();
  const scratch = mark();
  const system = QrSystem.allocate(p, qr, largestFace);
  let reason = system.becomeFeasible() ? descend(system, p.face, p.alpha, p.cone.free, p.tally) : Reason.Limit;
  if (reason == Reason.Done && p.face.size >= largestFace) reason = Reason.Outgrown;
  if (reason == Reason.Done) {
    system.refine();
    evaluate(p);
  }
  offer(p);
  rewind(scratch);
  return reason;
}

/** Keeps x = Q · coordinates + residual as the face changes. */
@unmanaged
class QrSystem {
  private p!: Projection;
  private qr!: FaceQr;
  private coordinates!: Vector;
  private largestFace: i32;
  /** Whether the residual was orthogonalized since it last changed. */
  private fresh: bool;

  static allocate(p: Projection, qr: FaceQr, largestFace: i32): QrSystem {
    const system = allocateRecord<QrSystem>();
    system.p = p;
    system.qr = qr;
    system.largestFace = largestFace;
    system.coordinates = Vector.allocate(qr.factor.capacity);
    return system;
  }

  get distance(): f64 {
    return this.p.distance;
  }

  /**
   * Drops dependent generators, then those with a negative coefficient until none is left. That is
   * one iteration. Returns false if it is needed and not allowed.
   */
  becomeFeasible(): bool {
    const p = this.p;
    const factor = this.qr.factor;
    const before = p.face.size;
    this.qr.moveTo(p.face, CLEARLY_OUTSIDE);
    p.distance = this.qr.split(this.coordinates, p.residual, p.x);
    for (let size = -1; size != factor.size;) {
      size = factor.size;
      this.solve(p.alpha);
      for (let place = size - 1; place >= 0; place--) {
        const j = factor.order[place];
        if (!(p.alpha[j] > 0) && !p.cone.free[j]) this.drop(j);
      }
    }
    p.face.inside.copy(factor.holds, p.face.total);
    p.face.list();
    if (p.face.size == before) return true;
    if (p.tally.exhausted) return false;
    p.tally.record(before - p.face.size);
    return true;
  }

  /** Tries the generators off the face, steepest first. */
  admit(target: Vector): i32 {
    const p = this.p;
    if (reachesX(p) || p.face.size >= this.largestFace) return -1;
    p.price();
    while (true) {
      const j = this.steepest();
      if (j >= 0 && this.enters(j, target)) return j;
      if (this.fresh) {
        if (j < 0) return -1;
        p.slope[j] = 0;
        continue;
      }
      // The slopes may be rounding left by earlier, longer residuals. Clear it before believing them.
      p.distance = this.qr.orthogonalize(p.residual, this.coordinates);
      this.fresh = true;
      if (reachesX(p)) return -1;
      p.price();
    }
  }

  drop(j: i32): void {
    const qr = this.qr;
    const factor = qr.factor;
    const coordinates = this.coordinates;
    let place = factor.size - 1;
    while (factor.order[place] != j) place--;
    qr.remove(place);
    let departed = coordinates[place];
    for (let k = place + 1; k <= factor.size; k++) {
      coordinates[k - 1] = factor.cosines[k] * coordinates[k] + factor.sines[k] * departed;
      departed = factor.cosines[k] * departed - factor.sines[k] * coordinates[k];
    }
    this.addToResidual(departed, qr.departed);
  }

  solve(target: Vector): void {
    this.qr.coefficients(target, this.coordinates);
  }

  /** One step of refinement against E removes what the updates added, if it keeps α feasible. */
  refine(): void {
    const p = this.p;
    const n = p.cone.columns;
    const refined = Vector.allocate(n);
    p.combine();
    this.qr.split(this.coordinates, p.point, p.residual);
    this.solve(refined);
    addScaled(refined, p.alpha, 1, refined, n);
    for (let j = 0; j < n; j++) if (refined[j] < 0 && !p.cone.free[j]) return;
    p.alpha.copy(refined, n);
  }

  /** The generator off the face with the greatest slope beyond rounding, or −1. */
  private steepest(): i32 {
    const p = this.p;
    const cone = p.cone;
    let most = cone.rounding * p.distance;
    let steepest = -1;
    for (let i = 0; i < p.face.outside; i++) {
      const j = p.face.others[i];
      const slope = (cone.free[j] ? abs(p.slope[j]) : p.slope[j]) * cone.reciprocals[j];
      if (slope > most) {
        most = slope;
        steepest = j;
      }
    }
    return steepest;
  }

  /**
   * Judges generator j by its part q outside the span of the face. Entering shortens the residual by
   * about (qᵀr)² / ‖r‖, and it stays only if that outweighs the rounding that the growth of the
   * coefficients brings. Otherwise q is noise, as when j is a combination of the face.
   */
  private enters(j: i32, target: Vector): bool {
    const p = this.p;
    const cone = p.cone;
    const place = this.qr.factor.size;
    if (!this.qr.append(j, EPSILON)) return false;
    const q = this.qr.q.column(place);
    const along = dot(q, p.residual, cone.rows);
    this.coordinates[place] = along;
    this.solve(target);
    const entering = cone.free[j] ? abs(target[j]) : target[j];
    const growth = max(this.growth(target), entering * cone.lengths[j]);
    if (entering > 0 && along * along > 0.5 * cone.rounding * p.distance * growth) {
      this.addToResidual(-along, q);
      return true;
    }
    this.qr.factor.truncate(place);
    return false;
  }

  /** The change of Σ|αⱼ|‖eⱼ‖ toward the target, as it is before any coefficient reaches zero. */
  private growth(target: Vector): f64 {
    const p = this.p;
    const factor = this.qr.factor;
    let sum: f64 = 0;
    for (let place = 0; place < factor.size; place++) {
      const j = factor.order[place];
      sum += (p.cone.free[j] ? abs(target[j]) - abs(p.alpha[j]) : target[j] - p.alpha[j]) * p.cone.lengths[j];
    }
    return sum;
  }

  private addToResidual(amount: f64, direction: Vector): void {
    const p = this.p;
    addScaled(p.residual, p.residual, amount, direction, p.cone.rows);
    p.distance = norm(p.residual, p.cone.rows);
    this.fresh = false;
  }
}
