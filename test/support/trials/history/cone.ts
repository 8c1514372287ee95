import { Cone, type Projection } from 'simplicial-cone';
import { list } from '../../dense.js';
import type { Random } from '../../problems.js';
import { drawMatrix, judgeBatch, judgeFit } from './matrices.js';
import { recent, startAmong, type Subject } from './subject.js';

/** A cone and its polar share their factors, so the calls go to either. */
export function coneSubject(size: number, random: Random): Subject<Cone> {
  const { name, a, rows, columns, point, batchSize } = drawMatrix(size, random);
  const options = { free: Array.isArray(a) && random.chance(0.15) ? random.subset(columns, 0.2) : [] };
  const results: (Projection & { isPolar: boolean })[] = [];
  const sideOf = (cone: Cone, isPolar: boolean): Cone => (isPolar ? cone.polar() : cone);
  return {
    name: `Cone, ${name}`,
    prepare: () => new Cone(a, options),
    single() {
      // The last projection has the same face as its point had, but more generators with zero slope.
      const last = random.chance(0.25) ? results.at(-1) : undefined;
      const [x, isPolar] = last ? [Array.from(last.point), last.isPolar] : [point(), random.chance(0.2)];
      const warmStart = startAmong(results, random);
      return (cone, stop) => {
        const result = sideOf(cone, isPolar).project(x, { warmStart, ...stop });
        results.push({ ...result, isPolar });
        return [judgeFit(a, x, options, isPolar ? result.polarCoefficients : result.coefficients, result)];
      };
    },
    batch() {
      const points = list(batchSize(), point);
      const warmStart = random.chance(0.3) ? results.at(-1) : undefined;
      return (cone, stop) => {
        const all = cone.projectMany(points, { warmStart, ...stop });
        return judgeBatch(a, points, options, all.coefficients, all);
      };
    },
    derivative() {
      const [at, direction] = [recent(results, random), random.vector(rows)];
      return at && ((cone) => sideOf(cone, at.isPolar).derivative(at, direction));
    },
  };
}
