// The package as a user gets it: installed outside the checkout, from a tarball and from a git URL.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { chromium } from 'playwright';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { launchOptions } from '../support/chromium.js';
import { node, output, ROOT } from '../support/process.js';

const scratch = mkdtempSync(join(tmpdir(), 'cone-'));
const [repository, app] = [join(scratch, 'repository'), join(scratch, 'tarball')];
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const tool = (cwd, name, ...args) => run(cwd, join(ROOT, 'node_modules/.bin', name), ...args);
let tarball;

function install(name, source) {
  mkdirSync(join(scratch, name));
  writeFileSync(join(scratch, name, 'package.json'), '{ "private": true }');
  run(join(scratch, name), 'npm', 'install', '--prefer-offline', source);
}

beforeAll(() => {
  // A repository of the working tree, so that what is not yet committed is tested too.
  const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const file of files) if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Test');
  tarball = join(scratch, run(ROOT, 'npm', 'pack', '--pack-destination', scratch).trim().split('\n').at(-1));
  install('tarball', tarball);
  install('git', `git+${pathToFileURL(repository)}`);
});

afterAll(() => rmSync(scratch, { recursive: true }));

const IMPORTS = `
  import { Cone, project } from 'simplicial-cone';
  import * as parallel from 'simplicial-cone/parallel';
  import * as reference from 'simplicial-cone/reference';
`;
const REQUIRES = IMPORTS.replace(/import (?:\* as )?(.*) from (.*);/g, 'const $1 = require($2);');

/** Prints the distance from (−3, 4) to the first quadrant, found through each entry. */
const PROGRAM = `
  const [e, x] = [[[1, 0], [0, 1]], [-3, 4]];
  parallel.projectMany(new Cone(e), [x]).then(({ distances }) => {
    console.log([project(e, x).distance, reference.project(e, x).distance, distances[0]].join());
  });
`;

