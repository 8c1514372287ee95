// A few generators as the user gave them, solved in one call.

import { FewCone } from '../few/cone';
import { Vector } from '../linalg/views';

export { projectFew } from '../few/solve';

export function newFew(rows: i32, columns: i32): FewCone {
  return FewCone.allocate(rows, columns);
}

export function fewEntries(cone: FewCone): Vector {
  return cone.entries;
}

export function fewBounds(cone: FewCone, isUpper: bool): Vector {
  return isUpper ? cone.p.upper : cone.p.lower;
}

/** Returns the room for a point, or null if the cone is left to the driver. */
export function prepareFew(cone: FewCone, byColumns: bool, hasBounds: bool): Vector | null {
  return cone.prepare(byColumns, hasBounds) ? cone.x : null;
}
