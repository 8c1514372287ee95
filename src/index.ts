export { Cone } from './cone.js';
export { init } from './core/bridge.js';
export { solveLcp } from './lcp.js';
export { nnls, nnlsMany } from './nnls.js';
export { project } from './project.js';
export { fitShape } from './shape.js';
export type * from './types.js';
