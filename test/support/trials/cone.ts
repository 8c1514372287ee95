import { Cone, project } from 'simplicial-cone';
import { bruteForce, faultOf } from '../judges/cone.js';
import { KINDS } from '../problems.js';
import type { Trial } from './trial.js';

const MOST_FOR_BRUTE_FORCE = 7;

export const coneTrial: Trial = (size, random) => {
  const kind = random.pick(Object.keys(KINDS));
  const { e, x, planted } = KINDS[kind](size, random);
  const n = e[0].length;
  const free = random.uniform() < 0.15 ? random.subset(n, 0.3) : [];
  const warmStart = random.uniform() < 0.25 ? random.subset(n, random.uniform()) : undefined;

  const cone = random.uniform() < 0.3 ? new Cone(e, { free }) : undefined;
  cone?.project(random.vector(x.length)); // leaves factors of another face behind
  const result = cone ? cone.project(x, { warmStart }) : project(e, x, { free, warmStart });

  // A warm start takes another path, so the cold answer is a rival where nothing better is known.
  const cold = (): Float64Array | undefined => warmStart && project(e, x, { free }).coefficients;
  const rival = n <= MOST_FOR_BRUTE_FORCE ? bruteForce(e, x, free) : (planted ?? cold());
  return {
    name: `${kind}, ${e.length} × ${n}`,
    result,
    fault: faultOf({ e, x, coefficients: result.coefficients, free, rival }),
  };
};
