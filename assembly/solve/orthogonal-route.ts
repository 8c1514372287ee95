import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Projection } from './projection';

/**
 * Finds α and the residual by QR. Generators with no more than `least` outside the span of
 * the others get α = 0, and then the result is false. The cone must hold its QR storage already.
 */
export function solveByQr(p: Projection, least: f64): bool {
  const qr = p.cone.qr!;
  const independent = qr.moveTo(p.face, least);
  const scratch = mark();
  const coordinates = Vector.allocate(qr.factor.size);
  p.distance = qr.split(coordinates, p.residual, p.x);
  qr.coefficients(p.alpha, coordinates);
  rewind(scratch);
  return independent;
}
