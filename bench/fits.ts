// Shape fits.

import { fitShape, type Shape } from 'simplicial-cone';
import { gap, norm } from '../test/support/dense.js';
import { Random } from '../test/support/problems.js';
import { timeOtherScipy } from './scipy.js';
import { printTable, progress, rivalRow, timeOurs } from './timing.js';

/** Ramps are far from convex, so the few bends of their fit have a long way to move. */
const CURVES = { parabola: (x: number): number => x ** 2, ramps: (x: number): number => (3 * x) % 1 };

function fit(
  shape: Shape,
  count: number,
  noise: number,
  order: 'sorted' | 'unsorted',
  curve: keyof typeof CURVES = 'parabola',
): string[] {
  const random = new Random(1);
  const x = Float64Array.from({ length: count }, order === 'sorted' ? (_, i): number => i / count : random.uniform);
  const y = x.map((value) => CURVES[curve](value) + noise * random.uniform());
  const ours = timeOurs(
    () => fitShape(x, y, { shape }),
    ({ status }) => (status === 'optimal' ? undefined : status),
  );
  const name = `${shape}, ${count} ${order} points${curve === 'ramps' ? ' on ramps' : ''}${noise > 0 ? '' : ', no noise'}`;
  if (shape !== 'increasing' || order !== 'sorted') return rivalRow(name, ours, '', '');
  const { fitted } = fitShape(x, y, { shape });
  const theirs = timeOtherScipy('isotonic', { y: Array.from(y) }, (other) => gap(other, fitted) > 1e-9 * norm(fitted));
  return rivalRow(name, ours, "SciPy's `isotonic_regression`", theirs);
}

export function benchFits(): void {
  progress('shape fits');
  printTable(
    'Shape fits.',
    ['case', 'ours', 'rival', 'ratio'],
    [
      fit('increasing', 1_000_000, 1, 'sorted'),
      fit('increasing', 1_000_000, 1, 'unsorted'),
      fit('convex', 500_000, 1, 'sorted'),
      fit('convex', 80_000, 0.01, 'sorted', 'ramps'),
      fit('convex', 2000, 0, 'unsorted'),
    ],
  );
}
