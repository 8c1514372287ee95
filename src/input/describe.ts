/** A value as an error message shows it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'object' && value !== null) return 'an object';
  return String(value);
}

/** A RangeError for a number that breaks the rule, and a TypeError for anything else. */
export function badNumber(name: string, rule: string, value: unknown): Error {
  const message = `${name} must be ${rule}, but is ${describe(value)}`;
  return typeof value === 'number' ? new RangeError(message) : new TypeError(message);
}

export function notFinite(name: string, value: unknown): Error {
  return badNumber(name, 'a finite number', value);
}
