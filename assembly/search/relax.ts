// A better first face for swaps, by projected successive over-relaxation on G. A sweep costs what pricing one face does,
// and a few of them find nearly all the signs for which swaps would take a factorization each.

import { noteFastPath } from '../census';
import { FastPath, Route, Start } from '../codes';
import { Solver } from '../face/solver';
import { addColumns } from '../linalg/columns';
import { Matrix, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { pulse } from '../pulse';
import { chooseFace } from './start';

/** Each coefficient moves this many times as far as would be best for it alone. Anything from 1.1 to 1.5 does about as well. */
const OVER_RELAXATION: f64 = 1.3;

/**
 * Goes on from `Start.Acute`, for as long as each sweep changes the face less than the last. It does nothing with a sum or
 * a linear term, where G is not kept, or where the polar's side makes a swap as cheap as a sweep.
 */
export function relax(solver: Solver): void {
  const p = solver.p;
  const face = p.face;
  const factors = solver.factors;
  factors.faceFactor(Route.Cholesky);
  const gram = factors.gram!;
  if (p.hasSum || p.isLinear || p.d || !gram.isKept || (factors.polarSide && factors.polarSide!.suits(face))) return;
  noteFastPath(FastPath.Sweeps);
  const scratch = mark();
  const moves = Vector.allocate(face.total);
  let changes = i32.MAX_VALUE;
  let before: i32;
  do {
    sweep(p, gram.columns(face.members, face.size), moves);
    before = changes;
    changes = chooseFace(p, Start.Acute);
  } while (changes > 0 && changes < before);
  rewind(scratch);
}

/** Moves each member in turn. The slopes are brought up to date after every four, so that they are read a quarter as often. */
function sweep(p: ConeProblem, g: Matrix, moves: Vector): void {
  const size = p.face.size;
  const alpha = p.alpha;
  const reciprocals = p.e.reciprocals;
  for (let first = 0; first < size; first += 4) {
    const four = p.face.members.from(first);
    const count = min(4, size - first);
    for (let k = 0; k < count; k++) {
      const j = four[k];
      const column = g.column(j);
      let slope = p.slope[j];
      for (let i = 0; i < k; i++) slope -= column[four[i]] * moves[four[i]];
      const moved = p.clamp(j, alpha[j] + slope * (OVER_RELAXATION * reciprocals[j] * reciprocals[j]));
      moves[j] = moved - alpha[j];
      alpha[j] = moved;
    }
    addColumns(p.slope, -1, g, four, count, moves);
  }
  const flops = 4 * <f64>size * <f64>p.face.total;
  p.tally.work += flops;
  pulse(flops);
}
