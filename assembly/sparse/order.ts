import { Indices } from '../linalg/views';
import { mark, rewind } from '../memory';
import { SparseMatrix } from './matrix';
import { minimumDegree } from './minimum-degree';
import { permute } from './symmetric';
import { EliminationTree } from './tree';

/** An order whose factor has no more than this many times the entries of the matrix leaves little to gain. */
const MODEST_FILL: f64 = 1.5;

/**
 * Renumbers an upper triangle for a small Cholesky factor, so that row and column order[k] become k.
 * `order` must hold 0, 1, 2, … Returns the flops of the factor, or infinity if it has over `most` entries.
 */
export function reduceFill(upper: SparseMatrix, order: Indices, most: f64): f64 {
  const n = upper.columns;
  const scratch = mark();
  let tree = EliminationTree.of(upper, min(most, MODEST_FILL * <f64>(upper.entries + n)));
  const byDegree = Indices.allocate(n);
  if (!tree && minimumDegree(byDegree, upper, most)) {
    permute(upper, byDegree);
    tree = EliminationTree.of(upper, most);
    const byTree = tree ? tree.postorder() : Indices.range(n);
    permute(upper, byTree);
    for (let k = 0; k < n; k++) order[k] = byDegree[byTree[k]];
  }
  const flops = tree ? tree.flops : Infinity;
  rewind(scratch);
  return flops;
}
