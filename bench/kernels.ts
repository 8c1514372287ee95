import { apply, gap, list, norm, type Rows, transpose } from '../test/support/dense.js';
import { blockSize, doubles, integers, kernels, place, placeVector } from '../test/support/kernels.js';
import { Random } from '../test/support/problems.js';
import { printTable, progress, timeOurs } from './timing.js';

const N = 1000;
const TILES = 2000;

function differs(actual: ArrayLike<number>, expected: ArrayLike<number>): string | undefined {
  return gap(actual, expected) <= 1e-10 * norm(expected) ? undefined : 'a kernel is wrong';
}

function triangle(a: Rows, keeps: (i: number, j: number) => boolean, diagonal?: number): Rows {
  return a.map((row, i) => row.map((value, j) => (i === j ? (diagonal ?? value) : keeps(i, j) ? value : 0)));
}

/** Each kernel is verified by applying both sides of its equation to a random vector. */
export function benchKernels(): void {
  progress('kernels');
  const random = new Random(1);
  const [a, v] = [random.matrix(N, N), random.vector(N)];
  const zeros = a.map((row) => row.map(() => 0));
  const [source, blank, gram, out] = [a, zeros, zeros, zeros].map((matrix) => place(matrix));
  const startFrom = (matrix: { view: number }) => (): void => void kernels.copyMatrix(out.view, matrix.view);
  const lower = (diagonal?: number): Rows => triangle(out.read(), (i, j) => i > j, diagonal);
  const av = apply(a, v);
  const gv = apply(transpose(a), av);

  const depth = blockSize('DEPTH');
  const [tile, panel, pivots] = [kernels.vector(16), placeVector(list(4 * depth, () => 1)), kernels.indices(N)];
  const tileTime = timeOurs(
    () => kernels.repeatTile(tile, panel, panel, depth, TILES),
    () =>
      differs(
        doubles(tile, 16),
        list(16, () => depth * TILES),
      ),
  );
  const product = timeOurs(
    () => kernels.product(out.view, 1, source.view, source.view),
    () => differs(apply(out.read(), v), apply(a, av)),
    startFrom(blank),
  );
  const gramTime = timeOurs(
    () => kernels.gram(gram.view, source.view),
    () =>
      differs(
        apply(
          gram.read().map((row, i, g) => row.map((value, j) => (j > i ? g[j][i] : value))),
          v,
        ),
        gv,
      ),
  );
  const lu = timeOurs(
    () => kernels.lu(out.view, pivots),
    () => {
      const permuted = [...av];
      integers(pivots, N).forEach((row, i) => ([permuted[i], permuted[row]] = [permuted[row], permuted[i]]));
      return differs(
        apply(
          lower(1),
          apply(
            triangle(out.read(), (i, j) => i < j),
            v,
          ),
        ),
        permuted,
      );
    },
    startFrom(source),
  );
  const cholesky = timeOurs(
    () => kernels.extendCholesky(out.view, 0),
    () => differs(apply(lower(), apply(transpose(lower()), v)), gv),
    startFrom(gram),
  );

  const rates = {
    'micro-kernel, in cache': (32 * depth * TILES) / tileTime,
    product: (2 * N ** 3) / product,
    Gram: N ** 3 / gramTime,
    LU: (2 * N ** 3) / 3 / lu,
    Cholesky: N ** 3 / 3 / cholesky,
  };
  const [peak] = Object.values(rates);
  const rows = Object.entries(rates).map(([name, rate]) => [
    name,
    (rate / 1e6).toFixed(1),
    `${((100 * rate) / peak).toFixed(0)}%`,
  ]);
  printTable(`Kernels at n = ${N}.`, ['kernel', 'GFLOP/s', 'of the micro-kernel'], rows);
}
