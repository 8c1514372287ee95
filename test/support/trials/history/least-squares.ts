import { LeastSquares, type NnlsResult } from 'simplicial-cone';
import { list } from '../../dense.js';
import type { Options } from '../../judges/least-squares.js';
import type { Random } from '../../problems.js';
import { tripletsOf } from '../../sparse.js';
import { nameOfOptions } from '../least-squares.js';
import { drawMatrix, judgeBatch, judgeFit } from './matrices.js';
import { recent, startAmong, type Subject } from './subject.js';

/** Any two draws can be mixed, since all bounds leave room for any of the sums. */
function randomLimits(n: number, mayBeNegative: boolean, random: Random): Options {
  const lowers = mayBeNegative ? [0, 0.04, -0.2, -Infinity] : [0, 0.04];
  return {
    ...(random.chance(0.4) && { lower: random.pick([0.04, list(n, () => random.pick(lowers))]) }),
    ...(random.chance(0.5) && { upper: random.pick([0.3, list(n, () => 0.3 + random.uniform())]) }),
    ...(random.chance(0.3) && { sum: n * (0.05 + 0.2 * random.uniform()) }),
  };
}

export function leastSquaresSubject(size: number, random: Random): Subject<LeastSquares> {
  const { name, a, rows, columns, point, batchSize } = drawMatrix(size, random);
  const hasLasso = random.chance(0.1);
  const someLimits = (share: number): Options => (random.chance(share) ? randomLimits(columns, !hasLasso, random) : {});
  const options: Options = {
    ...someLimits(0.3),
    ...(hasLasso && { lasso: 0.05 }),
    ...(random.chance(columns > 5 * rows ? 0.8 : 0.15) && { ridge: 10 ** -random.integer(0, 4) }),
    ...(Array.isArray(a) && random.chance(0.15) && { weights: list(rows, () => random.pick([0, 1, 1, 7])) }),
    ...(random.chance(0.4) && { missing: 'skip' }),
  };
  const observed = (): number[] => {
    const share = options.missing ? random.pick([0, 0.05, 0.05, 0.6]) : 0;
    return point().map((value) => (share > 0 && random.chance(share) ? NaN : value));
  };
  const results: NnlsResult[] = [];
  return {
    name: `LeastSquares, ${name}, ${nameOfOptions(options)}`,
    prepare: () => new LeastSquares(a, options),
    single() {
      const [b, limits, warmStart] = [observed(), someLimits(0.5), startAmong(results, random)];
      return (prepared, stop) => {
        const result = prepared.solve(b, { ...limits, warmStart, ...stop });
        results.push(result);
        return [judgeFit(a, b, { ...options, ...limits }, result.x, result)];
      };
    },
    batch() {
      const isSparse = random.chance(0.3);
      const thinned = (): number[] => point().map((value) => (random.chance(0.3) ? value : 0));
      const bs = list(batchSize(), isSparse ? thinned : observed);
      const warmStart = random.chance(0.2) ? results.at(-1) : undefined;
      // What a batch prepares under some limits must not serve the next one under others.
      const turns = [someLimits(0.3), someLimits(1)].slice(0, random.integer(1, 2));
      return (prepared, stop) =>
        turns.flatMap((limits) => {
          const all = prepared.solveMany(isSparse ? tripletsOf(bs) : bs, { ...limits, warmStart, ...stop });
          return judgeBatch(a, bs, { ...options, ...limits }, all.x, all);
        });
    },
    derivative() {
      const [at, isForward] = [recent(results, random), random.chance(0.5)];
      const change = random.vector(isForward ? rows : columns);
      return at && ((prepared) => (isForward ? prepared.derivative(at, change) : prepared.pullback(at, change)));
    },
  };
}
