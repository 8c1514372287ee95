// Builds the package: the WebAssembly core with its declarations, the two modules that are inlined as text, and dist/.
// Pass --profile to keep function names.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import * as esbuild from 'esbuild';
import * as tsdown from 'tsdown';
import { declarationsOf } from './declarations.js';
import { LOADER, tame } from './tame-loader.js';
import { textOf } from './text.js';

// AssemblyScript tests a field declared with `!` for null at every read, and traps if it is. This lets the optimizer drop
// those tests, which take a quarter of the time of a small problem.
binaryen.setTrapsNeverHappen(true);

// Copies of these functions at every call would add many kilobytes to the gzipped bundle, and gain next to no speed.
const NEVER_INLINED = [
  'vector/dot vector/dotMagnitudes vector/norm vector/sumOfSquares vector/largest vector/probe',
  'vector/addScaled vector/addMagnitudes vector/multiplyEntries vector/scale sum/gapOf',
  'scaling/safeNorm scaling/rescale scaling/inSteps memory/grow pulse/pulse columns/addSparseColumns',
  '*.zeros *.filled *.copyOf *.range Vector#copy Vector#fill Vector#clear Vector#gather Face#list',
  'Vector.allocate Indices.allocate Matrix.allocate Matrix#block Matrix#transposed Flags.allocate',
  'Projection#size Generators#measure Generators#productWork GradientSteps#spend GradientSteps#keepSum',
  'Operator#* Correction#* Scale#* Magnification#* Estimate#termsOf* Constraints#addedTerms',
  'scaling/entryOf FaceFactor#truncate Vector#scatter Metric#diagonal Indices#copy Interior#restore',
  'Flags#copy Flags#clear Indices#fill Indices#clear scaling/exponentOf',
].flatMap((names) => names.split(' '));

/** @param {binaryen.Module} module */
function limitInlining(module) {
  for (const pattern of NEVER_INLINED) {
    binaryen.setPassArgument('no-inline', `*/${pattern}`);
    module.runPasses(['no-inline']);
  }
}

/**
 * Numbers the functions, and the locals of each, by how often they are used, so that the code compresses better.
 * @param {Uint8Array} binary
 */
function renumbered(binary) {
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  module.runPasses(['reorder-locals', 'reorder-functions']);
  return module.emitBinary();
}

/**
 * @param {string} entry
 * @param {string} target
 * @param {any[]} transforms
 */
async function compile(entry, target, transforms = []) {
  const { error, stderr } = await asc.main([entry, '--target', target], { transforms });
  process.stderr.write(stderr.toString());
  if (error) throw error;
}

/**
 * @param {string} file
 * @param {Record<string, string | number | number[]>} constants
 */
function inline(file, constants) {
  const lines = Object.entries(constants).map(
    ([name, value]) =>
      `export const ${name}: ${Array.isArray(value) ? 'number[]' : typeof value} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(`build/${file}.ts`, lines.join(''));
}

const profiles = process.argv.includes('--profile');
mkdirSync('build', { recursive: true });
await compile('assembly/index.ts', profiles ? 'profile' : 'release', [
  { afterInitialize: (/** @type {any} */ program) => writeFileSync('build/exports.ts', declarationsOf(program)) },
  { afterCompile: limitInlining },
]);
if (!profiles) writeFileSync('build/core.wasm', renumbered(readFileSync('build/core.wasm')));
await compile('assembly/decoder.ts', 'decoder');
await compile('assembly/kernels.ts', 'kernels');

// Workers are sent the compiled module, so their program is bundled without the binary.
inline('binary', { binary: '', size: 0, decoder: [] });
const worker = await esbuild.build({
  entryPoints: ['src/parallel/worker.ts'],
  bundle: true,
  minify: true,
  write: false,
});
inline('worker-program', { program: worker.outputFiles[0].text });
const binary = readFileSync('build/core.wasm');
inline('binary', { binary: textOf(binary), size: binary.length, decoder: [...readFileSync('build/decoder.wasm')] });

// A class shows its name in the console and in stack traces.
const keepNames = { class: true, function: false };

/** @type {tsdown.InlineConfig} */
const shared = { config: false, fixedExtension: false, target: 'es2022', logLevel: 'warn' };
await tsdown.build({
  ...shared,
  entry: {
    index: 'src/index.ts',
    reference: 'src/reference/index.ts',
    parallel: 'src/parallel/browser.ts',
    'parallel-node': 'src/parallel/node.ts',
  },
  format: ['esm', 'cjs'],
  platform: 'neutral',
  dts: true,
  minify: !profiles && { compress: { keepNames }, mangle: { keepNames } },
  plugins: [{ name: 'tame-loader', transform: (source, id) => (LOADER.test(id) ? tame(source) : null) }],
  deps: { neverBundle: [/^node:/], onlyBundle: ['@assemblyscript/loader'] },
});
await tsdown.build({
  ...shared,
  entry: { cli: 'src/cli/main.ts' },
  platform: 'node',
  dts: false,
  clean: false,
  deps: { neverBundle: [/^simplicial-cone/] },
});
// Hosts that forbid compiling from bytes import a .wasm file as a compiled module. Its type exists only in some libraries.
const core =
  'declare const core: typeof globalThis extends { WebAssembly: { Module: { prototype: infer T } } } ? T & object : object;';
writeFileSync('dist/core.d.ts', `${core}\nexport default core;\n`);
writeFileSync('dist/core.d.cts', `${core}\nexport = core;\n`);
copyFileSync('node_modules/assemblyscript/LICENSE', 'dist/LICENSE.assemblyscript-loader');
copyFileSync('build/core.wasm', 'dist/core.wasm');
