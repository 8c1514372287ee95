// Least squares under linear constraints, of any shape and rank.

import * as cones from 'simplicial-cone'; // as a whole, so that the soak can be set against a commit without this call
import { add, apply, list, matrix, multiply, type Rows } from '../dense.js';
import { lsqFault, lsqLapse } from '../judges/lsq.js';
import { certificateFault } from '../judges/program.js';
import type { Random } from '../problems.js';
import { withClash } from '../programs/variants.js';
import { wholeProgram } from '../programs/whole.js';
import { denseOf, scaled, tripletsOf } from '../sparse.js';
import { randomConditions, wildVector } from './conditions.js';
import { type Trial, verdictOf } from './trial.js';

const MATRICES: Record<string, (m: number, n: number, random: Random) => Rows> = {
  normal: (m, n, random) => random.matrix(m, n),
  'whole numbers': (m, n, random) => matrix(m, n, () => (random.chance(0.5) ? random.integer(-2, 2) : 0)),
  'ill-conditioned': (m, n, random) => random.conditioned(m, n, 10 ** random.integer(4, 9)),
  'low rank'(m, n, random) {
    const whole = (rows: number, columns: number): Rows => matrix(rows, columns, () => random.integer(-3, 3));
    return multiply(whole(m, Math.ceil(n / 2)), whole(Math.ceil(n / 2), n));
  },
  'uneven columns': (m, n, random) =>
    scaled(
      random.matrix(m, n),
      list(m, () => 1),
      list(n, () => random.power(15)),
    ),
};

export const lsqTrial: Trial = (n, random) => {
  const conditions = randomConditions(n, random);
  const whole = wholeProgram(n, random);
  const { limits, inner, expected } = random.chance(0.15) ? withClash(whole, random) : whole;
  const kind = random.pick(Object.keys(MATRICES));
  const m = random.integer(1, 4 * n);
  const unit = conditions.isRescaled ? random.power(40) : 1;
  const a = MATRICES[kind](m, n, random).map((row) => row.map((value) => unit * value));
  const b = add(apply(a, whole.inner!), random.vector(m), unit * random.pick([0, 1e-6, 1, 1, 100]));
  const weights = random.chance(0.3) ? list(m, () => random.pick([0, 1, 0.3, 50])) : undefined;

  const isSparse = random.chance(0.3);
  const given = isSparse ? tripletsOf(a) : a;
  const set = { ...limits, matrix: random.chance(0.5) ? limits.matrix : denseOf(limits.matrix) };
  const earlier = conditions.start === 'cold' ? undefined : cones.solveLsq(given, add(b, random.vector(m), unit), set);
  const warmStart = conditions.start === 'wild' ? { x: wildVector(earlier!.x, random) } : earlier;
  const result = cones.solveLsq(given, b, set, { weights, warmStart, maxIterations: conditions.maxIterations });

  const fit = { a, b, weights: weights ?? b.map(() => 1), limits };
  const fault = expected === 'infeasible' ? certificateFault(limits, result) : lsqFault(fit, result, inner);
  const name = `${kind}${isSparse ? ', sparse' : ''}, ${m} × ${n} under ${limits.matrix.rows} rows`;
  return verdictOf(name, conditions, { result, expected, fault, lapse: lsqLapse(fit, result) });
};
