// Dense linear algebra on flat arrays, arranged so that every inner loop is a dot product.

/** The dot product of n numbers of x from i on with n numbers of y from j on. Four sums overlap in the processor. */
export function dot(x: Float64Array, i: number, y: Float64Array, j: number, n: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  const end = i + n;
  for (; i + 3 < end; i += 4, j += 4) {
    a += x[i] * y[j];
    b += x[i + 1] * y[j + 1];
    c += x[i + 2] * y[j + 2];
    d += x[i + 3] * y[j + 3];
  }
  for (; i < end; i++, j++) a += x[i] * y[j];
  return a + b + c + d;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, 0, x, 0, x.length));
}

/** Divides x by a power of two near its largest entry, which is exact, and returns that power. */
export function normalize(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  const unit = largest > 0 ? 2 ** Math.min(Math.floor(Math.log2(largest)), 1023) : 1;
  for (let i = 0; i < x.length; i++) x[i] /= unit;
  return unit;
}

/** EᵀE, for a column-major E of m × n. */
export function gram(e: Float64Array, m: number, n: number): Float64Array {
  const g = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) g[i * n + j] = g[j * n + i] = dot(e, i * m, e, j * m, m);
  }
  return g;
}

/**
 * Writes the Cholesky factor of the rows and columns `face` of the n × n matrix G to l, by rows of
 * length n. Returns false if that block is singular to working precision.
 */
export function cholesky(l: Float64Array, g: Float64Array, n: number, face: number[]): boolean {
  for (let i = 0; i < face.length; i++) {
    const row = face[i] * n;
    for (let j = 0; j < i; j++) l[i * n + j] = (g[row + face[j]] - dot(l, i * n, l, j * n, j)) / l[j * n + j];
    const pivot = g[row + face[i]] - dot(l, i * n, l, i * n, i);
    if (!(pivot > 4 * n * Number.EPSILON * g[row + face[i]])) return false;
    l[i * n + i] = Math.sqrt(pivot);
  }
  return true;
}

/** Overwrites b with (LLᵀ)⁻¹b, where L is the leading block of l that matches b. */
export function solveCholesky(l: Float64Array, n: number, b: Float64Array): void {
  for (let i = 0; i < b.length; i++) b[i] = (b[i] - dot(l, i * n, b, 0, i)) / l[i * n + i];
  for (let i = b.length - 1; i >= 0; i--) {
    const value = (b[i] /= l[i * n + i]);
    for (let j = 0; j < i; j++) b[j] -= l[i * n + j] * value;
  }
}
