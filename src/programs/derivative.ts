import type { Address } from '../core/bridge.js';
import { programResultOf } from '../input/earlier.js';
import { applyDerivative, found } from '../solve/derivative.js';
import type { Doubles } from '../solve/types.js';
import type { LoadedProgram } from './run.js';
import { pose, writeStart } from './solve.js';

/** The change of x at a result that was found under these limits, where q changes by −sign · direction. */
export function differentiateProgram(
  loaded: LoadedProgram,
  limits: Float64Array,
  at: unknown,
  direction: Float64Array,
  sign: number,
): Doubles {
  const { core, program } = loaded;
  const { call } = core;
  const size = program.dimension + program.normals.columns;
  const posed = pose(loaded, limits, 'direction', direction, 1);
  const first = call.flagUnknowns(posed.solve, writeStart(posed, 'at', programResultOf('at', at, program))) >>> 0;
  const inside = core.bytes.slice(first, first + size);
  call.dropScratch();
  const prepare = (mustFactor: boolean): Address => {
    const flags = call.newFlags(size);
    core.bytes.set(inside, flags >>> 0);
    return call.newProgramDerivative(loaded.address, flags, mustFactor);
  };
  const operation = (derivative: Address, v: Address): number => call.applyProgramDerivative(derivative, v, sign);
  return found(applyDerivative(loaded, { inside }, prepare, operation, direction, program.dimension, size));
}
