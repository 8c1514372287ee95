import type { WarmStart } from '../input/earlier.js';
import type { Batch } from '../projections/batch.js';
import type { Projections } from '../solve/types.js';

/** A worker gets the compiled core once, the cone once for each batch, and then shares of the points. */
export type Request =
  | { kind: 'module'; module: WebAssembly.Module }
  | { kind: 'cone'; batch: Omit<Batch, 'points'> }
  | { kind: 'points'; data: Float64Array; count: number; starts: WarmStart['starts']; timeLimit: number };

/** Only points are answered. */
export type Reply = { results: Projections } | { error: unknown };

/** What the pool needs of a worker, in Node and in browsers alike. */
export interface Thread {
  send(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether this thread keeps the process alive. */
  setBusy(busy: boolean): void;
  stop(): void;
}

export interface Host {
  cores: number;
  start(onReply: (reply: Reply) => void, onDeath: (error: Error) => void): Thread;
}
