// Copying problems into WebAssembly.

import { Storage, Term } from '../../assembly/codes.js';
import { badPoint, type Generators } from '../input/generators.js';
import { copyLines, firstBadEntry, lineCount, lineLength, type Table } from '../input/matrix.js';
import { productsOf } from '../input/operator.js';
import type { Compressed } from '../input/sparse.js';
import type { Operator, Vector } from '../input/types.js';
import { copyVector } from '../input/vector.js';
import type { Address, Core } from './bridge.js';

/** Numbers copied in or out at a time: they are still in cache when WebAssembly moves them on. */
export const STAGED_NUMBERS = 1 << 15;

/** A column of this length repays a call of its own, which copies it straight to its place. */
const LONG_COLUMN = 256;

/** What the policy has learnt of a matrix. It can change the time that a solve takes, but not its answer. */
export interface History {
  /** The points seen, or about to be. */
  uses: number;
  /** The flops that descent must do before swaps, which have failed on this matrix, are tried again. */
  swapDelay: number;
  /** The most milliseconds in which a factor that only saves time has been cut off. */
  tooShort?: number;
}

/** A matrix in WebAssembly memory with its factors, and its shape. It may be cached. */
export interface Loaded {
  core: Core;
  factors: Address;
  rows: number;
  columns: number;
  /** Of sparse generators. An operator has 0. */
  entries: number | undefined;
  hasRidge: boolean;
  hasUpper: boolean;
  /** Whether only G is known. */
  isGram?: boolean;
  isOperator?: boolean;
  /** Whether it is loaded for one point alone. */
  isForOnePoint?: boolean;
  history: History;
  /** The triangular factor of a tall matrix, once a batch has needed it. */
  reduction?: Address;
  /** The generators as given, once a call has needed them. Null if they are left to the driver. */
  few?: Few | null;
}

/** A few generators in WebAssembly memory as the user gave them, and the room for a point. */
export interface Few {
  cone: Address;
  x: Address;
  rows: number;
  columns: number;
}

/** One solve on a loaded matrix. It lasts for one call. */
export interface Workspace {
  core: Core;
  loaded: Loaded;
  solver: Address;
}

/** Copies a matrix in as generators, which are its columns unless `transposed`. They lie in scratch until kept. */
export function loadMatrix(core: Core, table: Table, transposed: boolean, sparse: boolean, isGram: boolean): Address {
  const { call } = core;
  const rows = transposed ? table.columns : table.rows;
  const columns = transposed ? table.rows : table.columns;
  if (sparse && table.form === 'sparse') {
    const e = call.newGenerators(rows, columns, table.source.values.length, isGram);
    writeSparse(core, call.sparseOf(e), table.source);
    return e;
  }
  const e = call.newGenerators(rows, columns, Storage.Dense, isGram);
  const lines = lineCount(table);
  if (table.columnMajor !== transposed && rows >= LONG_COLUMN) {
    for (let j = 0; j < lines; j++) copyLines(table, j, 1, core.doubles, call.columnOf(e, j) >>> 3);
    return e;
  }
  const step = Math.min(lines, Math.ceil(STAGED_NUMBERS / 8 / lineLength(table)) * 8);
  const stage = call.allocateDoubles(step * lineLength(table));
  for (let first = 0; first < lines; first += step) {
    const count = Math.min(step, lines - first);
    copyLines(table, first, count, core.doubles, stage >>> 3);
    call.copyLines(e, stage, first, count, table.columnMajor !== transposed);
  }
  call.rewind(stage);
  return e;
}

/** Fills a sparse matrix of the core, which has room for just these entries. */
export function writeSparse(core: Core, a: Address, { starts, indices, values }: Compressed): void {
  core.integers.set(starts, core.call.sparseStarts(a) >>> 2);
  core.integers.set(indices, core.call.sparseIndices(a) >>> 2);
  core.doubles.set(values, core.call.sparseValues(a) >>> 3);
}

