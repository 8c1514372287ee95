import { badNumber, describe, notFinite } from './describe.js';
import type { Vector } from './types.js';

export function isList(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { length } = value as { length?: unknown };
  return Number.isInteger(length) && (length as number) >= 0;
}

/** Whether the list can hold nothing but numbers, so that it may be copied unread. */
export function isNumberArray(list: ArrayLike<unknown>): list is Float64Array {
  return ArrayBuffer.isView(list) && typeof list[0] !== 'bigint';
}

export function checkList(name: string, value: unknown): asserts value is Vector {
  if (!isList(value))
    throw new TypeError(`${name} must be an array or typed array of numbers, but is ${describe(value)}`);
}

/** Checks that `value` is a list of `length` entries. `reason` says why that many. */
export function checkLength(name: string, value: unknown, length: number, reason: string): asserts value is Vector {
  checkList(name, value);
  if (value.length !== length) throw new RangeError(`${name} has length ${value.length}, but ${reason}`);
}

/** Up to this many doubles, a loop is quicker than the call of `set`. */
const SHORT_LOOP = 32;

export function copyNumbers(source: Float64Array, target: Float64Array, offset: number): void {
  const { length } = source;
  if (length > SHORT_LOOP) return target.set(source, offset);
  for (let i = 0; i < length; i++) target[offset + i] = source[i];
}

/** Copies the numbers to `target` from `offset` on. The caller must look for NaN and infinities, and then throw `firstBadNumber`. */
export function copyVector(name: string, vector: Vector, target: Float64Array, offset: number): void {
  if (isNumberArray(vector)) return copyNumbers(vector, target, offset);
  for (let i = 0; i < vector.length; i++) {
    const value = vector[i];
    if (typeof value !== 'number') throw notFinite(`${name}[${i}]`, value);
    target[offset + i] = value;
  }
}

/** The error for the first entry that is not a finite number, or with `skipsNaN` is not NaN either. */
export function firstBadNumber(name: string, vector: Vector, skipsNaN = false): Error {
  const i = Array.from(vector).findIndex((value) => !Number.isFinite(value) && !(skipsNaN && Number.isNaN(value)));
  return notFinite(`${name}[${i}]`, vector[i]);
}

export function readVector(name: string, vector: Vector): Float64Array {
  const copy = new Float64Array(vector.length);
  copyVector(name, vector, copy, 0);
  for (let i = 0; i < copy.length; i++) if (!Number.isFinite(copy[i])) throw firstBadNumber(name, vector);
  return copy;
}

export function readWeights(value: unknown, length: number, reason: string): Float64Array | undefined {
  if (value === undefined) return undefined;
  const weights = readPerEntry(new Float64Array(length), 'weights', value, reason);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0)
    throw badNumber(isList(value) ? `weights[${negative}]` : 'weights', 'at least 0', weights[negative]);
  return weights;
}

/** Reads indices of generators, in any order, as one flag for each of the `count` generators. */
export function readFace(name: string, value: unknown, count: number): Uint8Array {
  checkList(name, value);
  const flags = new Uint8Array(count);
  for (let i = 0; i < value.length; i++) {
    const index = value[i];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw badNumber(`${name}[${i}]`, `an index, an integer from 0 and below ${count}`, index);
    }
    flags[index] = 1;
  }
  return flags;
}

/** As `readFace`, where the set changes the answer. One 0 or 1 for each generator, with repeats, is a mask. */
export function readSet(name: string, value: unknown, count: number): Uint8Array {
  checkList(name, value);
  const entries = value.length === count ? Array.from(value) : [];
  const bits = entries.every((entry) => entry === 0 || entry === 1);
  if (bits && (new Set(entries).size < entries.length || (count === 1 && entries[0] === 1))) {
    throw new RangeError(
      `${name} must list indices, but looks like a mask: it has a 0 or 1 for each of the ${count} generators`,
    );
  }
  return readFace(name, value, count);
}

/**
 * Reads one value for all or one each into `target`, which has the length needed; `reason` says why.
 * Each must be finite, or the `infinity` that is allowed.
 */
export function readPerEntry(
  target: Float64Array,
  name: string,
  value: unknown,
  reason: string,
  infinity = 0,
): Float64Array {
  if (isList(value)) {
    checkLength(name, value, target.length, reason);
    copyVector(name, value, target, 0);
  } else if (typeof value === 'number') {
    if (!Number.isFinite(value) && value !== infinity) throw badLimit(name, value, infinity);
    return target.fill(value);
  } else {
    throw new TypeError(`${name} must be a number or a list of numbers, but is ${describe(value)}`);
  }
  for (let i = 0; i < target.length; i++) {
    if (!Number.isFinite(target[i]) && target[i] !== infinity) throw badLimit(`${name}[${i}]`, target[i], infinity);
  }
  return target;
}

function badLimit(name: string, value: number, infinity: number): Error {
  return badNumber(name, `a finite number${infinity === 0 ? '' : ` or ${infinity}`}`, value);
}
