// Programs whose parts differ greatly in size, so that the rounding of one part could hide what decides the status in
// another. All entries have few bits, so each status is exactly true.

import { apply, dot, list, matrix, multiply, transpose } from '../dense.js';
import type { Random } from '../problems.js';
import { diagonal, extended, forEntries, triplets } from '../sparse.js';
import { asProjection, type Program, programOf } from './program.js';
import { inUnits, withClash, withRay } from './variants.js';
import { wholeProgram } from './whole.js';

type Limits = Program['limits'];

/** The program with more unknowns, which P does not see, and more rows. */
function grown(
  program: Program,
  name: string,
  q: number[],
  more: Omit<Limits, 'matrix'>,
  fill: Parameters<typeof extended>[3],
): Program {
  const { matrix, atLeast, atMost, lower, upper } = program.limits;
  return {
    ...program,
    name: `${program.name}, ${name}`,
    p: extended(program.p, q.length, q.length, () => {}),
    q: [...program.q, ...q],
    limits: {
      matrix: extended(matrix, more.atLeast.length, q.length, fill),
      atLeast: [...atLeast, ...more.atLeast],
      atMost: [...atMost, ...more.atMost],
      lower: [...lower, ...more.lower],
      upper: [...upper, ...more.upper],
    },
    inner: undefined,
  };
}

/** A program in a small box, whose rows may miss each other by a small margin. */
function boxed(n: number, random: Random): Program {
  const { limits, ...rest } = wholeProgram(n, random);
  const [lower, upper] = [limits.lower.map((v) => Math.max(v, -8)), limits.upper.map((v) => Math.min(v, 8))];
  const program = { ...rest, limits: { ...limits, lower, upper } };
  return random.chance(0.5)
    ? program
    : { ...withClash(program, random, 2 ** -random.integer(10, 30)), isBorderline: true };
}

/** A new unknown takes what the others leave of a huge budget. */
function besideBudget(n: number, random: Random): Program {
  const program = boxed(n, random);
  const [row, budget] = [program.limits.matrix.rows, 2 ** random.integer(20, 50)];
  const more = { atLeast: [budget], atMost: [budget], lower: [0], upper: [Infinity] };
  return grown(program, 'beside a budget', [0], more, (put) => list(n + 1, (j) => put(row, j, random.integer(1, 3))));
}

/** Each unknown lets a flow through, by a huge coefficient. */
function besideSwitches(n: number, random: Random): Program {
  const program = boxed(n, random);
  const { matrix, lower } = program.limits;
  const size = 2 ** random.integer(20, 32);
  const [zeros, none] = [list(n, () => 0), list(n, () => Infinity)];
  const more = { atLeast: lower.map((bound) => size * bound), atMost: none, lower: zeros, upper: none };
  const gains = list(n, () => -random.integer(0, 2));
  return grown(program, 'beside switches', gains, more, (put) =>
    list(n, (j) => [put(matrix.rows + j, j, size), put(matrix.rows + j, n + j, -1)]),
  );
}

/** Two new rows contradict each other, and may be broken at a huge price. They do not stop a ray, if there is one. */
function besidePenalty(n: number, random: Random): Program {
  const whole = wholeProgram(n, random);
  const { ray = [], ...program } = random.chance(0.5) ? withRay(whole, random) : (whole as Program & { ray?: [] });
  const [row, size] = [program.limits.matrix.rows, program.q.length];
  const normal = list(n, () => random.integer(-2, 2));
  if (size > n) normal.push(-dot(normal, ray.slice(0, n)));
  const price = 2 ** random.integer(20, 30);
  const more = { atLeast: [1, 0], atMost: [Infinity, Infinity], lower: [0, 0], upper: [Infinity, Infinity] };
  return grown(program, 'beside a penalty', [price, price], more, (put) =>
    [1, -1].forEach((sign, k) => [normal.forEach((v, j) => put(row + k, j, sign * v)), put(row + k, size + k, 1)]),
  );
}

/** A ray, and perhaps a small clash that it does not mend. A new unknown is held far out by a bound, or by a row that it shares. */
function besideFarLimit(n: number, random: Random): Program {
  const falling = withRay(wholeProgram(n, random), random);
  const program = random.chance(0.5) ? falling : withClash(falling, random, 2 ** -random.integer(0, 12));
  const isShared = random.chance(0.5);
  // A shared row may draw the clash out with it, and from about 2³⁰ on the clash is then rounding.
  const [row, far] = [program.limits.matrix.rows, 2 ** random.integer(15, isShared ? 24 : 40)];
  const more = { atLeast: [far], atMost: [Infinity], lower: [isShared ? 0 : far], upper: [Infinity] };
  const both = grown(program, 'beside a far limit', [0], more, (put) => {
    put(row, n + 1, 1);
    if (isShared) put(row, n, 1);
  });
  return { ...both, q: [...falling.q, 0], isBorderline: true };
}

