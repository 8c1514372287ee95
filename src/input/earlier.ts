// Reading an earlier result: the one that a call starts from, or at which a derivative is taken. It may be a copy.

import { describe } from './describe.js';
import type { Sizes } from './program.js';
import type { Vector } from './types.js';
import { checkLength, isList, readFace, readVector } from './vector.js';

/** What a solve starts from. */
export interface WarmStart {
  /** One flag a generator. */
  warmStart?: Uint8Array;
  /** Coefficients, which also tell the bound that each was at. */
  start?: Float64Array;
  /** The coefficients of each point of a batch, one after another, or their flags. */
  starts?: Float64Array | Uint8Array;
}

const PASS_X = '. To start from an earlier x, pass { x }';

type Earlier = Partial<Record<string, unknown>>;

/** Checks that a value may be a result, and has at least one of these parts. */
export function checkResult(name: string, value: unknown, parts: string[], others = ''): asserts value is Earlier {
  const isObject = typeof value === 'object' && value !== null && !isList(value);
  if (isObject && parts.some((part) => (value as Earlier)[part] !== undefined)) return;
  const finding = isObject ? `has no ${parts.join(' or ')}` : `is ${describe(value)}`;
  throw new TypeError(`${name} must be an earlier result${others}, but ${finding}`);
}

/** JSON turns a typed array into an object with the keys 0, 1, 2 and so on. This gives its list back, and leaves all else. */
export function listIn(value: unknown): Vector {
  if (typeof value !== 'object' || value === null || isList(value)) return value as Vector;
  return Object.keys(value).every((key, i) => key === `${i}`) ? Object.values(value) : (value as Vector);
}

/** A private copy of a part that must have `length` finite numbers. `reason` says why that many. */
export function readPart(name: string, value: unknown, length: number, reason: string): Float64Array {
  const list = listIn(value);
  checkLength(name, list, length, reason);
  return readVector(name, list);
}

/** Reads `warmStart` for a problem with so many generators, and for a batch with so many `points`. */
export function startOf(given: unknown, generators: number, points?: number): WarmStart {
  if (isList(given)) return { warmStart: readFirstFace(given, generators) };
  checkResult('warmStart', given, ['face', 'x', 'coefficients'], ', a list of indices or null');
  const { x, face, statuses } = given;
  if (x === undefined && face !== undefined) return { warmStart: readFace('warmStart.face', listIn(face), generators) };
  const count = isList(statuses) ? statuses.length : 1;
  if (count !== 1 && count !== points) {
    throw new RangeError(`warmStart is the result of a batch of ${count} points, but this call has ${points ?? 1}`);
  }
  const part = x === undefined ? 'coefficients' : 'x';
  const reason = `this call has ${count === 1 ? '' : `${count} × `}${generators} coefficients`;
  const values = readPart(`warmStart.${part}`, given[part], count * generators, reason);
  const starts = x === undefined ? new Uint8Array(values.map((value) => Number(value !== 0))) : values;
  return count === 1 ? startAt(starts, 0, generators) : { starts };
}

/** A list must be a face. The x of a result is a list too, and the likeliest mistake. */
function readFirstFace(given: ArrayLike<unknown>, generators: number): Uint8Array {
  try {
    return readFace('warmStart', given, generators);
  } catch (error) {
    if (given.length === generators) (error as Error).message += PASS_X;
    throw error;
  }
}

/** The start of point k of a batch. */
export function startAt(starts: Float64Array | Uint8Array, k: number, generators: number): WarmStart {
  const own = starts.subarray(k * generators, (k + 1) * generators);
  return own instanceof Uint8Array ? { warmStart: own } : { start: own };
}

/** Checks that `at` is the result of a program that has an x, under this name and of this length. */
export function checkSolution(at: unknown, part: string, length: number, reason: string): asserts at is Earlier {
  checkResult('at', at, [part]);
  if (at.status === 'infeasible') throw new RangeError("at has no derivative: its status is 'infeasible'");
  readPart(`at.${part}`, at[part], length, reason);
}

/** The parts of the result of a program that a later call reads. It has x, or both kinds of multipliers, or all. */
export interface ProgramStart {
  x?: Vector;
  multipliers?: Vector;
  boundMultipliers?: Vector;
}

/** Reads a result with multipliers for this program. One that is cut down to them has no x. */
export function programResultOf(name: string, given: unknown, { dimension, normals, reason }: Sizes): ProgramStart {
  checkResult(name, given, ['multipliers']);
  const [x, multipliers, boundMultipliers] = [given.x ?? given.point, given.multipliers, given.boundMultipliers].map(
    listIn,
  );
  checkLength(`${name}.multipliers`, multipliers, normals.columns, `matrix has ${normals.columns} rows`);
  checkLength(`${name}.boundMultipliers`, boundMultipliers, dimension, reason);
  return { x: isList(x) && x.length === dimension ? x : undefined, multipliers, boundMultipliers };
}

/** Reads `warmStart`. Multipliers that are missing, or are for another number of rows, leave x alone to start from. */
export function programStartOf(given: unknown, program: Sizes): ProgramStart | undefined {
  if (given === undefined || given === null) return undefined;
  if (isList(given)) throw new TypeError(`warmStart must be an earlier result, but is a list${PASS_X}`);
  checkResult('warmStart', given, ['x', 'point', 'multipliers']);
  const part = given.x === undefined ? 'point' : 'x';
  const fits = listIn(given.multipliers)?.length === program.normals.columns && given.boundMultipliers !== undefined;
  if (fits || given[part] === undefined) return programResultOf('warmStart', given, program);
  return { x: readPart(`warmStart.${part}`, given[part], program.dimension, program.reason) };
}
