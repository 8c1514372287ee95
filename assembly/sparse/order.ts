import { Indices, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { SparseMatrix } from './matrix';
import { isCrowded, minimumDegree, VISIT } from './minimum-degree';
import { permute } from './symmetric';
import { EliminationTree } from './tree';

/** What an entry of the factor, and a flop of it, cost over all the factorizations of a solve. */
const ENTRY_COST: f64 = 6000;
const FLOP_COST: f64 = 75;

/** A hub has about 2 to this power times as many neighbours as is typical of its side. Early in an order, it would join them all. */
const HUB_BITS: f64 = 3;

/**
 * Renumbers an upper triangle for a small factor, so that row and column order[k] become k. `order` must hold 0, 1, 2, …
 * Returns its tree, or null if the factor has over `most` entries, or if the search for an order takes over `mostWork` flops.
 *
 * The unknowns from `first` up to `end` are one side of the matrix, and the rest the other. Where columns are long, the
 * search by minimum degree is slow. The given order with the cheaper side first then serves, if it costs less than that.
 * The first `leading` unknowns stay ahead of the others.
 */
export function reduceFill(
  upper: SparseMatrix,
  order: Indices,
  first: i32,
  end: i32,
  leading: i32,
  most: f64,
  mostWork: f64,
): EliminationTree | null {
  const n = upper.columns;
  const result = EliminationTree.allocate(n);
  const scratch = mark();
  const step = Indices.allocate(n);
  const search = orderBySides(step, upper, first, end);
  let tree: EliminationTree | null = null;
  if (leading == 0 && search > (ENTRY_COST / 2) * <f64>upper.entries) {
    renumber(upper, order, step);
    tree = EliminationTree.of(upper, min(most, <f64>(upper.entries + n) + search / ENTRY_COST));
    if (tree && FLOP_COST * tree.flops > search) tree = null;
  }
  if (!tree && search / 8 <= mostWork && minimumDegree(step, upper, leading, most, mostWork)) {
    renumber(upper, order, step);
    tree = EliminationTree.of(upper, most);
  }
  if (tree) {
    const last = tree.thinFirst();
    tree.renumberInto(result, last);
    renumber(upper, order, last);
  }
  rewind(scratch);
  return tree ? result : null;
}

/** Lists the side whose neighbours form the smaller cliques, then the other, then the hubs. Returns the likely work of a search. */
function orderBySides(order: Indices, upper: SparseMatrix, first: i32, end: i32): f64 {
  const n = upper.columns;
  const degrees = Indices.filled(n, 0);
  const squares = Vector.zeros(2);
  const bits = Vector.zeros(2);
  for (let at = 0, entries = upper.entries; at < entries; at++) degrees[upper.indices[at]]++;
  for (let j = 0; j < n; j++) {
    const degree = (degrees[j] += upper.lengthOf(j));
    const side = <i32>(j >= first && j < end);
    if (!isCrowded(degree, n)) squares[side] += <f64>degree * <f64>degree;
    bits[side] += <f64>(32 - clz(degree)) / <f64>(side ? end - first : n - end + first);
  }
  const cheaper = <i32>(squares[1] < squares[0]);
  for (let turn = 0, count = 0; turn < 3; turn++) {
    for (let j = 0; j < n; j++) {
      const side = <i32>(j >= first && j < end);
      const isHub = isCrowded(degrees[j], n) || <f64>(32 - clz(degrees[j])) > bits[side] + HUB_BITS;
      if (turn == (isHub ? 2 : cheaper ^ side)) order[count++] = j;
    }
  }
  return VISIT * (squares[0] + squares[1]);
}

/** Applies one more step of renumbering, which is overwritten. */
function renumber(upper: SparseMatrix, order: Indices, step: Indices): void {
  let moves = false;
  for (let k = 0; !moves && k < upper.columns; k++) moves = step[k] != k;
  if (!moves) return;
  permute(upper, step);
  for (let k = 0; k < upper.columns; k++) step[k] = order[step[k]];
  order.copy(step, upper.columns);
}
