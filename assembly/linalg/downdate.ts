import { EPSILON } from '../tolerances';
import { rotate } from './vector';
import { Matrix, Vector } from './views';

/**
 * Given the n × n Cholesky factor L of A, leaves in its leading block the factor of A without row and
 * column `place`, in O(n²). Plane rotations fold the deleted column into each later one in turn.
 * For j > place, the rotation that made column j − 1 from column j is left in cosines[j] and sines[j].
 * `carried` is scratch for n numbers.
 */
export function deleteFromFactor(l: Matrix, n: i32, place: i32, cosines: Vector, sines: Vector, carried: Vector): void {
  const below = n - place - 1;
  for (let j = 0; j < place; j++) l.at(place, j).copy(l.at(place + 1, j), below);
  carried.from(place + 1).copy(l.at(place + 1, place), below);
  for (let j = place + 1; j < n; j++) {
    const diagonal = l.get(j, j);
    // A turn this slight would only fill a banded factor with numbers that fade to subnormal ones, which are slow.
    if (abs(carried[j]) < EPSILON * EPSILON * diagonal) carried[j] = 0;
    const length = sqrt(diagonal * diagonal + carried[j] * carried[j]);
    cosines[j] = diagonal / length;
    sines[j] = carried[j] / length;
    l.set(j - 1, j - 1, length);
    rotate(l.at(j, j - 1), l.at(j + 1, j), carried.from(j + 1), cosines[j], sines[j], n - j - 1);
  }
}
