// Derivatives. A loaded matrix keeps the factor of the last face at which one was taken, and knows that face by its flags.

import type { Address, Core } from '../core/bridge.js';
import type { Doubles } from './types.js';

/** A face, with the rows that are left out of its fit. Each has one flag for each generator or row. */
export interface FaceFlags {
  inside: Uint8Array;
  holes?: Uint8Array;
}

/** A derivative in the core, and the part of memory that it takes. */
interface Prepared {
  face: FaceFlags;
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

export function isSame(a: ArrayLike<number> | undefined, b: ArrayLike<number> | undefined): boolean {
  if (!a || !b) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * Applies the derivative of a face to a vector, in `room` numbers of which the answer is the first `length`. No scratch may
 * be in use. A new face takes over the memory of the last one, where `free` can. If not, that is
 * freed with the rest of the cache. Where iteration fails, the face is prepared again with a factor. Nothing, if that fails too.
 */
export function applyDerivative(
  owner: { core: Core },
  face: FaceFlags,
  prepare: (mustFactor: boolean) => Address,
  operation: (derivative: Address, vector: Address) => number,
  vector: Float64Array,
  length: number,
  room: number,
): Doubles | undefined {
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
    if (answer || mustFactor) return answer;
  }
}

/** An answer of `applyDerivative`, for the user. */
export function found(answer: Doubles | undefined): Doubles {
  if (answer) return answer;
  throw new RangeError('no derivative was found: the face of at is too ill-conditioned, or too large to factor');
}
