// Usage: npm run bench -- [SECTION...] [--chart FILE]
// Tables go to standard output and progress to standard error. Run it on an idle machine.

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchBounds } from './bounds.js';
import { benchChromium } from './chromium.js';
import { benchFits } from './fits.js';
import { benchKernels } from './kernels.js';
import { benchPrograms } from './programs.js';
import { benchRepeated, benchWorkers } from './repeated.js';
import { benchScale } from './scale.js';
import { scipyVersion } from './scipy.js';
import { benchHard, benchShapes, benchSizes } from './single.js';
import { benchSparse } from './sparse.js';
import { printLosses } from './timing.js';

const { values, positionals } = parseArgs({ options: { chart: { type: 'string' } }, allowPositionals: true });

const SECTIONS: Record<string, () => void | Promise<void>> = {
  sizes: () => benchSizes(values.chart),
  hard: benchHard,
  shapes: benchShapes,
  repeated: benchRepeated,
  workers: benchWorkers,
  bounds: benchBounds,
  programs: benchPrograms,
  sparse: benchSparse,
  fits: benchFits,
  scale: benchScale,
  chromium: benchChromium,
  kernels: benchKernels,
};

const unknown = positionals.find((name) => !(name in SECTIONS));
if (unknown) throw new RangeError(`${unknown} is not one of the sections ${Object.keys(SECTIONS).join(', ')}`);

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}, SciPy ${scipyVersion ?? 'absent'}.\n`,
);
for (const [name, section] of Object.entries(SECTIONS))
  if (positionals.length === 0 || positionals.includes(name)) await section();
printLosses();
