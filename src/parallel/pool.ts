import { withCore } from '../core/bridge.js';
import { now } from '../input/clock.js';
import type { WarmStart } from '../input/earlier.js';
import { badPoint } from '../input/generators.js';
import { allFinite, copyRows } from '../input/matrix.js';
import type { SolveManyOptions } from '../input/types.js';
import { type Batch, emptyResults } from '../projections/batch.js';
import type { Projections } from '../solve/types.js';
import type { Host, Reply, Thread } from './messages.js';
import { type Signal, throwIfAborted, unlessAborted } from './signal.js';

/** Shares for each worker: enough to even out the load and to report progress. */
const SHARES_PER_WORKER = 16;
const MOST_NUMBERS_IN_SHARE = 1 << 20;

/** Idle workers are stopped after this long, which returns their memory. */
const IDLE_MILLISECONDS = 10_000;

/** Some consecutive points of a batch, copied. */
interface Share {
  first: number;
  count: number;
  data: Float64Array<ArrayBuffer>;
  starts: WarmStart['starts'];
}

export interface Controls {
  workers: number;
  signal: Signal | undefined;
  onProgress: SolveManyOptions['onProgress'];
}

/** A thread with at most one question outstanding. */
class Member {
  readonly thread: Thread;
  death: Error | undefined;
  private waiting: ((reply: Reply) => void) | undefined;

  constructor(host: Host) {
    const module = withCore((core) => core.module); // first, so that a core that cannot load leaves no thread behind
    this.thread = host.start(
      (reply) => this.waiting?.(reply),
      (error) => {
        this.death ??= error;
        this.waiting?.({ error: this.death });
      },
    );
    this.thread.send({ kind: 'module', module });
  }

  async ask({ data, count, starts }: Share, deadline: number): Promise<Projections> {
    if (this.death) throw this.death;
    const reply = await new Promise<Reply>((resolve) => {
      this.waiting = resolve;
      this.thread.send({ kind: 'points', data, count, starts, timeLimit: deadline - now() }, [data.buffer]);
    });
    if ('error' in reply) throw reply.error;
    return reply.results;
  }
}

/** Workers that start when first needed. Batches take turns, each with as many workers as it asks for. */
export class Pool {
  private members: Member[] = [];
  private lastTurn: Promise<unknown> = Promise.resolve();
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly host: Host) {}

  /** Copies the points before it returns, so the caller may change them at once. */
  run(batch: Batch, controls: Controls): Promise<Projections> {
    throwIfAborted(controls.signal);
    const shares = divide(batch, controls.workers);
    const turn = this.lastTurn.then(() => this.work(batch, shares, controls));
    this.lastTurn = turn.then(ignore, ignore);
    return unlessAborted(turn, controls.signal);
  }

  private async work(batch: Batch, shares: Share[], { workers, signal, onProgress }: Controls): Promise<Projections> {
    throwIfAborted(signal);
    const { points, ...cone } = batch;
    const results = emptyResults(batch);
    let done = 0;
    let failed = false;
    const serve = async (member: Member): Promise<void> => {
      member.thread.setBusy(true);
      member.thread.send({ kind: 'cone', batch: { ...cone, settings: { ...cone.settings, starts: undefined } } });
      for (let share = shares.shift(); share; share = shares.shift()) {
        const part = await member.ask(share, batch.settings.deadline);
        if (failed) return;
        place(part, share, results);
        done += share.count;
        onProgress?.(done, points.rows);
      }
      member.thread.setBusy(false);
    };

    clearTimeout(this.idleTimer);
    try {
      await unlessAborted(Promise.all(this.hire(Math.min(workers, shares.length)).map(serve)), signal);
    } catch (error) {
      failed = true;
      this.dismiss(); // a running solve cannot be interrupted in any other way
      throw error;
    }
    this.idleTimer = setTimeout(() => this.dismiss(), IDLE_MILLISECONDS);
    (this.idleTimer as { unref?: () => void }).unref?.();
    return results;
  }

  private hire(count: number): Member[] {
    this.members = this.members.filter((member) => !member.death);
    while (this.members.length < count) this.members.push(new Member(this.host));
    return this.members.slice(0, count);
  }

  private dismiss(): void {
    for (const member of this.members.splice(0)) member.thread.stop();
  }
}

function ignore(): void {}

function divide({ points, generators, settings }: Batch, workers: number): Share[] {
  const even = points.rows / (SHARES_PER_WORKER * workers);
  const size = Math.ceil(Math.min(even, MOST_NUMBERS_IN_SHARE / (generators.rows + generators.columns)));
  const shares: Share[] = [];
  for (let first = 0; first < points.rows; first += size) {
    const count = Math.min(size, points.rows - first);
    const data = new Float64Array(count * points.columns);
    copyRows(points, first, count, data, 0);
    if (!allFinite(data, generators.terms.skipsMissing)) throw badPoint(points.name, points, generators);
    const starts = settings.starts?.slice(first * generators.columns, (first + count) * generators.columns);
    shares.push({ first, count, data, starts });
  }
  return shares;
}

function place(part: Projections, { first, count }: Share, whole: Projections): void {
  for (const key of ['points', 'coefficients', 'distances', 'errors'] as const) {
    whole[key].set(part[key], first * (part[key].length / count));
  }
  part.statuses.forEach((status, k) => (whole.statuses[first + k] = status));
}
