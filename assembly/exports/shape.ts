import { Verdict } from '../codes';
import { Vector } from '../linalg/views';
import { ShapeOutcome } from '../shape/shape';

export { interpolate } from '../shape/line';
export { fitShape } from '../shape/shape';

export function fitVerdict(fit: ShapeOutcome): Verdict {
  return fit.verdict;
}

export function fitKnots(fit: ShapeOutcome): i32 {
  return fit.knots;
}

export function fitValues(fit: ShapeOutcome): Vector {
  return fit.fitted;
}
