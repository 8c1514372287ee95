// Installs and builds whatever is missing or out of date, so that each npm command works in a new clone.
// It needs nothing but Node, and prints only to standard error.

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['assembly', 'src', 'asconfig.json', 'package.json', 'scripts/build.js'];

/**
 * @param {string} path
 * @returns {number} When the file, or anything in the folder, last changed; 0 if it is missing.
 */
function changed(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => changed(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

/** @param {string} command */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync('node_modules/assemblyscript')) run('npm ci --include=dev --ignore-scripts');
const built = existsSync('build/kernels.wasm') ? changed('dist/core.wasm') : 0;
if (SOURCES.some((path) => changed(path) > built)) run('node scripts/build.js');
