import { Reason, Route } from '../codes';
import { Solver } from '../face/solver';
import { Analysis } from '../kkt/analysis';
import { guessFace } from '../kkt/guess';
import { findRay } from '../kkt/ray';
import { swapOnKkt } from '../kkt/swaps';
import { KktSystem, Side } from '../kkt/system';
import { FAR_LIMIT, RAY_ROUNDING, TERMS_FLOOR } from '../kkt/tolerances';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { dot, dotMagnitudes, largest } from '../linalg/vector';
import { firstGenerator } from '../matrix/assemble';
import { allocateRecord, mark, rewind } from '../memory';
import { levelLinear } from '../problem/point';
import { closeGap, ensureMember } from '../problem/sum';
import { EPSILON, SINGLE_ROUNDING } from '../tolerances';
import { offer, offerIterate } from './best';

/** A projection posed as a KKT system, for faces that only a sparse factor can hold. The rows of E are soft. It lies in scratch. */
@unmanaged
export class LargeFaces {
  private solver!: Solver;
  private kkt!: KktSystem;
  /** The KKT system's numbers are the projection's over this, so that the largest are near 1. */
  private unit: f64;
  /** While the interior method runs: whether a face on which swaps have settled will pass the proof. */
  private passes!: (solver: Solver) => bool;

  static of(solver: Solver, analysis: Analysis): LargeFaces {
    const p = solver.p;
    const e = p.e;
    const faces = allocateRecord<LargeFaces>();
    const s = (faces.kkt = KktSystem.allocate(analysis, p.tally, e.rounding / 2, e.hasResidual ? 0.25 : EPSILON));
    let size = max(e.hasResidual ? largest(p.x, e.rows) : 0, p.hasSum ? abs(p.total) / e.columns : 0);
    for (let j = 0; j < e.columns; j++) size = max(size, abs(p.clamp(j, 0)));
    const unit = (faces.unit = p.isLinear || p.d || size == 0 ? 1 : timesPowerOfTwo(1, exponentOf(size)));
    faces.solver = solver;
    levelLinear(p);
    for (let k = 0; k < s.size; k++) {
      const i = analysis.order[k];
      const j = i - firstGenerator(e);
      if (s.isRow(k)) {
        s.least[k] = s.most[k] = (j < 0 ? p.x[i] : p.total) / unit;
        s.diagonal[k] = j < 0 ? -1 : 0;
        s.sides[k] = Side.Lower;
        continue;
      }
      s.c[k] = p.linearTerm(j) / unit;
      s.diagonal[k] = e.roots ? e.roots![j] * e.roots![j] : 0;
      s.least[k] = p.lower[j] / unit;
      s.most[k] = p.upper[j] / unit;
      // A huge term holds its coefficient at the bound, and would set the scale for all the others. A zero generator is
      // held where its term sends it, or else nearest to zero, since no equation would move it from an interior point.
      const c = s.c[k];
      const rest = p.clamp(j, c == 0 ? 0 : -c * Infinity) / unit;
      if ((c > FAR_LIMIT || e.lengths[j] == 0) && isFinite(rest) && !p.hasSum) {
        s.least[k] = s.most[k] = rest;
        s.c[k] = 0;
      }
    }
    return faces;
  }

  /** Swaps from the projection's face and α. */
  swap(patience: i32): Reason {
    const p = this.solver.p;
    const s = this.kkt;
    p.combine();
    for (let k = 0; k < s.size; k++) {
      const i = s.analysis.order[k];
      const j = i - firstGenerator(p.e);
      s.z[k] = (j < 0 ? -p.residual[i] : s.isRow(k) ? 0 : p.alpha[j]) / this.unit;
      if (s.least[k] == s.most[k]) s.sides[k] = Side.Lower;
      else if (p.face.inside[j] || p.isBetweenBounds(j)) s.sides[k] = Side.Inside;
      else s.sides[k] = p.alpha[j] == p.upper[j] ? Side.Upper : Side.Lower;
    }
    const reason = swapOnKkt(s, patience);
    this.readFace();
    return reason;
  }

  guess(passes: (solver: Solver) => bool): Reason {
    const scratch = mark();
    this.passes = passes;
    const reason = guessFace(this, this.kkt);
    rewind(scratch);
    return reason;
  }

  takeIterate(): void {
    this.read();
    offerIterate(this.solver);
  }

  /** A face that will not pass may still be the best point. The interior method then goes on for more digits. */
  takeFace(reason: Reason): bool {
    this.readFace();
    if (reason == Reason.Settled && this.passes(this.solver)) return true;
    offer(this.solver);
    return false;
  }

  private readFace(): void {
    const p = this.solver.p;
    this.solver.open(Route.Corrected, 0);
    this.read();
    ensureMember(p);
    closeGap(p, p.alpha, true);
    p.completeResidual();
  }

  /** Only a complementarity problem can be unbounded here. */
  findRay(): Reason {
    const scratch = mark();
    const isFound = findRay(this, this.kkt);
    rewind(scratch);
    return isFound ? Reason.Unbounded : this.kkt.tally.exhausted ? Reason.Limit : Reason.Stalled;
  }

  /** The proof that it is: Md = 0 and qᵀd < 0, for a q that may have been rounded to float32. */
  takeRay(ray: KktSystem): bool {
    const c = this.kkt.c;
    ray.sizeOfX = TERMS_FLOOR;
    ray.findTerms();
    const terms = dotMagnitudes(c, ray.z, ray.size) + TERMS_FLOOR * largest(c, ray.size);
    let holds = -dot(c, ray.z, ray.size) > SINGLE_ROUNDING * terms;
    for (let k = 0; holds && k < ray.size; k++) holds = abs(ray.w[k]) <= RAY_ROUNDING * ray.terms[k];
    return holds;
  }

  /** Gives the projection the KKT system's face, α and slopes, and the residual in the rows of E. */
  private read(): void {
    const p = this.solver.p;
    const s = this.kkt;
    for (let k = 0; k < s.size; k++) {
      const i = s.analysis.order[k];
      const j = i - firstGenerator(p.e);
      if (j < 0) p.residual[i] = -this.unit * s.z[k];
      if (s.isRow(k)) continue;
      p.alpha[j] = this.unit * s.z[k];
      p.slope[j] = -this.unit * s.w[k];
      p.face.inside[j] = s.sides[k] == Side.Inside;
    }
    p.face.list();
  }
}
