// The derivatives of cones and of least squares.

import type { Address } from '../core/bridge.js';
import { type Loaded, writeFlags } from '../core/workspace.js';
import { applyDerivative, type FaceFlags, isSame } from '../solve/derivative.js';
import type { Doubles } from '../solve/types.js';
import { hasLargeFaces } from './policy.js';

/** Up to this many flops, sparse generators get QR too, which is right for any face. */
const CHEAP_QR = 1e7;

/** For each loaded cone: the last point and support whose face was sought, and that face. */
const levels = new WeakMap<Loaded, { x: Float64Array; support: Uint8Array; inside: Uint8Array }>();

/** Applies one of the core's operations to the derivative of least squares on a face. Only a projection has a `polar` side. */
export function applyOnFace(
  loaded: Loaded,
  face: FaceFlags,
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
  return applyDerivative(loaded, face, prepare, operation, vector, length, Math.max(rows, columns));
}

/** The generators of the support, and all others with zero slope at x. They span the face of the cone itself. */
export function levelFace(loaded: Loaded, support: Uint8Array, x: Float64Array): Uint8Array {
  const last = levels.get(loaded);
  if (last && isSame(last.support, support) && isSame(last.x, x)) return last.inside;
  const inside = new Uint8Array(applyOnFace(loaded, { inside: support }, 'findLevel', x));
  levels.set(loaded, { x, support, inside });
  return inside;
}