export function readSparse(core: Core, a: Address, lines: number): Compressed {
  const starts = core.readIndices(core.call.sparseStarts(a), lines + 1);
  const indices = core.readIndices(core.call.sparseIndices(a), starts[lines]);
  return { starts, indices, values: core.read(core.call.sparseValues(a), starts[lines]) };
}

/** Lets the core multiply by an operator until the call ends. */
export function connect(core: Core, operator: Operator | undefined): void {
  if (!operator) return;
  const multiply = productsOf(operator);
  core.applyOperator = (vector, transposed) =>
    core.doubles.set(
      multiply(core.peek(vector, transposed ? operator.rows : operator.columns), transposed),
      vector >>> 3,
    );
}

/** With `isGram`, the matrix is G in place of E. */
export function load(
  core: Core,
  { table, operator, origin, transposed, rows, columns, sparse, terms }: Generators,
  isGram = false,
): Loaded {
  connect(core, operator ?? origin);
  const e = operator
    ? core.call.newGenerators(rows, columns, Storage.Operator, false)
    : loadMatrix(core, table, transposed, sparse, isGram);
  const cone = core.call.newCone(e, terms.sum ?? NaN, origin !== undefined);
  loadTerm(core, cone, Term.Weights, terms.weights);
  loadTerm(core, cone, Term.Lower, terms.lower);
  loadTerm(core, cone, Term.Upper, terms.upper);
  loadTerm(core, cone, Term.Ridge, terms.ridge);
  loadTerm(core, cone, Term.Linear, terms.lasso);
  const factors = core.call.newFactors(cone, terms.skipsMissing === true);
  if (!factors) throw firstBadEntry(table);
  const entries = sparse ? core.call.sparseEntries(factors) : undefined;
  return {
    core,
    factors,
    rows,
    columns,
    entries,
    hasRidge: terms.ridge !== undefined,
    hasUpper: terms.upper !== undefined,
    isGram,
    isOperator: operator !== undefined,
    history: { uses: 0, swapDelay: 0 },
  };
}

function loadTerm(core: Core, cone: Address, term: Term, values: Float64Array | undefined): void {
  if (!values) return;
  const address = core.call.addTerm(cone, term);
  core.doubles.set(values, address >>> 3);
}

/** Runs a job with a point taken up. One that lacks some rows has a solver of its own for that long. */
export function withPoint<T>(
  loaded: Loaded,
  generators: Generators,
  name: string,
  x: Vector,
  sign: number,
  job: (w: Workspace) => T,
): T {
  const { core } = loaded;
  const { call } = core;
  const bottom = call.mark();
  const whole = call.newSolver(loaded.factors);
  copyVector(name, x, core.doubles, call.pointInput(whole) >>> 3);
  const solver = call.accept(whole, sign);
  if (solver === whole) return job({ core, loaded, solver });
  try {
    if (!solver) throw badPoint(name, x, generators);
    return job({ core, loaded, solver });
  } finally {
    call.release(bottom);
  }
}

/** Flags the face for `Start.Given`: these generators, or the others. */
export function writeFlags({ core, solver }: Workspace, flags: Uint8Array, complement: boolean): void {
  const { bytes } = core;
  const offset = core.call.faceFlags(solver) >>> 0;
  const flip = complement ? 1 : 0;
  for (let j = 0; j < flags.length; j++) bytes[offset + j] = flags[j] ^ flip;
}

export function readFlags({ core, solver, loaded: { columns } }: Workspace): Uint8Array {
  const offset = core.call.faceFlags(solver) >>> 0;
  return core.bytes.slice(offset, offset + columns);
}

/** The face as it stands, or the generators outside it. */
export function readFaceList({ core, solver, loaded }: Workspace, complement: boolean): Int32Array<ArrayBuffer> {
  const size = core.call.faceSize(solver);
  return core.readIndices(core.call.faceList(solver, complement), complement ? loaded.columns - size : size);
}
