// The judge of complementarity problems. It shares no code with the solver.

import { dot, type Rows } from '../dense.js';

/** What is wrong with z, if anything. Each row is judged by its own terms. */
export function lcpFault(m: Rows, q: number[], z: ArrayLike<number>, free: number[] = []): string | undefined {
  const sizes = Array.from(z, Math.abs);
  const floor = 1e-60 * Math.max(...sizes.map((size, j) => size * Math.sqrt(m[j][j])));
  for (const [i, row] of m.entries()) {
    const w = dot(row, z) + q[i];
    const slack = 2e-12 * (dot(row.map(Math.abs), sizes) + Math.abs(q[i]) + floor * Math.sqrt(row[i]));
    if (!(z[i] >= 0 || free.includes(i))) return `z[${i}] is ${z[i]}`;
    if (!(w >= -slack && (w <= slack || (z[i] === 0 && !free.includes(i)))))
      return `w[${i}] is ${w} where z is ${z[i]}`;
  }
  return undefined;
}
