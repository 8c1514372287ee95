// The checks on options.

import { badNumber, describe } from './describe.js';

/** Refuses an unknown option: ignoring `weights` or a misspelt `free` would answer another question. */
export function checkNames(options: unknown, known: readonly string[], what = 'options'): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(`${what} must be an object, but is ${describe(options)}`);
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name) && (options as Record<string, unknown>)[name] !== undefined) {
      throw new TypeError(`${what}.${name} is not an option of this call, which takes ${known.join(', ')}`);
    }
  }
}

export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  const message = `${name} must be one of ${choices.map((choice) => `'${choice}'`).join(', ')}, but is ${describe(value)}`;
  throw typeof value === 'string' ? new RangeError(message) : new TypeError(message);
}

export function checkTolerance(value: number, name = 'tolerance'): void {
  if (!(Number.isFinite(value) && value >= 0)) throw badNumber(name, 'a finite number, at least 0', value);
}

export function checkCount(name: string, value: number): void {
  if (!((Number.isInteger(value) && value >= 0) || value === Infinity))
    throw badNumber(name, 'an integer from 0', value);
}

export function checkCallback(name: string, value: unknown): void {
  if (value !== undefined && typeof value !== 'function') {
    throw new TypeError(`${name} must be a function, but is ${describe(value)}`);
  }
}
