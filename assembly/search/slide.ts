import { dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Projection } from '../problem/projection';

/** Each try goes this share as far as the last, down to this share of the whole way. */
const SHORTER: f64 = 0.3;
const SHORTEST: f64 = 1e-7;

/**
 * Moves α toward the target and along the bounds that it meets, as far as that lowers the objective, and drops
 * all that stop at one. Where a solve is dear and thousands are astray, walking to each in turn would never end.
 * Returns false, with nothing changed, if no such move drops more than one.
 */
export function slide(p: Projection, target: Vector): bool {
  const n = p.face.total;
  const height = p.e.height;
  const scratch = mark();
  const move = Vector.zeros(n);
  const image = Vector.allocate(height);
  let share: f64 = 1;
  let gains = false;
  const residual = Vector.copyOf(p.x, height);
  p.addImage(residual, -1, p.alpha);
  for (; share > SHORTEST && bend(move, p, target, share) > 1; share *= SHORTER) {
    image.clear(height);
    p.addImage(image, 1, move);
    const other = p.e.isGram ? move : image;
    gains = dot(other, residual, height) - dot(other, image, height) / 2 > (p.d ? dot(p.d!, move, n) : 0);
    if (gains) break;
  }
  for (let i = 0; gains && i < p.face.size; i++) {
    const j = p.face.members[i];
    const wanted = p.alpha[j] + share * (target[j] - p.alpha[j]);
    p.alpha[j] = p.clamp(j, wanted);
    p.face.inside[j] = p.alpha[j] == wanted;
  }
  p.face.list();
  rewind(scratch);
  return gains;
}

/** move ← this share of the way to the target, cut off at the bounds. Returns how many entries are cut. */
function bend(move: Vector, p: Projection, target: Vector, share: f64): i32 {
  let cut = 0;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    const wanted = p.alpha[j] + share * (target[j] - p.alpha[j]);
    move[j] = p.clamp(j, wanted) - p.alpha[j];
    cut += <i32>(p.clamp(j, wanted) != wanted);
  }
  return cut;
}
