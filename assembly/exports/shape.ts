import { Reason } from '../codes';
import { Fit } from '../forms/shape';

export { fitShape } from '../forms/shape';

export function fitReason(fit: Fit): Reason {
  return fit.reason;
}

export function fitKnots(fit: Fit): i32 {
  return fit.knots;
}
