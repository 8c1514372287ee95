// The core of assembly/proofs.ts, and ways to hand its proofs an answer that no search has found.

import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Proof, Reason, type Route } from '../../assembly/codes.js';
import type { Address, Core } from '../../src/core/bridge.js';
import { withTemporary } from '../../src/core/residence.js';
import { load, withPoint, writeFlags } from '../../src/core/workspace.js';
import { generatorsOf } from '../../src/input/generators.js';
import { DEFAULTS } from '../../src/input/options.js';
import { programOf, squareOf } from '../../src/input/program.js';
import type { Constraints, LeastSquaresOptions } from '../../src/input/types.js';
import { loadProgram, pose } from '../../src/programs/solve.js';
import { ProgramRun } from '../../src/programs/run.js';
import { checkConvex } from '../../src/programs/dual-stages.js';
import { Published } from '../../src/solve/published.js';
import { begin, ONTO_CONE } from '../../src/projections/solve.js';
import type { Rows } from './dense.js';
import { ROOT } from './process.js';

/** The functions that the entry needs and that their files keep to themselves. */
const PRIVATE = new Map([[join(ROOT, 'assembly/proof/optimality.ts'), 'isClear']]);

const changed = (path: string): number => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function readFile(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  if (!statSync(path, { throwIfNoEntry: false })) return null;
  return readFileSync(path, 'utf8') + (PRIVATE.has(path) ? `export { ${PRIVATE.get(path)} };\n` : '');
}

/** The module for `init`. It is compiled here, and only if the ordinary core has been built since. */
export async function proofsCore(): Promise<WebAssembly.Module> {
  if (changed('build/proofs.wasm') < changed('build/core.wasm')) {
    const { default: asc } = await import('assemblyscript/asc');
    const flags = ['--baseDir', ROOT, '--target', 'proofs'];
    const { error, stderr } = await asc.main(['assembly/proofs.ts', ...flags], { readFile });
    if (error) throw new Error(`the core for proofs did not compile: ${stderr.toString()}`, { cause: error });
  }
  return new WebAssembly.Module(readFileSync(join(ROOT, 'build/proofs.wasm')));
}

type Calls = Record<string, (...args: number[]) => number>;

const callsOf = (core: Core): Calls => core.call as unknown as Calls;
const write = (core: Core, values: number[]): Address => core.write(Float64Array.from(values));

/** Whether these pools of y, which begin at `starts`, are proved to be its increasing fit. */
export function acceptsPools(y: number[], weights: number[], starts: number[], means: number[]): boolean {
  return withTemporary(1000, (core) => {
    const [firsts, values, data, w] = [[...starts, y.length], means, y, weights].map((v) => write(core, v));
    return Boolean(callsOf(core).acceptsPools(firsts, values, means.length, data, w));
  });
}

/** Coefficients for min ‖Ax − b‖, or with `isGram` for the complementarity problem of M = a and q = b. */
export interface Proposal {
  a: Rows;
  b: number[];
  options?: LeastSquaresOptions;
  isGram?: boolean;
  x: number[];
  /** By default, the coefficients that are not zero. */
  face?: number[];
}

function withProposal<T>(proposal: Proposal, route: Route, job: (call: Calls, solver: Address) => T): T {
  const { a, b, options, isGram = false, x, face } = proposal;
  const generators = generatorsOf('a', a, options);
  const flags = Uint8Array.from(x, (value, j) => Number(face ? face.includes(j) : value !== 0));
  return withTemporary(generators.bytes, (core) =>
    withPoint(load(core, generators, isGram), generators, 'b', b, isGram ? -1 : 1, (w) => {
      begin(w, DEFAULTS, ONTO_CONE);
      writeFlags(w, flags, false);
      callsOf(core).proposeCoefficients(w.solver, route, write(core, x));
      return job(callsOf(core), w.solver);
    }),
  );
}

/** What is proved when a stage on this route says that it has settled on the proposal. */
export function proofOf(proposal: Proposal, route: Route): Proof {
  return withProposal(proposal, route, (call, solver) => (call.examine(solver, Reason.Settled), call.proofOf(solver)));
}

/** Whether the proposal is spared refinement. */
export function isClear(proposal: Proposal, route: Route): boolean {
  return withProposal(proposal, route, (call, solver) => call.hasClearProposal(solver) === 1);
}

