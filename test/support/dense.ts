// Plain linear algebra for the tests and benchmarks. It shares no code with the solver.

export type Rows = number[][];
type Numbers = ArrayLike<number>;

export function list<T>(length: number, entry: (i: number) => T): T[] {
  const entries: T[] = [];
  for (let i = 0; i < length; i++) entries.push(entry(i));
  return entries;
}

export function matrix(rows: number, columns: number, entry: (i: number, j: number) => number): Rows {
  return list(rows, (i) => list(columns, (j) => entry(i, j)));
}

export function dot(x: Numbers, y: Numbers): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function total(x: Numbers): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i];
  return sum;
}

export function sizes(x: Numbers): number[] {
  return list(x.length, (i) => Math.abs(x[i]));
}

/** The largest size of an entry, or NaN if an entry is. */
export function largest(x: Numbers): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(x[i]));
  return most;
}

/** The products of the entries of x and y, one by one. */
export function entrywise(x: Numbers, y: Numbers): number[] {
  return list(x.length, (i) => x[i] * y[i]);
}

/** Safe from overflow and underflow. */
export function norm(x: Numbers): number {
  const most = largest(x);
  if (most === 0) return 0;
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    const share = x[i] / most;
    squares += share * share;
  }
  return most * Math.sqrt(squares);
}

/** x + factor · y. */
export function add(x: Numbers, y: Numbers, factor = 1): number[] {
  return list(x.length, (i) => x[i] + factor * y[i]);
}

export function gap(x: Numbers, y: Numbers): number {
  return x.length === y.length ? norm(add(x, y, -1)) : Infinity;
}

export function transpose(a: Rows, columns = a[0]?.length ?? 0): Rows {
  return list(columns, (j) => a.map((row) => row[j]));
}

export function apply(a: Rows, x: Numbers): number[] {
  return a.map((row) => dot(row, x));
}

// Drawing matrices takes much of the soak's time. So the two cubic routines have loops of their own on typed arrays,
// and do not call `dot`, which sees every kind of array and is slow for it.

export function multiply(a: Rows, b: Rows): Rows {
  const [left, right] = [flat(a).data, flat(transpose(b)).data];
  const depth = b.length;
  return matrix(a.length, b[0]?.length ?? 0, (i, j) => {
    let sum = 0;
    for (let k = 0; k < depth; k++) sum += left[i * depth + k] * right[j * depth + k];
    return sum;
  });
}

/** A typed array takes longer to make than a small problem to solve, so this one serves every call. */
let room = new Float64Array(0);

/** Modified Gram-Schmidt, twice. Returns the unit vectors and, for each, its column of R. */
export function orthonormalize(vectors: Rows): { q: Rows; r: Rows } {
  const m = vectors[0]?.length ?? 0;
  if (room.length < vectors.length * m) room = new Float64Array(vectors.length * m);
  const units = room;
  const q: Rows = [];
  const r = vectors.map((vector, j) => {
    const column = list(j + 1, () => 0);
    const start = j * m;
    units.set(vector, start);
    for (let step = 0; step < 2 * j; step++) {
      const unit = (step % j) * m;
      let along = 0;
      for (let i = 0; i < m; i++) along += units[unit + i] * units[start + i];
      for (let i = 0; i < m; i++) units[start + i] -= along * units[unit + i];
      column[step % j] += along;
    }
    const rest = list(m, (i) => units[start + i]);
    const length = (column[j] = norm(rest));
    q.push(rest.map((value) => (length > 0 ? value / length : 0)));
    units.set(q[j], start);
    return column;
  });
  return { q, r };
}

/** The coefficients of the combination of independent vectors that is nearest to x. */
export function leastSquares(vectors: Rows, x: Numbers): number[] {
  const { r } = orthonormalize([...vectors, Array.from(x)]);
  const solution = r[vectors.length].slice(0, -1);
  for (let j = vectors.length - 1; j >= 0; j--) {
    solution[j] /= r[j][j];
    for (let i = 0; i < j; i++) solution[i] -= r[j][i] * solution[j];
  }
  return solution;
}

export function flat(a: Rows): { data: Float64Array; rows: number; columns: number } {
  const columns = a[0]?.length ?? 0;
  const data = new Float64Array(a.length * columns);
  a.forEach((row, i) => data.set(row, i * columns));
  return { data, rows: a.length, columns };
}

export function unflat({ data, rows, columns }: { data: Numbers; rows: number; columns: number }): Rows {
  return matrix(rows, columns, (i, j) => data[i * columns + j]);
}