/** Two programs that nothing connects, in units far apart. */
function unconnected(n: number, random: Random): Program {
  const [first, given] = [boxed(n, random), wholeProgram(n, random)];
  const unit = 2 ** random.integer(20, 60);
  const ofRows = given.limits.atLeast.map(() => unit);
  const second = inUnits(given, { ofColumns: given.q.map(() => 1 / unit), ofRows, objective: unit });
  const row = first.limits.matrix.rows;
  const both = grown(first, 'beside an unconnected one', second.q, second.limits, (put) =>
    forEntries(second.limits.matrix, (i, j, value) => put(row + i, n + j, value)),
  );
  return { ...both, p: extended(both.p, 0, 0, (put) => forEntries(second.p, (i, j, v) => put(n + i, n + j, v))) };
}

/** Rows through one point, which differ in their last few bits. */
function nearlyParallel(n: number, random: Random): Program {
  const [size, tilt] = [Math.min(n, 3) + 1, 2 ** -random.integer(16, 38)];
  const common = list(size, () => random.pick([-2, -1, 1, 2]));
  const a = list(random.integer(2, 5), () => {
    const factor = random.pick([-3, -2, -1, 1, 2, 3]);
    return common.map((value) => factor * value + tilt * random.integer(-2, 2));
  });
  const [inner, q] = list(2, () => list(size, () => random.integer(-4, 4)));
  return programOf('nearly parallel rows', undefined, q, { matrix: a, atLeast: apply(a, inner) });
}

/** Each unknown is at most, or at least, a multiple of the one before, so x grows with no large number in the input. */
function chain(n: number, random: Random): Program {
  const rate = random.pick([1.25, 1.5, 2, 8]);
  const size = 2 + Math.min(8 * n, Math.floor(random.integer(8, 50) / Math.log2(rate)));
  const steps = triplets(size, size, (put) => list(size, (i) => [put(i, i, 1), put(i, i - 1, -rate)]));
  const [first, sign] = [list(size, (i) => Number(i === 0)), random.pick([1, -1])];
  const limits = { matrix: steps, [sign > 0 ? 'atLeast' : 'atMost']: first, lower: 0 };
  const q = list(size, (j) => (j === size - 1 ? sign : 0));
  const program = programOf(`a chain that grows by ${rate}`, diagonal(q.map(() => 0)), q, limits);
  return random.chance(0.3) ? asProjection(program) : { ...program, optimum: sign * rate ** (size - 1) };
}

/** The dual of a support vector machine, on features as they were recorded: a grade, an age and a salary. */
function rawFeatures(n: number, random: Random): Program {
  const labels = list(2 * Math.min(n, 30) + 4, (i) => (i % 2 ? 1 : -1));
  const [spreads, means] = [
    [3, 12, 15000],
    [5, 45, 60000],
  ];
  const signed = labels.map((label) =>
    random.vector(3).map((value, k) => label * Math.round(means[k] + spreads[k] * (value + label / 2))),
  );
  const limits = { matrix: [labels], atLeast: 0, atMost: 0, lower: 0, upper: random.pick([0.125, 1, 1, 8]) };
  const q = labels.map(() => -1);
  return { ...programOf('raw features', multiply(signed, transpose(signed)), q, limits), isFarOut: true };
}

/** P sees all but one direction, along which q falls until a far bound stops it. */
function valley(n: number, random: Random): Program {
  const size = Math.min(n, 5) + 1;
  const d = list(size, (j) => (j === 0 ? random.pick([-1, 1]) : random.integer(-1, 1)));
  const root = matrix(size - 1, size, (i, j) => (j === 0 ? -d[i + 1] * d[0] : Number(j === i + 1)));
  const p = multiply(transpose(root), root);
  const q = list(size, (j) => (j === 0 ? 0 : random.integer(-3, 3)));
  const fall = random.integer(1, 3);
  q[0] = -d[0] * (fall + dot(q, d));
  const far = 10 ** random.integer(9, 20);
  const limits = random.chance(0.5)
    ? { lower: -far, upper: far }
    : { matrix: [d.map((v, j) => (j ? 0 : v))], atMost: far };
  return { ...programOf('a valley with a far end', p, q, limits), optimum: -fall * far, isFarOut: true };
}

export const UNEVEN_PROGRAMS: Record<string, (n: number, random: Random) => Program> = {
  'beside a budget': besideBudget,
  'beside switches': besideSwitches,
  'beside a penalty': besidePenalty,
  'beside a far limit': besideFarLimit,
  unconnected,
  'nearly parallel': nearlyParallel,
  chain,
  'raw features': rawFeatures,
  valley,
};
