import { Reason } from '../codes';
import { Fit } from '../shape/shape';

export { fitShape } from '../shape/shape';

export function fitReason(fit: Fit): Reason {
  return fit.reason;
}

export function fitKnots(fit: Fit): i32 {
  return fit.knots;
}
