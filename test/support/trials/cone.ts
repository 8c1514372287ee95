import { Cone, project } from 'simplicial-cone';
import { entrywise, list } from '../dense.js';
import { bruteForce, faultOf } from '../judges/cone.js';
import { denseFit, fitLapse } from '../judges/fit.js';
import { plainOf } from '../judges/least-squares.js';
import { KINDS, type Problem, type Random } from '../problems.js';
import { scaled } from '../sparse.js';
import { randomConditions, wildFace } from './conditions.js';
import { type Trial, type Verdict, verdictOf } from './trial.js';

const MOST_FOR_BRUTE_FORCE = 7;

export function tryCone(kind: string, { e, x, planted }: Problem, size: number, random: Random): Verdict {
  const n = e[0].length;
  const free = random.chance(0.15) ? random.subset(n, 0.3) : [];
  const conditions = randomConditions(size, random);

  // Each generator has a unit of its own, and all rows share one.
  const spread = conditions.isRescaled ? 300 : 0;
  const [units, ofRows] = [list(n, () => random.power(spread)), x.map(() => 0).fill(random.power(spread))];
  const [generators, point] = [scaled(e, ofRows, units), entrywise(x, ofRows)];

  // An earlier projection leaves the factors of another face behind.
  const cone = conditions.start === 'warm' || random.chance(0.15) ? new Cone(generators, { free }) : undefined;
  const earlier = cone?.project(entrywise(random.vector(x.length), ofRows));
  const warmStart = { cold: undefined, warm: earlier?.face, wild: wildFace(n, random) }[conditions.start];
  const options = { warmStart, maxIterations: conditions.maxIterations };
  const result = cone ? cone.project(point, options) : project(generators, point, { free, ...options });
  const coefficients = entrywise(result.coefficients, units);

  // A warm start takes another path, so the cold answer is a rival where nothing better is known.
  const cold = (): Float64Array | undefined => warmStart && project(e, x, { free }).coefficients;
  const rival = n <= MOST_FOR_BRUTE_FORCE ? bruteForce(e, x, free) : (planted ?? cold());
  return verdictOf(`${kind}, ${e.length} × ${n}`, conditions, {
    result,
    fault: faultOf({ e, x, coefficients, free, rival }),
    lapse: fitLapse(denseFit(plainOf(e, x, { free })), coefficients, result),
  });
}

export const coneTrial: Trial = (size, random) => {
  const kind = random.pick(Object.keys(KINDS));
  return tryCone(kind, KINDS[kind](size, random), size, random);
};
