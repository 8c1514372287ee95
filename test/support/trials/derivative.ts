// Derivatives on faces of any condition, against the exact solution of the face's equations.

import { Cone, LeastSquares, Polyhedron, QuadraticProgram } from 'simplicial-cone';
import { add, entrywise, largest, list, matrix, multiply, norm, type Rows, transpose } from '../dense.js';
import { exactDot, exactly, normalEquations, Rational, solveExactly } from '../judges/rational.js';
import type { Random } from '../problems.js';
import { extended, type Triplets, tripletsOf } from '../sparse.js';
import type { Trial } from './trial.js';

/** Exact arithmetic is slow beyond this many independent vectors. */
const MOST_VECTORS = 5;

/** Beside this many unit vectors, a face is too large for QR. */
const PADDING = 140;

/** Independent vectors of this length, as rows. Their condition number is about 10^digits. */
const VECTORS: Record<string, (count: number, length: number, digits: number, random: Random) => Rows> = {
  graded: (count, length, digits, random) => random.conditioned(count, length, 10 ** digits),
  'nearly parallel'(count, length, digits, random) {
    const common = random.vector(length);
    return list(count, (k) =>
      add(random.chance(0.7) || !k ? common : random.vector(length), random.vector(length), 10 ** -digits),
    );
  },
  'uneven entries'(count, length, digits, random) {
    const units = list(length, () => random.power(digits));
    return random.matrix(count, length).map((vector) => entrywise(vector, units));
  },
};

interface Face {
  basis: Rows;
  /** The basis, and then any vectors that depend on it. */
  vectors: Rows;
  isSparse: boolean;
}

/** A call, the exact answer, and the size below which an answer counts as zero. */
interface Question {
  ask: () => ArrayLike<number>;
  truth: number[];
  floor: number;
}

const zeros = (length: number): number[] => list(length, () => 0);
const indices = (length: number): number[] => list(length, (j) => j);
const rounded = (values: Rational[]): number[] => values.map((value) => value.rounded);
const padded = (v: number[], { isSparse }: Face): number[] => (isSparse ? [...v, ...zeros(PADDING)] : v);

function given(a: Rows, { isSparse }: Face): Rows | Triplets {
  const fill = (put: (i: number, j: number, value: number) => void): unknown =>
    list(PADDING, (k) => put(a.length + k, a[0].length + k, 1));
  return isSparse ? extended(tripletsOf(a), PADDING, PADDING, fill) : a;
}

/** The z with Hz + Aᵀy = right and Az = 0. */
function solveOnFace(h: Rational[][], a: Rows, right: Rational[]): Rational[] {
  const none = exactly(zeros(a.length));
  const k = [
    ...h.map((row, j) => [...row, ...exactly(a.map((normal) => normal[j]))]),
    ...a.map((normal) => [...exactly(normal), ...none]),
  ];
  return solveExactly(k, [...right, ...none])!.slice(0, h.length);
}

const identity = (n: number): Rows => matrix(n, n, (i, j) => Number(i === j));
const across = (basis: Rows, v: number[]): number[] =>
  rounded(solveOnFace(identity(v.length).map(exactly), basis, exactly(v)));

function equationsOf(face: Face): {
  limits: { matrix: Rows | Triplets; atLeast: number; atMost: number };
  x: number[];
  multipliers: number[];
} {
  const [multipliers, x] = [face.vectors, face.basis[0]].map(({ length }) => padded(zeros(length), face));
  return { limits: { matrix: given(face.vectors, face), atLeast: 0, atMost: 0 }, x, multipliers };
}

