import { Reason } from '../codes';
import { Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { Coefficients } from '../problem/coefficients';
import { roundingBound, UNEVEN_WEIGHTS, VISIBLE_MOVE } from '../tolerances';
import { Segment } from './segment';

/** Stands for a pull that rounding hides, so that its hinge is tried last. */
const HIDDEN: f64 = f64.MIN_NORMAL_VALUE;

/** The limit on the work, in visits to a node: about a minute. */
const MOST_VISITS: f64 = 4e9;

/** Numbers in a Segment. */
const SEGMENT: i32 = 6;

/**
 * The cone of convex sequences on nodes t₀ < … < tₙ₋₁, as a system for the descent.
 *
 * Generator j is the hinge (t − tⱼ)₊, and a constant is always included. A face then spans the broken
 * lines that bend at its members and are flat left of the first. Their values at the bends are a far
 * better basis than the hinges: least squares in it is bidiagonal, so no matrix is stored, and a solve
 * visits only the nodes between bends that have changed.
 */
@unmanaged
export class SplineSystem {
  ending: Reason;
  dropsAtOnce: bool;
  /** At the nodes, as of the last call to `hasGained`; and as of the last admission. */
  fit!: Vector;
  private before!: Vector;
  private state!: Coefficients;
  private n: i32;
  private t!: Vector;
  private y!: Vector;
  private w!: Vector;
  /** For each node, and first for none: the sum of the segment that last began there. */
  private segments!: Vector;
  private joined!: Segment;
  /** For each bend: its row of the bidiagonal factor, value + coupling · next value = rhs; and the last solution. */
  private coupling!: Vector;
  private rhs!: Vector;
  private values!: Vector;
  /** How hard each node pulls toward a bend, and the weight that it is a share of. */
  private pulls!: Vector;
  private masses!: Vector;
  /** Whether the last block changed nothing, so that hinges must be tried alone. */
  private isStuck: bool;
  private visits: f64;

  /** Values are at most 2 in size and weights positive. */
  static allocate(state: Coefficients, t: Vector, y: Vector, w: Vector): SplineSystem {
    const n = state.face.total + 1;
    const system = allocateRecord<SplineSystem>();
    system.state = state;
    system.n = n;
    system.t = t;
    system.y = y;
    system.w = w;
    system.fit = Vector.zeros(n);
    system.before = Vector.zeros(n);
    system.segments = Vector.zeros(SEGMENT * n);
    system.joined = allocateRecord<Segment>();
    system.coupling = Vector.allocate(n);
    system.rhs = Vector.allocate(n);
    system.values = Vector.allocate(n);
    system.pulls = Vector.allocate(n);
    system.masses = Vector.allocate(n);
    return system;
  }

  /** Bend k is member k of the face. Before them comes −1, and after them the last node. */
  @inline
  private bend(k: i32): i32 {
    return k < 0 ? -1 : k < this.state.face.size ? this.state.face.members[k] : this.n - 1;
  }

  /** Admits the strongest pull of each segment. Failing that, it tries the pulls that are left one by one. */
  admit(target: Vector): bool {
    const face = this.state.face;
    this.before.copy(this.fit, this.n);
    this.dropsAtOnce = false;
    for (let k = 0; k <= face.size; k++) {
      this.price(this.bend(k - 1), this.bend(k));
      const j = this.strongest(this.bend(k - 1) + 1, this.bend(k));
      if (!this.isStuck && j >= 0 && this.pulls[j] > HIDDEN) this.dropsAtOnce = face.inside[j] = true;
    }
    this.ending = Reason.Limit;
    if (this.visits > MOST_VISITS) return false;
    face.list();
    if (this.dropsAtOnce) return this.solve(target);
    for (let j = this.strongest(0, this.n - 1); j >= 0; j = this.strongest(0, this.n - 1)) {
      if (this.visits > MOST_VISITS) return false;
      face.inside[j] = true;
      face.list();
      this.solve(target);
      if (target[j] > 0 && this.expand() > VISIBLE_MOVE) return true;
      face.inside[j] = false;
      face.list();
      this.pulls[j] = 0;
    }
    this.ending = Reason.Settled;
    return false;
  }

  solve(target: Vector): bool {
    const joined = this.joined;
    const bends = this.state.face.size;
    joined.start(0, 0, 0, 0);
    for (let k = 0; k <= bends; k++) {
      const a = this.bend(k - 1);
      const segment = changetype<Segment>(this.segments.from(SEGMENT * (a + 1)));
      if (segment.end != this.bend(k) + 1) {
        segment.sum(this.t, this.y, this.w, a, this.bend(k));
        this.visits += this.bend(k) - a;
      }
      joined.start(joined.weight, joined.mean, segment.weight, segment.mean);
      joined.observe(1, segment.coupling, segment.rhs, segment.pivot);
      this.coupling[k] = joined.coupling;
      this.rhs[k] = joined.rhs;
    }
    this.values[bends] = joined.mean;
    target.clear(this.n - 1);
    for (let k = bends - 1; k >= 0; k--) {
      this.values[k] = this.rhs[k + 1] - this.coupling[k + 1] * this.values[k + 1];
      const gradient = (this.values[k + 1] - this.values[k]) / (this.t[this.bend(k + 1)] - this.t[this.bend(k)]);
      target[this.bend(k)] = gradient;
      if (k + 1 < bends) target[this.bend(k + 1)] -= gradient;
    }
    this.visits += bends + this.n / 8;
    return true;
  }

  hasGained(): bool {
    const fit = this.fit;
    const before = this.before;
    this.expand();
    let gain: f64 = 0;
    for (let i = 0; i < this.n; i++) gain += this.w[i] * (fit[i] - before[i]) * (2 * this.y[i] - fit[i] - before[i]);
    return gain > 0;
  }

  conclude(changes: i32): void {
    this.isStuck = changes == 0;
  }

  /** Fills in the fit between the bends, and returns how far it has moved since the last admission. */
  private expand(): f64 {
    const t = this.t;
    let moved: f64 = 0;
    for (let k = 0; k <= this.state.face.size; k++) {
      const a = this.bend(k - 1);
      const b = this.bend(k);
      const value = this.values[k];
      const gradient = a < 0 ? 0 : (value - this.values[k - 1]) / (t[b] - t[a]);
      for (let i = a + 1; i <= b; i++) {
        this.fit[i] = value - gradient * (t[b] - t[i]);
        if (abs(this.fit[i] - this.before[i]) > moved) moved = abs(this.fit[i] - this.before[i]);
      }
    }
    this.visits += this.n;
    return moved;
  }

  /** The node from `first` up to `end` with the strongest pull, or −1 if none pulls. */
  private strongest(first: i32, end: i32): i32 {
    let most: f64 = 0;
    let found = -1;
    for (let j = first; j < end; j++) if (this.pulls[j] > most) most = this.pulls[(found = j)];
    return found;
  }

  /**
   * The pull of each hinge between two bends. The residual is orthogonal to the face, so a hinge can be replaced
   * by a tent of height 1 between them, upside down. Each side of the tents is summed from its own end, and
   * nothing cancels however close the nodes. Where a heavy node may hide the pull of a light one, that is marked.
   * The tent is then scaled to a bend of 1, so that the strongest pull is a Newton step away from a misplaced bend.
   */
  private price(a: i32, b: i32): void {
    const t = this.t;
    const w = this.w;
    let pull: f64 = 0;
    let mass: f64 = 0;
    let misfit: f64 = 0;
    let lightest = Infinity;
    let heaviest: f64 = 0;
    for (let i = max(a, 0); i <= b; i++) {
      if (abs(this.y[i] - this.fit[i]) > misfit) misfit = abs(this.y[i] - this.fit[i]);
      if (w[i] < lightest) lightest = w[i];
      if (w[i] > heaviest) heaviest = w[i];
    }
    const hidden = misfit > VISIBLE_MOVE && heaviest > UNEVEN_WEIGHTS * lightest ? HIDDEN : 0;
    for (let j = a + 1; j < b; j++) {
      const shrink = a < 0 ? 1 : (t[j - 1] - t[a]) / (t[j] - t[a]);
      this.pulls[j] = pull = shrink * pull + w[j] * (this.fit[j] - this.y[j]);
      this.masses[j] = mass = shrink * mass + w[j];
    }
    pull = mass = this.pulls[b] = 0;
    for (let j = b - 1; j > a; j--) {
      const total = this.pulls[j] + pull;
      const noise = roundingBound(1) * (this.masses[j] + mass);
      const height = (a < 0 ? 1 : (t[j] - t[a]) / (t[b] - t[a])) * (t[b] - t[j]);
      this.pulls[j] = total > noise ? max(total * height, 2 * HIDDEN) : total >= -noise ? hidden : 0;
      const shrink = j > 0 ? (t[b] - t[j]) / (t[b] - t[j - 1]) : 0;
      pull = shrink * (pull + w[j] * (this.fit[j] - this.y[j]));
      mass = shrink * (mass + w[j]);
    }
    this.visits += b - a;
  }
}
