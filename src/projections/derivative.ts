// The derivatives of cones and of least squares.

import type { Address } from '../core/bridge.js';
import { type Loaded, writeFlags } from '../core/workspace.js';
import { applyDerivative, type FaceFlags, found, isSame } from '../solve/derivative.js';
import type { Doubles } from '../solve/types.js';
import { hasLargeFaces } from './policy.js';

/** Up to this many flops, sparse generators get QR too, which is right for any face. */
const CHEAP_QR = 1e7;

/** A projection stays where it is if it moves by at most this share of x. That is the root of the error of a derivative. */
const STILL = 1e-5;

/** For each loaded cone: the last point and support whose face was sought, and that face. */
const levels = new WeakMap<Loaded, { x: Float64Array; support: Uint8Array; inside: Uint8Array }>();

type Operation = 'pushForward' | 'pullBack' | 'projectOnFace' | 'findLevel';

/** Applies one of the core's operations to the derivative of least squares on a face. Only a projection has a `polar` side. */
export function applyOnFace(
  loaded: Loaded,
  face: FaceFlags,
  name: Operation,
  vector: Float64Array,
  polar = false,
): Doubles {
  return found(tryOnFace(loaded, face, name, vector, polar));
}

function tryOnFace(
  loaded: Loaded,
  face: FaceFlags,
  name: Operation,
  vector: Float64Array,
  polar: boolean,
): Doubles | undefined {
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

/**
 * The derivative of the projection of x on a cone, applied to a direction. A face that is larger than the support may have no clear
 * rank. The derivative is then that of the support, which is one side of the kink.
 */
export function applyAtPoint(
  loaded: Loaded,
  support: Uint8Array,
  x: Float64Array | undefined,
  direction: Float64Array,
  polar: boolean,
): Doubles {
  const inside = x ? levelFace(loaded, support, x) : support;
  const onLarger = isSame(inside, support)
    ? undefined
    : tryOnFace(loaded, { inside }, 'projectOnFace', direction, polar);
  return onLarger ?? applyOnFace(loaded, { inside: support }, 'projectOnFace', direction, polar);
}

/** The generators of the support, and all others with zero slope at x. They span the face of the cone itself. */
function levelFace(loaded: Loaded, support: Uint8Array, x: Float64Array): Uint8Array {
  const last = levels.get(loaded);
  if (last && isSame(last.support, support) && isSame(last.x, x)) return last.inside;
  const level = new Uint8Array(applyOnFace(loaded, { inside: support }, 'findLevel', x));
  const inside = isSame(level, support) || keepsPoint(loaded, support, level, x) ? level : support;
  levels.set(loaded, { x, support, inside });
  return inside;
}

/**
 * Whether x has the same projection on the span of the larger face. A generator that lies nearly in the span of the support has
 * a slope near zero even if it points well away from x, and would add a whole dimension to the derivative.
 */
function keepsPoint(loaded: Loaded, support: Uint8Array, larger: Uint8Array, x: Float64Array): boolean {
  const most = STILL * x.reduce((size, value) => Math.max(size, Math.abs(value)), 0);
  const isStill = (move?: Doubles): boolean => move?.every((value) => Math.abs(value) <= most) ?? false;
  const residual = applyOnFace(loaded, { inside: support }, 'projectOnFace', x, true);
  return isStill(residual) || isStill(tryOnFace(loaded, { inside: larger }, 'projectOnFace', residual, false));
}
