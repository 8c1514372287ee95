// Builds the package: the WebAssembly core with its declarations, the two modules that are inlined, and dist/.
// Pass --profile to keep function names.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import * as esbuild from 'esbuild';
import * as tsdown from 'tsdown';
import { declarationsOf } from './declarations.js';
import { LOADER, tame } from './tame-loader.js';

// AssemblyScript tests a field declared with `!` for null at every read, and traps if it is. This lets the optimizer drop
// those tests, which take a quarter of the time of a small problem.
binaryen.setTrapsNeverHappen(true);

/**
 * Inlines the small functions. The compiler has no option for that size: at its highest level it copies so many that the
 * bundle grows by an eighth, and at the next so few that small problems take a fifth longer.
 *
 * @param {Uint8Array} binary
 * @param {boolean} keepsNames
 */
function inlined(binary, keepsNames) {
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setDebugInfo(keepsNames);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(35);
  binaryen.setOneCallerInlineMaxSize(80);
  module.runPasses(['inlining-optimizing', 'reorder-locals', 'reorder-functions']);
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

const profiles = process.argv.includes('--profile');
mkdirSync('build', { recursive: true });
await compile('assembly/index.ts', profiles ? 'profile' : 'release', [
  { afterInitialize: (/** @type {any} */ program) => writeFileSync('build/exports.ts', declarationsOf(program)) },
]);
writeFileSync('build/core.wasm', inlined(readFileSync('build/core.wasm'), profiles));
await compile('assembly/kernels.ts', 'kernels');

// The binary becomes a module that holds it as base64.
await esbuild.build({
  entryPoints: ['build/core.wasm'],
  loader: { '.wasm': 'binary' },
  format: 'esm',
  target: 'es2022',
  outfile: 'build/binary.js',
});
writeFileSync('build/binary.d.ts', 'declare const binary: Uint8Array<ArrayBuffer>;\nexport default binary;\n');

// Workers are sent the compiled module, so their program is bundled without the binary.
const worker = await esbuild.build({
  entryPoints: ['src/parallel/worker.ts'],
  bundle: true,
  minify: true,
  write: false,
  plugins: [
    {
      name: 'no-binary',
      setup: (build) => build.onLoad({ filter: /binary\.js$/ }, () => ({ contents: 'export default null;' })),
    },
  ],
});
writeFileSync(
  'build/worker-program.ts',
  `export const program: string = ${JSON.stringify(worker.outputFiles[0].text)};\n`,
);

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
