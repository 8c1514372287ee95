// The exports of core.wasm. src/core/exports.ts declares their types, and src/policy.ts decides what
// to call when. A Projection stands for itself and its cone.

export * from './exports/batch';
export * from './exports/complementarity';
export * from './exports/cone';
export * from './exports/projection';
export { fitShape } from './forms/shape';
export { allocateDoubles, dropScratch, mark, release } from './memory';
export { exhaust } from './solve/exhaustive';
export { finish } from './solve/finisher';
export { settle } from './solve/incumbent';
export { bunching, liesInside } from './solve/inspect';
export { isBlurred } from './solve/optimality';
export { distanceOf, finalize, zeroResidual } from './solve/report';
export { swap } from './solve/swap';
