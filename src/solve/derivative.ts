// Derivatives. A loaded matrix keeps the factor of the last face at which one was taken, and knows that face by its flags.

import { programResultOf } from '../input/earlier.js';
import type { Address, Core } from '../core/bridge.js';
import { type Loaded, writeFlags } from '../core/workspace.js';
import { hasLargeFaces } from './policy.js';
import { pose, writeStart } from './program.js';
import type { LoadedProgram } from './program-run.js';
import type { Doubles } from './types.js';

/** Up to this many flops, sparse generators get QR too, which is right for any face. */
const CHEAP_QR = 1e7;

/** A face, with the rows that are left out of its fit. Each has one flag for each generator or row. */
export interface Face {
  inside: Uint8Array;
  holes?: Uint8Array;
}

/** A derivative in the core, and the part of memory that it takes. */
interface Prepared {
  face: Face;
  address: Address;
  bottom: Address;
  top: Address;
  /** The one that lies right below it, of another matrix. */
  below: Prepared | undefined;
  isFreed: boolean;
}

const prepared = new WeakMap<object, Prepared>();
let newest: Prepared | undefined;

/** Frees a derivative if nothing but others has been kept above it. Those go with it, and are prepared again when needed. */
function free(core: Core, derivative: Prepared): void {
  const above: Prepared[] = [];
  let next = newest?.top === core.call.mark() ? newest : undefined;
  for (; next && next !== derivative; next = next.below) above.push(next);
  if (!next) return;
  for (const other of above) other.isFreed = true;
  core.call.release(derivative.bottom);
  newest = derivative.below;
}

/** For each loaded cone: the last point and support whose face was sought, and that face. */
const levels = new WeakMap<Loaded, { x: Float64Array; support: Uint8Array; inside: Uint8Array }>();

function isSame(a: ArrayLike<number> | undefined, b: ArrayLike<number> | undefined): boolean {
  if (!a || !b) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * Applies the derivative of a face to a vector, in `room` numbers of which the answer is the first `length`. No scratch may
 * be in use. A new face takes over the memory of the last one, where `free` can. If not, that is
 * freed with the rest of the cache. Where iteration fails, the face is prepared again with a factor.
 */
function apply(
  owner: { core: Core },
  face: Face,
  prepare: (mustFactor: boolean) => Address,
  operation: (derivative: Address, vector: Address) => number,
  vector: Float64Array,
  length: number,
  room: number,
): Doubles {
  const { core } = owner;
  const { call } = core;
  for (let mustFactor = false; ; mustFactor = true) {
    let last = prepared.get(owner);
    if (last?.isFreed) last = undefined;
    if (!last || mustFactor || !isSame(last.face.inside, face.inside) || !isSame(last.face.holes, face.holes)) {
      prepared.delete(owner);
      if (last) free(core, last);
      const bottom = call.mark();
      const below = newest?.top === bottom ? newest : undefined;
      newest = last = { face, bottom, address: prepare(mustFactor), top: call.mark(), below, isFreed: false };
      prepared.set(owner, last);
      call.keep();
    }
    const scratch = call.allocateDoubles(room);
    core.doubles.set(vector, scratch >>> 3);
    const answer = operation(last.address, scratch) ? core.read(scratch, length) : undefined;
    call.dropScratch();
    if (answer) return answer;
    if (mustFactor) {
      throw new RangeError('no derivative was found: the face of at is too ill-conditioned, or too large to factor');
    }
  }
}

/** Applies one of the core's operations to the derivative of least squares on a face. Only a projection has a `polar` side. */
export function applyOnFace(
  loaded: Loaded,
  face: Face,
  name: 'pushForward' | 'pullBack' | 'projectOnFace' | 'findLevel',
  vector: Float64Array,
  polar = false,
): Doubles {
  const { core, rows, columns, entries, hasRidge } = loaded;
  const length = name === 'pushForward' || name === 'findLevel' ? columns : rows;
  const operation = (derivative: Address, v: Address): number => core.call[name](derivative, v, polar);
  const prepare = (mustFactor: boolean): Address => {
    const solver = core.call.newSolver(loaded.factors);
    const x = core.peek(core.call.pointInput(solver), rows).fill(0);
    face.holes?.forEach((isHole, i) => isHole && (x[i] = NaN));
    writeFlags({ core, loaded, solver }, face.inside, false);
    const size = face.inside.reduce((count, flag) => count + flag, 0);
    const suitsQr = entries === undefined && !(hasRidge && hasLargeFaces(loaded));
    const usesQr = suitsQr || 4 * (hasRidge ? rows + columns : rows) * size ** 2 <= CHEAP_QR;
    return core.call.newFitDerivative(solver, usesQr, mustFactor, name === 'pushForward' || name === 'pullBack');
  };
  return apply(loaded, face, prepare, operation, vector, length, Math.max(rows, columns));
}

/** The generators of the support, and all others with zero slope at x. They span the face of the cone itself. */
export function levelFace(loaded: Loaded, support: Uint8Array, x: Float64Array): Uint8Array {
  const last = levels.get(loaded);
  if (last && isSame(last.support, support) && isSame(last.x, x)) return last.inside;
  const inside = new Uint8Array(applyOnFace(loaded, { inside: support }, 'findLevel', x));
  levels.set(loaded, { x, support, inside });
  return inside;
}

/** The change of x at a result that was found under these limits, where q changes by −sign · direction. */
export function differentiateProgram(
  loaded: LoadedProgram,
  limits: Float64Array,
  at: unknown,
  direction: Float64Array,
  sign: number,
): Doubles {
  const { core, program } = loaded;
  const { call } = core;
  const size = program.dimension + program.normals.columns;
  const posed = pose(loaded, limits, 'direction', direction, 1);
  const first = call.flagUnknowns(posed.solve, writeStart(posed, 'at', programResultOf('at', at, program))) >>> 0;
  const inside = core.bytes.slice(first, first + size);
  call.dropScratch();
  const prepare = (mustFactor: boolean): Address => {
    const flags = call.newFlags(size);
    core.bytes.set(inside, flags >>> 0);
    return call.newProgramDerivative(loaded.address, flags, mustFactor);
  };
  const operation = (derivative: Address, v: Address): number => call.applyProgramDerivative(derivative, v, sign);
  return apply(loaded, { inside }, prepare, operation, direction, program.dimension, size);
}
