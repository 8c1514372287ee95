// The exports of core.wasm. The build writes their declarations to build/exports.ts, and src/solve/ decides
// what to call when.

export * from './exports/batch';
export * from './exports/cone';
export * from './exports/derivative';
export * from './exports/few';
export * from './exports/large';
export * from './exports/bounds';
export * from './exports/fit';
export * from './exports/program';
export * from './exports/projection';
export * from './exports/shape';
export { postponeFactors } from './face/polar-side';
export { splitAlongFace } from './geometry/span';
export { readOperator } from './matrix/reading';
export { allocateDoubles, dropScratch, hasRoom, keep, mark, release, rewind, setFrugal } from './memory';
export { examine, finalize, holdAnswer } from './proof/answer';
export { anchor, roughen, sharpen } from './search/anchoring';
export { swap } from './search/cone-swaps';
export { exhaust } from './search/exhaustive';
export { finish } from './search/finisher';
export { pivot } from './search/pivots';
export { relax } from './search/relax';
export { startAt, startAtBest, startFrom } from './search/start';
export { descendOnSet, suitsSet } from './search/working-set';
