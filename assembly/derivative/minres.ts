import { addScaled, dot, norm, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { multiplySymmetric } from '../sparse/symmetric';

/**
 * For the upper triangle of K, solves (K + diagonal) · z = b by the minimum residual method of Paige and Saunders, which needs no factor. b must not
 * be zero, and is overwritten. It ends once the share `goal` of b is left, or after `mostSteps` products.
 */
export function minres(z: Vector, upper: SparseMatrix, diagonal: Vector, b: Vector, goal: f64, mostSteps: i32): void {
  const n = upper.columns;
  const scratch = mark();
  const image = Vector.allocate(n);
  // The last Lanczos vector but one, and the last two directions. b holds the next Lanczos vector, times β.
  const v = Vector.zeros(n);
  let direction = Vector.zeros(n);
  let older = Vector.zeros(n);
  let beta = norm(b, n);
  let left = beta;
  // The last rotation, and what the rotations so far have made of the next column of the tridiagonal matrix.
  let cosine: f64 = -1;
  let sine: f64 = 0;
  let near: f64 = 0;
  let far: f64 = 0;
  z.clear(n);
  for (let step = 0, enough = goal * beta; step < mostSteps && left > enough; step++) {
    scale(b, 1 / beta, b, n);
    multiplySymmetric(image, upper, b);
    for (let k = 0; k < n; k++) image[k] += diagonal[k] * b[k] - beta * v[k];
    v.copy(b, n);
    const alpha = dot(v, image, n);
    addScaled(b, image, -alpha, v, n);
    beta = norm(b, n);

    const rotated = sine * near - cosine * alpha;
    const pivot = sqrt(rotated * rotated + beta * beta);
    if (pivot == 0) break;
    const next = older;
    addScaled(next, v, -far, older, n);
    addScaled(next, next, -cosine * near - sine * alpha, direction, n);
    scale(next, 1 / pivot, next, n);
    older = direction;
    direction = next;
    far = sine * beta;
    near = -cosine * beta;
    cosine = rotated / pivot;
    sine = beta / pivot;
    addScaled(z, z, cosine * left, direction, n);
    left *= sine;
  }
  rewind(scratch);
}
