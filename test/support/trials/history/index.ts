// One prepared object of any class, under a random sequence of calls. Nothing that it remembers may spoil an answer.

import { withTemporary } from '../../../../src/core/residence.js';
import { unlessRefused } from '../derivative.js';
import { CAPACITY } from '../../../../src/input/capacity.js';
import { withCountingClock } from '../../clock.js';
import { gap, norm } from '../../dense.js';
import type { Random } from '../../problems.js';
import { complaintOf, type Trial, type Verdict } from '../trial.js';
import { coneSubject } from './cone.js';
import { leastSquaresSubject } from './least-squares.js';
import { polyhedronSubject, programSubject } from './program.js';
import type { Call, Stop, Subject } from './subject.js';

const STEPS = 16;

/** Two objects may scale a face differently, so their derivatives agree only to this share. */
const AGREEMENT = 1e-6;

class History<T> {
  private readonly object: T;
  private readonly verdicts: Verdict[] = [];
  private readonly derivatives: { name: string; take: (object: T) => Float64Array; answer?: Float64Array }[] = [];
  private name: string;

  constructor(
    private readonly subject: Subject<T>,
    private readonly random: Random,
  ) {
    this.name = subject.name;
    this.object = subject.prepare();
  }

  /** Returns the worst of all verdicts. */
  run(): Verdict {
    try {
      this.takeSteps();
      this.compareDerivatives();
    } catch (cause) {
      throw new Error(`${this.name}: ${String(cause)}`, { cause });
    }
    return worstOf(this.verdicts);
  }

  private takeSteps(): void {
    const { random, subject } = this;
    const steps = {
      solve: () => this.make(this.drawCall(), {}),
      cut: () => this.make(this.drawCall(), { maxIterations: random.integer(0, 4) }),
      interrupt: () => this.interrupt(),
      derive: () => this.derive(),
      // Another object takes the memory above this one, and a job that needs all memory empties the cache.
      neighbour: () => subject.single()(subject.prepare(), { maxIterations: 0 }),
      evict: () => withTemporary(CAPACITY, () => undefined),
    };
    const turns = ['solve', 'solve', 'solve', 'solve', 'derive', 'derive', 'interrupt', 'interrupt'] as const;
    for (let step = 0; step < STEPS; step++) {
      const turn = random.pick(random.chance(0.2) ? (['cut', 'neighbour', 'evict'] as const) : turns);
      this.name = `${subject.name}, step ${step} (${turn})`;
      steps[turn]();
    }
  }

  private drawCall(): Call<T> {
    return this.subject.batch && this.random.chance(0.3) ? this.subject.batch() : this.subject.single();
  }

  private make(call: Call<T>, stop: Stop): void {
    const mayStop = Object.keys(stop).length > 0;
    for (const findings of call(this.object, stop)) this.verdicts.push({ name: this.name, mayStop, ...findings });
  }

  /** Lets the time run out at some reading of the clock, and often makes the same call again with no limit. */
  private interrupt(): void {
    const [call, timeLimit] = [this.drawCall(), Math.floor(2 ** (this.random.pick([4, 4, 9]) * this.random.uniform()))];
    withCountingClock(() => this.make(call, { timeLimit }));
    if (this.random.chance(0.5)) this.make(call, {});
  }

  /** Two in a row, since the second may take over what the first has left. */
  private derive(): void {
    for (const take of [this.subject.derivative(), this.subject.derivative()])
      if (take) this.derivatives.push({ name: this.name, take, answer: unlessRefused(() => take(this.object)) });
  }

  /** Each must be what a new object gives, be it a refusal. That comes last, so that those objects leave the cache alone until then. */
  private compareDerivatives(): void {
    for (const { name, take, answer } of this.derivatives) {
      const fresh = unlessRefused(() => take(this.subject.prepare()));
      const miss = answer && fresh ? gap(answer, fresh) : answer === fresh ? 0 : Infinity;
      if (miss <= AGREEMENT * (1 + norm(fresh ?? []))) continue;
      const fault = `the derivative is ${miss} away from that of a new object`;
      this.verdicts.push({ name, mayStop: false, result: { status: 'optimal', error: 0 }, fault, lapse: undefined });
    }
  }
}

/** The first false claim, or else the first complaint, or else the finished answer with the largest error. */
function worstOf(verdicts: Verdict[]): Verdict {
  const errorOf = ({ result }: Verdict): number => (result.status === 'iteration-limit' ? -1 : result.error);
  return (
    verdicts.find((verdict) => complaintOf(verdict)?.includes('FALSE')) ??
    verdicts.find(complaintOf) ??
    verdicts.reduce((worst, verdict) => (errorOf(verdict) > errorOf(worst) ? verdict : worst))
  );
}

function historyOf<T>(draw: (size: number, random: Random) => Subject<T>): Trial {
  return (size, random) => new History(draw(size, random), random).run();
}

export const HISTORIES: Record<string, Trial> = {
  Cone: historyOf(coneSubject),
  LeastSquares: historyOf(leastSquaresSubject),
  Polyhedron: historyOf(polyhedronSubject),
  QuadraticProgram: historyOf(programSubject),
};

/** Least squares has the most to remember, so it comes twice as often as the others. */
export const historyTrial: Trial = (size, random) =>
  random.pick([HISTORIES.LeastSquares, ...Object.values(HISTORIES)])(size, random);
