import type { Vector } from '../types.js';
import { badNumber, describe, notFinite } from './describe.js';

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

/** Copies the numbers to `target` from `offset` on, and throws at one that is not finite. */
export function copyVector(name: string, vector: Vector, target: Float64Array, offset: number): void {
  for (let i = 0; i < vector.length; i++) {
    const value = vector[i];
    if (!Number.isFinite(value)) throw notFinite(`${name}[${i}]`, value);
    target[offset + i] = value;
  }
}

/** The error for a vector that was copied unread and turned out not to be finite. */
export function firstBadNumber(name: string, vector: Vector): Error {
  const i = Array.from(vector).findIndex((value) => !Number.isFinite(value));
  return notFinite(`${name}[${i}]`, vector[i]);
}

export function readVector(name: string, vector: Vector): Float64Array {
  const copy = new Float64Array(vector.length);
  copyVector(name, vector, copy, 0);
  return copy;
}

export function readWeights(value: unknown, length: number, reason: string): Float64Array | undefined {
  if (value === undefined) return undefined;
  checkLength('weights', value, length, reason);
  const weights = readVector('weights', value);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) throw badNumber(`weights[${negative}]`, 'at least 0', weights[negative]);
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
