/** Uniform numbers in [0, 1) that depend only on the seed: a Weyl sequence through an integer hash. */
export function uniformSource(seed: number): () => number {
  let state = mix(mix(seed | 0) ^ Math.floor(seed / 2 ** 32));
  return () => (mix((state = (state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
}

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
  return value ^ (value >>> 15);
}

/**
 * Turns the flags of a face that looped into those of a random face. Every other restart is uniform over
 * all faces. The rest flip two flags on average: a loop can draw in nearly every distant face, even with
 * the answer close beside it.
 */
export function scramble(flags: Uint8Array, restart: number, uniform: () => number): Uint8Array {
  const chance = restart % 2 === 1 ? 0.5 : Math.min(0.5, 2 / flags.length);
  return flags.map((flag) => flag ^ Number(uniform() < chance));
}

/** Standard normal numbers, by the Box-Muller transform. */
export function normalVector(length: number, uniform: () => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i += 2) {
    const radius = Math.sqrt(-2 * Math.log(1 - uniform()));
    const angle = 2 * Math.PI * uniform();
    values[i] = radius * Math.cos(angle);
    if (i + 1 < length) values[i + 1] = radius * Math.sin(angle);
  }
  return values;
}