export function reportedError(proposal: Proposal, route: Route): number {
  return withProposal(proposal, route, (call, solver) => call.proposalError(solver));
}

/** The coefficients that the first stage gets from a warm start. */
export function startOf(a: Rows, b: number[], x: number[]): number[] {
  const generators = generatorsOf('a', a, undefined);
  return withTemporary(generators.bytes, (core) =>
    withPoint(load(core, generators), generators, 'b', b, 1, (w) => {
      begin(w, { ...DEFAULTS, start: Float64Array.from(x) }, ONTO_CONE);
      return [...new Published(core, core.call.publish(w.solver, false, false, false)).part(0, x.length)];
    }),
  );
}

export interface SmallProgram {
  p: Rows;
  q: number[];
  limits?: Constraints;
  /** So many of the last rows are those of a fit. */
  fitRows?: number;
  /** The lengths of that fit's columns. */
  lengths?: number[];
}

function withSolve<T>(
  { p, q, limits = {}, fitRows = 0, lengths }: SmallProgram,
  job: (core: Core, solve: Address) => T,
): T {
  const program = programOf(limits, squareOf('p', p), q.length, '');
  return withTemporary(program.bytes, (core) => {
    const loaded = loadProgram(core, program);
    checkConvex(loaded);
    const { solve } = new ProgramRun(pose(loaded, program.limits, 'q', q, 1), DEFAULTS.tolerance, undefined, 0);
    callsOf(core).markFit(solve, fitRows, lengths ? write(core, lengths) : 0);
    return job(core, solve);
  });
}

/**
 * An optimum is doubted where its rounding may hide something, so that the search goes on.
 * `y` has the multipliers of the rows. Those of the bounds are zero unless they are given.
 */
export function judgeEstimate(
  program: SmallProgram,
  x: number[],
  y: number[] = [],
  ofBounds = x.map(() => 0),
): 'proved' | 'doubted' | 'refused' {
  return withSolve(program, (core, solve) => {
    callsOf(core).proposeEstimate(solve, write(core, [...x, ...y, ...ofBounds]));
    if (callsOf(core).proposedProof(solve) !== Proof.Optimal) return 'refused';
    const isSettled = core.call.programProof(solve) === Proof.Optimal && core.call.settledError(solve) < Infinity;
    return isSettled ? 'proved' : 'doubted';
  });
}

/** Offers these points in turn to a program without rows, and returns the one that it keeps. */
export function bestOf(program: SmallProgram, points: number[][]): number[] {
  return withSolve(program, (core, solve) => {
    const n = program.q.length;
    for (const x of points) callsOf(core).proposeEstimate(solve, write(core, [...x, ...x.map(() => 0)]));
    return [...new Published(core, core.call.publishProgram(solve)).part(0, n)];
  });
}

/**
 * Whether the multipliers of the rows prove a set in the plane empty, where x is the nearest thing to a point of it.
 * An `optimum` is first offered as the projection of itself. `isStrict` is for the second attempt at a program.
 */
export function isCertificate(
  limits: Constraints,
  y: number[],
  x = [0, 0],
  { optimum, isStrict = true }: { optimum?: number[]; isStrict?: boolean } = {},
): boolean {
  const p = [
    [1, 0],
    [0, 1],
  ];
  return withSolve({ p, q: (optimum ?? [0, 0]).map((value) => -value), limits }, (core, solve) => {
    if (optimum) callsOf(core).proposeEstimate(solve, write(core, [...optimum, ...y.map(() => 0), 0, 0]));
    callsOf(core).proposeCertificate(solve, write(core, [...y, 0, 0, ...x]), isStrict);
    return core.call.programProof(solve) === Proof.Infeasible;
  });
}

/** Whether the direction proves the program unbounded, once x has been offered as a point of the set. */
export function isRay(program: SmallProgram, direction: number[], x = direction.map(() => 0)): boolean {
  return withSolve(program, (core, solve) => {
    const rows = (program.limits?.matrix as Rows | undefined) ?? [];
    callsOf(core).proposeEstimate(solve, write(core, [...x, ...[...rows, ...x].map(() => 0)]));
    callsOf(core).proposeRay(solve, write(core, direction));
    return core.call.programProof(solve) === Proof.Unbounded;
  });
}
