// Which stages and fast paths the solves have used. The names come from the solver's own lists, so none can be left out.

import * as codes from '../../assembly/codes.js';
import { Verdict, verdictOf } from '../../assembly/codes.js';
import { withCore } from '../../src/core/bridge.js';
import type { Stage, Task } from '../../src/solve/driver.js';
import { DENSE, LARGE } from '../../src/projections/policy.js';
import { PROGRAM_STAGES } from '../../src/programs/stages.js';

const CLAIMS = [Verdict.Optimal, Verdict.Infeasible, Verdict.Unbounded];

/** TypeScript gives no access to the names of a constant enum, but the bundlers keep them. */
const FAST_PATHS = Object.values((codes as Record<string, object>)['FastPath']).filter(
  (name) => typeof name === 'string',
);

/** For how many problems a stage has run, and for how many it was the last before a proved status. */
export interface StageCount {
  list: string;
  name: string;
  ran: number;
  decided: number;
}

/** It wraps the stages in their lists, for the rest of the process. */
export class Census {
  readonly stages: StageCount[] = [];
  /** For how many problems each was taken. Only the poisoned core records that. */
  readonly fastPaths = FAST_PATHS.map((name) => ({ name, taken: 0 }));
  private readonly ran = new Set<StageCount>();
  private readonly decided = new Set<StageCount>();
  private readonly lastStages = new WeakMap<Task, StageCount>();

  constructor() {
    this.wrap('dense', DENSE);
    this.wrap('large', LARGE);
    this.wrap('programs', PROGRAM_STAGES);
  }

  /** Counts all that was used since the last call as one problem. */
  count(): void {
    for (const stage of this.ran) stage.ran++;
    for (const stage of this.decided) stage.decided++;
    this.ran.clear();
    this.decided.clear();
    const bits = withCore(({ call }) => (call as { takeFastPaths?: () => number }).takeFastPaths?.() ?? 0);
    this.fastPaths.forEach((path, place) => (path.taken += (bits >> place) & 1));
  }

  /** The names of the stages that have run since the last count, which this is too. */
  takeStages(): string[] {
    const names = Array.from(this.ran, ({ name }) => name.replace(/^\d+\. /, ''));
    this.count();
    return names;
  }

  private wrap<T extends Task>(list: string, stages: Stage<T>[]): void {
    stages.forEach((stage, place) => {
      const name = stage.name.replace(/\d+$/, ''); // a bundler numbers the functions that share a name
      const count = { list, name: `${place + 1}. ${name}`, ran: 0, decided: 0 };
      this.stages.push(count);
      stages[place] = (task) => {
        const reason = stage(task);
        if (reason !== undefined) this.note(task, count);
        return reason;
      };
    });
  }

  private note(task: Task, stage: StageCount): void {
    if (!this.lastStages.has(task)) this.awaitVerdict(task);
    this.lastStages.set(task, stage);
    this.ran.add(stage);
  }

  private awaitVerdict(task: Task): void {
    const finalize = task.finalize.bind(task);
    task.finalize = () => {
      const error = finalize();
      const verdict = verdictOf(task.proof, error, task.tolerance, task.reason);
      if (CLAIMS.includes(verdict)) this.decided.add(this.lastStages.get(task)!);
      return error;
    };
  }
}
