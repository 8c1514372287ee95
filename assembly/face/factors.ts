import { Route } from '../codes';
import { Analysis } from '../kkt/analysis';
import { LuFactor } from '../linalg/lu-factor';
import { Matrix } from '../linalg/views';
import { assembleProjection, firstGenerator, unknownsOf } from '../matrix/assemble';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, keep, mark, rewind } from '../memory';
import { Cone } from '../problem/cone';
import { FaceFactor } from './factor';
import { PolarSide } from './polar-side';
import { SplittingBudget } from './splitting-budget';
import { Tableau } from './tableau';

/** The largest order of a dense factor, which a ridge or sparse generators could otherwise make any size. */
const LARGEST_FACTOR: i32 = 13_000;

/** All that is derived from the generators of a cone alone. Each part is made on first use, and outlives the solve. */
@unmanaged
export class Factors {
  cone!: Cone;
  /** It serves Cholesky and QR in turn. */
  private factor: FaceFactor | null;
  private route: Route;
  gram: GramColumns | null;
  /** Whether a batch has asked for them. */
  isShared: bool;
  polarSide: PolarSide | null;
  splittingBudget!: SplittingBudget;
  private ownTableau: Tableau | null;
  private luFactor: LuFactor | null;
  analysis: Analysis | null;

  /** For a prepared cone, which is kept with it. */
  static of(cone: Cone): Factors {
    const factors = allocateRecord<Factors>();
    factors.cone = cone;
    factors.splittingBudget = allocateRecord<SplittingBudget>();
    keep();
    return factors;
  }

  /** The factor of the last face, if that was solved on the same route, with Q for QR or the columns of G for Cholesky. */
  faceFactor(route: Route): FaceFactor {
    const e = this.cone.e;
    const capacity = min(e.rank, LARGEST_FACTOR);
    const isQr = route == Route.Orthogonal;
    const isFirst = !this.factor;
    if (isFirst) this.factor = FaceFactor.allocate(e.columns, capacity);
    const factor = this.factor!;
    if (route != this.route) factor.truncate(0);
    this.route = route;
    if (!isFirst && (isQr ? factor.q != null : this.gram != null)) return factor;
    if (isQr) {
      factor.q = Matrix.allocate(e.height + <i32>(e.shares != null), capacity + 1);
    } else if (!this.gram) {
      this.gram = GramColumns.of(e, 8 * <f64>e.height * <f64>capacity, this.isShared);
      this.polarSide = PolarSide.of(e, this.gram!);
    }
    keep();
    return factor;
  }

  /** For a few generators. */
  get tableau(): Tableau {
    if (!this.gram) {
      this.gram = GramColumns.of(this.cone.e, 0);
      keep();
    }
    if (!this.ownTableau) {
      this.ownTableau = Tableau.of(this.cone.e, this.gram!);
      keep();
    }
    return this.ownTableau!;
  }

  /** As `SplittingBudget.prepare`, where G is kept. No scratch may be in use that is to be released. */
  prepareSplitting(waiting: i32): void {
    if (this.gram && this.gram!.isKept) this.splittingBudget.prepare(this.cone.e, this.gram!, waiting);
  }

  /** Empties the factor of the last face, so that the next answer does not depend on it. */
  forgetFace(): void {
    if (this.factor) this.factor!.truncate(0);
    if (this.polarSide) this.polarSide!.forgetFace();
  }

  /** Orders the system of all generators, unless that takes over `mostWork` flops. Null if it does, or if there is no room. */
  analyse(mostWork: f64): Analysis | null {
    const e = this.cone.e;
    if (this.analysis || !Analysis.mayFit(unknownsOf(e), e.entries)) return this.analysis;
    const scratch = mark();
    const first = firstGenerator(e);
    this.analysis = Analysis.of(assembleProjection(e), first, first + e.columns, mostWork);
    if (this.analysis) keep();
    rewind(scratch);
    return this.analysis;
  }

  /** For no more generators than dimensions. */
  get lu(): LuFactor {
    if (!this.luFactor) {
      this.luFactor = LuFactor.of(this.cone.e.toMatrix());
      keep();
    }
    return this.luFactor!;
  }
}