/** The fit of least squares, and its transpose. Columns are measured by their lengths. */
function fitQuestion(face: Face, isPulled: boolean, random: Random): Question {
  const a = transpose(face.basis);
  const n = face.basis.length;
  const holes = a.length > n && random.chance(0.2) ? [0] : [];
  const weights = random.chance(0.4) ? list(a.length, () => random.integer(1, 7)) : undefined;
  const ridge = random.pick([0, 0, 0, 1e-20, 1e-9]);
  const sum = random.chance(0.3) && !face.isSparse ? 1 : undefined;
  const w = a.map((_, i) => (holes.includes(i) ? 0 : (weights?.[i] ?? 1)));
  const v = random.vector(isPulled ? n : a.length);
  const { p, q } = normalEquations(a, isPulled ? w : v, w, ridge);
  const z = solveOnFace(
    p,
    sum ? [list(n, () => 1)] : [],
    isPulled ? exactly(v) : q.map((value) => Rational.ZERO.minus(value)),
  );
  const allWeights = weights && padded(weights, face).map((weight) => weight || 1);
  const prepared = new LeastSquares(given(a, face), {
    weights: allWeights,
    ridge,
    sum,
    lower: -Infinity,
    missing: 'skip',
  });
  const at = { face: indices(padded(zeros(n), face).length), missing: holes.length ? holes : undefined };
  const lengths = face.basis.map((column) => Math.hypot(norm(column), Math.sqrt(ridge)));
  if (isPulled) {
    const truth = a.map((row, i) => exactDot(exactly(row), z).times(Rational.of(w[i])).rounded);
    return {
      ask: () => prepared.pullback(at, padded(v, face)),
      truth,
      floor: largest(v.map((value, j) => value / lengths[j])),
    };
  }
  const ask = (): number[] => entrywise(lengths, prepared.derivative(at, padded(v, face)));
  return { ask, truth: entrywise(lengths, rounded(z)), floor: largest(v) };
}

const CALLS: Record<string, (face: Face, random: Random) => Question> = {
  cone(face, random) {
    const v = random.vector(face.basis[0].length);
    const all = indices(padded(zeros(face.vectors.length), face).length);
    const cone = new Cone(given(transpose(face.vectors), face), { free: all });
    const ask = (): Float64Array => cone.derivative({ face: all }, padded(v, face));
    return { ask, truth: add(v, across(face.basis, v), -1), floor: largest(v) };
  },
  fit: (face, random) => fitQuestion(face, false, random),
  pullback: (face, random) => fitQuestion(face, true, random),
  polyhedron(face, random) {
    const v = random.vector(face.basis[0].length);
    const { limits, x, multipliers } = equationsOf(face);
    const at = { point: x, multipliers, boundMultipliers: x };
    return {
      ask: () => new Polyhedron(limits).derivative(at, padded(v, face)),
      truth: across(face.basis, v),
      floor: largest(v),
    };
  },
  program(face, random) {
    const n = face.basis[0].length;
    const [v, root] = [random.vector(n), random.conditioned(n, n, 10 ** random.integer(0, 5))];
    const p = multiply(transpose(root), root);
    const { limits, x, multipliers } = equationsOf(face);
    const program = new QuadraticProgram(given(p, face), limits);
    const truth = rounded(solveOnFace(p.map(exactly), face.basis, exactly(v))).map((value) => -value);
    return {
      ask: () => program.derivative({ x, multipliers, boundMultipliers: x }, padded(v, face)),
      truth,
      floor: largest(v),
    };
  },
};

/** A repeated vector depends on the others exactly. A sum does so only to rounding, which moves the span of a poor basis. */
function withDependent(basis: Rows, digits: number, random: Random): Rows {
  const repeated = (): number[] => random.pick(basis).map((value) => -2 * value);
  const summed = (): number[] => add(random.pick(basis), random.pick(basis), 0.3);
  return [...basis, ...list(random.pick([0, 0, 1, 3]), random.pick(digits <= 3 ? [repeated, summed] : [repeated]))];
}

/** A derivative that throws counts as `'inaccurate'`. */
export const derivativeTrial: Trial = (size, random) => {
  const count = Math.min(size, MOST_VECTORS);
  const [kind, call] = [VECTORS, CALLS].map((choices) => random.pick(Object.keys(choices)));
  const digits = random.integer(0, 10);
  const basis = VECTORS[kind](count, count + random.integer(0, 3), digits, random);
  const face = { basis, vectors: withDependent(basis, digits, random), isSparse: random.chance(0.4) };
  const { ask, truth, floor } = CALLS[call](face, random);
  const name = `${call}${face.isSparse ? ', sparse' : ''}, ${count} of ${face.vectors.length} ${kind} vectors, ${digits} digits`;
  const verdict = { name, lapse: undefined, mayStop: false };
  const answer = unlessRefused(ask);
  if (!answer) return { ...verdict, result: { status: 'inaccurate', error: Infinity }, fault: undefined };
  const error = largest(add(truth, answer, -1)) / Math.max(largest(truth), floor);
  return {
    ...verdict,
    result: { status: 'optimal', error },
    fault: error <= 1e-9 ? undefined : `it is off by ${error}`,
  };
};

/** A derivative, or nothing if its face is refused. */
export function unlessRefused<T>(take: () => T): T | undefined {
  try {
    return take();
  } catch (error) {
    if (/no derivative was found/.test(String(error))) return undefined;
    throw error;
  }
}