describe.each(['tarball', 'git'])('installed from %s', (name) => {
  const folder = join(scratch, name);

  test('runs as ESM and as CommonJS', () => {
    expect(output(IMPORTS + PROGRAM, folder)).toBe('3,3,3\n');
    expect(node(['--eval', REQUIRES + PROGRAM], folder).stdout).toBe('3,3,3\n');
  });

  test('has every page that its README links to', () => {
    const installed = join(folder, 'node_modules/simplicial-cone');
    const links = [...readFileSync(join(installed, 'README.md'), 'utf8').matchAll(/\]\((?!https:)([^)#]+)/g)];
    expect(links.length).toBeGreaterThan(0);
    expect(links.map(([, path]) => path).filter((path) => !existsSync(join(installed, path)))).toEqual([]);
  });

  test('has its command', () => {
    writeFileSync(join(folder, 'e.json'), '[[1, 0], [0, 1]]');
    writeFileSync(join(folder, 'x.csv'), '-3,4');
    expect(run(folder, 'node_modules/.bin/simplicial-cone', 'project', 'e.json', 'x.csv')).toContain(
      '1,optimal,3,0,4,0,4',
    );
  });

  test('has types for both module systems', () => {
    const source = `${IMPORTS}${PROGRAM}\n// @ts-expect-error: no such method\nproject(e, x, { method: 'fast' });`;
    for (const file of ['typed.mts', 'typed.cts'])
      writeFileSync(join(folder, file), source.replace(/\[e, x\] = \[(.*), (\[-3, 4\])\]/, 'e = $1, x = $2'));
    expect(tool(folder, 'tsc', '--noEmit', '--strict', '--module', 'nodenext', 'typed.mts', 'typed.cts')).toBe('');
  });

  test('has types that fit a loop, under the strictest settings', () => {
    cpSync(join(ROOT, 'test/package/loop.mts'), join(folder, 'loop.mts'));
    const flags = ['--noEmit', '--strict', '--exactOptionalPropertyTypes', '--module', 'nodenext'];
    expect(tool(folder, 'tsc', ...flags, 'loop.mts')).toBe('');
  });

  test('keeps the names of its classes', () => {
    const names = ['Cone', 'LeastSquares', 'Polyhedron', 'QuadraticProgram'];
    const program = `console.log([${names.map((name) => `all.${name}.name`)}].join());`;
    expect(output(`import * as all from 'simplicial-cone'; ${program}`, folder)).toBe(`${names}\n`);
    expect(node(['--eval', `const all = require('simplicial-cone'); ${program}`], folder).stdout).toBe(`${names}\n`);
  });

  test('has types that need no DOM library', () => {
    writeFileSync(
      join(folder, 'bare.mts'),
      `${IMPORTS}\nimport core from 'simplicial-cone/core.wasm';\nexport { Cone, core, parallel, project, reference };`,
    );
    expect(tool(folder, 'tsc', '--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2022', 'bare.mts')).toBe('');
  });

  test('takes a precompiled module', () => {
    const source = `
      const { init, project } = require('simplicial-cone');
      init(new WebAssembly.Module(require('node:fs').readFileSync(require.resolve('simplicial-cone/core.wasm'))));
      WebAssembly.validate = () => false;
      console.log(String(project([[1]], [-2]).distance));`;
    expect(node(['--eval', source], folder).stdout).toBe('2\n');
  });
});

test('publint and attw find nothing', () => {
  expect(tool(ROOT, 'publint', 'run', tarball, '--strict')).toContain('All good');
  expect(tool(ROOT, 'attw', tarball)).toContain('No problems found');
});

test('the main entry is under 150 kB gzipped, with nothing of the workers or the command', async () => {
  const stdin = { contents: "export * from 'simplicial-cone';", resolveDir: app };
  const [{ text }] = (await esbuild.build({ stdin, bundle: true, minify: true, format: 'esm', write: false }))
    .outputFiles;
  console.log(`the main entry: ${gzipSync(text).length} bytes gzipped`);
  expect(gzipSync(text).length).toBeLessThan(150_000);
  expect(text).not.toMatch(/Worker|postMessage|node:|MatrixMarket/);
});

describe('in a browser', () => {
  const page = (body) => writeFileSync(join(app, 'index.html'), `<link rel="icon" href="data:,">${body}`);
  const entry = join(app, 'main.mjs');

  /** Each prepares index.html, and returns the folder to serve. */
  const WAYS = {
    async 'vite build'() {
      page('<script type="module" src="./main.mjs"></script>');
      await vite.build({ root: app, logLevel: 'error' });
      return join(app, 'dist');
    },
    async webpack() {
      const stats = await promisify(webpack)({ mode: 'production', entry, output: { path: join(app, 'webpack') } });
      const warnings = stats.compilation.warnings.filter(({ name }) => !/SizeLimit|NoAsyncChunks/.test(name));
      expect([...stats.compilation.errors, ...warnings]).toEqual([]);
      page('<script src="./webpack/main.js"></script>');
      return app;
    },
    async esbuild() {
      const { warnings } = await esbuild.build({
        entryPoints: [entry],
        bundle: true,
        outfile: join(app, 'esbuild.js'),
      });
      expect(warnings).toEqual([]);
      page('<script src="./esbuild.js"></script>');
      return app;
    },
    async 'a plain module script'() {
      const imports = IMPORTS.replace(
        /'simplicial-cone\/?(\w*)'/g,
        (_, name) => `'./node_modules/simplicial-cone/dist/${name || 'index'}.js'`,
      );
      page(`<script type="module">${imports}${PROGRAM}</script>`);
      return app;
    },
  };

  async function firstLine(server) {
    const browser = await chromium.launch(launchOptions());
    try {
      const tab = await browser.newPage();
      const printed = new Promise((resolve, reject) => {
        tab.on('console', (message) => message.type() !== 'debug' && resolve(message.text())).on('pageerror', reject);
      });
      return (await Promise.all([printed, tab.goto(server.resolvedUrls.local[0])]))[0];
    } finally {
      await Promise.all([browser.close(), server.close()]);
    }
  }

  beforeAll(() => writeFileSync(entry, IMPORTS + PROGRAM));

  test.each(Object.keys(WAYS))('works under %s', async (way) => {
    const outDir = await WAYS[way]();
    const files = await vite.preview({
      root: scratch,
      build: { outDir },
      preview: { host: '127.0.0.1' },
      logLevel: 'error',
    });
    expect(await firstLine(files)).toBe('3,3,3');
  });

  async function served() {
    return vite.preview({ root: scratch, build: { outDir: app }, preview: { host: '127.0.0.1' }, logLevel: 'error' });
  }

  const PLAIN = "import { project } from './node_modules/simplicial-cone/dist/index.js';";

  test('works in an audio worklet', async () => {
    const processor =
      'constructor() { super(); this.port.postMessage(project([[1]], [-3]).distance); } process() { return false; }';
    writeFileSync(
      join(app, 'worklet.js'),
      `${PLAIN} registerProcessor('cone', class extends AudioWorkletProcessor { ${processor} });`,
    );
    page(`<script type="module">
      const context = new OfflineAudioContext(1, 128, 44100);
      await context.audioWorklet.addModule('./worklet.js');
      new AudioWorkletNode(context, 'cone').port.onmessage = ({ data }) => console.log(String(data));
    </script>`);
    expect(await firstLine(await served())).toBe('3');
  });

  test.each([
    ["'self'", /add 'wasm-unsafe-eval' to script-src/],
    ["'self' 'wasm-unsafe-eval'", /^3$/],
  ])('under the policy script-src %s prints %s', async (sources, expected) => {
    writeFileSync(
      join(app, 'guarded.js'),
      `${PLAIN} try { console.log(String(project([[1]], [-3]).distance)); } catch ({ message }) { console.log(message); }`,
    );
    page(
      `<meta http-equiv="Content-Security-Policy" content="script-src ${sources}"><script type="module" src="./guarded.js"></script>`,
    );
    expect(await firstLine(await served())).toMatch(expected);
  });

  test("works under Vite's development server", async () => {
    page('<script type="module" src="./main.mjs"></script>');
    const server = await vite.createServer({ root: app, server: { host: '127.0.0.1' }, logLevel: 'error' });
    expect(await firstLine(await server.listen())).toBe('3,3,3');
  });
});
