// Where the prepared classes keep their state. A private field cannot be read through a Proxy, which is how
// frameworks such as Vue hold objects, nor by the package's other copy where ESM and CommonJS meet. A function
// under a shared symbol can, and no framework looks inside it.

export interface Slot<T> {
  set(owner: object, state: T): void;
  get(owner: object): T;
  has(value: unknown): boolean;
}

export function slot<T>(name: string): Slot<T> {
  const key = Symbol.for(`simplicial-cone 0.1 ${name}`);
  return {
    set: (owner, state) => void Object.defineProperty(owner, key, { value: () => state, configurable: true }),
    get: (owner) => (owner as Record<symbol, () => T>)[key](),
    has: (value) => typeof value === 'object' && value !== null && key in value,
  };
}
