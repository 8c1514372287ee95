import { batchTrial } from './batch.js';
import { lcpTrial, unsolvableTrial } from './complementarity.js';
import { coneTrial } from './cone.js';
import { derivativeTrial } from './derivative.js';
import { exactProgramTrial } from './exact-programs.js';
import { historyTrial } from './history/index.js';
import { leastSquaresTrial } from './least-squares.js';
import { lightRowsTrial } from './light-rows.js';
import { lsqTrial } from './lsq.js';
import { operatorTrial } from './operators.js';
import { fewRowsTrial, programTrial, unevenProgramTrial } from './program.js';
import { bigTrial, blocksTrial, correlatedTrial, wideTrial, workingSetTrial } from './routes.js';
import { shapeTrial } from './shape.js';
import { largeTrial, sparseProgramTrial, sparseTrial } from './sparse.js';
import type { Trial } from './trial.js';

/** Each form of problem, and how many of every thousand in the soak are of it. */
export const FORMS: Record<string, { trial: Trial; share: number }> = {
  cones: { trial: coneTrial, share: 311 },
  bounds: { trial: leastSquaresTrial, share: 275 },
  'light-rows': { trial: lightRowsTrial, share: 10 },
  batches: { trial: batchTrial, share: 5 },
  programs: { trial: programTrial, share: 130 },
  'exact-programs': { trial: exactProgramTrial, share: 30 },
  'uneven-programs': { trial: unevenProgramTrial, share: 30 },
  'few-rows': { trial: fewRowsTrial, share: 10 },
  'constrained-fits': { trial: lsqTrial, share: 20 },
  complementarity: { trial: lcpTrial, share: 133 },
  histories: { trial: historyTrial, share: 6 },
  big: { trial: bigTrial, share: 1 },
  wide: { trial: wideTrial, share: 4 },
  'working-set': { trial: workingSetTrial, share: 10 },
  correlated: { trial: correlatedTrial, share: 5 },
  blocks: { trial: blocksTrial, share: 2 },
  unsolvable: { trial: unsolvableTrial, share: 2 },
  sparse: { trial: sparseTrial, share: 4 },
  large: { trial: largeTrial, share: 2 },
  operators: { trial: operatorTrial, share: 1 },
  'sparse-programs': { trial: sparseProgramTrial, share: 2 },
  shapes: { trial: shapeTrial, share: 5 },
  derivatives: { trial: derivativeTrial, share: 2 },
};
